package jsonapi

import (
	"cmp"
	"slices"
	"strconv"
	"time"
	"unicode/utf8"

	"oslcd/internal/app/merge"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/jsontree"
	"oslcd/internal/base/naming"
	"oslcd/rdf"
	"oslcd/vocab"
)

// An input turns the objects of one request into updates.
type input struct {
	*view
	writer *resource.Writer
	began  time.Time
	model  *model
	kind   *kind
	iris   map[string]rdf.IRI // of the ids that were looked up
	// names maps the properties, types and references in an error of package resource to their
	// JSON names, since the client knows them only as JSON.
	names map[string]string
}

func (c *call) input(w *resource.Writer, k *kind) *input {
	return &input{
		view: c.view(w.Reader), writer: w, began: time.Now(), model: c.model(w.Reader), kind: k,
		iris: map[string]rdf.IRI{}, names: map[string]string{},
	}
}

// renameTerms puts a refusal into the API's terms.
func (in *input) renameTerms(refusal *fault.Error) *fault.Error {
	s := in.Catalog.Schema
	var fields []*field // of those that may stand in the way of a deletion, and then its own
	for _, shape := range s.Shapes {
		in.names[s.Name(shape.Class)] = shape.Collection
		for _, f := range in.model.kinds[shape.Class].fields {
			if f.isStored() && f.property.MustExist && f.property.Required {
				fields = append(fields, f)
			}
		}
	}
	for _, f := range append(fields, in.kind.fields...) {
		if f.isStored() {
			in.names[s.Name(f.property.Definition)] = f.name
		}
	}
	return refusal.Renamed(in.names)
}

// A draft is an update that is being put together.
type draft struct {
	resource.Update
	current *resource.Resource // nil for a new element
	// seen holds, for each property that is named, the stored values which the
	// client saw. Only those are replaced.
	seen map[rdf.IRI]map[rdf.Term]bool
}

// update returns the partial update that an object asks of an element, or with nil the body
// of a new one. It ignores unknown and read-only members.
func (in *input) update(object *jsontree.Node, current *resource.Resource) (resource.Update, error) {
	if object.Kind != jsontree.Object {
		return resource.Update{}, fault.ObjectExpected.With(object.String())
	}
	d := &draft{current: current, seen: map[rdf.IRI]map[rdf.Term]bool{}}
	d.Partial, d.Ordered, d.Body.Subject = true, true, rdf.Blank("element")
	for i := range object.Items {
		var err error
		switch member, f := &object.Items[i], in.kind.byName[object.Items[i].Key]; {
		case f != nil && f.form == pairsForm:
			err = in.setPairs(d, member)
		case f != nil && current != nil && f.form == instantForm && f.property.Definition == vocab.DCModified:
			if read, err := in.valueOf(f, member); err == nil && !read.IsZero() { // it stays unnamed, and only tells whether the state is stale
				d.Body.Graph.Add(d.Body.Subject, vocab.DCModified, read)
			}
		case f == nil || !f.isWritable():
		case f.property.Definition != vocab.DCCreator || in.Caller.Person == "": // to a user that is read-only
			err = in.set(d, f, member)
		}
		if in.err != nil {
			return resource.Update{}, in.err
		}
		if err != nil {
			return resource.Update{}, err
		}
	}
	d.Format = merge.TextFormat(func(t rdf.Triple) bool {
		seen, named := d.seen[t.Predicate]
		return named && t.Subject == current.Subject() && !seen[t.Object]
	})
	return d.Update, nil
}

// set makes a member the values of a field. One that comes back as it was shown
// stays as it is stored, with its markup, language and precision.
func (in *input) set(d *draft, f *field, member *jsontree.Node) error {
	var shown, values []rdf.Term
	if d.current != nil {
		shown = in.shown(nil, d.current, d.current.Graph, f, listFormat)
	}
	stored := make(map[string]rdf.Term, len(shown))
	for _, v := range shown {
		stored[in.displayKey(f, v)] = v
	}
	sent := []jsontree.Node{*member}
	if member.Kind == jsontree.Null {
		sent = nil
	} else if f.many {
		sent = member.List()
	}
	for i := range sent {
		v, err := in.valueOf(f, &sent[i])
		if err != nil {
			return err
		}
		values = append(values, cmp.Or(stored[in.displayKey(f, v)], v))
	}
	if slices.Equal(values, shown) {
		return nil
	}
	property := f.property.Definition
	if len(values) == 0 && f.form != linkForm { // or the text in another language would show instead
		shown = slices.Collect(d.current.Graph.Objects(d.current.Subject(), property))
	}
	d.Named = append(d.Named, property)
	d.seen[property] = make(map[rdf.Term]bool, len(shown))
	for _, v := range shown {
		d.seen[property][v] = true
	}
	for _, v := range values {
		d.Body.Graph.Add(d.Body.Subject, property, v)
	}
	return nil
}

// displayKey returns a text that two values of a field share if JSON shows them alike.
func (in *input) displayKey(f *field, v rdf.Term) string {
	if f.form == linkForm {
		return v.Value()
	}
	b, _ := f.appendScalar(nil, v, in.site)
	return string(b)
}

// idOf returns what a reference has in the place of a UUID, or "".
func idOf(n *jsontree.Node) string {
	if n.Kind == jsontree.String {
		return n.Text
	}
	return n.TextAt(idName)
}

func (in *input) valueOf(f *field, n *jsontree.Node) (rdf.Term, error) {
	if f.form != linkForm {
		return f.scalarOf(n)
	}
	text := cmp.Or(idOf(n), n.TextAt(uriName))
	iri, known := in.iris[text]
	if known {
		return iri.Term(), nil
	}
	var target *resource.Resource
	if _, isID := parseID(text); isID {
		var err error
		if target, err = byID(in.Reader, text); err != nil {
			return rdf.Term{}, err
		}
	} else if !naming.IsURI(text) {
		return rdf.Term{}, fault.NotAReference.With(f.name, cmp.Or(n.Member(idName), n).String())
	} else {
		iri = in.site.Local(rdf.IRI(text))
		if !baseurl.IsLocal(iri) {
			return iri.Term(), nil
		}
		target = in.target(iri)
	}
	if target == nil {
		return rdf.Term{}, fault.LinkTargetMissing.With(f.name, quote(text))
	}
	in.iris[text] = target.IRI
	in.names[in.Catalog.Schema.Show(target.Subject())] = quote(text)
	return target.Subject(), nil
}

// setPairs merges key-value properties by key. null clears one, or all.
func (in *input) setPairs(d *draft, member *jsontree.Node) error {
	had := map[string]rdf.Term{}
	pairs := member.Items
	if d.current != nil {
		for _, p := range pairsOf(d.current.Record) {
			had[p.key] = p.value
			if member.Kind == jsontree.Null {
				pairs = append(pairs, jsontree.Node{Kind: jsontree.Null, Key: p.key})
			}
		}
	}
	if member.Kind != jsontree.Null && (member.Kind != jsontree.Object || len(pairs) > maxKeys) {
		return fault.NotPairs.With(pairsName, member.String(), strconv.Itoa(maxKeys))
	}
	for _, p := range pairs {
		old, exists := had[p.Key]
		if !exists && (p.Key == "" || utf8.RuneCountInString(p.Key) > maxKeyLength) {
			return fault.BadKey.With(quote(p.Key), strconv.Itoa(maxKeyLength))
		}
		f := pairField(p.Key)
		if p.Kind != jsontree.Null {
			v, err := f.scalarOf(&p)
			if err != nil {
				return err
			}
			if exists && in.displayKey(f, v) == in.displayKey(f, old) {
				continue
			}
			d.Body.Graph.Add(d.Body.Subject, f.property.Definition, v)
		}
		if exists || p.Kind != jsontree.Null {
			d.Named = append(d.Named, f.property.Definition)
		}
	}
	return nil
}
