package server

import (
	"errors"

	"oslcd/internal/base/fault"
	"oslcd/internal/format/input"
)

// The errors of a [Server]'s methods, for errors.Is. The error that is returned says
// more, in the words of the oslcd command. After any of these nothing has changed.
// A method may also return its context's error, a reader's, or one of package store.
var (
	// ErrClosed means that the server is closed, or was closed during the call.
	ErrClosed = errors.New("server: closed")
	// ErrExists means that a user's name, or a project's key or title, is taken.
	ErrExists = errors.New("server: already exists")
	// ErrNotFound means that a user, a project or a type that was named does not exist.
	ErrNotFound = errors.New("server: not found")
	// ErrInvalid means that an argument or a file is malformed, or breaks a rule of the shapes or the workflow.
	ErrInvalid = errors.New("server: invalid input")
)

// A methodError is an error of the application that also matches one of the sentinels.
type methodError struct{ cause, sentinel error }

func (e *methodError) Error() string   { return fault.Detail(e.cause) }
func (e *methodError) Unwrap() []error { return []error{e.cause, e.sentinel} }

// publicError makes errors.Is find the sentinel that describes err, if one does.
func publicError(err error) error {
	if err == nil {
		return nil
	}
	if errors.Is(err, fault.UserExists) || errors.Is(err, fault.ProjectExists) {
		return &methodError{err, ErrExists}
	}
	switch fault.Of(err).Kind() {
	case fault.NotFound:
		return &methodError{err, ErrNotFound}
	case fault.Malformed, fault.Missing, fault.Conflict, fault.Gone, fault.UnsupportedMedia, fault.TooLarge:
		return &methodError{err, ErrInvalid}
	case fault.Internal:
		if input.IsCorrupt(err) {
			return &methodError{err, ErrInvalid}
		}
		return err
	default:
		return err
	}
}
