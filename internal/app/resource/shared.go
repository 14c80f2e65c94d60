package resource

import (
	"reflect"

	"oslcd/internal/app/access"
	"oslcd/store"
)

// This file is for packages that keep an index in memory, once for all callers.

// Shared returns the one T of a Reader's Service, which starts as the zero T. It must be safe for concurrent use.
func Shared[T any](r *Reader) *T { //nolint:forbidigo // each package chooses its own type
	value, found := r.service.shared.Load(reflect.TypeFor[T]())
	if !found {
		value, _ = r.service.shared.LoadOrStore(reflect.TypeFor[T](), new(T))
	}
	return value.(*T)
}

// InWrite reports whether the Reader may see changes that are not committed, which must stay out of anything Shared.
func (r *Reader) InWrite() bool { return r.inWrite }

// Unrestricted returns a Reader of the same transaction that sees every project, and those that its configuration
// does not select in their main streams. Filter what it reads by Scope before the caller sees it.
func (r *Reader) Unrestricted() *Reader {
	all := r.all.In(store.Scope{All: true})
	return &Reader{
		Catalog: r.Catalog, Caller: access.Operator, Configuration: r.Configuration, Context: r.Context,
		service: r.service, View: all, all: all, scope: Scope{All: true}, inWrite: r.inWrite,
	}
}

// Scope returns the records that the caller may read in the Reader's configuration.
func (r *Reader) Scope() Scope { return r.scope }

// LatestVersion returns the store's version now, which is above Version if a write has ended since the Reader began.
func (r *Reader) LatestVersion() uint64 { return r.service.db.Status().Version }
