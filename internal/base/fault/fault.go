// Package fault is the catalogue of everything that oslcd refuses, and why.
//
// A message names the cause, the place and the fix, in English and in German.
// Its Kind says what sort of refusal it is; each protocol maps kinds to its own
// status codes.
package fault

import (
	"cmp"
	"errors"
	"strconv"
	"strings"
	"unicode/utf8"
)

// A Kind is a class of refusals that every protocol treats alike.
type Kind uint8

// The kinds of refusal.
const (
	Internal         Kind = iota // the server's own failure
	Malformed                    // the request cannot be understood
	Missing                      // a required property is absent
	Conflict                     // a value, or the state of the resource, forbids the change
	Stale                        // a precondition does not hold
	NotFound                     // nothing has the name
	Gone                         // it was deleted
	Unauthenticated              // the caller must sign in
	Forbidden                    // the caller may not
	MethodNotAllowed             // the address does not take the method
	NotAcceptable                // no format that the caller accepts is available
	UnsupportedMedia             // the body's format is not one that is read here
	TooLarge                     // the body is over a limit
	TooMany                      // the caller must slow down
	Unavailable                  // the server cannot answer now
	NoSpace                      // the disk is full
)

// A Language is one that the catalogue is written in.
type Language uint8

// The languages of the catalogue.
const (
	English Language = iota
	German
)

// Tag returns the language's BCP 47 tag.
func (l Language) Tag() string { return [...]string{"en", "de"}[l] }

// A Message is an entry of the catalogue. It is also an error, for use as the
// target of errors.Is and where it has no placeholders to fill.
type Message struct {
	kind Kind
	text [2]string // by Language, with the placeholders {1}, {2}, …
}

var catalogue []*Message

func define(kind Kind, english, german string) *Message {
	m := &Message{kind, [2]string{english, german}}
	catalogue = append(catalogue, m)
	return m
}

func (m *Message) Error() string { return cmp.Or(embedderText[m], m.text[English]) }

// With returns the error that has the message's placeholders filled, in order.
func (m *Message) With(values ...string) *Error {
	return &Error{message: m, values: values}
}

// An Error is a message with its placeholders filled.
type Error struct {
	message *Message
	values  []string
	cause   error
	kind    *Kind // if it is not that of the message or the cause
}

// Because returns e with a cause. A cause from the catalogue is shown after e's
// own text and decides the kind, so e can say where the cause arose. Any other
// cause is there for errors.Is and the log only.
func (e *Error) Because(cause error) *Error {
	return &Error{e.message, e.values, cause, e.kind}
}

// WithKind returns e as another kind of refusal, with the same text.
func (e *Error) WithKind(kind Kind) *Error {
	return &Error{e.message, e.values, e.cause, &kind}
}

// Kind returns the class of the refusal.
func (e *Error) Kind() Kind {
	if e.kind != nil {
		return *e.kind
	}
	if cause, ok := catalogued(e.cause); ok {
		return cause.Kind()
	}
	return e.message.kind
}

// In returns the text in a language.
func (e *Error) In(language Language) string {
	text := e.fill(e.message.text[language])
	if cause, ok := catalogued(e.cause); ok {
		text += " " + cause.In(language)
	}
	return text
}

// Error returns the English text or, for an error of the store, the one for embedders.
// To show an error to a user or an operator, use In or Detail.
func (e *Error) Error() string {
	text := e.fill(e.message.Error())
	if cause, ok := catalogued(e.cause); ok {
		text += " " + cause.Error()
	}
	return text
}

func (e *Error) fill(text string) string {
	pairs := make([]string, 0, 2*len(e.values))
	for i, value := range e.values {
		pairs = append(pairs, "{"+strconv.Itoa(i+1)+"}", clip(value))
	}
	return strings.NewReplacer(pairs...).Replace(text)
}

// Is reports whether target is the message that e was made from.
func (e *Error) Is(target error) bool { return target == error(e.message) || e.message.Is(target) }

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.cause }

// Of returns err as a catalogued error. One that is not becomes Unexpected,
// whose text reveals no details.
func Of(err error) *Error {
	if e, ok := catalogued(err); ok {
		return e
	}
	return Unexpected.With().Because(err)
}

// Detail returns an error's text with that of the causes which its message keeps
// from clients. It is for the log and for the command line.
func Detail(err error) string {
	text := withMessages(err.Error(), err)
	for e, ok := catalogued(err); ok && e.cause != nil; e, ok = catalogued(e.cause) {
		if _, shown := catalogued(e.cause); !shown && !strings.Contains(text, e.cause.Error()) {
			text += " (" + e.cause.Error() + ")"
		}
	}
	return text
}

// withMessages replaces, in an error's text, each text for embedders by its English message.
func withMessages(text string, err error) string {
	switch err := err.(type) { //nolint:errorlint // it walks the tree itself
	case *Error, *Message:
		return strings.Replace(text, err.Error(), Of(err).In(English), 1)
	case interface{ Unwrap() error }:
		return withMessages(text, err.Unwrap())
	case interface{ Unwrap() []error }:
		for _, joined := range err.Unwrap() {
			text = withMessages(text, joined)
		}
	}
	return text
}

func catalogued(err error) (*Error, bool) {
	if e, ok := errors.AsType[*Error](err); ok {
		return e, true
	}
	if m, ok := errors.AsType[*Message](err); ok {
		return m.With(), true
	}
	return nil, false
}

// clip keeps a message short when a placeholder is filled with a caller's long text.
func clip(value string) string {
	const most = 600
	value = strings.ToValidUTF8(value, "\uFFFD")
	if len(value) <= most {
		return value
	}
	end := most
	for !utf8.RuneStart(value[end]) {
		end--
	}
	return value[:end] + "…"
}

// Unexpected stands in for every error that is not in the catalogue.
var Unexpected = define(Internal,
	"The server failed to carry out the request. Its log has the cause.",
	"Der Server konnte die Anfrage nicht ausführen. Die Ursache steht in seinem Protokoll.")
