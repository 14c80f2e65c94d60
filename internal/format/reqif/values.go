package reqif

import (
	"slices"
	"strings"

	"oslcd/internal/app/attachments"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/literal"
	"oslcd/internal/format/reqif/markup"
	"oslcd/internal/format/reqif/model"
	"oslcd/rdf"
	"oslcd/store/record"
	"oslcd/vocab"
)

// valueOf returns an element's value for a definition, which may be the default, or nil. d may be nil.
func valueOf(e *model.Element, d *model.Definition) *model.Value {
	if d == nil {
		return nil
	}
	if v := e.Value(d.ID); v != nil {
		return v
	}
	return d.Default
}

// termsOf returns a value as literals, and none for a blank one. rewrite may change the references in XHTML, or be nil.
func termsOf(v *model.Value, index model.Index, rewrite func(*markup.Node, string)) (values []rdf.Term) {
	switch {
	case v == nil:
	case v.Kind == model.Enumeration:
		for _, id := range v.Choices {
			values = append(values, rdf.String(index.Choices[id].Name))
		}
	case v.Kind == model.XHTML:
		tree := markup.Parse(v.Text)
		for n, attribute := range tree.References() {
			if rewrite != nil {
				rewrite(n, attribute)
			}
		}
		if !tree.IsBlank() {
			values = append(values, tree.Term())
		}
	case strings.TrimSpace(v.Text) != "":
		values = append(values, rdf.Typed(v.Text, v.Kind.Datatype()))
	}
	return graphs.DistinctTerms(values)
}

// lineOf returns what a reader sees of some values, on one line.
func lineOf(values ...rdf.Term) string {
	texts := make([]string, len(values))
	for i, v := range values {
		texts[i] = strings.Join(strings.Fields(literal.PlainText(v)), " ")
	}
	return strings.Join(texts, "; ")
}

// titleKind is the kind by which titles are compared: as one line of text, whatever attribute holds them.
const titleKind model.Kind = "TITLE"

// exchanged returns those of a record's values for a property that an attribute of a kind holds. Only
// an enumeration holds several, so of a text in several languages that is the first.
func exchanged(rec *record.Record, property rdf.IRI, kind model.Kind) []rdf.Term {
	values := slices.Collect(rec.Graph.Objects(rec.Subject(), property))
	if kind != model.Enumeration {
		return values[:min(len(values), 1)]
	}
	return values
}

// fingerprint returns a hash of what an attribute of a kind can hold of some values, and "" if that is nothing.
// So it is the same for a value and for what comes back from an export of it. Snapshots store it.
func fingerprint(kind model.Kind, values []rdf.Term) string {
	var keys []string
	for _, v := range values {
		if key := keyOf(kind, v); key != "" {
			keys = append(keys, key)
		}
	}
	if len(keys) == 0 {
		return ""
	}
	slices.Sort(keys)
	return model.Digest(keys...)
}

// asKind returns a value as an attribute of a kind would give it back. It differs only if the attribute once had another kind.
func asKind(kind model.Kind, v rdf.Term) rdf.Term {
	switch isText := literal.KindOf(v.Datatype()) == literal.Text; {
	case !v.IsLiteral() || kind == model.Enumeration || kind == titleKind || isText == kind.IsText():
		return v
	case !isText:
		return rdf.String(v.Value())
	}
	if text, ok := model.Lexical(kind, literal.PlainText(v)); ok {
		return rdf.Typed(text, kind.Datatype())
	}
	return v
}

func keyOf(kind model.Kind, v rdf.Term) string {
	v = asKind(kind, v)
	switch {
	case !v.IsLiteral() || literal.KindOf(v.Datatype()) != literal.Text:
		return string(literal.AppendKey(nil, "", v))
	case kind == titleKind:
		return lineOf(v)
	case kind != model.XHTML:
		return strings.TrimSpace(strings.ReplaceAll(literal.PlainText(v), "\r\n", "\n"))
	}
	tree := markup.OfTerm(v)
	for n, attribute := range tree.References() {
		if _, key, ok := attachmentAt(n.Get(attribute)); ok {
			n.Set(attribute, key)
		} else if _, rest, ok := strings.Cut(n.Get(attribute), resource.ResourcesPath); ok { // under whichever base URL
			n.Set(attribute, rest)
		}
	}
	key := tree.Canonical()
	if tree.IsBlank() { // now that it has only what ReqIF can express
		return ""
	}
	return key
}

// attachmentAt returns the attachment that a reference in markup means.
func attachmentAt(ref string) (content rdf.IRI, key string, ok bool) {
	ref, _, _ = strings.Cut(ref, "?")
	_, key, ok = attachments.CutContentIRI(rdf.IRI(ref))
	return rdf.IRI(ref), key, ok
}

// attachmentsIn returns the attachments that some values refer to.
func attachmentsIn(values ...rdf.Term) (found []rdf.IRI) {
	for _, v := range values {
		if !literal.IsMarkup(v) || !strings.Contains(v.Value(), resource.AttachmentsPath+"/") {
			continue
		}
		for n, attribute := range markup.OfTerm(v).References() {
			if content, _, ok := attachmentAt(n.Get(attribute)); ok {
				found = append(found, content)
			}
		}
	}
	return found
}

// attachmentsOf returns a resource's attachments, and those of others that its texts refer to and that the caller may read.
func attachmentsOf(r *resource.Reader, res *resource.Resource) ([]attachments.Attachment, error) {
	list, err := attachments.List(r, res)
	if err != nil {
		return nil, err
	}
	for _, t := range res.Graph {
		for _, content := range attachmentsIn(t.Object) {
			if slices.ContainsFunc(list, func(a attachments.Attachment) bool { return a.ContentIRI() == content }) {
				continue
			}
			if a, err := attachments.At(r, content); err == nil {
				list = append(list, a)
			} else if !resource.IsAbsent(err) {
				return nil, err
			}
		}
	}
	return list, nil
}

// The pseudo-definitions by which an element's own LONG-NAME and DESC can be bound.
const (
	longName = "@name"
	ownDesc  = "@description"
)

// A binding says which definitions gave a resource its title and its description. Title is "" if the
// title was made from the text, and equals Text if a short text became the title and not the description.
type binding struct {
	Title string `json:"title,omitempty"`
	Text  string `json:"text,omitempty"`
}

func (b binding) has(d *model.Definition) bool { return d.ID == b.Title || d.ID == b.Text }

func descriptionOf(rec *record.Record) rdf.Term { return rec.Value(vocab.DCDescription) }
