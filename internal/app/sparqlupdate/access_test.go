package sparqlupdate_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/testutil/apptest"
)

func TestAnUpdateNeedsTheRoleForAllThatItChanges(t *testing.T) {
	f := start(t)
	f.Create("main/changes", leak)
	f.Create("other/changes", leak)
	const everything = `DELETE WHERE { ?s ?p ?o }`
	_ = f.refuses(apptest.Anonymous, everything, fault.SignIn)
	_ = f.refuses(apptest.Reader, `INSERT DATA {}`, fault.NotPermitted)

	setPublic := func(public bool) { f.Write(func(w *resource.Writer) error { return w.SetPublic("other", public) }) }
	setPublic(true)
	for _, text := range []string{
		everything, `INSERT { ?s :p 1 } WHERE { ?s dcterms:title [] }`, `INSERT DATA { GRAPH ` + two + `{ </resources/2#a> :p 1 } }`,
		`INSERT DATA { [] oslcd:commentOn ` + two + `; dcterms:description "A" }`,
		`INSERT DATA { [] a oslc_cm:Task ; dcterms:title "A" ; oslc:serviceProvider </projects/other> }`,
	} {
		_ = f.refuses(apptest.Writer, text, fault.NotPermitted)
	}
	setPublic(false)
	_, err := f.updateAs(apptest.Writer, everything)
	require.NoError(t, err)
	f.has(`?s dcterms:title []`, "/resources/2")
}

func TestAHiddenResourceIsLikeAnAbsentOne(t *testing.T) {
	const secret = `</resources/secret> `
	with, without := start(t), start(t)
	with.update(`INSERT DATA {` + secret + `a oslc_cm:Defect ; ` + leak + `oslc:serviceProvider </projects/other> ; :part [ :size 1 ] . :a :size 1 }`)
	for _, f := range []*fixture{with, without} {
		f.Create("main/changes", leak)
	}
	for _, text := range []string{
		`INSERT DATA {` + secret + `:p 1 }`, `INSERT DATA {` + secret + leak + `}`, `INSERT DATA { </resources/secret#a> :p 1 }`,
		`DELETE DATA {` + secret + leak + `}`, `DELETE WHERE { GRAPH ` + secret + `{ ?s ?p ?o } }`, `INSERT DATA { GRAPH ` + secret + `{ :a :p 1 } }`,
		`INSERT {` + one + `:saw ?size } WHERE { [] :size ?size }`, `INSERT {` + one + `:saw ?o } USING ` + secret + `WHERE { ?s ?p ?o }`,
		`INSERT DATA {` + one + `oslc_cm:parent ` + secret + `}`, `INSERT DATA { [] oslcd:commentOn ` + secret + `; dcterms:description "A" }`,
		`INSERT DATA { [] rdf:subject ` + secret + `; rdf:predicate :p ; rdf:object :a ; dcterms:title "A" }`,
		`DELETE DATA { :a :size 1 }`, `INSERT DATA { :a :size 1, 2 }`, `DELETE DATA { :a :size 2 }`, `DELETE WHERE { :a ?p ?o }`,
		`INSERT DATA {` + secret + `a oslc_cm:Task ; ` + leak + `}`,
	} {
		const visible = `GRAPH ?g { ?s ?p ?o } FILTER (DATATYPE(?o) != xsd:dateTime || !isLiteral(?o))`
		assert.Equal(t, fmt.Sprint(without.updateAs(apptest.Writer, text)), fmt.Sprint(with.updateAs(apptest.Writer, text)), text)
		assert.Equal(t, without.rowsAs(apptest.Writer, visible), with.rowsAs(apptest.Writer, visible), text)
	}
	with.has(secret+leak+`:part/:size ?size . :a :size ?size`, "1")
}

func TestEachProjectKeepsItsOwnTriplesAboutAForeignSubject(t *testing.T) {
	f := start(t)
	for i, caller := range []access.Caller{apptest.Writer, apptest.OtherWriter} {
		_, err := f.updateAs(caller, fmt.Sprintf(`INSERT DATA { :a :size %d ; :part [ :size 0 ] }`, i+1))
		require.NoError(t, err)
	}
	_, err := f.updateAs(apptest.OtherWriter, `DELETE { ?s :size ?old } INSERT { ?s :size ?new } WHERE { ?s :size ?old BIND (?old + 10 AS ?new) }`)
	require.NoError(t, err)
	assert.Equal(t, []string{"0", "1"}, f.rowsAs(apptest.Writer, `[] :size ?size`))
	assert.Equal(t, []string{"10", "12"}, f.rowsAs(apptest.OtherWriter, `GRAPH :a { [] :size ?size }`))

	assert.Equal(t, 2, f.update(`DELETE WHERE { ?s ?p ?o }`).Deleted)
	f.has(`?s ?p ?o`)
	_, err = f.updateAs(apptest.OtherWriter, `INSERT DATA { :a :size 3 }`)
	require.NoError(t, err)
	assert.Empty(t, f.rowsAs(apptest.Writer, `?s ?p ?o`))
	f.has(`:a :size ?size`, "3")
}

func TestANamedGraphThatIsNoResourceKeepsItsTriplesAsTheyAre(t *testing.T) {
	f := start(t)
	f.update(`INSERT DATA { GRAPH :g { :ann a foaf:Person ; :knows [ :age 3 ] } } ; INSERT { GRAPH :h { ?s ?p ?o } } USING :g WHERE { ?s ?p ?o }`)
	f.update(`DELETE WHERE { GRAPH :g { :ann a ?type } }`)
	f.has(`GRAPH ?g { :ann :knows/:age 3 OPTIONAL { :ann a ?type } }`, "urn:x:g ", "urn:x:h http://xmlns.com/foaf/0.1/Person")
	f.has(`?s oslc:serviceProvider ?project`)
}
