package merge

import (
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/literal"
	"oslcd/rdf"
)

// ExportedFormat returns the format of an export in a syntax. It lacks only the
// triples and characters that the syntax cannot write.
func ExportedFormat(syntax rdf.Syntax, base *baseurl.Base) Format {
	if syntax != rdf.RDFXML && syntax != rdf.OSLCJSON {
		return Format{}
	}
	return Format{Show: func(t rdf.Triple) (rdf.Triple, bool) {
		t, ok := syntax.Carries(base.AbsoluteTriple(t))
		return rdf.Triple{Subject: base.LocalTerm(t.Subject), Predicate: base.Local(t.Predicate), Object: base.LocalTerm(t.Object)}, ok
	}}
}

// ServedFormat returns the format of an HTTP response in a syntax. It is that of
// an export, except that OSLC JSON shows texts and dates as plain strings.
func ServedFormat(syntax rdf.Syntax, base *baseurl.Base) Format {
	exported := ExportedFormat(syntax, base)
	if syntax != rdf.OSLCJSON {
		return exported
	}
	return Format{Literals: literal.Lexical, Show: func(t rdf.Triple) (rdf.Triple, bool) {
		t.Object = PlainInJSON(t.Object)
		return exported.Show(t)
	}}
}

// PlainInJSON returns a text or a date as the plain string that clients of OSLC JSON
// expect, and any other term as it is.
func PlainInJSON(term rdf.Term) rdf.Term {
	if kind := literal.KindOf(term.Datatype()); kind == literal.Text || kind == literal.Instant {
		return rdf.String(term.Value())
	}
	return term
}
