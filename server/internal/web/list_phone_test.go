package web_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"oslcd/server/internal/browsertest"
	"oslcd/server/internal/servertest"
)

func TestAPhonesListShowsAnUrgentSeverity(t *testing.T) {
	s := servertest.Start(t)
	for _, severity := range []string{"Minor", "Blocker"} {
		s.Create("changes", `<> dcterms:title "Leak" ; oslc_cm:priority oslc_cm:Low ; oslc_cm:severity oslc_cm:`+severity+` .`)
	}
	tab := browsertest.Open(t, s.URL+changes)
	tab.Resize(360, 740)
	shown := tab.Text("tbody")
	assert.Contains(t, shown, "Blocker")
	assert.NotContains(t, shown, "Minor")
}
