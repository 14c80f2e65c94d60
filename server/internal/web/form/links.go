package form

import (
	"errors"
	"net/url"
	"slices"
	"strings"

	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/naming"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
)

// A field of links comes back as a difference: what was unticked or named for
// removal, and what was added. So it need not list them all, and it leaves alone
// what others have added or removed meanwhile.

// maxListedLinks is how many links a field lists.
const maxListedLinks = 100

// readLinks takes the digest of what the field first showed, or "".
func (f *field) readLinks(sent url.Values, was string) {
	unticked := map[string]bool{}
	for _, text := range sent[listedPrefix+f.Name] {
		unticked[text] = true
	}
	for _, text := range sent[keepPrefix+f.Name] {
		delete(unticked, text)
	}
	f.added, f.removed = split(sent[f.Name], "\n"), split(sent[removePrefix+f.Name], "\n")
	f.entries = slices.DeleteFunc(slices.Clone(f.shown), func(e entry) bool { return unticked[e.Text] })
	f.touched = len(f.entries) < len(f.shown) || len(f.added)+len(f.removed) > 0

	// A new link takes the place of a single one, and a blank node's label may by now be another's.
	risky := !f.Many && len(f.added) > 0 && len(f.shown) > 0
	for text := range unticked {
		risky = risky || strings.HasPrefix(text, blankPrefix)
	}
	f.conflicting = risky && was != "" && was != f.Digest
	if f.conflicting && f.Many {
		f.entries = slices.DeleteFunc(slices.Clone(f.shown), func(e entry) bool { return unticked[e.Text] && !strings.HasPrefix(e.Text, blankPrefix) })
	}
}

// withoutRemoved takes away the links that the user named for removal, which may lead nowhere.
func (f *field) withoutRemoved(x *exchange.Exchange, terms []rdf.Term) ([]rdf.Term, error) {
	if len(f.removed) == 0 {
		return terms, nil
	}
	stays := map[rdf.IRI]bool{}
	for _, term := range f.stored {
		stays[term.IRI()] = true
	}
	for _, text := range f.removed {
		iri := resource.IRIOf(strings.TrimPrefix(text, "#"))
		if naming.IsURI(text) {
			iri = x.BaseURL.Local(rdf.IRI(text))
		}
		if _, linked := stays[iri]; !linked {
			return nil, fault.NotLinked.With(text, f.Label())
		}
		stays[iri] = false
	}
	return slices.DeleteFunc(terms, func(term rdf.Term) bool { return term.IsIRI() && !stays[term.IRI()] }), nil
}

type link struct {
	page.Ref
	Value string
	Stays bool
}

// listLinks lists the first links, and of the others those that are unticked.
// A form that creates has no other page to show them.
func (f *Form) listLinks(n *page.Namer, v *fieldView, ticked map[string]bool) {
	all := graphs.LinksOf(f.base, v.Definition)
	for _, term := range v.stored[len(all):] { // the shape's defaults
		all = append(all, graphs.Link{Target: term})
	}
	for i, l := range all {
		if text := v.shown[i].Text; i < maxListedLinks || f.current == nil || !ticked[text] {
			v.Links = append(v.Links, link{n.Ref(f.base.Graph, l), text, ticked[text]})
		}
	}
	v.Removals = strings.Join(v.removed, "\n")
	v.Unlisted = len(all) - len(v.Links)
	if v.Unlisted > 0 {
		v.AllLinks = string(f.current.IRI) + "?property=" + url.QueryEscape(string(v.Definition))
	}
}

// splitLabel splits a line of a link field that is a web address followed by
// words, as the picker writes it. Any other line is a target as a whole.
func splitLabel(line string) (target, label string) {
	if uri, words, _ := strings.Cut(line, " "); strings.Contains(uri, "://") && naming.IsURI(uri) {
		return uri, strings.TrimSpace(words)
	}
	return line, ""
}

// labels returns those of the added links to other servers. A resource of this one is shown by its own title.
func (f *field) labels(x *exchange.Exchange) map[rdf.Term]string {
	labels := map[rdf.Term]string{}
	for _, line := range f.added {
		target, label := splitLabel(line)
		if iri := x.BaseURL.Local(rdf.IRI(target)); label != "" && !baseurl.IsLocal(iri) {
			labels[iri.Term()] = label
		}
	}
	return labels
}

// target returns what a typed line links to: a URI, the resource with that
// identifier, or a person of that name.
func (f *field) target(x *exchange.Exchange, r *resource.Reader, text string) (rdf.Term, error) {
	if uri, _ := splitLabel(text); naming.IsURI(uri) {
		return x.BaseURL.Local(rdf.IRI(uri)).Term(), nil
	}
	res, err := listing.Named(r, x.BaseURL, text, f.Property)
	switch isUnknown := errors.Is(err, fault.NothingNamed) || resource.IsAbsent(err); {
	case err == nil:
		return res.Subject(), nil
	case errors.Is(err, fault.SeveralNamed) && f.IsPerson():
		return rdf.Term{}, fault.AmbiguousName.With(text, f.Label())
	case !isUnknown:
		return rdf.Term{}, err
	case f.IsPerson() && !strings.HasPrefix(text, "#"):
		return rdf.String(text), nil // which the write turns into a person inside the resource
	}
	return rdf.Term{}, fault.NoSuchTarget.With(text, f.Label())
}
