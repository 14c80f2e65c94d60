package resource

import (
	"regexp"
	"slices"
	"unicode/utf8"

	"oslcd/internal/base/fault"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/terms"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/store/query"
	"oslcd/vocab"
)

// Retype turns a requirement, a heading or a note of a document into another of the three. It keeps its
// IRI, its parts and its values. The caller keeps the document's members true.
func (w *Writer) Retype(iri, class, document rdf.IRI) (*Resource, error) {
	e, err := w.newUpdateEdit(iri, Precondition{})
	if err != nil {
		return nil, err
	}
	defer e.release()
	from := e.shape
	if from.Is(class) {
		return e.old, nil
	}
	e.shape = e.project.Schema.ByClass(class)
	if err := e.checkRetype(document); err != nil {
		return nil, err
	}
	others := slices.DeleteFunc(slices.Clone(e.before.Values[vocab.RDFType]), func(class rdf.Term) bool { return from.Is(class.IRI()) })
	e.after.Set(vocab.RDFType, append(e.shape.Classes(), others...)...)
	for _, property := range e.before.Order {
		if from.WorkflowSets(property) {
			e.after.Set(property)
		}
	}
	if workflow := e.shape.Workflow; workflow != nil {
		e.setPosition(workflow.Initial.Enter(0))
	}
	e.moveText(from)
	e.setDefaults()
	if err := e.checkCounts(Update{}); err != nil {
		return nil, err
	}
	e.setManaged()
	return e.storeRecord(Update{})
}

// checkRetype refuses to take a requirement away from its review or its links, or to change another document's members.
func (e *edit) checkRetype(document rdf.IRI) error {
	old, name := e.old, NameInMessage(e.old)
	if old.IsText() && !e.shape.Is(vocab.RMRequirementClass) {
		return nil
	}
	if workflow := old.Shape.Workflow; workflow != nil && old.Position().State != workflow.Initial {
		return fault.KindHasState.With(name, old.Position().State.Status, workflow.Initial.Status)
	}
	elsewhere := query.And{query.Or{query.Equals(terms.OwnTarget, e.self), query.Equals(vocab.RMUses, e.self)},
		query.Not{Condition: query.Is{document}}, query.Not{Condition: query.Equals(terms.OwnPartOf, document.Term())}}
	if count, err := e.all.Count(e.Context, elsewhere); err != nil {
		return err
	} else if count > 0 {
		return fault.KindIsShared.With(name)
	}
	if old.IsText() {
		return nil
	}
	count, err := e.View.Count(e.Context, query.And{
		query.Equals(query.AnyProperty, e.self), query.Has{Property: vocab.OSLCServiceProvider}, query.Not{Condition: query.Is{document, old.IRI}},
	})
	if err == nil && (count > 0 || slices.ContainsFunc(old.Shape.Properties, e.losesLink)) {
		return fault.KindHasLinks.With(name)
	}
	return err
}

// losesLink reports whether the resource links to other work by a property that its new shape lacks.
func (e *edit) losesLink(p *shapes.Property) bool {
	return p.IsLink() && !p.IsPerson() && !p.ReadOnly && len(p.Allowed) == 0 && len(e.before.Values[p.Definition]) > 0 && e.shape.Property(p.Definition) == nil
}

// moreThanWords matches the markup that a title cannot hold.
var moreThanWords = regexp.MustCompile(`(?i)<(\w+:)?(a|img|object|table|li)\b`)

// moveText makes a heading's title the text, and a short text a heading's title.
func (e *edit) moveText(from *shapes.Shape) {
	const longest = 200
	titles, texts := slices.Clone(e.before.Values[vocab.DCTitle]), e.before.Values[vocab.DCDescription]
	switch {
	case len(titles) != 1:
		return
	case from.Is(terms.OwnHeadingClass) && len(texts) == 0:
		e.after.Set(vocab.DCDescription, titles[0])
		titles[0] = literal.Edited(titles[0], MadeTitle(titles[0]), literal.Plain)
	case e.shape.Is(terms.OwnHeadingClass) && len(texts) == 1 && e.old.HasMadeTitle() && !moreThanWords.MatchString(texts[0].Value()):
		if words := wordsOf(texts[0]); words != "" && utf8.RuneCountInString(words) <= longest {
			e.after.Set(vocab.DCDescription)
			titles[0] = literal.Edited(titles[0], words, literal.Plain)
		}
	}
	e.after.Set(vocab.DCTitle, titles...)
}
