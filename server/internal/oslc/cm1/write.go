package cm1

import (
	"bytes"
	"cmp"
	"net/http"
	"slices"
	"strings"

	"oslcd/internal/app/listing"
	"oslcd/internal/app/merge"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/oslc/params"
	v1 "oslcd/server/internal/oslc/v1"
	"oslcd/vocab"
)

func answerToWrite(x *exchange.Exchange) (v1.Answer, error) {
	return v1.AnswerToWrite(x, v1.ChangeRequestTypes, func(mediaType string) v1.Answer {
		return func(status int, res *resource.Resource) error {
			x.SetValidators(res)
			return send(x, status, mediaType, newNames(x.BaseURL, res.Project.Schema), res.Representation(), listing.Everything)
		}
	})
}

func postCollection(x *exchange.Exchange) error {
	if x.ContentType() == exchange.FormType {
		return postQuery(x)
	}
	c, err := v1.CM.Collection(x)
	if err != nil {
		return err
	}
	q, err := readRequest(x, c, c.IRI())
	if err != nil {
		return err
	}
	// A creation has no use for the parameters, and its body may bring a property that they name.
	if err := params.CM(x).Err; err != nil && fault.Of(err).Kind() == fault.Malformed {
		return err
	}
	answer, err := answerToWrite(x)
	if err != nil {
		return err
	}
	return v1.Save(x, http.StatusCreated, answer, func(w *resource.Writer) (*resource.Resource, error) {
		body, err := q.creation(w.Reader, c, x.Base(c.IRI()))
		if err != nil {
			return nil, err
		}
		return w.Create(c, body)
	})
}

func putResource(x *exchange.Exchange) error { return update(x, false) }

// patchResource updates the properties that the body has. CM 1.0 has no PATCH,
// but its clients send it. A body in any other format is Core's.
func patchResource(x *exchange.Exchange) error {
	if !slices.Contains(v1.ChangeRequestTypes, x.ContentType()) {
		return exchange.ErrPass
	}
	return update(x, true)
}

func update(x *exchange.Exchange, onlySent bool) error {
	res, err := v1.CM.Resource(x)
	if err != nil {
		return err
	}
	body, err := x.Body()
	if err != nil {
		return err
	}
	q := request{names: newNames(x.BaseURL, res.Project.Schema)}
	atAction := x.Named.ByName("action") != ""
	if atAction && len(bytes.TrimSpace(body)) == 0 {
		onlySent = true // the request only takes the action
	} else if q, err = readRequest(x, res.Collection(), res.IRI); err != nil {
		return err
	} else if atAction && q.graph == nil && len(q.entry.fields) == 0 {
		onlySent = true // {} is the same as no body
	}
	answer, err := answerToWrite(x)
	if err != nil {
		return err
	}
	return v1.Save(x, http.StatusOK, answer, func(w *resource.Writer) (*resource.Resource, error) {
		// What was shown is worked out from the state that is being changed.
		current, err := w.Get(res.IRI)
		if err != nil {
			return nil, err
		}
		u, err := q.update(x, w.Reader, current, onlySent)
		if err != nil {
			if stale := x.Precondition().Check(current); stale != nil { // a stale tag is reported first
				return nil, stale
			}
			return nil, err
		}
		return w.Update(current.IRI, u)
	})
}

func (q request) update(x *exchange.Exchange, r *resource.Reader, current *resource.Resource, onlySent bool) (resource.Update, error) {
	// Jazz's clients name an action so, by an identifier that ends in its name.
	action := x.Parameter("_action")
	u := resource.Update{If: x.Precondition(), Action: cmp.Or(x.Named.ByName("action"), action[strings.LastIndexByte(action, '.')+1:])}
	in := newBodyParser(resolverOn(q.names, r, current), q.json, current.IRI, current.Description())
	if err := in.read(q.entry); err != nil {
		return u, err
	}
	// The body may use a prefix that the URL cannot declare, or bring in a property.
	var cm params.CMQuery
	cm.Err = in.resolver.readSelection(x, &cm, in.sent)
	selection, err := params.PropertiesWith(x, q.schema, cm)
	if err != nil {
		return u, err
	}
	if err := u.Limit(selection, x.BaseURL); err != nil {
		return u, err
	}
	if q.graph != nil {
		u.Body, u.Format = *q.graph, merge.ServedFormat(q.syntax(), x.BaseURL)
		u.Format.Omits = func(property rdf.IRI) bool { return property == vocab.DCTitle }
		return u, nil
	}
	return in.complete(u, onlySent), nil
}
