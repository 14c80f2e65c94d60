package rdf

// An IRI names a resource, a property or a datatype.
type IRI string

// Term returns the IRI as a subject or an object.
func (i IRI) Term() Term { return Term{string(i), string(rune(formIRI))} }

// A Term is an IRI, a blank node or a literal. Two terms are the same term
// exactly when they are ==. The zero Term stands for "none".
type Term struct {
	value string
	// kind is the form's byte and then the tag, or a datatype alone if that cannot be
	// mistaken. With a third field, the compiler would not keep a Term in registers.
	kind string
}

type form uint8

const (
	formNone form = iota
	formIRI
	formBlank
	formString
	formLang
	formTyped
)

func (t Term) form() form {
	if t.kind == "" {
		return formNone
	}
	return min(form(t.kind[0]), formTyped)
}

// tag returns the language of a formLang, or the datatype of a formTyped.
func (t Term) tag() string {
	if t.kind == "" || form(t.kind[0]) > formTyped {
		return t.kind
	}
	return t.kind[1:]
}

// Blank returns the blank node with the given label, which may be any text.
func Blank(label string) Term { return Term{label, string(rune(formBlank))} }

// String returns a plain string literal.
func String(text string) Term { return Term{text, string(rune(formString))} }

// LangString returns a literal tagged with a language, whose case is kept.
// With no language it is a plain string.
func LangString(text, language string) Term {
	if language == "" {
		return String(text)
	}
	return Term{text, string(rune(formLang)) + language}
}

// Typed returns a literal of a datatype. The lexical form is kept as given,
// valid or not.
func Typed(lexical string, datatype IRI) Term {
	if datatype == xsdString || datatype == "" {
		return String(lexical)
	}
	if form(datatype[0]) <= formTyped {
		return Term{lexical, string(rune(formTyped)) + string(datatype)}
	}
	return Term{lexical, string(datatype)}
}

// IsZero reports whether t is the zero Term.
func (t Term) IsZero() bool { return t.kind == "" }

// IsIRI reports whether t is an IRI.
func (t Term) IsIRI() bool { return t.form() == formIRI }

// IsBlank reports whether t is a blank node.
func (t Term) IsBlank() bool { return t.form() == formBlank }

// IsLiteral reports whether t is a literal.
func (t Term) IsLiteral() bool { return t.form() >= formString }

// Value returns an IRI's text, a blank node's label or a literal's lexical form.
func (t Term) Value() string { return t.value }

// IRI returns the IRI that t is, or "" if it is something else.
func (t Term) IRI() IRI {
	if t.form() != formIRI {
		return ""
	}
	return IRI(t.value)
}

// Language returns a literal's language tag, or "".
func (t Term) Language() string {
	if t.form() != formLang {
		return ""
	}
	return t.tag()
}

// Datatype returns a literal's datatype, which is xsd:string for a plain
// string and rdf:langString for a tagged one. Other terms give "".
func (t Term) Datatype() IRI {
	switch t.form() {
	case formString:
		return xsdString
	case formLang:
		return rdfLangString
	case formTyped:
		return IRI(t.tag())
	default:
		return ""
	}
}

// A Triple is one statement.
type Triple struct {
	Subject   Term
	Predicate IRI
	Object    Term
}

// A Quad is a triple in a named graph, or in the default graph if Graph is zero.
type Quad struct {
	Triple
	Graph Term
}
