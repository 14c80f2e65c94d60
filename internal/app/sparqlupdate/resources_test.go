package sparqlupdate_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/sparqlupdate"
	"oslcd/internal/base/fault"
	"oslcd/internal/testutil/apptest"
)

const (
	leak = `dcterms:title "Leak" ; `
	one  = `</resources/1> `
	two  = `</resources/2> `
)

func TestARequestIsOneRevisionAndMayBeInvalidInBetween(t *testing.T) {
	f := start(t)
	f.Create("main/changes", leak+`dcterms:subject "a"`)
	before := f.version()
	result := f.update(`DELETE WHERE {` + one + `dcterms:title ?t } ;
		INSERT { ?s dcterms:subject "untitled" } WHERE { ?s a oslc_cm:ChangeRequest FILTER NOT EXISTS { ?s dcterms:title [] } } ;
		INSERT DATA {` + one + `dcterms:title "Drip" } ;
		DELETE { ?s dcterms:subject "a" } INSERT { ?s dcterms:subject ?t } WHERE { GRAPH ?s { ?s dcterms:title ?t } }`)
	assert.Equal(t, sparqlupdate.Result{Created: []sparqlupdate.Created{}, Changed: 1}, result)
	assert.Equal(t, before+1, f.version())
	f.has(one+`dcterms:title ?t ; dcterms:subject ?s`, "Drip Drip", "Drip untitled")

	assert.Zero(t, f.update(`DELETE DATA {`+one+`dcterms:title "Drip" ; dcterms:created 1 } ; INSERT DATA {`+one+`dcterms:title "Drip" ; oslc_cm:closed false }`).Changed)
	assert.Equal(t, before+1, f.version())
}

func TestAnUpdateIsHeldToShapesAndIsAllOrNothing(t *testing.T) {
	f := start(t)
	f.CreateMany(2, "main/changes", leak)
	for text, want := range map[string]error{
		`INSERT DATA {` + two + `dcterms:title "Second" }`:                                           fault.TooManyValues,
		`INSERT DATA {` + two + `oslc_cm:severity "Dire" }`:                                          fault.NotAllowed,
		`INSERT DATA {` + two + `dcterms:titel "A" }`:                                                fault.UnknownProperty,
		`INSERT DATA {` + two + `oslc_cm:closed true }`:                                              fault.ReadOnlyProperty,
		`INSERT DATA {` + two + `dcterms:creator :mallory }`:                                         fault.ReadOnlyProperty,
		`DELETE WHERE {` + two + `dcterms:created ?t }`:                                              fault.ReadOnlyProperty,
		`INSERT DATA {` + two + `a oslc_rm:Requirement }`:                                            fault.WrongClass,
		`INSERT DATA {` + one + `oslc_cm:parent ` + two + `. ` + two + `oslc_cm:parent ` + one + `}`: fault.ParentCycle,
		`INSERT DATA { GRAPH :g {` + two + `oslc_cm:closed true } }`:                                 fault.UpdateInWrongGraph,
		`WITH ` + one + `INSERT {` + two + `:p 1 } WHERE {}`:                                         fault.UpdateInWrongGraph,
		`INSERT DATA { </resources/9> :p 1 }`:                                                        fault.UpdateOfUnknownResource,
		`INSERT DATA { </projects/main> :p 1 }`:                                                      fault.UpdateOfUnknownResource,
		`INSERT DATA { :a oslc:serviceProvider </projects/main> }`:                                   fault.UpdateNeedsType,
		`INSERT DATA { [] :p 1 }`:                                                                    fault.UpdateWithLooseNode,
		`INSERT DATA { [] a oslc_cm:Task ; dcterms:title "A" ; dcterms:created "2020-01-01" }`:       fault.ReadOnlyProperty,
		`INSERT DATA { [] a oslc_cm:Task ; dcterms:title "A" ; oslc_cm:parent </resources/9> }`:      fault.NoSuchParentOrChild,
		`CLEAR ALL`: fault.SPARQLGraphManagement,
	} {
		_ = f.refuses(apptest.Writer, `INSERT DATA {`+one+`dcterms:subject "first" } ;`+text, want)
	}
	_, err := f.updateAs(apptest.Writer, `DELETE WHERE {`+two+`dcterms:title ?t }`)
	assert.ErrorContains(t, err, "About <"+apptest.BaseURL+"/resources/2>: dcterms:title is required")
}

func TestAStatusFollowsTheWorkflow(t *testing.T) {
	f := start(t)
	f.CreateMany(2, "main/changes", leak)
	set := func(status string) string {
		return `DELETE { ?s oslc_cm:status ?old } INSERT { ?s oslc_cm:status "` + status + `" } WHERE { ?s oslc_cm:status ?old }`
	}
	f.update(set("Closed"))
	f.has(`?s oslc_cm:closed true ; oslc_cm:closeDate []`, "/resources/1", "/resources/2")
	_ = f.refuses(apptest.Writer, set("Resolved"), fault.NoTransitionToStatus)
}

func TestAValueToDeleteIsReadLikeOneToInsert(t *testing.T) {
	f := start(t)
	f.create(1, "main/changes", `dcterms:title "Leak"^^rdf:XMLLiteral ; oslc_cm:severity oslc_cm:Major ; :note "Leck"@de-AT`)
	f.update(`DELETE DATA {` + one + `dcterms:title "Leak" ; oslc_cm:severity "major" ; :note "Leck"@de-at } ; INSERT DATA {` + one + `dcterms:title "Drip" }`)
	f.has(`?s dcterms:title|oslc_cm:severity|:note ?o`, "/resources/1 Drip")
}

func TestNodesInsideAResourceStayInIt(t *testing.T) {
	f := start(t)
	f.create(2, "main/changes", leak+`:part [ :size 1 ; :inner [ :size 2 ] ] ; :link :a . :a rdfs:label "A"`)
	f.update(`DELETE { ?n :size 2 } INSERT { ?n :size 3 } WHERE {` + one + `:part/:inner ?n } ;
		INSERT { ?n :was [ :size ?size ] } WHERE { [] :inner ?n . ?n :size ?size FILTER (?size = 3) } ;
		INSERT DATA { </resources/2#note> :size 4 .
			[] a rdf:Statement ; rdf:subject ` + two + `; rdf:predicate :link ; rdf:object :a ; dcterms:title "Label" } ;
		DELETE { :a rdfs:label ?old } INSERT { :a rdfs:label "B" } WHERE { :a rdfs:label ?old }`)
	f.has(`GRAPH ?g { [] :size ?size }`, "/resources/1 1", "/resources/1 3", "/resources/1 3", "/resources/2 1", "/resources/2 2", "/resources/2 4")
	f.has(`GRAPH ?g { :a rdfs:label ?label }`, "/resources/1 B", "/resources/2 B")
	f.has(`GRAPH ?g { [] rdf:object :a ; dcterms:title ?label }`, "/resources/2 Label")

	f.update(`WITH ` + one + `DELETE { :a rdfs:label ?l } WHERE { :a rdfs:label ?l } ; INSERT {` + one + `:sawElsewhere ?l } WHERE { :a rdfs:label ?l }`)
	f.has(`GRAPH ?g { :a rdfs:label ?label } [] :sawElsewhere ?label`, "/resources/2 B")

	f.update(`DELETE {` + one + `:part ?n } INSERT {` + two + `:moved ?n } WHERE {` + one + `:part ?n } ; DELETE DATA {` + two + `:link :a }`)
	f.has(`?s :moved/:inner/:was/:size ?size`, "/resources/2 3")
	f.has(`GRAPH ` + one + `{ [] :size ?size }`)
	f.has(`[] rdf:object ?o`)
}

func TestANewSubjectWithAKnownTypeIsANewResource(t *testing.T) {
	f := start(t)
	const insert = `INSERT DATA {
		:child a oslc_cm:Task ; dcterms:title "Child" ; oslc_cm:parent :parent ; :note <urn:x:child#n> . <urn:x:child#n> :size 1 .
		:parent dcterms:title "Parent" ; oslc:serviceProvider </projects/other> } ;
		INSERT DATA { :parent a oslc_cm:Defect }`
	assert.Equal(t, []sparqlupdate.Created{
		{IRI: apptest.BaseURL + "/resources/1", From: "urn:x:child"}, {IRI: apptest.BaseURL + "/resources/2", From: "urn:x:parent"},
	}, f.update(insert).Created)
	f.has(`?s oslc_cm:parent/oslc:serviceProvider ?in ; :note ?n . ?n :size 1`, "/resources/1 /projects/other /resources/1#n")

	before := f.version()
	f.update(`INSERT DATA { :child a oslc_cm:Task ; dcterms:title "Child" ; oslc_cm:parent :parent . :parent dcterms:title "Parent" }`)
	assert.Equal(t, before, f.version(), "the same IRIs lead to the same resources")

	result, err := f.updateAs(apptest.OtherWriter, `INSERT { [] a oslc_cm:Task ; dcterms:title ?t ; oslc_cm:parent ?s ;
		dcterms:contributor [ a foaf:Person ; foaf:name "Ann" ] } WHERE { ?s a oslc_cm:Defect ; dcterms:title ?t }`)
	require.NoError(t, err)
	assert.Equal(t, []sparqlupdate.Created{{IRI: apptest.BaseURL + "/resources/3"}}, result.Created)
	f.has(`GRAPH </resources/3> { ?s dcterms:creator ?by ; oslc:serviceProvider ?in ; dcterms:contributor/foaf:name "Ann" }`, "/resources/3 /resources/user-olga /projects/other")

	f.update(`INSERT DATA { GRAPH </resources/REQ-1> { </resources/REQ-1> a oslc_rm:Requirement ; dcterms:title "Dry" ; :later </resources/4> } [] a oslc_cm:Task ; dcterms:title "Last" }`)
	f.has(`?s dcterms:title "Dry" ; dcterms:identifier ?id . ?last dcterms:title "Last"`, "/resources/REQ-1 REQ-1 /resources/5")
}

func TestDeletingAllOfItsTriplesDeletesAResource(t *testing.T) {
	f := start(t)
	parent := f.Create("main/changes", leak+`<urn:x:part> [ <urn:x:size> 1 ]`)
	f.Create("main/changes", leak+`oslc_cm:parent `+one)
	f.update(`INSERT DATA { [] oslcd:commentOn ` + one + `; dcterms:description "Seen" }`)
	result, err := f.updateAs(apptest.Writer, `DELETE WHERE {`+one+`?p ?o }`)
	require.NoError(t, err)
	assert.Equal(t, 1, result.Deleted)
	_, err = f.GetAs(access.Operator, parent)
	require.ErrorIs(t, err, fault.ResourceDeleted)
	f.has(`?s :size|oslc_cm:parent|oslcd:commentOn ?o`)
	_ = f.refuses(access.Operator, `INSERT DATA {`+one+`:p 1 }`, fault.UpdateOfUnknownResource)
}

func TestAResourceThatIsWrittenAnewKeepsWhatTheServerSets(t *testing.T) {
	f := start(t)
	f.Import("main/defects", "/resources/1", leak+`dcterms:subject "old" ; oslc_cm:status "Closed" ; dcterms:creator [ foaf:name "Ann" ] ; dcterms:created "2020-01-02T03:04:05Z"^^xsd:dateTime`)
	before := f.version()
	_, err := f.updateAs(apptest.Writer, `DELETE WHERE { GRAPH `+one+`{ ?s ?p ?o } } ; INSERT DATA {`+one+`dcterms:title "Leak" ; dcterms:subject "new" }`)
	require.NoError(t, err)
	assert.Equal(t, before+1, f.version())
	f.has(`[] a oslc_cm:Defect ; dcterms:subject ?s ; oslc_cm:status ?status ; dcterms:creator/foaf:name ?by ; dcterms:created ?at`, "new Closed Ann 2020-01-02T03:04:05Z")
	_ = f.refuses(apptest.Writer, `DELETE WHERE {`+one+`?p ?o } ; INSERT DATA {`+one+leak+`oslc_cm:closed false }`, fault.ReadOnlyProperty)
	_ = f.refuses(apptest.Writer, `INSERT { ?by foaf:name "Mallory" } WHERE { [] dcterms:creator ?by }`, fault.ReadOnlyProperty)
}

func TestCommentsAreAddedAndDeletedButNotEdited(t *testing.T) {
	f := start(t)
	f.Create("main/changes", leak)
	const first = `</resources/1/comments/1> `
	result, err := f.updateAs(apptest.Writer, `INSERT DATA {
		_:reply oslc:partOfDiscussion </resources/1/comments> ; dcterms:description "Thanks" ; oslc:inReplyTo _:first .
		_:first oslcd:commentOn `+one+`; dcterms:description "Seen" }`)
	require.NoError(t, err)
	assert.Equal(t, []sparqlupdate.Created{{IRI: apptest.BaseURL + "/resources/1/comments/2"}, {IRI: apptest.BaseURL + "/resources/1/comments/1"}}, result.Created)
	f.has(`?c oslc:inReplyTo/dcterms:description "Seen" ; dcterms:creator ?by`, "/resources/1/comments/2 /resources/user-walt")

	_ = f.refuses(apptest.Writer, `INSERT DATA {`+first+`:p 1 }`, fault.UpdateOfComment)
	_ = f.refuses(apptest.Writer, `DELETE WHERE {`+first+`dcterms:creator ?by }`, fault.UpdateOfComment)
	_ = f.refuses(apptest.Writer, `INSERT DATA { [] oslcd:commentOn `+one+`; dcterms:description "A" ; dcterms:creator :mallory }`, fault.ReadOnlyProperty)
	_ = f.refuses(apptest.Member("max", "main", access.CanWrite), `DELETE WHERE {`+first+`?p ?o }`, fault.NotTheAuthor)
	_, err = f.updateAs(apptest.Writer, `DELETE WHERE {`+first+`?p ?o }`)
	require.NoError(t, err)
	f.has(`[] dcterms:description ?text`, "Thanks")
}

func TestAChildIsLinkedFromEitherSide(t *testing.T) {
	f := start(t)
	f.CreateMany(2, "main/changes", leak)
	f.update(`INSERT DATA {` + one + `oslcd:child ` + two + `. ` + two + `dcterms:subject "kept" }`)
	f.has(`?s oslc_cm:parent ?parent ; dcterms:subject "kept"`, "/resources/2 /resources/1")
	f.update(`DELETE DATA {` + one + `oslcd:child ` + two + `}`)
	f.has(`?s oslc_cm:parent ?parent`)
}
