package engine

import (
	"errors"
	"fmt"
	"path/filepath"
	"runtime/debug"
	"strings"

	"oslcd/internal/base/fault"
)

// damaged returns the error for a damaged file. The advice in it differs for a store and a replica.
func damaged(path string, cause error) error {
	message := fault.DamagedFile
	if strings.HasPrefix(filepath.Base(path), NodeFileName) {
		message = fault.DamagedCopy
	}
	return message.With(path, cause.Error()).Because(cause)
}

func isDamage(err error) bool {
	return errors.Is(err, fault.DamagedFile) || errors.Is(err, fault.DamagedCopy)
}

// asDamage turns a recovered panic, which only a damaged file explains, into the error for that
// file.
func asDamage(path string, err error) error {
	if panicked, ok := errors.AsType[*fault.PanicError](err); ok {
		return damaged(path, errors.New(panicked.Cause))
	}
	return err
}

// damageReason says why a file cannot be used, without its name or advice on how to fix it.
func damageReason(err error) string {
	switch {
	case errors.Is(err, fault.NotAStoreFile):
		return "it is some other file, or its start is damaged"
	case errors.Is(err, fault.TruncatedFile):
		return "it is cut short"
	}
	if cause := fault.Of(err).Unwrap(); cause != nil {
		return cause.Error()
	}
	return err.Error()
}

// catchPanic turns a panic into an error. On a damaged page bbolt panics or reads outside the file,
// and one bad page must not stop the server.
func catchPanic(run func() error) (err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case damagePanic:
			err = cause.err
		default:
			err = &fault.PanicError{Cause: fmt.Sprint(cause), Stack: debug.Stack()}
		}
	}()
	return run()
}
