package exchange

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"

	"oslcd/internal/base/fault"
)

const plainJSONType = "application/json"

// SendPlainJSON sends a value as encoding/json writes it.
func SendPlainJSON[T any](x *Exchange, status int, content T) error { //nolint:forbidigo // each protocol has its own types
	return x.Send(status, plainJSONType, func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetEscapeHTML(false)
		return encoder.Encode(content)
	})
}

// ReadPlainJSON reads the body into a value. It refuses an unknown member, since a misspelt one would be lost.
func ReadPlainJSON[T any](x *Exchange, content *T) error { //nolint:forbidigo // as for SendPlainJSON
	if x.ContentType() != plainJSONType {
		return x.Unreadable([]string{plainJSONType})
	}
	body, err := x.Body()
	if err != nil {
		return err
	}
	decoder := json.NewDecoder(bytes.NewReader(body))
	decoder.DisallowUnknownFields()
	err = decoder.Decode(content)
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return fault.BadReviewBody.With("unexpected " + wrong.Value + " at /" + wrong.Field)
	} else if err != nil {
		return fault.BadReviewBody.With(err.Error())
	}
	if rest := bytes.TrimSpace(body[decoder.InputOffset():]); len(rest) > 0 {
		return fault.BadReviewBody.With("more follows its first value")
	}
	return nil
}

// FailInPlainJSON answers a refusal as the JSON API does.
func FailInPlainJSON(x *Exchange, refusal *fault.Error) {
	type problem struct {
		Status  int    `json:"status"`
		Message string `json:"message"`
	}
	status := StatusOf(refusal.Kind())
	_ = SendPlainJSON(x, status, problem{status, x.Message(refusal)}) // which fails only if the client has gone
}
