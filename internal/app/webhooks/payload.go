package webhooks

import (
	"cmp"
	"path"
	"strings"
	"time"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/record"
	"oslcd/vocab"
)

// A payload is the body of a request, with the members that Standard Webhooks recommends.
type payload struct {
	Type      string    `json:"type"`
	Timestamp time.Time `json:"timestamp"`
	Data      data      `json:"data"`
}

type data struct {
	Version    uint64           `json:"version,omitempty"`
	Actor      rdf.IRI          `json:"actor,omitempty"`
	Resource   summary          `json:"resource,omitzero"`
	Changes    map[string]*edit `json:"changes,omitempty"` // by prefixed name
	Truncated  bool             `json:"truncated,omitempty"`
	Comment    *part            `json:"comment,omitempty"`
	Attachment *part            `json:"attachment,omitempty"`
}

type summary struct {
	URI        rdf.IRI `json:"uri"`
	Identifier string  `json:"identifier"`
	UUID       string  `json:"uuid"`
	Project    string  `json:"project"`
	Type       rdf.IRI `json:"type"`
	Title      string  `json:"title"`
	State      string  `json:"state,omitempty"`
}

type edit struct {
	Removed []string `json:"removed"`
	Added   []string `json:"added"`
}

type part struct {
	URI  rdf.IRI `json:"uri"`
	Text string  `json:"text,omitempty"`
	Name string  `json:"name,omitempty"`
}

// These bound a payload. A receiver that needs more reads the resource.
const (
	maxValues     = 100
	maxCharacters = 1000
)

func payloadOf(r *resource.Reader, base *baseurl.Base, change *record.Change, res *resource.Resource) (payload, error) {
	d := data{Version: change.Version, Resource: summary{
		URI: base.Absolute(res.IRI), Identifier: res.Identifier(), UUID: res.UUID.String(), Type: base.Absolute(res.Shape.Class), Title: res.ShortTitle(),
		Project: path.Base(res.Value(vocab.OSLCServiceProvider).Value()), // at that time, since it may have moved
	}}
	if change.Actor != "" {
		d.Actor = base.Absolute(change.Actor)
	}
	if res.Shape.Workflow != nil {
		// As it was stored, since the workflow or the project may be another by now.
		d.Resource.State = cmp.Or(res.Value(res.Shape.Workflow.Property).Value(), res.Position().State.Status)
	}
	_, kind := resource.CutPartIRI(change.IRI)
	if kind == nil && change.Kind == record.Modified {
		d.addChanges(base, change, res)
	} else if kind != nil {
		var rec record.Record // a tombstone has no text
		if err := r.View.Load(&rec, store.Key{IRI: change.IRI, AsOf: change.Version}, nil); err != nil && change.Kind != record.Deleted {
			return payload{}, err
		}
		if kind == resource.CommentParts {
			d.Comment = &part{URI: base.Absolute(change.IRI), Text: d.text(rec.Value(vocab.DCDescription))}
		} else {
			d.Attachment = &part{URI: base.Absolute(change.IRI), Name: d.text(rec.Value(vocab.DCTitle))}
		}
	}
	return payload{typeOf(change), change.Time.UTC(), d}, nil
}

func (d *data) text(term rdf.Term) string {
	whole := strings.TrimSpace(literal.PlainText(term))
	text := literal.Truncate(whole, maxCharacters)
	d.Truncated = d.Truncated || text != whole
	return text
}

func (d *data) addChanges(base *baseurl.Base, change *record.Change, res *resource.Resource) {
	d.Changes = map[string]*edit{}
	for side, triples := range []rdf.Graph{change.Removed, change.Added} {
		count, names := 0, graphs.NamesIn(triples)
		for _, t := range triples {
			if name := names[t.Object]; t.Object.IsBlank() && name != "" { // such as an assignee who is no user
				t.Object = rdf.String(name)
			}
			if t.Subject != res.Subject() || t.Predicate == vocab.DCModified || t.Object.IsBlank() {
				continue
			}
			count++
			if count > maxValues {
				d.Truncated = true
				break
			}
			name := res.Project.Schema.Name(t.Predicate)
			if d.Changes[name] == nil {
				d.Changes[name] = &edit{[]string{}, []string{}}
			}
			values := [...]*[]string{&d.Changes[name].Removed, &d.Changes[name].Added}[side]
			*values = append(*values, d.text(base.AbsoluteTerm(t.Object)))
		}
	}
}
