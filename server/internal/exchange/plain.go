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
	return DecodePlainJSON(x, content, fault.BadJSONBody)
}

// DecodePlainJSON is ReadPlainJSON for a caller that has checked the media type. The message gets what is wrong.
func DecodePlainJSON[T any](x *Exchange, content *T, malformed *fault.Message) error { //nolint:forbidigo // as for SendPlainJSON
	body, err := x.Body()
	if err != nil {
		return err
	}
	decoder := json.NewDecoder(bytes.NewReader(body))
	decoder.DisallowUnknownFields()
	err = decoder.Decode(content)
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return malformed.With("unexpected " + wrong.Value + " at /" + wrong.Field)
	} else if err != nil {
		return malformed.With(err.Error())
	}
	if rest := bytes.TrimSpace(body[decoder.InputOffset():]); len(rest) > 0 {
		return malformed.With("more follows its first value")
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

// FailInText answers a refusal with its message alone, which browsers and SPARQL clients show as it is.
func FailInText(x *Exchange, refusal *fault.Error) {
	_ = x.SendBytes(StatusOf(refusal.Kind()), plainType, []byte(x.Message(refusal)+"\n")) // which fails only if the client has gone
}
