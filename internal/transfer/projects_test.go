package transfer_test

import (
	"bytes"
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/fault"
	"oslcd/internal/ops"
	"oslcd/internal/query"
	"oslcd/internal/transfer"
	"oslcd/rdf"
)

func newProjects(t *testing.T) *depot {
	t.Helper()
	d := newDepot(t, here)
	require.NoError(t, d.service.Write(t.Context(), ops.Operator, func(w *ops.Writer) error { return w.AddProject("secret", ops.ProjectSettings{}) }))
	return d
}

func (d depot) into(project string) *depot {
	d.options.Project = project
	return &d
}

func member(project string, role ops.Role) ops.Caller {
	return ops.Caller{Name: "kim", Projects: map[string]ops.Role{project: role}}
}

const vendor rdf.IRI = "https://old.example/vendor"

// shown returns what a project's reader gets to see of the vendor, by each way to it.
func (d *depot) shown(project string) map[string]string {
	d.t.Helper()
	var dump bytes.Buffer
	reader := member(project, ops.CanRead)
	_, err := transfer.Export(d.t.Context(), d.service, reader, &dump, rdf.NQuads, d.options.Site)
	require.NoError(d.t, err)
	ways := map[string]string{"dump": dump.String()}
	require.NoError(d.t, d.service.Read(d.t.Context(), reader, func(r *ops.Reader) error {
		described, err := r.Describe(vendor)
		require.NoError(d.t, err)
		kept, err := r.Kept(vendor)
		require.NoError(d.t, err)
		fragment, err := r.Fragment(ops.Pattern{Subject: vendor.Term(), Site: d.options.Site}, ops.FragmentPage{Limit: 100})
		require.NoError(d.t, err)
		resource, err := r.Get(ops.ResourceIRI(project))
		require.NoError(d.t, err)
		selected, err := r.Select(resource, query.Selection{{Property: "https://old.example/by", Nested: ops.Everything}}, nil)
		for way, g := range map[string]rdf.Graph{"describe": described.Graph, "name": kept, "fragment": fragment.Triples, "select": selected.Graph} {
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
			assert.Equal(t, project, d.into(project).take(file(project)).KeptIn)
			assert.Equal(t, 1, d.into(project).take(file(project)+`:vendor :says "more of `+project+`" .`).Kept)
			assert.Zero(t, d.into(project).take(file(project)).Kept)
		}
		again, err := d.try(rdf.NQuads, d.export(rdf.NQuads))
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
	d.take(`<resources/main> a oslc_cm:Task ; dcterms:title "t" ; :by :vendor . :vendor rdfs:label "Acme" .`)
	before := d.shown("main")
	d.caller = member("secret", ops.CanAdminister)
	assert.Equal(t, 1, d.into("secret").take(`:vendor rdfs:label "Planted" .`).Kept)
	_, err := d.into("secret").try(rdf.Turtle, `<resources/main> :says "planted" .`)
	require.ErrorIs(t, err, fault.IRIOfAResource)
	d.caller.Projects["main"] = ops.CanRead
	for _, file := range []string{`:vendor :says "planted" .`, `:new :p 1 .`} {
		_, err := d.try(rdf.Turtle, file)
		require.ErrorIs(t, err, fault.NotPermitted)
	}
	assert.Equal(t, before, d.shown("main"))
}

func TestOtherSubjectsGoWithTheResourcesOfTheirImport(t *testing.T) {
	d := newProjects(t)
	const hidden = `:a a oslc_cm:Task ; dcterms:title "a" ; oslc:serviceProvider <projects/secret> . `
	assert.Equal(t, "secret", d.take(`:x :p 1 . `+hidden).KeptIn)
	assert.Equal(t, "secret", d.take(`:y :p 1 . :a dcterms:title "b" .`).KeptIn)
	assert.Equal(t, "main", d.take(hidden+`:b a oslc_cm:Task ; dcterms:title "b" . :z :p 1 .`).KeptIn)
}

func TestAnImportIntoAProjectChangesNoOther(t *testing.T) {
	d := newProjects(t)
	const task = `:a a oslc_cm:Task ; dcterms:title "Open to all" .`
	d.take(task)
	before := d.export(rdf.NTriples)
	assert.Equal(t, 1, d.into("secret").take(task).Unchanged)
	for _, file := range []string{
		`:a a oslc_cm:Task ; dcterms:title "Hidden" .`,
		`<resources/1> dcterms:description "Hidden" .`,
		`:c oslcd:commentOn :a ; dcterms:description "Hidden" .`,
	} {
		_, err := d.into("secret").try(rdf.Turtle, file)
		assert.ErrorContains(t, err, "/resources/1, which is in the project main, and the import is into secret", file)
		assert.Equal(t, before, d.export(rdf.NTriples))
	}
}
