package web

import (
	"html/template"

	"oslcd/internal/app/resource"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
	"oslcd/server/internal/web/testrun"
)

// A testSection is what a resource's page shows of tests and results.
type testSection struct{ HTML template.HTML }

func (s *testSection) read(x *exchange.Exchange, n *page.Namer, res *resource.Resource) (err error) {
	s.HTML, err = testrun.Section(x, n, res)
	return err
}
