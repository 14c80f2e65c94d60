package engine

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"runtime/debug"
	"strings"

	"oslcd/internal/base/fault"
)

// damaged reports what is wrong with a file, with the mend for its kind.
func damaged(path string, cause error) error {
	message := fault.DamagedFile
	if strings.HasPrefix(filepath.Base(path), NodeFileName) {
		message = fault.DamagedCopy
	}
	return message.With(path, cause.Error()).Because(cause)
}

// asDamage names the file in an error that only its damage explains.
func asDamage(path string, err error) error {
	if panicked, ok := errors.AsType[*fault.PanicError](err); ok {
		return damaged(path, errors.New(panicked.Cause))
	}
	return err
}

// flaw says why a file cannot be used, without its name or a store's mend.
func flaw(err error) string {
	switch {
	case errors.Is(err, fault.ForeignFile):
		return "it is some other file, or its start is damaged"
	case errors.Is(err, fault.TruncatedFile):
		return "it is cut short"
	}
	return cmp.Or(fault.Of(err).Unwrap(), err).Error()
}

// guarded turns a panic into an error. bbolt panics on a damaged page, or reads
// outside the file, and one bad page must not stop the server.
func guarded(run func() error) (err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		if cause := recover(); cause != nil {
			err = &fault.PanicError{Cause: fmt.Sprint(cause), Stack: debug.Stack()}
		}
	}()
	return run()
}
