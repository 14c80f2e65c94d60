// Package form makes an HTML form from a shape, and reads it back as a creation
// or a partial update.
//
// A form holds no state on the server. Each field carries a digest of what it
// first showed, which tells on its return whether the user touched it, and
// whether someone else did. What the user did not touch is not written, so it
// keeps its markup, language, line ends, zone and labels.
package form

import (
	"cmp"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/documents"
	"oslcd/internal/app/merge"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/vocab"
)

// The form's own parameters. A field's is the name of its property.
const (
	kindParameter    = "_kind"    // the collection of a subclass
	versionParameter = "_version" // of the resource, when the form was first shown
	digestPrefix     = "_was."
	listedPrefix     = "_listed." // the links that the form showed
	keepPrefix       = "_keep."   // those of them that stay
	removePrefix     = "_remove." // others that are to go, one on each line
	markupPrefix     = "_xhtml."  // the numbers of the values that are XHTML
)

// A Form is the fields of one resource, with what the request has typed in them.
// It outlives the transaction in which it was made.
type Form struct {
	// Since is the version of the resource that the user began with.
	Since uint64

	x        *exchange.Exchange
	in       catalog.Collection
	kinds    []*shapes.Shape // that the user may choose from
	kindWas  string
	base     rdf.Description
	current  *resource.Resource // nil for a creation
	fields   []*field
	message  string
	narrowed bool
}

// New returns the form that creates a resource in a collection. It starts from
// prefill, which may be zero and whose other triples go into the resource too.
// The request's parameters, if any, are what was typed: call x.ReadForm first.
func New(x *exchange.Exchange, in catalog.Collection, prefill rdf.Description) *Form {
	prefill.Subject = cmp.Or(prefill.Subject, rdf.Blank("new"))
	f := &Form{x: x, in: Narrowed(in, prefill), base: prefill}
	f.build(in.Shape)
	return f
}

// Narrowed returns the collection of the subclass that a body names, if it does.
func Narrowed(c catalog.Collection, body rdf.Description) catalog.Collection {
	if shape := c.Project.Schema.ShapeOf(body.Graph.Objects(body.Subject, vocab.RDFType)); shape.Is(c.Shape.Class) {
		c.Shape = shape
	}
	return c
}

// Edit is New for a resource that exists.
func Edit(x *exchange.Exchange, res *resource.Resource) *Form {
	f := &Form{x: x, in: res.Collection(), base: res.Description(), current: res}
	f.Since, _ = strconv.ParseUint(x.Parameter(versionParameter), 10, 64)
	if f.Since == 0 {
		f.Since = res.Version
	}
	f.build(res.Shape.Root())
	return f
}

func (f *Form) build(widest *shapes.Shape) {
	sent := url.Values{}
	for _, p := range f.x.Parameters() {
		sent.Add(p.Name, p.Value)
	}
	f.kindWas = f.in.Shape.Collection
	chosen := sent.Get(kindParameter)
	for _, shape := range f.in.Project.Schema.Shapes {
		if shape.Is(widest.Class) {
			f.kinds = append(f.kinds, shape)
			if shape.Collection == chosen && chosen != sent.Get(digestPrefix+kindParameter) {
				f.in.Shape = shape
			}
		}
	}
	for _, p := range f.in.Shape.Properties {
		if !f.offers(p) {
			continue
		}
		stored := slices.Collect(f.base.Graph.Objects(f.base.Subject, p.Definition))
		if f.current == nil && len(stored) == 0 {
			stored = p.Defaults
		}
		field := newField(p, stored, p.Definition == f.in.Shape.TitleProperty())
		if f.current != nil {
			field.of = f.current.IRI
		}
		field.read(sent)
		f.fields = append(f.fields, field)
	}
}

func (f *Form) offers(p *shapes.Property) bool {
	// Actions change the state, and the creator is the signed-in user.
	if f.in.Shape.IsState(p.Definition) || p.Definition == vocab.DCCreator && f.x.Caller.Person != "" {
		return false
	}
	return !p.ReadOnly && (!p.Hidden || p.Required)
}

// Only narrows the form to some properties, such as those that an action needs,
// and reports whether any field is left.
func (f *Form) Only(properties ...rdf.IRI) bool {
	f.kinds, f.narrowed = nil, true
	f.fields = slices.DeleteFunc(f.fields, func(field *field) bool { return !slices.Contains(properties, field.Definition) })
	return len(f.fields) > 0
}

// Create makes the resource of a form from New.
func (f *Form) Create(w *resource.Writer) (*resource.Resource, error) {
	typed, touched, err := f.typed(w.Reader)
	if err != nil {
		return nil, err
	}
	replaced := func(t rdf.Triple) bool {
		if t.Subject != typed.Subject || t.Predicate != vocab.RDFType {
			return t.Subject == typed.Subject && slices.Contains(touched, t.Predicate)
		}
		return slices.ContainsFunc(f.kinds, func(kind *shapes.Shape) bool { return kind.Class == t.Object.IRI() })
	}
	typed.Graph = append(slices.DeleteFunc(slices.Clone(f.base.Graph), replaced), typed.Graph...)
	return w.Create(f.in, typed)
}

// Update stores what was touched in a form from Edit, and takes an action unless
// that is "". Call Edit in the same transaction. Others' changes since the form
// was shown stay, and the update is refused if they touched the same fields.
func (f *Form) Update(w *resource.Writer, action string) (*resource.Resource, error) {
	if err := w.MayChange(f.current); err != nil {
		return nil, err
	}
	var conflicting []string
	for _, field := range f.fields {
		if field.conflicting {
			conflicting = append(conflicting, field.Label())
		}
	}
	if conflicting != nil {
		f.Since = f.current.Version
		return nil, fault.EditConflict.With(strings.Join(conflicting, ", "))
	}
	body, touched, err := f.typed(w.Reader)
	if err != nil {
		return nil, err
	}
	// A body cannot name a stored blank node, so those that stay count as unseen.
	staying := map[rdf.Triple]bool{}
	body.Graph = slices.DeleteFunc(body.Graph, func(t rdf.Triple) bool {
		staying[t] = t.Object.IsBlank()
		return staying[t]
	})
	u := resource.Update{Body: body, Partial: true, Named: touched, Action: action}
	u.Format = merge.TextFormat(func(t rdf.Triple) bool { return staying[t] })
	if f.in.Shape != f.current.Shape {
		u.Shape = f.in.Shape
	}
	return w.Update(f.current.IRI, u)
}

// typed returns the properties that the user touched, with their values.
func (f *Form) typed(r *resource.Reader) (d rdf.Description, touched []rdf.IRI, err error) {
	d.Subject = f.base.Subject
	for _, field := range f.fields {
		if !field.touched {
			continue
		}
		terms, err := field.terms(f.x, r)
		if err != nil {
			return d, nil, err
		}
		touched = append(touched, field.Definition)
		labels := field.labels(f.x)
		for _, term := range terms {
			graphs.AddLink(&d, field.Definition, graphs.Link{Target: term, Label: labels[term]})
		}
	}
	if text := d.Graph.Object(d.Subject, vocab.DCDescription); f.current != nil && !slices.Contains(touched, vocab.DCTitle) {
		if title, ok := documents.TitleFor(f.current, text); ok && documents.OwnTitle(f.current) == "" {
			d.Graph.Add(d.Subject, vocab.DCTitle, title)
			touched = append(touched, vocab.DCTitle)
		}
	}
	return d, touched, nil
}

// Refused makes the form explain an error of Create or Update, and returns the
// status to show it again with. It returns 0 if there is no form, or if the
// error is not one that typing or trying again can fix.
func (f *Form) Refused(err error) (status int) {
	refusal := fault.Of(err)
	if kind := refusal.Kind(); f == nil || kind == fault.Unauthenticated || kind == fault.NotFound || kind == fault.Gone {
		return 0
	}
	if refusal.Kind() == fault.Internal { // whose message sends the reader to the log
		f.x.Log.Error("form not saved", "path", f.x.Request.URL.Path, "error", fault.Detail(err))
	}
	f.message = f.x.Message(refusal)
	for _, field := range f.fields {
		name := f.in.Project.Schema.Name(field.Definition)
		field.Invalid = field.Invalid || field.conflicting || refusal.HasValue(name)
		if field.Invalid {
			f.message = strings.ReplaceAll(f.message, name, "“"+field.Label()+"”")
		}
	}
	return exchange.StatusOf(refusal.Kind())
}
