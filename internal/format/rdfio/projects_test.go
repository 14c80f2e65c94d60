package rdfio_test

import (
	"bytes"
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/fragment"
	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/format/rdfio"
	"oslcd/rdf"
)

func newProjects(t *testing.T) *testStore {
	t.Helper()
	d := newTestStore(t, here)
	require.NoError(t, d.Service.Write(t.Context(), access.Operator, func(w *resource.Writer) error { return w.AddProject("secret", catalog.ProjectSettings{}) }))
	return d
}

func (d testStore) inProject(project string) *testStore {
	d.Options.Project = project
	return &d
}

func member(project string, role access.Role) access.Caller {
	return access.Caller{Name: "kim", Projects: map[string]access.Role{project: role}}
}

const vendor rdf.IRI = "https://old.example/vendor"

// shown returns what a project's reader gets to see of the vendor, by each way to it.
func (d *testStore) shown(project string) map[string]string {
	d.T.Helper()
	var dump bytes.Buffer
	reader := member(project, access.CanRead)
	_, err := rdfio.Export(d.T.Context(), d.Service, reader, &dump, rdf.NQuads, d.Options.BaseURL)
	require.NoError(d.T, err)
	ways := map[string]string{"dump": dump.String()}
	require.NoError(d.T, d.Service.Read(d.T.Context(), reader, func(r *resource.Reader) error {
		described, err := r.Describe(vendor)
		require.NoError(d.T, err)
		kept, err := r.ForeignTriples(vendor)
		require.NoError(d.T, err)
		frag, err := fragment.Read(r, fragment.Pattern{Subject: vendor.Term(), BaseURL: d.Options.BaseURL}, fragment.Page{Limit: 100})
		require.NoError(d.T, err)
		res, err := r.Get(resource.IRIOf(project))
		require.NoError(d.T, err)
		selected, err := listing.Select(r, res, resource.Selection{{Property: "https://old.example/by", Nested: listing.Everything}}, nil)
		for way, g := range map[string]rdf.Graph{"describe": described.Graph, "name": kept, "fragment": frag.Triples, "select": selected.Graph} {
			ways[way] = fmt.Sprint(g)
		}
		return err
	}))
	return ways
}

func TestEachProjectKeepsItsOwnTriplesAboutASubject(t *testing.T) {
	file := func(project string) string {
		return `:` + project + ` a oslc_cm:Task ; dcterms:title "t" ; dcterms:identifier "` + project + `" ; :by :vendor .
			:vendor rdfs:label "Acme" ; :says "word of ` + project + `" ; :price [ :amount "sum of ` + project + `" ] .`
	}
	for _, order := range [][2]string{{"main", "secret"}, {"secret", "main"}} {
		d := newProjects(t)
		for _, project := range order {
			assert.Equal(t, project, d.inProject(project).mustImport(file(project)).KeptIn)
			assert.Equal(t, 1, d.inProject(project).mustImport(file(project)+`:vendor :says "more of `+project+`" .`).Kept)
			assert.Zero(t, d.inProject(project).mustImport(file(project)).Kept)
		}
		again, err := d.tryImport(rdf.NQuads, d.export(rdf.NQuads))
		require.NoError(t, err)
		assert.Zero(t, again.Kept+again.Updated+again.Created, "the server's own export copies nothing between projects")
		for i, project := range order {
			for way, text := range d.shown(project) {
				for _, own := range []string{"Acme", "word of " + project, "more of " + project} {
					assert.Contains(t, text, own, way)
				}
				assert.NotContains(t, text, " of "+order[1-i], way)
			}
			assert.Equal(t, 1, bytes.Count([]byte(d.shown(project)["dump"]), []byte("sum of "+project)))
		}
	}
}

func TestAnAdministratorKeepsTriplesInTheirOwnProjectOnly(t *testing.T) {
	d := newProjects(t)
	d.mustImport(`<resources/main> a oslc_cm:Task ; dcterms:title "t" ; :by :vendor . :vendor rdfs:label "Acme" .`)
	before := d.shown("main")
	d.Caller = member("secret", access.CanAdminister)
	assert.Equal(t, 1, d.inProject("secret").mustImport(`:vendor rdfs:label "Planted" .`).Kept)
	_, err := d.inProject("secret").tryImport(rdf.Turtle, `<resources/main> :says "planted" .`)
	require.ErrorIs(t, err, fault.IRIOfAResource)
	d.Caller.Projects["main"] = access.CanRead
	for _, file := range []string{`:vendor :says "planted" .`, `:new :p 1 .`} {
		_, err := d.tryImport(rdf.Turtle, file)
		require.ErrorIs(t, err, fault.NotPermitted)
	}
	assert.Equal(t, before, d.shown("main"))
}

func TestOtherSubjectsGoWithTheResourcesOfTheirImport(t *testing.T) {
	d := newProjects(t)
	const hidden = `:a a oslc_cm:Task ; dcterms:title "a" ; oslc:serviceProvider <projects/secret> . `
	assert.Equal(t, "secret", d.mustImport(`:x :p 1 . `+hidden).KeptIn)
	assert.Equal(t, "secret", d.mustImport(`:y :p 1 . :a dcterms:title "b" .`).KeptIn)
	assert.Equal(t, "main", d.mustImport(hidden+`:b a oslc_cm:Task ; dcterms:title "b" . :z :p 1 .`).KeptIn)
}

func TestAnImportIntoAProjectChangesNoOther(t *testing.T) {
	d := newProjects(t)
	const task = `:a a oslc_cm:Task ; dcterms:title "Open to all" .`
	d.mustImport(task)
	before := d.export(rdf.NTriples)
	assert.Equal(t, 1, d.inProject("secret").mustImport(task).Unchanged)
	for _, file := range []string{
		`:a a oslc_cm:Task ; dcterms:title "Hidden" .`,
		`<resources/1> dcterms:description "Hidden" .`,
		`:c oslcd:commentOn :a ; dcterms:description "Hidden" .`,
	} {
		_, err := d.inProject("secret").tryImport(rdf.Turtle, file)
		assert.ErrorContains(t, err, "/resources/1, which is in the project main, and the import is into secret", file)
		assert.Equal(t, before, d.export(rdf.NTriples))
	}
}
