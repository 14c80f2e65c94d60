package expr

import (
	"crypto/rand"
	"regexp"
	"strconv"

	"oslcd/internal/base/charset"
	"oslcd/internal/base/iri"
	"oslcd/rdf"
	"oslcd/vocab"
)

var (
	iriBytes    = charset.Between('!', 0xFF, "<>\"{}|^`\\\x7F")
	languageTag = regexp.MustCompile(`^[a-zA-Z]+(-[a-zA-Z0-9]+)*$`)
)

// maxLanguageBytes is far more than any language tag needs.
const maxLanguageBytes = 255

func iriValue(name rdf.IRI) Value { return Value{term: name.Term(), kind: kindIRI} }

// kindTest makes a function that tests for the kinds from first to last.
func kindTest(first, last kind) Func {
	return func(_ *Env, args []Value) Value { return Boolean(args[0].kind >= first && args[0].kind <= last) }
}

func sameTerm(_ *Env, args []Value) Value {
	a, b := &args[0], &args[1]
	if a.kind == kindLangString { // whose tag may be in any case
		same, _ := equals(a, b)
		return Boolean(same)
	}
	return Boolean(a.kind == b.kind && a.Term() == b.Term())
}

func str(e *Env, args []Value) Value {
	if args[0].kind == kindBlank {
		return Value{}
	}
	return String(e.lexical(&args[0]))
}

func lang(_ *Env, args []Value) Value {
	if !args[0].isLiteral() {
		return Value{}
	}
	return String(args[0].term.Language())
}

func datatype(_ *Env, args []Value) Value {
	if !args[0].isLiteral() {
		return Value{}
	}
	return iriValue(args[0].datatype())
}

func (e *Env) makeIRI(v *Value) Value {
	if v.kind == kindIRI {
		return *v
	}
	text := v.term.Value()
	if v.kind != kindString || !iriBytes.Covers(text) {
		return Value{}
	}
	if !iri.HasScheme(text) {
		if !iri.HasScheme(e.Base) || !e.reserve(len(e.Base)+len(text)) {
			return Value{}
		}
		text = iri.Resolve(e.Base, text)
	}
	return iriValue(rdf.IRI(text))
}

// bnode makes labels with a random start, which neither the data nor another query has.
func bnode(e *Env, args []Value) Value {
	if e.blankPrefix == "" {
		e.blankPrefix = "b" + rand.Text()[:16]
	}
	if len(args) == 0 {
		e.blanks++
		return Of(rdf.Blank(e.blankPrefix + "n" + strconv.FormatUint(e.blanks, 10)))
	}
	name := args[0].term.Value()
	if args[0].kind != kindString || !e.reserve(len(name)) {
		return Value{}
	}
	return Of(rdf.Blank(e.blankPrefix + "s" + strconv.FormatUint(e.solution, 10) + "n" + name))
}

func (e *Env) strdt(lexical, datatype *Value) Value {
	text, name := lexical.term.Value(), datatype.term.IRI()
	if lexical.kind != kindString || name == "" || name == vocab.RDFLangString || !e.spend(len(text)) {
		return Value{}
	}
	return Of(rdf.Typed(text, name))
}

func (e *Env) strlang(lexical, language *Value) Value {
	text, ok := e.simpleText(lexical)
	tag := language.term.Value()
	if !ok || language.kind != kindString || len(tag) > maxLanguageBytes || !languageTag.MatchString(tag) {
		return Value{}
	}
	return Value{term: rdf.LangString(text, tag), kind: kindLangString}
}
