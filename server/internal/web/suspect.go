package web

import (
	"net/http"
	"strings"

	"oslcd/internal/app/resource"
	"oslcd/internal/app/trace"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
)

// A flag marks a suspect link, with what it takes to confirm it.
type flag struct {
	Upstream   rdf.IRI // the end that changed
	Kind       string  // its type, as a sentence names it
	Tag, Other string
	Back       string
	MayClear   bool
}

func flagOf(x *exchange.Exchange, r *resource.Reader, upstream *resource.Resource, other rdf.Term) *flag {
	back := x.Path
	if x.Request.Method == http.MethodPost { // a refused form, shown on its resource's page
		back = string(x.ResourceIRI())
	} else if parameters := x.Request.URL.RawQuery; parameters != "" {
		back += "?" + parameters
	}
	return &flag{upstream.IRI, page.MidSentence(upstream.Shape.Root().Title), upstream.Tag(), other.Value(), back, mayWrite(r, upstream.Project)}
}

func postConfirm(x *exchange.Exchange) error {
	if err := x.ReadForm(); err != nil {
		return err
	}
	err := x.Write(func(w *resource.Writer) error {
		return trace.Confirm(w, x.ResourceIRI(), pagePrecondition(x), rdf.IRI(x.Parameter("other")).Term())
	})
	if err != nil {
		return withPageWording(err)
	}
	if back := x.Parameter("back"); strings.HasPrefix(back, "/resources/") || strings.HasPrefix(back, "/projects/") {
		return page.Redirect(x, back)
	}
	return page.Redirect(x, string(x.ResourceIRI()))
}

// flagOfLink returns the flag of a link if it is suspect. target is nil unless the
// link leads to a resource here.
func flagOfLink(x *exchange.Exchange, r *resource.Reader, holder *resource.Resource, link rdf.Triple, target *resource.Resource) (*flag, error) {
	s := holder.Project.Schema
	upstream, other := holder, link.Object
	if s.Link(link.Predicate).Trace == shapes.Upstream {
		upstream, other = target, link.Subject
	}
	if upstream == nil || !s.TurnsSuspect(link.Predicate, upstream.Shape) {
		return nil, nil
	}
	if suspect, err := trace.IsSuspect(r, upstream, other); err != nil || !suspect {
		return nil, err
	}
	return flagOf(x, r, upstream, other), nil
}
