package jsonapi

import (
	"cmp"
	"net/http"
	"strconv"

	"oslcd/internal/app/history"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/store/query"
)

// The router allows no fixed name beside a variable one, so these stand in the place of a
// relation, and deletedName in that of a type. A shape that has such a name keeps it.
const (
	historyName = "history"
	restoreName = "restore"
	revertName  = "revert"
	deletedName = "deleted"

	fromParameter    = "from"
	versionParameter = "version"
)

// handlers holds a handler for each of some names.
type handlers map[string]func(*call) error

// unlessNamed returns the handler of a relation, which leaves some names to other handlers.
func unlessNamed(handle func(*call) error, named handlers) func(*call) error {
	return func(c *call) error {
		name := c.Named.ByName("relation")
		if named[name] == nil {
			return handle(c)
		}
		var k *kind
		err := c.Read(func(r *resource.Reader) (err error) {
			k, err = c.kind(r)
			return err
		})
		if err != nil {
			return err
		} else if k.hasRelation(name) {
			return handle(c)
		}
		if err := c.accept(); err != nil {
			return err
		}
		return named[name](c)
	}
}

func (k *kind) hasRelation(name string) bool {
	return k.byName[name] != nil && k.byName[name].isRelation()
}

// ownerIRI returns the IRI of the element that the path names, which may be deleted.
func (c *call) ownerIRI(r *resource.Reader) (*kind, rdf.IRI, error) {
	k, res, absent := c.owner(r)
	if absent == nil {
		return k, res.IRI, nil
	}
	id, ok := parseID(c.Named.ByName("element"))
	if k == nil || !ok || fault.Of(absent).Kind() == fault.Internal {
		return nil, "", absent
	}
	iri, err := history.DeletedWithUUID(r, id)
	if err != nil {
		return nil, "", err
	}
	if shape := r.LastShape(iri); shape == nil || !shape.Is(k.shape.Class) {
		return nil, "", absent
	}
	return k, iri, nil
}

// ownerOrDeleted is owner, and gives a writer a deleted element too.
func (c *call) ownerOrDeleted(r *resource.Reader) (*kind, *resource.Resource, error) {
	k, iri, err := c.ownerIRI(r)
	if err != nil {
		return nil, nil, err
	}
	res, err := r.GetOrDeleted(iri)
	return k, res, err
}

// logPage returns the page of a history or of the deleted elements that is asked for, and the version that it counts from.
func (c *call) logPage() (page query.Page, from uint64, err error) {
	if page, err = c.page(); err != nil {
		return page, 0, err
	}
	c.Add("Vary", "Range")
	page.Limit = cmp.Or(page.Limit, exchange.DefaultPageSize)
	from, err = history.ParseFrom(c.Parameter(fromParameter))
	return page, from, err
}

// linkNext names the page that begins with a version, unless that is 0.
func (c *call) linkNext(from uint64) {
	if from != 0 {
		rest := c.URLWith(rdf.IRI(c.Path), fromParameter, "pageNumber")
		c.Add("Link", "<"+exchange.WithParameter(rest, fromParameter, strconv.FormatUint(from, 10))+`>; rel="next"`)
	}
}

// A reference names an element, or only its URI if the caller cannot read it.
type reference struct {
	ID   string `json:"id,omitempty"`
	Name string `json:"name,omitempty"`
	URI  string `json:"uri"`
}

// referenceTo returns nil for "".
func (v *view) referenceTo(iri rdf.IRI) *reference {
	if iri == "" {
		return nil
	}
	ref := &reference{URI: string(v.site.Absolute(iri))}
	if res := v.target(iri); res != nil {
		ref.ID, ref.Name = res.UUID.String(), res.ShortTitle()
	}
	return ref
}

type revision struct {
	Version uint64     `json:"version"`
	Kind    string     `json:"kind"`
	Summary string     `json:"summary"`
	Time    int64      `json:"time"`
	By      *reference `json:"by,omitempty"`
	Edits   []edit     `json:"edits"`
}

// An edit has each value as a text, and a link as its URI.
type edit struct {
	Subject  string   `json:"subject,omitempty"`
	Property string   `json:"property"`
	Removed  []string `json:"removed,omitempty"`
	Added    []string `json:"added,omitempty"`
	OldOrder []string `json:"oldOrder,omitempty"`
	NewOrder []string `json:"newOrder,omitempty"`
}

// getHistory answers with a page of an element's revisions, which may be short if they are large.
func (c *call) getHistory() error {
	page, from, err := c.logPage()
	if err != nil {
		return err
	}
	revisions := []revision{}
	err = c.Read(func(r *resource.Reader) error {
		k, of, err := c.ownerOrDeleted(r)
		if err != nil {
			return err
		}
		const large = 4 << 20
		v := c.view(r)
		for read, size := 0, 0; len(revisions) < page.Limit && size < large && (read == 0 || from != 0); read++ {
			var one []history.Revision
			if one, from, err = history.WithAttachments(r, of, history.Page{From: from, Limit: 1}); err != nil {
				return err
			}
			if read >= page.Skip {
				revisions = append(revisions, v.revisionOf(k, of, &one[0], &size))
			}
		}
		return v.err
	})
	if err != nil {
		return err
	}
	c.linkNext(from)
	return exchange.SendPlainJSON(c.Exchange, http.StatusOK, revisions)
}

// revisionOf adds the length of the revision's values to size.
func (v *view) revisionOf(k *kind, of *resource.Resource, r *history.Revision, size *int) revision {
	out := revision{Version: r.Version, Kind: "changed", Summary: r.Summary(of), Time: r.Time.UnixMilli(), By: v.referenceTo(r.By), Edits: []edit{}}
	switch {
	case r.Attachment != nil:
		out.Kind = "attachment"
	case r.Restored:
		out.Kind = "restored"
	case r.Created:
		out.Kind = "created"
	case r.Deleted:
		out.Kind = "deleted"
	}
	texts := func(links []graphs.Link) (texts []string) {
		for _, link := range links {
			text := link.Label
			if link.Target.IsLiteral() {
				text = literal.PlainText(link.Target)
			} else if link.Target.IsIRI() {
				text = cmp.Or(of.Project.Schema.Label(link.Target), string(v.site.Absolute(link.Target.IRI())))
			}
			texts = append(texts, text)
			*size += len(text)
		}
		return texts
	}
	for _, e := range r.Edits {
		shown := edit{Property: v.nameOf(k, e.Property), Removed: texts(e.Removed), Added: texts(e.Added), OldOrder: texts(e.OldOrder), NewOrder: texts(e.NewOrder)}
		if e.Subject != of.Subject() {
			shown.Subject = string(v.site.Absolute(e.Subject.IRI()))
		}
		out.Edits = append(out.Edits, shown)
	}
	return out
}

// nameOf returns a property's name in the elements of a kind, which may be nil, or else its URI.
func (v *view) nameOf(k *kind, property rdf.IRI) string {
	if k != nil {
		for _, f := range k.fields {
			if f.isStored() && f.property.Definition == property {
				return f.name
			}
		}
	}
	return string(v.site.Absolute(property))
}

// getRevision answers with an element as it was at a version. Related elements and counts are today's.
func (c *call) getRevision() error {
	var body []byte
	err := c.Read(func(r *resource.Reader) error {
		k, of, err := c.ownerOrDeleted(r)
		if err != nil {
			return err
		}
		old, err := r.AtRevision(of, c.Named.ByName("related"))
		if err != nil {
			return err
		}
		renderer := c.renderer(r)
		body = renderer.appendElement(nil, old, k, c.format(k))
		return renderer.err
	})
	if err != nil {
		return err
	}
	return c.SendBytes(http.StatusOK, jsonType, append(body, '\n'))
}

func (c *call) revert() error {
	version, err := c.Required(versionParameter)
	if err != nil {
		return err
	}
	var k *kind
	var res *resource.Resource
	err = c.Write(func(w *resource.Writer) (err error) {
		if k, res, err = c.owner(w.Reader); err == nil {
			res, err = w.Revert(res.IRI, c.Precondition(), version)
		}
		return err
	})
	if err != nil {
		return err
	}
	return c.sendOne(http.StatusOK, func(*resource.Reader) (*kind, *resource.Resource, error) { return k, res, nil })
}
