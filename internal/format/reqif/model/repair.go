package model

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/base/literal"
	"oslcd/internal/format/reqif/markup"
	"oslcd/rdf"
	"oslcd/vocab"
)

// Epoch is the time of change of what has none.
const Epoch = "1970-01-01T00:00:00Z"

// A scoped is an identifier as the file had it, among the elements that a reference can mean.
type scoped struct{ scope, id string }

type repairer struct {
	*File
	notes *Notes
	taken map[string]int // by identifier, the last number that was appended to it

	datatypes   map[scoped]*Datatype   // by kind
	choices     map[scoped]*Choice     // by datatype
	types       map[scoped]*Type       // by class
	definitions map[scoped]*Definition // by type, and by ""
	elements    map[scoped]*Element    // by class
	choicesOf   map[*Definition]*Datatype
}

// Repair makes the file valid: its identifiers unique, its references resolved and its values of
// their kinds. It adds the types that are missing, and drops only what cannot be kept. The same
// file always gives the same result, and a valid one stays as it is.
func (f *File) Repair(notes *Notes) {
	r := &repairer{
		File: f, notes: notes, taken: map[string]int{}, datatypes: map[scoped]*Datatype{}, choices: map[scoped]*Choice{},
		types: map[scoped]*Type{}, definitions: map[scoped]*Definition{}, elements: map[scoped]*Element{}, choicesOf: map[*Definition]*Datatype{},
	}
	f.Header.Created = orValid(Date, f.Header.Created, Epoch)
	if !language.MatchString(f.Header.Language) {
		f.Header.Language = ""
	}
	for _, class := range classes { // first, since imports match by their identifiers
		*f.list(class) = slices.DeleteFunc(*f.list(class), func(e *Element) bool { return !r.register(class, e) })
	}
	for _, d := range f.Datatypes {
		r.datatype(d)
	}
	for _, t := range f.Types {
		r.specType(t)
	}
	for _, class := range classes {
		for _, e := range *f.list(class) {
			r.element(class, e)
		}
	}
	f.Header.ID = r.unique(cmp.Or(validID(f.Header.ID), "header"))
}

var language = regexp.MustCompile(`^[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*$`)

func orValid(kind Kind, text, fallback string) string {
	valid, _ := Lexical(kind, text)
	return cmp.Or(valid, fallback)
}

func (r *repairer) unique(id string) string {
	free := id
	for r.taken[free] > 0 {
		r.taken[id]++
		free = id + "-" + strconv.Itoa(r.taken[id])
	}
	r.taken[free] = 1
	return free
}

// identify gives an element a valid identity, and returns the identifier that it had. One without any gets it from the hints.
func (r *repairer) identify(i *Identity, hints ...string) (had string) {
	had = i.ID
	if had == "" {
		r.notes.Add("Elements without an identifier were given one", i.Name)
		i.ID = "_" + Digest(append(hints, i.Name)...)
	} else if r.taken[had] > 0 {
		r.notes.Add("Identifiers that the file repeats were given a number", had)
	}
	i.ID, i.Changed = r.unique(validID(i.ID)), orValid(Date, i.Changed, r.Header.Created)
	return had
}

func setFirst[T identifiable](index map[scoped]T, key scoped, item T) {
	if _, ok := index[key]; !ok {
		index[key] = item
	}
}

// register reports whether an element is to stay.
func (r *repairer) register(class Class, e *Element) bool {
	key := scoped{string(class), e.ID}
	if first := r.elements[key]; first != nil && e.ID != "" && SameContent(first, e) {
		return false
	}
	if (class == Relation || class == Group) && (e.Source == "" || e.Target == "") {
		r.notes.Add("Relations and groups without a source or a target were skipped", e.ID)
		return false
	}
	hints := []string{string(class), e.Source, e.Target}
	for _, v := range e.Values {
		hints = append(hints, v.Text)
	}
	r.identify(&e.Identity, hints...)
	setFirst(r.elements, key, e)
	return true
}

func (r *repairer) datatype(d *Datatype) {
	setFirst(r.datatypes, scoped{string(d.Kind), r.identify(&d.Identity, string(d.Kind))}, d)
	switch d.Kind {
	case String:
		d.MaxLength = orValid(Integer, d.MaxLength, "2147483647")
	case Integer:
		d.Min, d.Max = orValid(Integer, d.Min, "-9223372036854775808"), orValid(Integer, d.Max, "9223372036854775807")
	case Real:
		d.Min, d.Max, d.Accuracy = orValid(Real, d.Min, "-1.7976931348623157E308"), orValid(Real, d.Max, "1.7976931348623157E308"), orValid(Integer, d.Accuracy, "15")
	}
	if d.Kind != Enumeration {
		d.Choices = nil
	}
	for i, c := range d.Choices {
		had := r.identify(&c.Identity, d.ID)
		setFirst(r.choices, scoped{d.ID, had}, c)
		c.Key = orValid(Integer, c.Key, strconv.Itoa(i))
		c.Name = cmp.Or(c.Name, c.Description, c.Other, c.ID)
	}
}

func (r *repairer) specType(t *Type) {
	setFirst(r.types, scoped{string(t.Of), r.identify(&t.Identity, string(t.Of))}, t)
	for _, d := range t.Definitions {
		r.definition(t, d)
	}
}

func (r *repairer) definition(t *Type, d *Definition) {
	had := r.identify(&d.Identity, t.ID)
	setFirst(r.definitions, scoped{t.ID, had}, d)
	setFirst(r.definitions, scoped{"", had}, d)
	key := scoped{string(d.Kind), cmp.Or(d.Datatype, "oslcd-"+strings.ToLower(string(d.Kind)))}
	if r.datatypes[key] == nil {
		if d.Datatype != "" {
			r.notes.Add("Datatypes that the file refers to but lacks were assumed", d.Datatype)
		}
		added := &Datatype{Identity: Identity{ID: key.id, Name: kindNames[d.Kind], Changed: Epoch}, Kind: d.Kind}
		r.Datatypes = append(r.Datatypes, added)
		r.datatype(added)
	}
	r.choicesOf[d] = r.datatypes[key]
	d.Datatype, d.Editable = r.datatypes[key].ID, flag(d.Editable)
	if d.Default != nil && !r.value(d, d.Default, t.ID) {
		d.Default = nil
	}
}

var kindNames = map[Kind]string{Boolean: "Boolean", Date: "Date", Enumeration: "Choice", Integer: "Integer", Real: "Real", String: "String", XHTML: "Text"}

// Name returns a word for the kind.
func (k Kind) Name() string { return kindNames[k] }

func (r *repairer) element(class Class, e *Element) {
	key := scoped{string(class), cmp.Or(e.Type, "oslcd-untyped-"+strings.ToLower(string(class)))}
	if r.types[key] == nil {
		r.notes.Add("Types that the file refers to but lacks were assumed", e.Type)
		added := &Type{Identity: Identity{ID: key.id}, Of: class}
		r.Types = append(r.Types, added)
		r.specType(added)
	}
	t := r.types[key]
	e.Type = t.ID
	r.values(t, e)
	switch class {
	case Specification:
		e.Children = r.nodes(e.Children, e.ID)
	case Relation:
		e.Source, e.Target = r.resolve(Object, e.Source), r.resolve(Object, e.Target)
	case Group:
		e.Source, e.Target, e.Values = r.resolve(Specification, e.Source), r.resolve(Specification, e.Target), nil
		e.Relations = slices.DeleteFunc(e.Relations, func(id string) bool { return r.elements[scoped{string(Relation), id}] == nil })
		for i, id := range e.Relations {
			e.Relations[i] = r.resolve(Relation, id)
		}
	}
}

// resolve returns the identifier that an element has now. One that is not in the file keeps its own.
func (r *repairer) resolve(class Class, id string) string {
	if e := r.elements[scoped{string(class), id}]; e != nil {
		return e.ID
	}
	return id
}

func (r *repairer) values(t *Type, e *Element) {
	given, seen := e.Values, map[string]int{}
	e.Values = nil
	for _, v := range given {
		v.Definition = cmp.Or(v.Definition, t.ID+"-"+strings.ToLower(string(v.Kind)))
		d := cmp.Or(r.definitions[scoped{t.ID, v.Definition}], r.definitions[scoped{"", v.Definition}])
		if d == nil {
			r.notes.Add("Attribute definitions that the file refers to but lacks were assumed", v.Definition)
			d = &Definition{Identity: Identity{ID: v.Definition, Name: "Unnamed " + strings.ToLower(v.Kind.Name())}, Kind: v.Kind}
			t.Definitions = append(t.Definitions, d)
			r.definition(t, d)
		}
		switch i, isRepeated := seen[d.ID]; {
		case !r.value(d, &v, e.ID):
		case isRepeated:
			r.join(d, &e.Values[i], v, e.ID)
		default:
			e.Values, seen[d.ID] = append(e.Values, v), len(e.Values)
		}
	}
}

// join adds a further value for one attribute to the first, where its kind allows that.
func (r *repairer) join(d *Definition, first *Value, other Value, owner string) {
	const longest = 64 << 10 // since each join copies the text
	switch {
	case first.Text == other.Text && slices.Equal(first.Choices, other.Choices):
	case d.Kind == Enumeration:
		first.Choices = slices.Compact(slices.Sorted(slices.Values(slices.Concat(first.Choices, other.Choices))))
		d.Many = d.Many || len(first.Choices) > 1
	case d.Kind.IsText() && len(first.Text) < longest:
		first.Text += "\n" + other.Text
	default:
		r.notes.Add("Further values for one attribute of one element were skipped", owner+" "+d.Label())
	}
}

// value fits a value to its definition, and reports whether it can.
func (r *repairer) value(d *Definition, v *Value, owner string) bool {
	from := v.Kind
	v.Definition, v.Kind, v.Simplified = d.ID, d.Kind, flag(v.Simplified)
	switch {
	case (from == Enumeration) != (d.Kind == Enumeration):
		r.notes.Add("Values of another kind than their attribute's were skipped", owner+" "+d.Label())
		return false
	case from == Enumeration:
		v.Choices = r.chosen(d, v.Choices)
		return true
	case d.Kind == XHTML && from != XHTML:
		v.Text = markup.OfText(v.Text).Inner()
	case d.Kind != XHTML && from == XHTML:
		v.Text, v.Original, v.Simplified = literal.PlainText(rdf.Typed(v.Text, vocab.RDFXMLLiteral)), "", ""
	}
	if d.Kind.IsText() {
		return true
	}
	valid, ok := Lexical(d.Kind, v.Text)
	if !ok && strings.TrimSpace(v.Text) != "" {
		r.notes.Add("Values that are not a valid "+strings.ToLower(d.Kind.Name())+" were skipped", strconv.Quote(v.Text)+" as "+d.Label())
	}
	v.Text = valid
	return ok
}

// chosen resolves the values of an enumeration. One that its datatype lacks is added to it.
func (r *repairer) chosen(d *Definition, ids []string) (resolved []string) {
	datatype, seen := r.choicesOf[d], map[string]bool{"": true}
	for _, id := range ids {
		key := scoped{datatype.ID, id}
		if seen[id] {
			continue
		}
		if r.choices[key] == nil {
			r.notes.Add("Values that their enumeration lacks were added to it", id)
			c := &Choice{Identity: Identity{ID: r.unique(id), Name: r.nameOfChoice(id), Changed: datatype.Changed}, Key: strconv.Itoa(len(datatype.Choices))}
			datatype.Choices, r.choices[key] = append(datatype.Choices, c), c
		}
		resolved, seen[id] = append(resolved, r.choices[key].ID), true
	}
	d.Many = d.Many || len(resolved) > 1
	return resolved
}

// nameOfChoice returns what another enumeration calls a value, or else its identifier.
func (r *repairer) nameOfChoice(id string) string {
	for i := 0; r.taken[id] > 0 && i < len(r.Datatypes); i++ {
		if c := r.choices[scoped{r.Datatypes[i].ID, id}]; c != nil {
			return c.Name
		}
	}
	return id
}

func (r *repairer) nodes(nodes []*Node, parent string) (kept []*Node) {
	for _, n := range nodes {
		object := r.elements[scoped{string(Object), n.Object}]
		if object == nil {
			r.notes.Add("Places of objects that the file lacks were skipped", n.Object)
			kept = append(kept, r.nodes(n.Children, parent)...)
			continue
		}
		r.identify(&n.Identity, parent, n.Object)
		n.Object, n.Editable, n.TableInternal = object.ID, flag(n.Editable), flag(n.TableInternal)
		editable := n.EditableAttributes
		n.EditableAttributes = nil
		for _, id := range editable {
			if d := r.definitions[scoped{"", id}]; d != nil {
				n.EditableAttributes = append(n.EditableAttributes, d.ID)
			}
		}
		n.Children = r.nodes(n.Children, n.ID)
		kept = append(kept, n)
	}
	return kept
}
