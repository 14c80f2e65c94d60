package configurations_test

import (
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/configurations"
	"oslcd/internal/app/resource"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/vocab"
)

// BenchmarkMerge merges 10,000 change requests: new ones, deleted ones, and ones that both sides have edited.
func BenchmarkMerge(b *testing.B) {
	body := func(property rdf.IRI) rdf.Description {
		return rdf.Description{Subject: rdf.Blank("b"), Graph: rdf.Graph{{Subject: rdf.Blank("b"), Predicate: property, Object: rdf.String(string(property))}}}
	}
	create := func(w *resource.Writer, _ rdf.IRI) error {
		_, err := w.Create(w.Catalog.Projects[0].Changes(), body(vocab.DCTitle))
		return err
	}
	set := func(property rdf.IRI) func(*resource.Writer, rdf.IRI) error {
		return func(w *resource.Writer, iri rdf.IRI) error {
			_, err := w.Update(iri, resource.Update{Body: body(property), Partial: true, Named: []rdf.IRI{property}})
			return err
		}
	}
	remove := func(w *resource.Writer, iri rdf.IRI) error { return w.Delete(iri, resource.Precondition{}) }
	for name, sides := range map[string][]func(*resource.Writer, rdf.IRI) error{
		"created": {create}, "deleted": {remove}, "edited": {set(vocab.DCDescription), set(vocab.DCSubject)},
	} {
		b.Run(name, func(b *testing.B) {
			db, err := store.Open(b.TempDir(), store.Options{})
			require.NoError(b, err)
			defer db.Close()
			service := resource.New(db, resource.DefaultQueryTimeout)
			each := func(in *resource.ConfigurationContext, change func(*resource.Writer, rdf.IRI) error) {
				require.NoError(b, service.Bulk(resource.WithConfiguration(b.Context(), in), access.Operator, func(w *resource.Writer) (err error) {
					for n := 1; n <= 10_000 && err == nil; n++ {
						err = change(w, resource.IRIOf(strconv.Itoa(n)))
					}
					return err
				}))
			}
			each(nil, create)
			var stream *configurations.Configuration
			require.NoError(b, service.Write(b.Context(), access.Operator, func(w *resource.Writer) error {
				baseline, err := configurations.AddBaseline(w, mainStream, configurations.Draft{Name: "baseline"})
				if err == nil {
					stream, err = configurations.AddStream(w, baseline.IRI, configurations.Draft{Name: "stream"})
				}
				return err
			}))
			for i, change := range sides {
				each([]*resource.ConfigurationContext{stream.Context(), nil}[i], change)
			}
			for b.Loop() {
				result, err := configurations.New(service, nil).Merge(b.Context(), access.Operator, configurations.MergeRequest{From: stream.IRI, Into: mainStream, DryRun: true})
				require.NoError(b, err)
				require.Equal(b, 10_000, result.Totals.Added+result.Totals.Removed+result.Totals.Changed)
			}
		})
	}
}
