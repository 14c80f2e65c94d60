package linkeddata_test

import (
	"fmt"
	"net/http"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/server/internal/servertest"
)

// revealingQueries each answer differently, to one who may read it, once the hidden project is filled.
var revealingQueries = []string{
	`SELECT * { ?s ?p ?o }`,
	`SELECT (COUNT(*) AS ?n) { ?s ?p ?o }`,
	`SELECT ?type (COUNT(?s) AS ?n) { ?s a ?type } GROUP BY ?type`,
	`SELECT (COUNT(DISTINCT ?tag) AS ?n) (MAX(?tag) AS ?last) { ?s dcterms:subject ?tag }`,
	`SELECT DISTINCT ?p { ?s ?p ?o }`,
	`SELECT ?title { ?s dcterms:title ?title } ORDER BY DESC(?title) LIMIT 1`,
	`SELECT ?s { ?s ex:effort ?e FILTER(?e > 2) }`,
	`SELECT ?s { ?s dcterms:title ?t FILTER REGEX(?t, "seal") }`,
	`SELECT * { ?c oslc_cm:implementsRequirement ?r OPTIONAL { ?r dcterms:title ?t } }`,
	`SELECT ?c { ?c oslc_cm:implementsRequirement [ a oslc_rm:Requirement ] }`,
	`SELECT ?r { ?r a oslc_rm:Requirement FILTER NOT EXISTS { [] oslc_cm:tracksRequirement ?r } }`,
	`SELECT ?r { ?r a oslc_rm:Requirement MINUS { [] oslc_cm:tracksRequirement ?r } }`,
	`SELECT ?s { ?s ?p </resources/open> }`,
	`SELECT ?end { </resources/linking> (oslc_cm:implementsRequirement|ex:next)* ?end }`,
	`SELECT ?start { </resources/open> (^ex:next)+ ?start }`,
	`SELECT (COUNT(*) AS ?n) { ?s ex:absent* ?o }`,
	`SELECT ?o { </resources/secret> !rdf:type ?o }`,
	`SELECT ?o { ex:kept ex:p ?o }`,
	`SELECT ?s { ?s ex:inner [ ex:q ?o ] }`,
	`SELECT ?o { ex:kept ex:shared [ ex:q ?o ] }`,
	`SELECT ?g { GRAPH ?g {} }`,
	`SELECT ?g ?o { GRAPH ?g { ex:kept ex:p ?o } }`,
	`ASK { GRAPH </resources/secret> {} }`,
	`SELECT * { GRAPH ex:kept { ?s ?p ?o } }`,
	`SELECT * FROM </resources/secret> FROM ex:kept { ?s ?p ?o }`,
	`SELECT ?g FROM NAMED </resources/secret> { GRAPH ?g {} }`,
	`ASK { </resources/secret> ?p ?o }`,
	`ASK { VALUES ?t { "Zebra seal" } ?s dcterms:title ?text FILTER(STR(?text) = ?t) }`,
	`DESCRIBE </resources/secret> ex:kept`,
	`DESCRIBE ?r { ?c oslc_cm:implementsRequirement ?r }`,
	`CONSTRUCT { ?o ?p ?s } { ?s ?p ?o }`,
	`SELECT ?s (oslcd:score(?s, "seal") AS ?score) { ?s oslcd:search "seal" } ORDER BY DESC(?score)`,
	`SELECT (COUNT(*) AS ?n) { ?s oslcd:search "zeb*" }`,
	`SELECT (oslcd:score(</resources/secret>, "zebra") AS ?score) {}`,
}

func TestAHiddenProjectChangesNoAnswer(t *testing.T) {
	s := servertest.Start(t)
	s.AddProject("open", catalog.ProjectSettings{Public: true})
	s.AddProject("vault", catalog.ProjectSettings{})
	s.Import("open", `</resources/open> a oslc_rm:Requirement; dcterms:title "Open seal"; dcterms:subject "pump"; ex:effort 3 .
		</resources/linking> a oslc_cm:ChangeRequest; dcterms:title "A seal leaks"; ex:inner [ ex:q 1 ];
			oslc_cm:implementsRequirement </resources/open>, </resources/secret> .
		ex:kept ex:p 1 .`)
	member, insider := s.AddUser("member", access.CanAdminister, "open"), s.AddUser("insider", access.CanWrite)
	answers := func(as *servertest.Server) (bodies []string) {
		for _, query := range revealingQueries {
			bodies = append(bodies, postQuery(as, query).Want(http.StatusOK).Body)
		}
		return bodies
	}
	anonymous, ofMember, ofInsider := answers(s), answers(member.Server), answers(insider.Server)

	hidden := `</resources/secret> a oslc_rm:Requirement; dcterms:title "Zebra seal"; ex:next </resources/open>, ex:hidden; ex:inner [ ex:q "Zebra" ] .
		ex:kept ex:p "Zebra"; ex:shared _:both . ex:hidden ex:shared _:both . _:both ex:q "Zebra" .`
	for i := range 300 { // enough to change a plan that went by the whole store's counts
		hidden += fmt.Sprintf(`</resources/z%d> a oslc_cm:ChangeRequest; dcterms:title "Zebra seal seal %[1]d"; dcterms:subject "zoo %[1]d";
			ex:effort %[1]d; oslc_cm:tracksRequirement </resources/open> .`, i)
	}
	s.Import("vault", hidden)
	for range 2 { // with all of it indexed, and then with a change that is not yet
		nowAnonymous, nowMember, nowInsider := answers(s), answers(member.Server), answers(insider.Server)
		for i, query := range revealingQueries {
			assert.Equal(t, anonymous[i], nowAnonymous[i], query)
			assert.Equal(t, ofMember[i], nowMember[i], query)
			assert.NotEqual(t, ofInsider[i], nowInsider[i], "%s proves nothing", query)
		}
		insider.Turtle(http.MethodPost, "/projects/vault/changes", `<> dcterms:title "Zebra seal"; ex:next </resources/open> .`).Want(http.StatusCreated)
	}
}

// Each write sets every counter to one new value, so a result that mixed versions would have two values.
func TestAQuerySeesOneVersionBesideAWriter(t *testing.T) {
	const counters, copies = 40, 1000 // which makes a result that is streamed
	s := servertest.Start(t)
	var turtle strings.Builder
	for i := range counters {
		fmt.Fprintf(&turtle, `</resources/c%d> a oslc_cm:ChangeRequest; dcterms:title "Counter"; ex:n 0 .`, i)
	}
	s.Import("main", turtle.String())
	var stop atomic.Bool
	var writer sync.WaitGroup
	defer writer.Wait()
	defer stop.Store(true)
	writer.Go(func() {
		for n := 1; !stop.Load(); n++ {
			assert.NoError(t, s.Service.Write(t.Context(), access.Operator, func(w *resource.Writer) error {
				for i := range counters {
					counter := resource.IRIOf("c" + strconv.Itoa(i))
					body := rdf.Description{Subject: counter.Term(), Graph: rdf.Graph{{Subject: counter.Term(), Predicate: ex + "n", Object: literal.OfInt(n)}}}
					if _, err := w.Update(counter, resource.Update{Body: body, Partial: true, Named: []rdf.IRI{ex + "n"}}); err != nil {
						return err
					}
				}
				return nil
			}))
		}
	})
	for versions := map[string]bool{}; len(versions) < 4 && !t.Failed(); {
		rows := csvRows(s, `SELECT ?n ("padding" AS ?padding) {`+numbers("copy", copies)+`?s ex:n ?n }`)
		require.Len(t, rows, counters*copies)
		values := map[string]bool{}
		for _, row := range rows {
			values[row], versions[row] = true, true
		}
		require.Len(t, values, 1)
	}
}
