// Package documents reads and edits a requirement collection as a document: a tree of places, in each of
// which a requirement, a heading or a note stands. Operations name places by their keys and never by
// index, so they hold whatever others have done to the document meanwhile.
//
// Package resource keeps the outline and oslc_rm:uses true to one another.
package documents

import (
	"errors"
	"strconv"

	"github.com/google/uuid"

	"oslcd/internal/app/places"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/store/query"
	"oslcd/store/record"
	"oslcd/vocab"
)

// A Kind says what stands in a place.
type Kind string

// The kinds. All but Heading and Note are members, except a Deleted one that was either.
const (
	Heading     Kind = "heading"
	Note        Kind = "note"
	Requirement Kind = "requirement"
	Other       Kind = "other"       // a resource of another type, such as a collection
	External    Kind = "external"    // a resource of another server
	Deleted     Kind = "deleted"     // which keeps its place, so that restoring it brings it back there
	Unavailable Kind = "unavailable" // it does not exist, or the caller may not read it
)

// IsResource reports whether the caller can read what stands in such a place.
func (k Kind) IsResource() bool { return k != External && k != Deleted && k != Unavailable }

// Class returns the class of a heading, a note or a requirement, and "" for any other kind.
func (k Kind) Class() rdf.IRI { return classes[k] }

var classes = map[Kind]rdf.IRI{Heading: terms.OwnHeadingClass, Note: terms.OwnNoteClass, Requirement: vocab.RMRequirementClass}

// KindOf returns the kind of a resource.
func KindOf(res *resource.Resource) Kind {
	switch {
	case res.Shape.Is(terms.OwnHeadingClass):
		return Heading
	case res.Shape.Is(terms.OwnNoteClass):
		return Note
	case res.Shape.Is(vocab.RMRequirementClass):
		return Requirement
	}
	return Other
}

// An Entry is a place as the document shows it. Parent is the key of the entry that it is shown below.
type Entry struct {
	places.Place
	Kind     Kind
	IsMember bool
	Depth    int // 0 at the top level
	Below    int // how many of the following entries are below this one
	// Number is "2.1" for a heading, "2.1-3" for the third member in that section, and "2.1-3.1" for a member
	// below that one. Members outside all sections are in section 0. A note has none.
	Number string
	// Title, UUID and Version are the target's, if the Kind is that of a resource.
	Title   rdf.Term
	UUID    uuid.UUID
	Version uint64
}

// An Outline is a document's places in their order.
type Outline struct {
	// Document has the collection's types and title only. Its tag covers the outline.
	Document *resource.Resource
	Entries  []Entry
}

// Index returns where among the entries the place with a key is, or -1.
func (o *Outline) Index(key string) int {
	for i := range o.Entries {
		if o.Entries[i].Key == key {
			return i
		}
	}
	return -1
}

// Read returns a document's outline. Of each target it reads only the type and the title.
func Read(r *resource.Reader, document rdf.IRI) (*Outline, error) {
	head, err := r.DocumentHead(document)
	if err != nil {
		return nil, err
	}
	rec, err := resource.RecordAt(r.View, document)
	if err != nil {
		return nil, err
	}
	stored, err := r.Places(rec.Header, nil, query.Page{})
	if err != nil {
		return nil, err
	}
	members := resource.MembersOf(rec)
	b := &outlineBuilder{reader: r, members: graphs.SetOf(members), entries: make([]Entry, 0, max(len(stored), len(members)))}
	err = b.add(places.Arrange(stored, members), 0, new(counter), &counter{prefix: "0-"})
	return &Outline{head, b.entries}, err
}

// A counter numbers the subsections, or the members, of one section.
type counter struct {
	prefix string
	count  int
}

func (c *counter) next() string {
	c.count++
	return c.prefix + strconv.Itoa(c.count)
}

type outlineBuilder struct {
	reader  *resource.Reader
	members map[rdf.IRI]bool
	entries []Entry
	target  record.Record // reused
}

// add appends the entries below a node. Numbers do not depend on which members the caller may read.
func (b *outlineBuilder) add(parent *places.Node, depth int, sections, members *counter) error {
	for _, node := range parent.Children {
		e := Entry{Place: node.Place, Depth: depth, IsMember: b.members[node.Target]}
		e.Parent = parent.Key
		if err := b.describe(&e); err != nil {
			return err
		}
		innerSections, innerMembers := sections, members
		if e.IsMember {
			e.Number = members.next()
		} else if e.Kind == Heading {
			e.Number = sections.next()
		}
		switch {
		case len(node.Children) == 0 || depth >= MaxDepth: // which only imported records exceed
		case e.IsMember:
			innerMembers = &counter{prefix: e.Number + "."}
		case e.Kind == Heading:
			innerSections, innerMembers = &counter{prefix: e.Number + "."}, &counter{prefix: e.Number + "-"}
		}
		at := len(b.entries)
		b.entries = append(b.entries, e)
		if err := b.add(node, depth+1, innerSections, innerMembers); err != nil {
			return err
		}
		b.entries[at].Below = len(b.entries) - at - 1
	}
	return nil
}

func (b *outlineBuilder) describe(e *Entry) error {
	if !baseurl.IsLocal(e.Target) {
		e.Kind = External
		return nil
	}
	switch res, err := b.reader.Head(&b.target, e.Target); {
	case errors.Is(err, fault.ResourceDeleted):
		e.Kind = Deleted
	case resource.IsAbsent(err):
		e.Kind = Unavailable
	case err != nil:
		return err
	default:
		e.Kind, e.Title, e.UUID, e.Version = KindOf(res), res.Value(vocab.DCTitle), res.UUID, res.Version
	}
	return nil
}
