package web

import (
	"net/http"
	"strings"

	"oslcd/internal/app/resource"
	"oslcd/internal/app/trace"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
	"oslcd/vocab"
)

// A flag marks a suspect link, with what it takes to confirm it.
type flag struct {
	Requirement rdf.IRI
	Tag, Other  string
	Back        string
	MayClear    bool
}

func flagOf(x *exchange.Exchange, requirement *resource.Resource, other rdf.Term) *flag {
	back := x.Path
	if x.Request.Method == http.MethodPost { // a refused form, shown on its resource's page
		back = string(x.ResourceIRI())
	} else if parameters := x.Request.URL.RawQuery; parameters != "" {
		back += "?" + parameters
	}
	return &flag{requirement.IRI, requirement.Tag(), other.Value(), back, mayWrite(x, requirement.Project)}
}

func postConfirm(x *exchange.Exchange) error {
	if err := x.ReadForm(); err != nil {
		return err
	}
	err := x.Write(func(w *resource.Writer) error {
		return trace.Confirm(w, x.ResourceIRI(), seen(x), rdf.IRI(x.Parameter("other")).Term())
	})
	if err != nil {
		return inPlainWords(err)
	}
	if back := x.Parameter("back"); strings.HasPrefix(back, "/resources/") || strings.HasPrefix(back, "/projects/") {
		return page.Redirect(x, back)
	}
	return page.Redirect(x, string(x.ResourceIRI()))
}

// flagBetween returns the flag of a trace link if it is suspect. Its far end is nil
// unless that is a resource here.
func flagBetween(x *exchange.Exchange, r *resource.Reader, near, far *resource.Resource, farName rdf.Term) (*flag, error) {
	isRequirement := func(end *resource.Resource) bool { return end != nil && end.Shape.Root().Domain() == vocab.RM }
	requirement, other := near, farName
	if !isRequirement(near) {
		if requirement, other = far, near.Subject(); !isRequirement(far) {
			return nil, nil
		}
	}
	if suspect, err := trace.IsSuspect(r, requirement, other); err != nil || !suspect {
		return nil, err
	}
	return flagOf(x, requirement, other), nil
}
