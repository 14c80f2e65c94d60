package jsonapi

import (
	"net/http"
	"strings"

	"oslcd/internal/app/documents"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/jsontree"
	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/store"
	"oslcd/store/record"
)

// outlineName stands in the place of a relation, as historyName does.
const outlineName = "outline"

// An outlineItem is a place with what stands there. What the caller cannot read has no ID and no Name.
type outlineItem struct {
	Place    string         `json:"place"`
	Number   string         `json:"number,omitempty"`
	Kind     documents.Kind `json:"kind"`
	ID       string         `json:"id,omitempty"`
	Name     string         `json:"name,omitempty"`
	URI      string         `json:"uri"`
	Children []outlineItem  `json:"children"`
}

func (c *call) itemsOf(entries []documents.Entry) []outlineItem {
	items := []outlineItem{}
	for i := 0; i < len(entries); i += 1 + entries[i].Below {
		e := &entries[i]
		item := outlineItem{Place: e.Key, Number: e.Number, Kind: e.Kind, URI: c.URL(e.Target), Children: c.itemsOf(entries[i+1 : i+1+e.Below])}
		if e.Kind.IsResource() {
			item.ID, item.Name = e.UUID.String(), literal.PlainText(e.Title)
		}
		items = append(items, item)
	}
	return items
}

// document returns the collection that the path names, without reading its members.
func (c *call) document(r *resource.Reader) (*resource.Resource, error) {
	k, err := c.kind(r)
	if err != nil {
		return nil, err
	}
	var rec record.Record
	if id, ok := parseID(c.Named.ByName("element")); ok && r.View.Load(&rec, store.Key{UUID: id}, new(store.PropertySet)) == nil {
		if head, err := r.DocumentHeader(rec.IRI); err == nil && head.Shape.Is(k.shape.Class) {
			return head, nil
		}
	}
	_, res, err := c.owner(r) // which says what is wrong
	if err != nil {
		return nil, err
	}
	return r.DocumentHead(res.IRI)
}

func (c *call) getOutline() error {
	var o *documents.Outline
	err := c.Read(func(r *resource.Reader) error {
		head, err := c.document(r)
		if err == nil {
			o, err = documents.Read(r, head.IRI)
		}
		return err
	})
	if err != nil {
		return err
	}
	return c.sendOutline(http.StatusOK, o, c.Named.ByName("related"))
}

// sendOutline answers with the whole outline or, given its key, with one place.
func (c *call) sendOutline(status int, o *documents.Outline, key string) error {
	at := o.Index(key)
	if key != "" && at < 0 {
		return fault.PlaceGone.With(quote(key), resource.NameInMessage(o.Document)).WithKind(fault.NotFound)
	}
	c.SetValidators(o.Document)
	c.ShowsOthers()
	if key == "" {
		return exchange.SendPlainJSON(c.Exchange, status, c.itemsOf(o.Entries))
	}
	return exchange.SendPlainJSON(c.Exchange, status, c.itemsOf(o.Entries[at : at+1+o.Entries[at].Below])[0])
}

// editOutline runs a write on the outline that the path names.
func (c *call) editOutline(edit func(*outlineInput) error) error {
	return c.Write(func(w *resource.Writer) error {
		head, err := c.document(w.Reader)
		if err != nil {
			return err
		}
		e, err := documents.Edit(w, head.IRI, c.Precondition())
		if err != nil {
			return err
		}
		return edit(&outlineInput{call: c, writer: w, editor: e})
	})
}

func (c *call) putOutline() error {
	body, err := c.readBody()
	if err != nil {
		return err
	} else if body.Kind != jsontree.Array {
		return fault.OutlineNotAnArray.With(body.String())
	}
	var o *documents.Outline
	err = c.editOutline(func(in *outlineInput) (err error) {
		o, err = in.set(body)
		return err
	})
	if err != nil {
		return err
	}
	return c.sendOutline(http.StatusOK, o, "")
}

// refusePut answers a PUT to any relation but an outline.
func (c *call) refusePut() error {
	const allowed = "DELETE, GET, HEAD, OPTIONS, POST"
	c.Set("Allow", allowed)
	return fault.WrongMethod.With(c.Path, http.MethodPut, allowed)
}

func (c *call) insertPlace() error {
	body, err := c.readBody()
	if err != nil {
		return err
	}
	var o *documents.Outline
	var key string
	err = c.editOutline(func(in *outlineInput) (err error) {
		at, _, err := spotOf(body)
		if err != nil {
			return err
		}
		key, err = in.insert(body, at)
		if err == nil {
			o, err = documents.Read(in.writer.Reader, in.editor.Document.IRI)
		}
		return err
	})
	if err != nil {
		return err
	}
	c.Set("Location", c.URL(rdf.IRI(strings.TrimSuffix(c.Path, "/")))+"/"+key)
	return c.sendOutline(http.StatusCreated, o, key)
}

// movePlace answers without the outline, so that its cost does not depend on the document's size.
func (c *call) movePlace() error {
	body, err := c.readBody()
	if err != nil {
		return err
	}
	return c.changePlace(func(e *documents.Editor, key string) error {
		to, given, err := spotOf(body)
		hasKind := body.Member("kind") != nil
		if err == nil && hasKind {
			err = e.SetKind(key, documents.Kind(body.TextAt("kind")))
		}
		switch {
		case err != nil || hasKind && !given:
			return err
		case !given:
			return fault.NeedsOneSpot
		}
		return e.Move(key, to)
	})
}

func (c *call) removePlace() error { return c.changePlace((*documents.Editor).Remove) }

func (c *call) changePlace(change func(e *documents.Editor, key string) error) error {
	err := c.editOutline(func(in *outlineInput) error { return change(in.editor, c.Named.ByName("related")) })
	if err == nil {
		c.SendStatus(http.StatusOK)
	}
	return err
}
