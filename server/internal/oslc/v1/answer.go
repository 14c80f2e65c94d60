package v1

import (
	"oslcd/internal/app/resource"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/ldp"
	"oslcd/server/internal/oslc/response"
)

// An Answer sends a resource whole, with its validators.
type Answer = func(status int, res *resource.Resource) error

// AnswerToWrite decides how a write is to be answered, before it is made: in one of the
// offers, or by Core if the body alone is in 1.0.
func AnswerToWrite(x *exchange.Exchange, offers []string, in func(mediaType string) Answer) (Answer, error) {
	if x.Route == exchange.CollectionPath {
		if err := ldp.CheckInteractionModel(x); err != nil {
			return nil, err
		}
	}
	if WantsCore(x) || PrefersCore(x, offers) {
		out, err := response.Negotiate(x)
		return out.SendResource, err
	}
	mediaType, err := Negotiate(x, offers)
	return in(mediaType), err
}

// Save makes a write, and answers with the resource and its address.
func Save(x *exchange.Exchange, status int, answer Answer, write func(*resource.Writer) (*resource.Resource, error)) error {
	var res *resource.Resource
	err := x.Write(func(w *resource.Writer) (err error) {
		res, err = write(w)
		return err
	})
	if err != nil {
		return err
	}
	x.Set("Location", x.URL(res.IRI))
	return answer(status, res)
}
