package listing_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/testutil/apptest"
	"oslcd/internal/testutil/rdftest"
	"oslcd/rdf"
	"oslcd/vocab"
)

// path returns the selection p1{p2{…}}.
func path(properties ...rdf.IRI) resource.Selection {
	if len(properties) == 0 {
		return nil
	}
	return resource.Selection{{Property: properties[0], Nested: path(properties[1:]...)}}
}

func TestWhatASelectionShows(t *testing.T) {
	a := sample(t)
	const related rdf.IRI = vocab.CM + "relatedChangeRequest"
	for name, c := range map[string]struct {
		of        string
		selection resource.Selection
		want      string // without rdf:type
		err       error
	}{
		"a stored property":       {"3", path(vocab.CMStatus), `</resources/3> oslc_cm:status "Closed" .`, nil},
		"a computed property":     {"3", path(vocab.OwnHistory), `</resources/3> oslcd:history </resources/3/history> .`, nil},
		"a label":                 {"3", path(vocab.RDFSLabel), `</resources/3> rdfs:label "Seal" .`, nil},
		"a blank node":            {"3", path(vocab.DCContributor), `</resources/3> dcterms:contributor [ foaf:name "Ada" ] .`, nil},
		"an allowed value":        {"3", path(vocab.CMPriority, vocab.RDFSLabel), `</resources/3> oslc_cm:priority oslc_cm:Low . oslc_cm:Low rdfs:label "Low" .`, nil},
		"a hidden link target":    {"3", path(related, vocab.CMStatus), `</resources/3> oslc_cm:relatedChangeRequest </resources/2>, </resources/4> . </resources/2> oslc_cm:status "Open" .`, nil},
		"a hidden child":          {"3", path(vocab.OwnChild), ``, nil},
		"a cycle":                 {"2", path(vocab.OwnChild, vocab.CMParent, vocab.OwnChild), `</resources/2> oslcd:child </resources/3> . </resources/3> oslc_cm:parent </resources/2> .`, nil},
		"an unknown property":     {"3", path(related, "urn:x:unknown"), ``, fault.UnknownProperty},
		"a hidden one's property": {"3", path("urn:x:secret"), ``, fault.UnknownProperty},
		"comments": {"3", path(vocab.OSLCDiscussedBy, vocab.OSLCComment, vocab.DCDescription), `</resources/3> oslc:discussedBy </resources/3/comments> .
			</resources/3/comments> oslc:comment </resources/3/comments/1> . </resources/3/comments/1> dcterms:description "Worn" .`, nil},
	} {
		of := a.Get(resource.IRIOf(c.of))
		a.ReadAs(apptest.Reader, func(r *resource.Reader) {
			d, err := listing.Select(r, of, c.selection, nil)
			require.ErrorIs(t, err, c.err, name)
			assert.Equal(t, err == nil, !d.Graph.Object(of.Subject(), vocab.RDFType).IsZero(), "%s: the type is always shown", name)
			untyped := slices.DeleteFunc(d.Graph, func(t rdf.Triple) bool { return t.Predicate == vocab.RDFType })
			assert.Empty(t, rdftest.Diff(apptest.Turtle(t, c.want), untyped), name)
		})
	}
}

func TestSelectingEverythingShowsTheRepresentation(t *testing.T) {
	a := sample(t)
	of := a.Get("/resources/3")
	a.Read(func(r *resource.Reader) {
		d, err := listing.Select(r, of, listing.Everything, nil)
		require.NoError(t, err)
		rdftest.Same(t, of.Representation().Graph, d.Graph)
	})
}
