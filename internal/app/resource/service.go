// Package resource creates, reads, updates, deletes and links resources. It does not
// depend on HTTP. Every protocol calls it, so validation, workflow, permission
// and preconditions are applied here, once, and inside the write transaction.
//
// The other packages of internal/app build on its Reader and Writer. All IRIs that they take
// and give are in their stored form; see package baseurl.
//
// Reads and writes are made in the baselines and streams that their context.Context names; see
// WithConfiguration. Without one they are made in the main streams.
package resource

import (
	"context"
	"errors"
	"strconv"
	"sync"
	"sync/atomic"
	"time"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/store"
)

// A Service carries out operations on one store. It is safe for concurrent use.
type Service struct {
	db             *store.Store
	queryTimeout   time.Duration
	catalog        catalog.Cache
	userPersons    atomic.Pointer[userPersons]
	visibleChanges atomic.Pointer[visibleChanges]
	shared         sync.Map // by type; see Shared
}

// DefaultQueryTimeout is how long a query may be evaluated unless told otherwise.
const DefaultQueryTimeout = 30 * time.Second

// New returns the service of a store.
func New(db *store.Store, queryTimeout time.Duration) *Service {
	return &Service{db: db, queryTimeout: queryTimeout}
}

// Store returns the store, for its settings and for maintenance. Reading or writing
// resources through it would bypass every rule of this package.
func (s *Service) Store() *store.Store { return s.db }

// A Reader reads one state of the graph, limited to what a caller may see.
type Reader struct {
	Catalog *catalog.Catalog
	Caller  access.Caller
	// Configuration is the context that View is in, or nil for the main streams.
	Configuration *ConfigurationContext

	service *Service
	Context context.Context
	View    *store.View // in the caller's scope
	all     *store.View // of all records, for the rules that apply whatever the caller may see
	scope   Scope
	inWrite bool
	// ignoresOutlines is set during ChangePlacedMembers.
	ignoresOutlines bool

	visibleUsers *visibleUsers // set if the scope has users apart from the default project

	unindexed map[rdf.IRI]rdf.IRI // caches unindexedOrigins
	siblings  []*store.View       // caches siblingViews
}

// A Writer is a Reader that can also change the graph, and reads its own changes.
type Writer struct {
	*Reader
	// BaseURL tells which of the links that bodies give as texts are this server's own.
	BaseURL *baseurl.Base
	Tx      *Transaction

	acyclic  map[rdf.IRI]changedLinks // by property; see CheckCycles
	deferred *deferredChecks          // nil unless the write is a bulk one
	deleting map[rdf.Term]bool        // see WillDelete
	confined *catalog.Project         // nil unless it may change one project only
}

func (s *Service) reader(ctx context.Context, caller access.Caller, view *store.View) (*Reader, error) {
	cat, err := s.catalog.Of(view)
	if err != nil {
		return nil, err
	}
	r := &Reader{Catalog: cat, Caller: caller, service: s, Context: ctx, View: view, all: view, scope: scopeOf(caller, cat)}
	if isMember(caller) && !r.scope.Has(catalog.DefaultProject) {
		if r.visibleUsers, err = s.visibleUsersIn(view, r.scope.Projects); err != nil {
			return nil, err
		}
		r.scope.Also = r.visibleUsers.records
	}
	if c := configurationOf(ctx); c != nil {
		return r, r.narrowTo(c)
	}
	if !r.scope.All {
		r.View = view.In(r.scope.Scope)
	}
	return r, nil
}

// Read calls read with a Reader. What it returns outlives the call, but the
// Reader does not. read must not wait for a client or call the Service.
func (s *Service) Read(ctx context.Context, caller access.Caller, read func(*Reader) error) error {
	return s.db.View(ctx, func(view *store.View) error {
		r, err := s.reader(ctx, caller, view)
		if err != nil {
			return err
		}
		return read(r)
	})
}

// Write calls write, once, with a Writer. Its changes are all stored if it
// returns nil, and none otherwise. It blocks every other write, so parse
// before it and render after it. In a baseline it is refused without a call.
func (s *Service) Write(ctx context.Context, caller access.Caller, write func(*Writer) error) error {
	return s.db.Update(ctx, s.transaction(ctx, caller, write))
}

// Bulk is Write for any number of changes. Its Writer does not read back its
// own changes, and may change each resource once only.
func (s *Service) Bulk(ctx context.Context, caller access.Caller, write func(*Writer) error) error {
	return s.db.Bulk(ctx, s.transaction(ctx, caller, withDeferredChecks(write)))
}

func (s *Service) transaction(ctx context.Context, caller access.Caller, write func(*Writer) error) func(*store.Tx) error {
	return func(tx *store.Tx) error {
		r, err := s.reader(ctx, caller, tx.View)
		if err != nil {
			return err
		}
		r.inWrite = true
		tx.SetActor(caller.Person)
		w := &Writer{Reader: r, BaseURL: new(baseurl.Base), Tx: newTransaction(tx, r.Catalog)}
		if c := r.Configuration; c != nil {
			if c.Baseline {
				return fault.BaselineFrozen.With(strconv.Quote(c.Title))
			}
			if err := w.Tx.moveTo(c); err != nil {
				return err
			}
		}
		if err := write(w); err != nil {
			return err
		}
		if err := w.CheckCycles(); err != nil {
			return err
		}
		return w.Tx.storeReserved()
	}
}

// Version returns the number of the latest change to the graph.
func (r *Reader) Version() uint64 { return r.View.Version() }

// WriteWithSettings is Write for a change that also touches the store's settings. Those
// are in no configuration, so it ignores ctx's.
func (s *Service) WriteWithSettings(ctx context.Context, caller access.Caller, write func(*Writer, *store.Tx) error) error {
	return s.Write(WithConfiguration(ctx, nil), caller, func(w *Writer) error { return write(w, w.Tx.Tx) })
}

var errDryRun = errors.New("the write was a dry run")

// DryRun is Bulk with every check, but stores nothing.
func (s *Service) DryRun(ctx context.Context, caller access.Caller, write func(*Writer) error) error {
	var outcome error
	err := s.db.Bulk(ctx, func(tx *store.Tx) error {
		outcome = s.transaction(ctx, caller, withDeferredChecks(write))(tx)
		return errDryRun
	})
	if errors.Is(err, errDryRun) {
		return outcome
	}
	return err
}

// ReadAgain is Service.Read for the same caller and context. It is the one method that
// may be called once the Reader's transaction has ended, and must not be called before.
func (r *Reader) ReadAgain(read func(*Reader) error) error {
	return r.service.Read(r.Context, r.Caller, read)
}

// WithQueryTimeout runs a query with the query timeout. The context is valid during the call only.
func (r *Reader) WithQueryTimeout(run func(context.Context) error) error {
	ctx := &lazyDeadline{Context: r.Context, deadline: time.Now().Add(r.service.queryTimeout)}
	defer ctx.release()
	err := run(ctx)
	if errors.Is(err, context.DeadlineExceeded) && r.Context.Err() == nil {
		return fault.QueryTooSlow.With(r.service.queryTimeout.String())
	}
	return err
}

// QueryTimeout returns how long one query may be evaluated.
func (r *Reader) QueryTimeout() time.Duration { return r.service.queryTimeout }

// CatchUp waits until a node has replicated what PostgreSQL holds, however long that
// takes. It is for callers that, unlike a request, should not be told to try again.
func (s *Service) CatchUp(ctx context.Context) error {
	for {
		_, err := s.Store().Sync(ctx)
		if !errors.Is(err, store.ErrCatchingUp) || ctx.Err() != nil {
			return err
		}
	}
}
