package jsonapi

import (
	"cmp"
	"net/http"
	"slices"
	"strconv"
	"time"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/jsontree"
)

// maxElements bounds an array, as does the limit on a query's time, since every other write
// waits while it is processed.
const maxElements = 10_000

// An elementError is a refusal with the place in an array that it is about.
type elementError struct {
	index int
	error
}

func (e *elementError) Unwrap() error { return e.error }

// each runs a step for a body that is one value, or for each value of an array in turn, and
// returns the resources that the steps returned. It is called inside a write, so the first
// refusal undoes all.
func (c *call) each(in *input, body *jsontree.Node, step func(*jsontree.Node) (*resource.Resource, error)) (done []*resource.Resource, _ error) {
	items := body.List()
	if len(items) > maxElements {
		return nil, fault.TooManyElements.With(strconv.Itoa(len(items)), strconv.Itoa(maxElements))
	}
	for i := range items {
		if i > 0 && time.Since(in.began) > in.QueryTimeout() {
			return nil, fault.ArrayTooSlow.With(in.QueryTimeout().String(), strconv.Itoa(i))
		}
		res, err := step(&items[i])
		if err == nil {
			err = c.Context().Err()
		}
		if err != nil {
			return nil, c.refusalAt(in, body, i, done, err)
		}
		done = append(done, res)
	}
	err := in.writer.CheckCycles()
	for i := len(done) - 1; err != nil && i >= 0; i-- {
		if fault.Of(err).HasValue(string(done[i].IRI)) {
			return nil, c.refusalAt(in, body, i, done, err)
		}
	}
	return done, err
}

// refusalAt returns the refusal of a body's value, in the API's terms.
func (c *call) refusalAt(in *input, body *jsontree.Node, index int, done []*resource.Resource, err error) error {
	refusal := fault.Of(err)
	if refusal.Kind() == fault.Internal {
		return err
	}
	if body.Kind != jsontree.Array {
		return in.renameTerms(refusal)
	}
	// What the message says of an earlier element is undone, and a new one never has its address.
	if i := slices.IndexFunc(done, func(r *resource.Resource) bool { return refusal.HasValue(resource.NameInMessage(r)) }); i >= 0 && c.Request.Method != http.MethodDelete {
		in.names[resource.NameInMessage(done[i])] = fault.InArray.With(strconv.Itoa(i)).In(c.Language())
	}
	item := &body.Items[index]
	label := cmp.Or(idOf(item), item.TextAt(nameName))
	if c.Request.Method == http.MethodPost {
		label = cmp.Or(item.TextAt(nameName), label)
	}
	if label != "" {
		label = " (" + quote(label) + ")"
	}
	return fault.AtIndex.With(strconv.Itoa(index), label).Because(&elementError{index, in.renameTerms(refusal)})
}
