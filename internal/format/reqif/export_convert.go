package reqif

import (
	"cmp"
	"slices"
	"strconv"

	"oslcd/internal/base/graphs"
	"oslcd/internal/base/literal"
	"oslcd/internal/format/reqif/model"
	"oslcd/rdf"
	"oslcd/vocab"
)

// convert fills the file with objects, specifications and relations.
func (x *exporter) convert() {
	x.roles = map[string]*roles{}
	for _, t := range x.file.Types {
		x.roles[t.ID] = rolesOf(t)
	}
	taken := map[string]bool{}
	for _, o := range x.all {
		o.id = o.snapshot.id
		if taken[o.id] { // by a copy of it, from another project or stream
			o.id = ownID(o.UUID)
		}
		taken[o.id] = true
		if s := o.snapshot; s.Element != nil && (!x.frames[s.Frame] || x.index.Types[s.Element.Type] == nil) {
			o.snapshot = &snapshot{Files: s.Files}
		} else if s.Class != "" && s.Class != o.class && s.Rows == nil { // it has changed its kind, and needs a type that says so
			o.snapshot = &snapshot{Files: s.Files, Relations: s.Relations}
		}
	}
	x.findUsualTypes()
	for _, o := range x.all {
		x.convertElement(o)
		if !o.IsDocument() {
			x.file.Objects = append(append(x.file.Objects, o.element), elementsOf(o.rows)...)
		}
	}
	for _, o := range x.all {
		if o.IsDocument() {
			x.convertOutline(o)
			x.file.Specifications = append(x.file.Specifications, o.element)
		}
	}
	x.convertLinks()
	x.file.Groups = slices.DeleteFunc(x.file.Groups, func(g *model.Element) bool {
		return x.options.Document != "" && (!taken[g.Source] || !taken[g.Target])
	})
}

// timeOf returns one of a resource's dates.
func (o *outgoing) timeOf(property rdf.IRI) string {
	valid, _ := model.Lexical(model.Date, o.Value(property).Value())
	return cmp.Or(valid, model.Epoch)
}

// convertOutline gives a specification its hierarchy. A place keeps the node that its object had.
func (x *exporter) convertOutline(doc *outgoing) {
	old := map[string][]*model.Node{}
	for n := range model.Walk(doc.element.Children) {
		old[n.Object] = append(old[n.Object], n)
	}
	root := new(model.Node)
	parents := []*model.Node{root}
	for i, key := range doc.outline.keys() {
		o, depth := x.byIRI[key.target], doc.outline[i].Depth
		n := model.Node{Identity: model.Identity{ID: ownPrefix + "place-" + model.Digest(doc.id, o.id, strconv.Itoa(key.nth)), Changed: o.timeOf(vocab.DCCreated)}}
		if key.nth < len(old[o.id]) {
			n = *old[o.id][key.nth]
		}
		n.Object, n.Children = o.id, nil
		if len(o.rows) == 0 && len(o.snapshot.Rows) > 0 {
			n.TableInternal = ""
		} else if key.nth == 0 {
			n.Children = nodesOf(o.rows)
		}
		parents[depth].Children, parents = append(parents[depth].Children, &n), append(parents[:depth+1], &n)
	}
	doc.element.Children = root.Children
	if !slices.Equal(doc.outline, doc.snapshot.Outline) {
		doc.element.Changed = literal.OfTime(doc.Changed).Value()
	}
}

// convertLinks adds a relation for each link between the file's objects, and the relations that came in with an end elsewhere.
func (x *exporter) convertLinks() {
	isObject := map[string]bool{}
	for _, e := range x.file.Objects {
		isObject[e.ID] = true
	}
	isResolved := map[string]bool{}
	for _, o := range x.all {
		covered, has := map[link]bool{}, graphs.SetOf(linksIn(o.Record))
		for _, r := range o.snapshot.Relations {
			if target := x.byIRI[r.Target]; target != nil && has[r.link()] && x.frames[r.Frame] {
				e := *r.Element
				if !isObject[e.Source] || !isObject[e.Target] { // a cell of a table that is gone
					e.Source, e.Target = o.id, target.id
				}
				x.file.Relations, covered[r.link()], isResolved[e.ID] = append(x.file.Relations, &e), true, true
			}
		}
		x.addLinks(o, covered)
	}
	for _, o := range x.all {
		for _, r := range o.snapshot.Relations {
			if r.Target == "" && x.frames[r.Frame] && !isResolved[r.Element.ID] {
				x.file.Relations = append(x.file.Relations, r.Element)
			}
		}
	}
}

// addLinks adds the relations for the links that were made here.
func (x *exporter) addLinks(o *outgoing, covered map[link]bool) {
	for _, l := range linksIn(o.Record) {
		p, target := o.Shape.Property(l.property), x.byIRI[l.target]
		if covered[l] || p == nil || !isRelation(p) || !isExchanged(o.Shape, p) {
			continue
		}
		if target == nil || target.IsDocument() || o.IsDocument() {
			x.Notes.Add("Links to what is not an object of this file were left out", o.Identifier()+" "+p.Title)
			continue
		}
		id := ownPrefix + "relation-" + model.Digest(o.id, string(l.property), target.id)
		changed := max(o.timeOf(vocab.DCCreated), target.timeOf(vocab.DCCreated))
		x.file.Relations = append(x.file.Relations, &model.Element{
			Identity: model.Identity{ID: id, Changed: changed}, Type: x.relationType(l.property, p.Title), Source: o.id, Target: target.id,
		})
	}
}

func (x *exporter) relationType(property rdf.IRI, title string) string {
	for _, t := range x.file.Types {
		if t.Of == model.Relation && x.properties[t.ID] == property {
			return t.ID
		}
	}
	t := x.addType(ownLinkID(property), title, model.Relation)
	x.properties[t.ID] = property
	return t.ID
}
