package reqif

import (
	"math/big"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"oslcd/internal/base/naming"
	"oslcd/internal/base/terms"
	"oslcd/internal/format/reqif/model"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/vocab"
)

const ownTypePrefix = ownPrefix + "type-"

// A usage is a type that came in, and how its attributes were bound.
type usage struct {
	typeID string
	binding
}

// findUsualTypes finds, for each class, the type that most of the imported objects have. A new object gets it too,
// since DOORS has one type for each module. A note gets it only if the type's name says what it is.
func (x *exporter) findUsualTypes() {
	type key struct {
		class rdf.IRI
		usage
	}
	x.usual = map[rdf.IRI]usage{}
	count := map[key]int{}
	for _, o := range x.all {
		e := o.snapshot.Element
		if e == nil || o.IsDocument() || o.snapshot.Rows != nil {
			continue
		}
		u, named := usage{e.Type, o.snapshot.binding}, classNamed(x.index.Types[e.Type].Name)
		switch {
		case o.class == terms.OwnNoteClass && named != o.class:
			continue
		case o.class == terms.OwnHeadingClass && named != o.class, u.Title == u.Text && u.Title != "":
			u.Title = ""
		}
		count[key{o.class, u}]++
		if count[key{o.class, u}] > count[key{o.class, x.usual[o.class]}] {
			x.usual[o.class] = u
		}
	}
}

// usageFor returns the type for a resource that was written here.
func (x *exporter) usageFor(o *outgoing) usage {
	if u, ok := x.usual[o.class]; ok {
		return u
	}
	of, title, text := model.Object, nameName, textName
	switch o.class {
	case vocab.RMRequirementCollectionClass:
		of, text = model.Specification, descriptionName
	case terms.OwnHeadingClass:
		title = chapterName
	}
	name := naming.LocalName(o.class)
	t := x.addType(ownTypePrefix+strings.ToLower(name), strings.Replace(name, "RequirementCollection", "Document", 1), of)
	x.conventional(t, foreignIDName, model.String)
	return usage{t.ID, binding{x.conventional(t, title, model.XHTML).ID, x.conventional(t, text, model.XHTML).ID}}
}

func (x *exporter) addType(id, name string, of model.Class) *model.Type {
	if x.index.Types[id] == nil {
		t := &model.Type{Identity: model.Identity{ID: id, Name: name, Changed: model.Epoch}, Of: of}
		x.file.Types, x.index.Types[id], x.roles[id] = append(x.file.Types, t), t, new(roles)
	}
	return x.index.Types[id]
}

// conventional returns a type's definition with one of ReqIF's own names, which it adds if need be.
func (x *exporter) conventional(t *model.Type, name string, kind model.Kind) *model.Definition {
	if i := slices.IndexFunc(t.Definitions, func(d *model.Definition) bool { return d.Name == name }); i >= 0 {
		return t.Definitions[i]
	}
	id := ownPrefix + strings.ToLower(strings.TrimPrefix(name, "ReqIF.")) + "-" + model.Digest(t.ID)[:8]
	return x.addDefinition(t, &model.Definition{Identity: model.Identity{ID: id, Name: name}, Kind: kind})
}

func (x *exporter) addDefinition(t *model.Type, d *model.Definition) *model.Definition {
	d.Changed, d.Editable = model.Epoch, "true"
	t.Definitions, x.index.Definitions[d.ID] = append(t.Definitions, d), d
	return d
}

// definitionFor returns a type's definition for a property that the type did not come with.
func (x *exporter) definitionFor(t *model.Type, p *shapes.Property) *model.Definition {
	id := ownAttributeID(t.ID, p.Definition)
	if d := x.index.Definitions[id]; d != nil {
		return d
	}
	d := x.addDefinition(t, &model.Definition{Identity: model.Identity{ID: id, Name: p.Title}, Kind: kindOf(p), Many: p.Many})
	if d.Kind != model.Enumeration {
		return d
	}
	d.Datatype = ownPrefix + "enumeration-" + model.Digest(string(p.Definition))
	if x.index.Datatypes[d.Datatype] == nil {
		datatype := &model.Datatype{Identity: model.Identity{ID: d.Datatype, Name: p.Title, Changed: model.Epoch}, Kind: d.Kind}
		x.file.Datatypes, x.index.Datatypes[datatype.ID] = append(x.file.Datatypes, datatype), datatype
	}
	for _, c := range p.Allowed {
		x.choice(d, c.Label)
	}
	return d
}

// choice returns the value of an enumeration that has a name or else had it, which it adds if need be.
func (x *exporter) choice(d *model.Definition, name string) string {
	datatype, id := x.index.Datatypes[d.Datatype], ownPrefix+"value-"+model.Digest(d.Datatype, name)
	if datatype == nil || x.index.Choices[id] != nil {
		return id
	}
	key := 0
	for _, c := range datatype.Choices {
		if c.Name == name {
			return c.ID
		}
		used, _ := strconv.Atoi(c.Key)
		key = max(key, used+1)
	}
	if i := slices.IndexFunc(datatype.Choices, func(c *model.Choice) bool { return slices.Contains(x.choiceNames[c.ID], name) }); i >= 0 {
		return datatype.Choices[i].ID
	}
	c := &model.Choice{Identity: model.Identity{ID: id, Name: name, Changed: model.Epoch}, Key: strconv.Itoa(key)}
	datatype.Choices, x.index.Choices[id] = append(datatype.Choices, c), c
	return id
}

// widen makes a datatype's limits hold a value that was written here, as validators beyond the schema demand.
func widen(datatype *model.Datatype, text string) {
	if datatype == nil {
		return
	}
	isLess := func(a, b string) bool {
		x, _, errA := big.ParseFloat(a, 10, 128, big.ToNearestEven)
		y, _, errB := big.ParseFloat(b, 10, 128, big.ToNearestEven)
		return errA == nil && errB == nil && x.Cmp(y) < 0
	}
	length := strconv.Itoa(utf8.RuneCountInString(text))
	switch isNumber := datatype.Kind == model.Integer || datatype.Kind == model.Real; {
	case datatype.Kind == model.String && isLess(datatype.MaxLength, length):
		datatype.MaxLength = length
	case isNumber && isLess(text, datatype.Min):
		datatype.Min = text
	case isNumber && isLess(datatype.Max, text):
		datatype.Max = text
	}
}
