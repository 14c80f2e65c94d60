package trace

import (
	"slices"
	"strings"
	"time"
	"unique"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/terms"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/store/record"
	"oslcd/vocab"
)

// A Kind says what an Item is. An item's links are listed in this order.
type Kind uint8

// The kinds.
const (
	Requirement Kind = iota
	Other            // a resource of any other type
	Change
	Test
	External // a resource of another server
	Absent   // deleted, missing, or hidden from the caller
	text     // a heading or a note, which no Graph shows
)

func (k Kind) String() string {
	return [...]string{"requirement", "other", "change", "test", "external", "absent", "text"}[k]
}

// IsResource reports whether an item of the kind is a resource that the caller may read.
func (k Kind) IsResource() bool { return k < External }

func kindOf(res *resource.Resource) Kind {
	switch {
	case res.Shape.Is(vocab.RMRequirementClass):
		return Requirement
	case res.Shape.Is(vocab.CMChangeRequestClass):
		return Change
	case res.Shape.Is(vocab.QMTestCaseClass):
		return Test
	case res.IsText():
		return text
	}
	return Other
}

// An Item is something that has trace links, or should have. It must not be changed.
type Item struct {
	id   int32 // first, beside what is read with it
	Kind Kind
	// isObsolete says that it is a requirement which no figure counts.
	isObsolete bool
	IRI        rdf.IRI
	// These are for a resource only. Title is truncated.
	Title, State, Project string
	Shape                 *shapes.Shape

	hash    iriHash
	builder uint64 // that made this copy, and may still change it
	changed changeTime
	out, in []statement // the links that it holds, and those that others hold to it
	results []Result    // of a test: in each project, release and environment, the latest that is decisive and the latest that is not
	work    *work       // of a change request
	plan    *plan       // of a test plan that has a release
}

// Identifier returns the identifier of a resource, or "".
func (i *Item) Identifier() string {
	if !i.Kind.IsResource() {
		return ""
	}
	return identifierOf(i.IRI)
}

// Changed returns when a resource's content last changed.
func (i *Item) Changed() time.Time { return i.changed.time() }

// A statement is one triple of a trace link, as one of its ends sees it.
type statement struct {
	other     int32
	direction shapes.Direction // in which other lies
	property  *property
	made      changeTime
}

// A property is a trace link's.
type property struct {
	shapes.Link
	iri        rdf.IRI
	downstream rdf.IRI // the form that leads downstream, or iri if there is none
	derives    bool    // its downstream end is meant to be a requirement
}

// validates reports whether the downstream end is meant to be a test.
func (p *property) validates() bool {
	return p.downstream == vocab.RMValidatedBy || p.downstream == terms.CMTestedByTestCase
}

// obsolete is the name, or an alias, of the state of a requirement that no longer applies.
const obsolete = "Obsolete"

// itemOf returns what a record says of itself, without its links. The record may be zero. res is nil unless it is a resource.
// It copies its texts, since each would keep the whole record in memory.
func itemOf(name rdf.IRI, rec *record.Record, res *resource.Resource) Item {
	item := Item{IRI: cloneIRI(resource.DescribedIRI(name)), Kind: Absent, Project: unique.Make(rec.Project).Value()}
	item.hash = hashOf(item.IRI)
	switch {
	case res != nil:
		item.Kind, item.Title, item.Shape = kindOf(res), strings.Clone(res.ShortTitle()), res.Shape
		if res.Shape.Workflow != nil {
			state := res.Position().State
			item.State, item.isObsolete = state.Status, item.Kind == Requirement && state == res.Shape.Workflow.State(obsolete)
		}
		if item.Kind == Change {
			item.work = workOf(res)
		}
	case !baseurl.IsLocal(item.IRI):
		item.Kind = External
	}
	return item
}

func cloneIRI(iri rdf.IRI) rdf.IRI { return rdf.IRI(strings.Clone(string(iri))) }

// readTimes reads from the log when an item last changed, and when it got each of its links, which are those in triples.
func (i *Item) readTimes(r *resource.Reader, rec *record.Record, res *resource.Resource, triples rdf.Graph) error {
	pending := make(map[rdf.Triple]int, len(triples))
	for at, t := range triples {
		pending[t] = at
	}
	isPlanned := i.work != nil && i.work.release != ""
	return walkHistory(r, rec, func(c *record.Change, when changeTime) bool {
		added := c.Added
		if when.first {
			added = triples
		}
		for _, t := range added {
			if at, isPending := pending[t]; isPending {
				i.out[at].made = when
				delete(pending, t)
			}
		}
		if res != nil && i.changed.version == 0 && (when.first || changesContent(res, c)) {
			i.changed = when
		}
		if isPlanned {
			i.work.addEarlier(res, c, when)
		}
		return isPlanned || len(pending) > 0 || res != nil && i.changed.version == 0
	})
}

// A plan is what a release needs to know of a test plan.
type plan struct {
	release rdf.IRI
	cases   []int32
}

// A work is what a release needs to know of a change request.
type work struct {
	isOpen, isBlocker bool
	release           rdf.IRI
	joined            time.Time   // when it got that release
	toggled           []time.Time // when it was finished or reopened, the latest first
}

func workOf(change *resource.Resource) *work {
	return &work{
		isOpen:    literal.IsTrue(change.Value(vocab.CMOpen)),
		isBlocker: change.Graph.Has(change.Subject(), vocab.CMSeverity, vocab.CMSeverityBlocker.Term()),
		release:   unique.Make(change.Value(vocab.OwnRelease).IRI()).Value(),
	}
}

// addEarlier takes the change before those that it has had. A creation has the dates that it was imported with.
func (w *work) addEarlier(res *resource.Resource, c *record.Change, when changeTime) {
	dateOr := func(date rdf.Term) time.Time { return timeOf(0, when.time(), date).time() }
	switch self := res.Subject(); {
	case when.first:
		if w.joined.IsZero() {
			w.joined = dateOr(res.Value(vocab.DCCreated))
		}
		if !w.isOpen && len(w.toggled) == 0 {
			w.toggled = append(w.toggled, dateOr(res.Value(vocab.CMCloseDate)))
		} else if w.isOpen == (len(w.toggled)%2 == 1) { // it came finished, and was reopened
			w.toggled = append(w.toggled, when.time())
		}
	default:
		if w.joined.IsZero() && c.Added.Has(self, vocab.OwnRelease, w.release.Term()) {
			w.joined = when.time()
		}
		isOpen := func(t rdf.Triple) bool {
			return t.Subject == self && t.Predicate == vocab.CMOpen && literal.IsTrue(t.Object)
		}
		if slices.ContainsFunc(c.Added, isOpen) != slices.ContainsFunc(c.Removed, isOpen) {
			w.toggled = append(w.toggled, when.time())
		}
	}
}
