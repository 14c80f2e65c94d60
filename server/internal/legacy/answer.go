package legacy

import (
	"oslcd/internal/ops"
	"oslcd/server/internal/core"
	"oslcd/server/internal/exchange"
)

// An Answer sends a resource whole, with its validators.
type Answer = func(status int, resource *ops.Resource) error

// AnswerToWrite settles how a write is to be answered, before it is made: in one
// of the offers, or by Core if the body alone is in 1.0.
func AnswerToWrite(x *exchange.Exchange, offers []string, in func(mediaType string) Answer) (Answer, error) {
	if x.Route == exchange.CollectionPath {
		if err := x.CheckInteractionModel(); err != nil {
			return nil, err
		}
	}
	if WantsCore(x) || PrefersCore(x, offers) {
		return core.Answer(x)
	}
	mediaType, err := Negotiate(x, offers)
	return in(mediaType), err
}

// Save makes a write, and answers with the resource and its address.
func Save(x *exchange.Exchange, status int, answer Answer, write func(*ops.Writer) (*ops.Resource, error)) error {
	var resource *ops.Resource
	err := x.Write(func(w *ops.Writer) (err error) {
		resource, err = write(w)
		return err
	})
	if err != nil {
		return err
	}
	x.Set("Location", x.URL(resource.IRI))
	return answer(status, resource)
}
