package sparql

import (
	"cmp"
	"context"

	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/store/internal/sparql/exec"
)

// A Dataset is a default graph and named graphs.
type Dataset exec.Source

// NewDataset returns the Dataset of some graphs in memory, which must not change while it is in use.
func NewDataset(defaultGraph rdf.Graph, named map[rdf.IRI]rdf.Graph) *Dataset {
	return (*Dataset)(exec.InMemory(defaultGraph, named))
}

// DefaultMaxMemory is the bytes that an evaluation may keep unless told otherwise.
const DefaultMaxMemory = 256 << 20

// Options adjust an evaluation. The zero value is the usual one.
type Options struct {
	// DefaultGraphs and NamedGraphs, if either is set, take the place of FROM and FROM NAMED, or of USING.
	DefaultGraphs, NamedGraphs []rdf.IRI
	// MaxMemory bounds, roughly, the bytes that sorts, groups, subqueries and paths keep.
	// 0 means DefaultMaxMemory.
	MaxMemory int64
	// Service sends a SELECT query to the endpoint of a SERVICE, which without it is refused. All calls
	// come before the first result. SILENT hides an error, unless ctx has ended.
	Service func(ctx context.Context, endpoint rdf.IRI, query string) (*Results, error)
}

func (o Options) internal(ctx context.Context) exec.Options {
	options := exec.Options{MaxMemory: cmp.Or(o.MaxMemory, DefaultMaxMemory)}
	if len(o.DefaultGraphs)+len(o.NamedGraphs) > 0 {
		options.DefaultGraphs, options.NamedGraphs = o.DefaultGraphs, o.NamedGraphs
	}
	if o.Service != nil {
		options.Service = func(endpoint rdf.IRI, query string) ([]string, [][]rdf.Term, error) {
			results, err := o.Service(ctx, endpoint, query)
			if err != nil || results == nil {
				return nil, nil, err
			}
			return results.Variables, results.Solutions, nil
		}
	}
	return options
}

// The errors of an evaluation, for errors.Is. Those that are returned say more.
var (
	// ErrLimit means that a query needs more memory, a longer value or more calls than it may have.
	ErrLimit = fault.Sentinel("sparql: over a limit", fault.SPARQLMemory, fault.SPARQLTooManyCalls,
		fault.ComputedStringTooLong, fault.ComputedStringsTooLong, fault.NumberTooManyDigits, fault.RegexTooLarge, fault.ResultsTooLarge)
	// ErrUnsupported means that a query or an update is valid, but asks for something that is not offered.
	ErrUnsupported = fault.Sentinel("sparql: not supported",
		fault.SPARQLUnknownFunction, fault.SPARQLSearchNeedsText, fault.SPARQLNoTextIndex, fault.SPARQLNoService, fault.SPARQLGraphManagement,
		fault.RegexBackReference, fault.RegexUnsupported)
)
