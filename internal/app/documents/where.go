package documents

import (
	"slices"

	"oslcd/internal/app/places"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/store/query"
)

// A Relation says where something goes, from a place.
type Relation uint8

// The relations.
const (
	LastIn  Relation = iota // as the last below the place
	FirstIn                 // as the first below it
	After                   // at its level, after all that is below it
	Before
)

// Where is a spot in an outline. The Place "" is the whole document, so the zero Where is its end.
type Where struct {
	Relation Relation
	Place    string // a key
}

func (at Where) isInside() bool {
	return at.Place == "" || at.Relation == LastIn || at.Relation == FirstIn
}
func (at Where) isAtStart() bool { return at.Relation == FirstIn || at.Relation == Before }

// attach puts a node into a tree from which it is detached.
func (at Where) attach(tree, node *places.Node) error {
	anchor, parent := tree.Find(at.Place)
	if anchor == nil {
		return fault.MoveIntoItself
	}
	index := 0
	if at.isInside() {
		parent = anchor
	} else {
		index = slices.Index(parent.Children, anchor)
	}
	switch {
	case at.isAtStart():
	case at.isInside():
		index = len(parent.Children)
	default:
		index++
	}
	parent.Children = slices.Insert(parent.Children, index, node)
	return nil
}

// positioned returns a place with the parent and the position for a spot. It reads only the spot's
// ancestors and neighbours, and returns false if those do not suffice.
func (e *Editor) positioned(p places.Place, at Where) (_ places.Place, ok bool, err error) {
	if found, err := e.w.HasOutline(e.Document); !found {
		return p, false, err
	}
	var anchor places.Place
	parent := at.Place
	if !at.isInside() {
		anchor, ok, err = e.stored(at.Place)
		if !ok {
			return p, false, err
		}
		parent = anchor.Parent
	}
	if ok, err := e.isBelowTop(parent, p.Key); !ok {
		return p, false, err
	}
	var low, high string
	if at.isInside() {
		low, high, err = e.gapAtEnd(parent, at.isAtStart())
		ok = true
	} else {
		low, high, ok, err = e.gapBeside(anchor, at.isAtStart())
	}
	if !ok || err != nil {
		return p, false, err
	}
	if p.Parent == parent && p.Position != "" && (p.Position == low || p.Position == high) {
		return e.inPlace(p) // it is there already
	}
	p.Parent = parent
	p.Position, ok = places.Between(low, high, e.w.Stream(e.Document.Project.Key))
	return p, ok, nil
}

// inPlace confirms that a place is where its position says, which it may not be if a sibling has the same.
func (e *Editor) inPlace(p places.Place) (places.Place, bool, error) {
	same, err := e.children(p.Parent, query.Equals(terms.OwnPosition, rdf.String(p.Position)), query.Page{})
	return p, len(same) == 1, err
}

// isBelowTop reports whether the parents of a place lead to the top level in few enough steps, and not through another place.
func (e *Editor) isBelowTop(key, avoided string) (bool, error) {
	for depth := 1; key != ""; depth++ {
		p, ok, err := e.stored(key)
		if !ok || key == avoided || depth >= MaxDepth {
			return false, err
		}
		key = p.Parent
	}
	return true, nil
}

func (e *Editor) children(parent string, where query.Condition, page query.Page) ([]places.Place, error) {
	below := query.Equals(terms.OwnParentPlace, places.IRI(e.Document.IRI, parent).Term())
	return e.w.Places(e.Document.Header, query.And{below, where}, page)
}

// gapAtEnd returns the bounds for a position before or after all that is below a parent.
func (e *Editor) gapAtEnd(parent string, atStart bool) (low, high string, err error) {
	found, err := e.children(parent, nil, query.Page{Limit: 1, From: query.Cursor{Backward: !atStart}})
	switch {
	case len(found) == 0:
		return "", "", err
	case atStart:
		return "", found[0].Position, nil
	}
	return found[0].Position, "", nil
}

// gapBeside returns the bounds for a position just before or after a place.
func (e *Editor) gapBeside(anchor places.Place, before bool) (low, high string, ok bool, err error) {
	from, to, ok := places.Reach(anchor.Position)
	if !ok {
		return "", "", false, nil
	}
	near, err := e.children(anchor.Parent, query.Between{Property: terms.OwnPosition, From: rdf.String(from), To: rdf.String(to)}, query.Page{})
	slices.SortFunc(near, places.Compare)
	i := slices.IndexFunc(near, func(p places.Place) bool { return p.Key == anchor.Key })
	switch {
	case i < 0:
		return "", "", false, err
	case before && i == 0:
		return "", anchor.Position, true, nil
	case before:
		return near[i-1].Position, anchor.Position, true, nil
	case i == len(near)-1:
		return anchor.Position, "", true, nil
	}
	return anchor.Position, near[i+1].Position, true, nil
}
