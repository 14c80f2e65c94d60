// Package ops is what can be done with the graph: create, read, update, delete,
// act, link and query. It knows no HTTP. Every protocol translates onto it, so
// validation, workflow, permission and preconditions are applied here, once,
// and inside the write transaction.
//
// All IRIs that it takes and gives are in their stored form; see package site.
package ops

import (
	"context"
	"errors"
	"sync/atomic"
	"time"

	"oslcd/internal/graphdb"
	"oslcd/internal/site"
	"oslcd/rdf"
)

// A Service carries out operations on one store. It is safe for concurrent use.
type Service struct {
	db           *graphdb.DB
	queryTimeout time.Duration
	catalog      atomic.Pointer[Catalog]
	userPersons  atomic.Pointer[userPersons]
}

// DefaultQueryTimeout is how long a query may be evaluated unless told otherwise.
const DefaultQueryTimeout = 30 * time.Second

// New returns the service of a store.
func New(db *graphdb.DB, queryTimeout time.Duration) *Service {
	return &Service{db: db, queryTimeout: queryTimeout}
}

// DB returns the store, for what is kept beside the graph and for upkeep.
// Going to it for resources would pass over every rule of this package.
func (s *Service) DB() *graphdb.DB { return s.db }

// A Reader reads one state of the graph, as far as a caller may see it.
type Reader struct {
	Catalog *Catalog
	Caller  Caller

	service *Service
	ctx     context.Context
	view    *graphdb.View
	scope   graphdb.Scope

	colleagues *colleagues // nil unless they are all that the caller sees of the default project
}

// A Writer is a Reader that can also change the graph, and reads its own changes.
type Writer struct {
	*Reader
	// Site tells which of the links that bodies give as texts are this server's own.
	Site *site.Site
	tx   *transaction

	parents   lineage
	originals lineage    // of duplicates
	postponed *postponed // nil unless the write is a bulk one
	arrivals  arrivals
	doomed    map[rdf.Term]bool // see WillDelete
	confined  *Project          // nil unless it may change one project only
}

func (s *Service) reader(ctx context.Context, caller Caller, view *graphdb.View) (*Reader, error) {
	catalog, err := s.catalogOf(view)
	if err != nil {
		return nil, err
	}
	r := &Reader{Catalog: catalog, Caller: caller, service: s, ctx: ctx, view: view, scope: caller.scope(catalog)}
	if caller.isMember() && !r.scope.Has(DefaultProject) {
		if r.colleagues, err = s.colleaguesIn(view, r.scope.Projects); err != nil {
			return nil, err
		}
		r.scope.Also = r.colleagues.records
	}
	return r, nil
}

// Read calls read with a Reader. What it returns outlives the call, but the
// Reader does not. read must not wait for a client or call the Service.
func (s *Service) Read(ctx context.Context, caller Caller, read func(*Reader) error) error {
	return s.db.ReadFor(ctx, func(view *graphdb.View) error {
		r, err := s.reader(ctx, caller, view)
		if err != nil {
			return err
		}
		return read(r)
	})
}

// Write calls write, once, with a Writer. Its changes are all stored if it
// returns nil, and none otherwise. It holds up every other write, so parse
// before it and render after it.
func (s *Service) Write(ctx context.Context, caller Caller, write func(*Writer) error) error {
	return s.db.Write(ctx, caller.Person, s.writing(ctx, caller, write))
}

// Bulk is Write for any number of changes. Its Writer does not read back its
// own changes, and may change each resource once only.
func (s *Service) Bulk(ctx context.Context, caller Caller, write func(*Writer) error) error {
	return s.db.Bulk(ctx, caller.Person, s.writing(ctx, caller, postponing(write)))
}

func (s *Service) writing(ctx context.Context, caller Caller, write func(*Writer) error) func(*graphdb.Tx) error {
	return func(tx *graphdb.Tx) error {
		r, err := s.reader(ctx, caller, tx.View)
		if err != nil {
			return err
		}
		w := &Writer{Reader: r, Site: new(site.Site), tx: newTransaction(tx)}
		if err := write(w); err != nil {
			return err
		}
		if err := w.CheckSoFar(); err != nil {
			return err
		}
		if err := w.storeArrivals(); err != nil {
			return err
		}
		return w.tx.storeReserved()
	}
}

// Version returns the number of the latest change to the graph.
func (r *Reader) Version() uint64 { return r.view.Version() }

// WriteBeside is Write for a change that also touches the store's settings.
func (s *Service) WriteBeside(ctx context.Context, caller Caller, write func(*Writer, *graphdb.Tx) error) error {
	return s.Write(ctx, caller, func(w *Writer) error { return write(w, w.tx.Tx) })
}

var errRehearsed = errors.New("the write was only rehearsed")

// Rehearse is Bulk with every check, but stores nothing.
func (s *Service) Rehearse(ctx context.Context, caller Caller, write func(*Writer) error) error {
	var outcome error
	err := s.db.Bulk(ctx, caller.Person, func(tx *graphdb.Tx) error {
		outcome = s.writing(ctx, caller, postponing(write))(tx)
		return errRehearsed
	})
	if errors.Is(err, errRehearsed) {
		return outcome
	}
	return err
}
