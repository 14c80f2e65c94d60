// Package bulk changes, acts on, moves or deletes one resource or many, as one write that can be undone.
//
// A page or a protocol fills in a Request, and passes Run the function by which it writes:
//
//	result, err := bulk.Run(x.Write, bulk.Request{
//		Selection: bulk.Selection{IRIs: chosen, Seen: version},
//		Operation: bulk.Operation{Set: bulk.Values{vocab.CMPriority: {rdf.String("High")}}},
//	})
//	…
//	result, err = bulk.Undo(x.Write, bulk.UndoRequest{ID: result.ID})
//
// Each resource passes the rules of package resource, as it would alone. If any fails, nothing is stored, the
// error names the first few, and the Result has them all: offer to go on with Result.Failed as the Except.
package bulk

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
)

// Limit is the most resources that one write takes. Other writes wait while it runs.
const Limit = 10_000

// A Write makes one write for a caller, as exchange.Exchange.Write does, or a closure around resource.Service.Write.
type Write func(func(*resource.Writer) error) error

// A Request is an operation on a selection.
type Request struct {
	Selection
	Operation
	// DryRun checks and reports everything, and stores nothing.
	DryRun bool
}

// An Operation is one of three things: values to change and an action to take, either or both; a move; or a deletion.
type Operation struct {
	// Set replaces the values of properties, and clears one that it gives none. Setting the state takes
	// the action that leads there, as on a board. Add and Remove leave the other values alone.
	Set, Add, Remove Values
	// Action is the name of an action of the workflow. Set can supply what it requires.
	Action string

	// MoveTo is the key of a project; see resource.Writer.Move. A document takes its headings and notes along.
	MoveTo string
	// WithContents also moves the descendants of each resource and the members of each document, as far as they are in its project.
	WithContents bool

	Delete bool
}

// A Result says what a write did, or would do.
type Result struct {
	// ID names the write for Undo. It is "" if nothing was stored.
	ID string
	// Selected is how many resources there were, with those that a move takes along.
	Selected int
	// Changed has those of them that were not as asked already.
	Changed []rdf.IRI
	// States counts the resources that a move has put into a state of another name.
	States map[StateChange]int
	// Version is the Selection.Seen for a further request about the same resources, such as the one that follows a dry run.
	Version uint64
	// Failures has each resource that stood in the way, in order. The error is then fault.BulkRefused,
	// of the kind of the first, or that reason itself if there was only one resource.
	Failures []Failure
}

// A StateChange is the names of a resource's state before and after a move.
type StateChange struct{ From, To string }

// A Failure is why the operation is not possible for one resource.
type Failure struct {
	IRI    rdf.IRI
	Title  string // "" if the caller may not read it
	Reason *fault.Error
}

// Run carries out a request in the configuration of write. The Result is never nil.
func Run(write Write, request Request) (*Result, error) {
	if err := request.check(); err != nil {
		return new(Result), err
	}
	return transact(write, request.DryRun, func(j *job) error {
		before := j.Version()
		selected, err := j.resolve(request)
		if err != nil {
			return err
		}
		if err := j.apply(request.Operation, selected); err != nil {
			return err
		}
		if err := j.finish(); err != nil || request.DryRun || j.Version() == before {
			return err
		}
		j.result.ID, err = remember(j.Writer, request.Operation, len(j.result.Changed), before)
		return err
	})
}

func (o Operation) check() error {
	kinds := 0
	for _, given := range [...]bool{o.edits(), o.MoveTo != "", o.Delete} {
		if given {
			kinds++
		}
	}
	if kinds != 1 || o.WithContents && o.MoveTo == "" {
		return fault.BulkOneOperation
	}
	return nil
}

func (o Operation) edits() bool { return len(o.Set)+len(o.Add)+len(o.Remove) > 0 || o.Action != "" }

// A job is one write while it is made.
type job struct {
	*resource.Writer
	result  *Result
	failed  map[rdf.IRI]bool
	targets map[linkText]linkTarget
	dryRun  bool
}

var errDryRun = errors.New("the write was a dry run")

func transact(write Write, dryRun bool, do func(*job) error) (*Result, error) {
	result := new(Result)
	err := write(func(w *resource.Writer) error {
		if err := do(&job{w, result, map[rdf.IRI]bool{}, map[linkText]linkTarget{}, dryRun}); err != nil || !dryRun {
			return err
		}
		return errDryRun
	})
	if err == nil || errors.Is(err, errDryRun) {
		return result, nil
	}
	return &Result{Selected: result.Selected, Failures: result.Failures}, err
}

// note records why a resource is refused, so that the job can go on and find the others. It returns
// an error that is not about the resource, and nil for nil.
func (j *job) note(iri rdf.IRI, err error) error {
	if err == nil {
		return j.Context.Err()
	}
	reason := fault.Of(err)
	if slices.Contains([]fault.Kind{fault.Internal, fault.Unavailable, fault.NoSpace}, reason.Kind()) {
		return err
	}
	if !j.failed[iri] {
		failure := Failure{IRI: iri, Reason: reason}
		if res, err := j.GetOrDeleted(iri); err == nil {
			failure.Title = res.ShortTitle()
		}
		j.failed[iri], j.result.Failures = true, append(j.result.Failures, failure)
	}
	return nil
}

// finish returns the error for the failures, and makes the checks that a dry run would otherwise miss.
func (j *job) finish() error {
	failures := j.result.Failures
	switch {
	case len(failures) == 0:
		return j.CheckCycles()
	case j.result.Selected == 1:
		return failures[0].Reason
	}
	const named = 5
	var names []string
	for _, f := range failures[:min(len(failures), named)] {
		names = append(names, string(f.IRI))
	}
	if len(failures) > named {
		names = append(names, "…")
	}
	return fault.BulkRefused.With(strconv.Itoa(len(failures)), strconv.Itoa(j.result.Selected), strings.Join(names, ", ")).Because(failures[0].Reason)
}
