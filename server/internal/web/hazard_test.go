package web_test

import (
	"encoding/json"
	"net/http"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/naming"
	"oslcd/internal/format/rdfio"
	"oslcd/internal/format/spreadsheet"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

// These tests take the made-up type of docs/examples/hazard.ttl, which no Go code
// knows, through every protocol and page.

const (
	hazards   = "/projects/main/hazards"
	hazNS     = "https://example.org/hazards#"
	hazPrefix = "@prefix haz: <" + hazNS + "> . "

	hazStage  rdf.IRI = hazNS + "stage"
	hazPartOf rdf.IRI = hazNS + "partOf"
)

// hazardShapes returns the example with some texts replaced, given as old and new in turn.
func hazardShapes(t *testing.T, replacements ...string) string {
	t.Helper()
	content, err := os.ReadFile("../../../docs/examples/hazard.ttl")
	require.NoError(t, err)
	text := string(content)
	for pair := range slices.Chunk(replacements, 2) {
		require.Contains(t, text, pair[0])
		text = strings.ReplaceAll(text, pair[0], pair[1])
	}
	return text
}

// startWithHazards has the hazards "fire" and its part "spark", and a requirement "fuse".
func startWithHazards(t *testing.T, replacements ...string) *servertest.Server {
	t.Helper()
	s := servertest.Start(t)
	s.AddShapes("hazard.ttl", hazardShapes(t, replacements...))
	s.Import("main", hazPrefix+`
		ex:fuse a oslc_rm:Requirement ; dcterms:identifier "fuse" ; dcterms:title "Fuse" .
		ex:fire a haz:Hazard ; dcterms:identifier "fire" ; dcterms:title "Fire" ; haz:stage "Analysed" ; haz:risk "high" ; haz:mitigatedBy ex:fuse .
		ex:spark a haz:Hazard ; dcterms:identifier "spark" ; dcterms:title "Spark" ; haz:partOf ex:fire .`)
	return s
}

func replaceHazardShapes(t *testing.T, s *servertest.Server, turtle string) error {
	t.Helper()
	source, err := shapes.ReadSource("hazard.ttl", rdf.NewReader(strings.NewReader(turtle), rdf.Turtle, rdf.ReadOptions{}))
	require.NoError(t, err)
	return s.Service.Bulk(t.Context(), access.Operator, func(w *resource.Writer) error { return w.AddShapes(source) })
}

// withoutWorkflow returns the example as it would be with no workflow.
func withoutWorkflow(t *testing.T) string {
	t.Helper()
	text, _, _ := strings.Cut(hazardShapes(t, "oslcd:workflow haz:workflow ; oslcd:stateProperty haz:stage ;", ""), "haz:workflow a")
	return text
}

func patchHazard(s *servertest.Server, identifier, update string) *servertest.Response {
	return s.Do(http.MethodPatch, "/resources/"+identifier, update, "Content-Type", "application/sparql-update", "Accept", "text/turtle")
}

// localNames returns the local names of the properties of a graph that are in a namespace.
func localNames(g rdf.Graph, namespace string) (names []string) {
	for _, triple := range g {
		if naming.Namespace(triple.Predicate) == namespace {
			names = append(names, naming.LocalName(triple.Predicate))
		}
	}
	return names
}

func identifiersFound(s *servertest.Server, base string, parameters ...string) []string {
	return servertest.Values(s.Read(servertest.With(base, append(parameters, "oslc.select", "dcterms:identifier")...)), vocab.DCIdentifier)
}

func TestAHazardFollowsItsWorkflowInCore(t *testing.T) {
	s := startWithHazards(t)
	url := s.Create("hazards", `<> dcterms:title "Flood" ; oslc_cm:status "Mine" .`)
	g := s.Read(url)
	assert.Equal(t, []string{"Identified"}, servertest.Values(g, hazStage))
	assert.ElementsMatch(t, []string{"stage", "actionAnalyse"}, localNames(g, hazNS))
	assert.ElementsMatch(t, []string{"status", "open"}, localNames(g, vocab.CM), "the one predicate that it uses, and the client's own status")

	put := func(stage string) *servertest.Response {
		return s.Turtle(http.MethodPut, url, hazPrefix+`<> dcterms:title "Flood" ; haz:stage "`+stage+`" .`, "If-Match", "*")
	}
	assert.Contains(t, put("Mitigated").Want(http.StatusConflict).Body, "No action leads from Identified to Mitigated")
	assert.Contains(t, put("Open").Want(http.StatusConflict).Body, "Identified, Analysed, Mitigated")
	put("analysed").Want(http.StatusOK)
	assert.Equal(t, []string{"Analysed"}, stored(s, url, hazStage))

	mitigate := stored(s, url, hazNS+"actionMitigate")[0]
	assert.Contains(t, s.Do(http.MethodPut, mitigate, "").Want(http.StatusConflict).Body, "haz:mitigatedBy")
	s.Do(http.MethodPut, "/resources/fire/actions/reopen", "").Want(http.StatusConflict)
	s.Do(http.MethodPut, "/resources/fire/actions/mitigate", "").Want(http.StatusOK)
	assert.Equal(t, []string{"fire"}, identifiersFound(s, hazards, "oslc.where", `haz:stage="Mitigated"`))
	assert.ElementsMatch(t, []string{"spark", "1"}, identifiersFound(s, hazards+"/queries/open"))

	bases := stored(s, "/projects/main", vocab.OSLCQueryBase)
	assert.Contains(t, bases, s.URL+hazards+"/queries/open")
	assert.NotContains(t, bases, s.URL+hazards+"/queries/mine", "a hazard has no contributors")
	assert.Equal(t, []string{"high", "medium", "low", "Identified", "Analysed", "Mitigated"}, stored(s, hazards+"/shape", vocab.OSLCAllowedValue))
}

func TestAWorkflowWithoutPredicatesStoresOnlyItsState(t *testing.T) {
	s := startWithHazards(t, " ; oslcd:holds oslc_cm:open", "")
	patchHazard(s, "fire", `INSERT DATA { <> oslc_cm:closed true }`).Want(http.StatusOK)
	s.Do(http.MethodPut, "/resources/fire/actions/mitigate", "").Want(http.StatusOK)
	assert.Equal(t, []string{"closed"}, localNames(s.Read("/resources/fire"), vocab.CM))
	assert.Equal(t, []string{"true"}, stored(s, "/resources/fire", vocab.CMClosed), "which is the client's own")
	s.Get(hazards+"/queries/open", "Accept", "text/turtle").Want(http.StatusNotFound)
	assert.Equal(t, []string{"Mitigated"}, visit(t, s, hazards).texts("tbody .badge.closed"))
	assert.Equal(t, []string{"Identified"}, visit(t, s, hazards).texts("tbody .badge.open"))
}

func TestAHazardInTheJSONAPI(t *testing.T) {
	s := startWithHazards(t)
	type hazard struct {
		Stage   string
		Actions map[string]string
	}
	send := func(method, target, body string, status int) (h hazard) {
		response := s.Do(method, target, body, "Content-Type", "application/json", "Accept", "application/json").Want(status)
		require.NoError(t, json.Unmarshal([]byte(response.Body), &h))
		return h
	}
	pathOf := func(identifier string) (path string) {
		require.NoError(t, s.Service.Read(t.Context(), access.Operator, func(r *resource.Reader) error {
			res, err := r.Get(resource.IRIOf(identifier))
			if err == nil {
				path = "/api/hazards/" + res.UUID.String()
			}
			return err
		}))
		return path
	}
	fire := send(http.MethodGet, pathOf("fire")+"?format=detail", "", http.StatusOK)
	assert.Equal(t, hazard{Stage: "Analysed", Actions: map[string]string{"actionMitigate": s.URL + "/resources/fire/actions/mitigate"}}, fire)
	var children []struct{ Name string }
	require.NoError(t, json.Unmarshal([]byte(s.Get(pathOf("fire")+"/children").Want(http.StatusOK).Body), &children))
	assert.Equal(t, []struct{ Name string }{{"Spark"}}, children)
	send(http.MethodPut, pathOf("spark"), `{"stage": "Mitigated"}`, http.StatusConflict)
	assert.Equal(t, "Analysed", send(http.MethodPut, pathOf("spark"), `{"stage": "Analysed"}`, http.StatusOK).Stage)
}

func TestAHazardsPagesShowItsStatesColumnsAndActions(t *testing.T) {
	s := startWithHazards(t)
	list := visit(t, s, hazards)
	assert.Equal(t, []string{"ID", "Title", "Stage", "Risk", "Mitigated by", "Modified"}, list.texts("thead th"))
	assert.Equal(t, []string{"high", "Fuse"}, list.one(`tr:contains("Fire")`).texts("td.detail"))
	assert.Equal(t, []string{"Analysed"}, list.one(`tr:contains("Fire")`).texts(".badge"))
	assert.Equal(t, []string{"Spark"}, list.follow(`.views a:contains("Identified")`).texts("[data-row]"))
	assert.Contains(t, visit(t, s, "/").texts(".legend a"), "Analysed 1")

	assert.NotContains(t, visit(t, s, "/resources/spark/edit").one(editor).fields(), "stage")
	spark := visit(t, s, "/resources/spark").submit(`form:has(button:contains("Analyse"))`, "_action", "analyse")
	assert.Empty(t, spark.property("Stage"), "the badge shows it")
	spark.follow(`a:contains("Mitigate")[href*="_action"]`).submit(editor, "mitigatedBy", "#fuse")
	assert.Equal(t, []string{"Mitigated"}, stored(s, "/resources/spark", hazStage))

	history := visit(t, s, "/resources/spark/history")
	assert.Subset(t, history.texts("del"), []string{"Identified", "Analysed"})
	assert.NotContains(t, history.texts("dt"), "Open", "which follows from the state")
}

func TestHazardsHaveAHierarchyOfTheirOwn(t *testing.T) {
	s := startWithHazards(t)
	fire := visit(t, s, "/resources/fire")
	assert.Contains(t, fire.one("#incoming").text(), "Parts")
	fire.follow(`a:contains("New child")`).submit(editor, "title", "Smoke")
	assert.ElementsMatch(t, []string{"spark", "1"}, identifiersFound(s, stored(s, "/resources/fire", vocab.OwnChildren)[0]))
	assert.Equal(t, []string{"fire"}, identifiersFound(s, hazards, "oslc.where", `oslcd:child{dcterms:title="Smoke"}`))

	partOf := func(target string) string { return `INSERT DATA { <> haz:partOf <` + target + `> }` }
	assert.Contains(t, patchHazard(s, "fire", partOf("/resources/spark")).Want(http.StatusConflict).Body, "own ancestor. Give it another haz:partOf")
	assert.Contains(t, patchHazard(s, "fire", partOf("/resources/fuse")).Want(http.StatusConflict).Body, "no haz:Hazard")
	task := s.Create("tasks", `<> dcterms:title "A task" .`)
	patchHazard(s, "fire", `INSERT DATA { <> oslcd:child <`+task+`> }`).Want(http.StatusConflict)

	patchHazard(s, "fire", `DELETE DATA { <> oslcd:child </resources/1> }`).Want(http.StatusOK)
	patchHazard(s, "spark", `INSERT DATA { <> oslcd:child </resources/1> }`).Want(http.StatusOK)
	assert.Equal(t, []string{s.URL + "/resources/spark"}, stored(s, "/resources/1", hazPartOf))
	s.Do(http.MethodDelete, "/resources/spark", "").Want(http.StatusOK)
	assert.Empty(t, stored(s, "/resources/1", hazPartOf))
}

func TestAHazardsTraceLinkTurnsSuspect(t *testing.T) {
	s := startWithHazards(t)
	flags := func() []int {
		return []int{len(visit(t, s, "/resources/fire").all(".flag")), len(visit(t, s, "/resources/fuse").all(".flag"))}
	}
	edit(t, s, "/resources/fuse", "description", "Faster.")
	s.Do(http.MethodPut, "/resources/fire/actions/mitigate", "").Want(http.StatusOK)
	assert.Equal(t, []int{0, 0}, flags(), "neither the downstream end nor the state counts")

	edit(t, s, "/resources/fire", "cause", "Lightning")
	assert.Equal(t, []int{1, 1}, flags())
	fuse := visit(t, s, "/resources/fuse")
	assert.Equal(t, []string{"Mitigates"}, fuse.texts("#incoming dt"))
	assert.Contains(t, fuse.one(".flag").text(), "The hazard changed after")
	fuse.submit(".flag form")
	assert.Equal(t, []int{0, 0}, flags())
}

func TestAnUpstreamLinkTurnsSuspectWhenItsTargetChanges(t *testing.T) {
	s := startWithHazards(t, "oslcd:Downstream", "oslcd:Upstream")
	edit(t, s, "/resources/fire", "cause", "Lightning")
	assert.Empty(t, visit(t, s, "/resources/fire").all(".flag"))
	edit(t, s, "/resources/fuse", "description", "Faster.")
	assert.Contains(t, visit(t, s, "/resources/fire").one(".flag").text(), "The requirement changed after")
}

func TestASpreadsheetKeepsAHazardsState(t *testing.T) {
	importCSV := func(s *servertest.Server, content string) {
		site, err := baseurl.Parse(s.URL)
		require.NoError(t, err)
		options := spreadsheet.Options{Options: rdfio.Options{BaseURL: site, Type: "hazard"}}
		_, err = spreadsheet.Import(t.Context(), s.Service, access.Operator, []spreadsheet.File{{Name: "hazards.csv", Content: strings.NewReader(content)}}, nil, options)
		require.NoError(t, err)
	}
	s := startWithHazards(t)
	importCSV(s, "ID,Title,Status,Part of\nice,Ice,mitigated,fire\n")
	assert.Equal(t, []string{"Mitigated"}, stored(s, "/resources/ice", hazStage))
	assert.Equal(t, []string{"false"}, stored(s, "/resources/ice", vocab.CMOpen))
	assert.Equal(t, []string{s.URL + "/resources/fire"}, stored(s, "/resources/ice", hazPartOf))

	exported := s.Get(hazards, "Accept", "text/csv").Want(http.StatusOK).Body
	require.Contains(t, exported, "Analysed")
	importCSV(s, strings.Replace(exported, "Analysed", "Mitigated", 1))
	assert.ElementsMatch(t, []string{"fire", "ice"}, identifiersFound(s, hazards, "oslc.where", `haz:stage="Mitigated" and oslc_cm:open=false`))
}

func TestReplacingAWorkflowMapsOrRefusesTheStatesInUse(t *testing.T) {
	s := startWithHazards(t)
	before := s.Get("/resources/spark", "Accept", "text/turtle").Header

	err := replaceHazardShapes(t, s, hazardShapes(t, `"Analysed"`, `"Assessed"`))
	require.ErrorIs(t, err, fault.StatesInUse)
	require.ErrorContains(t, err, "In hazard.ttl:")
	require.ErrorContains(t, err, `"Analysed" (fire)`)
	s.Get("/resources/spark", "Accept", "text/turtle", "If-None-Match", before.Get("ETag")).Want(http.StatusNotModified)

	require.NoError(t, replaceHazardShapes(t, s, hazardShapes(t, `"Analysed"`, `"Assessed" ; oslcd:alias "Analysed"`, "actionAnalyse", "actionAssess")))
	assert.Equal(t, []string{"Assessed"}, stored(s, "/resources/fire", hazStage))
	assert.Empty(t, visit(t, s, "/resources/fire").all(".flag"), "a new name for the state is no change to the hazard")
	// Spark is stored as it was, but offers another action.
	assert.Contains(t, s.Get("/resources/spark", "Accept", "text/turtle", "If-None-Match", before.Get("ETag")).Want(http.StatusOK).Body, "actionAssess")
	s.Get("/resources/spark", "Accept", "text/turtle", "If-Modified-Since", before.Get("Last-Modified")).Want(http.StatusOK)

	moved := hazardShapes(t, `"Analysed"`, `"Assessed"`, "haz:stage", "haz:phase", " ; oslcd:holds oslc_cm:open", "")
	require.NoError(t, replaceHazardShapes(t, s, moved))
	assert.Equal(t, []string{"Assessed"}, stored(s, "/resources/fire", hazNS+"phase"))
	assert.Empty(t, stored(s, "/resources/fire", hazStage))
	assert.Empty(t, stored(s, "/resources/fire", vocab.CMOpen))
}

func TestAddingAWorkflowGivesEachResourceAState(t *testing.T) {
	s := servertest.Start(t)
	s.AddProject("other", catalog.ProjectSettings{})
	s.AddShapes("hazard.ttl", withoutWorkflow(t))
	s.Import("main", hazPrefix+`ex:a a haz:Hazard ; dcterms:identifier "a" ; dcterms:title "A" .`)
	s.Import("other", hazPrefix+`
		ex:b a haz:Hazard ; dcterms:identifier "b" ; dcterms:title "B" ; haz:stage "mitigated" .
		ex:c a haz:Hazard ; dcterms:identifier "c" ; dcterms:title "C" ; haz:stage "Analysed", "Mitigated" .`)
	require.ErrorContains(t, replaceHazardShapes(t, s, hazardShapes(t)), `"Analysed, Mitigated" (c)`)
	assert.Empty(t, stored(s, "/resources/a", hazStage))

	s.Do(http.MethodDelete, "/resources/c", "").Want(http.StatusOK)
	require.NoError(t, replaceHazardShapes(t, s, hazardShapes(t)))
	assert.Equal(t, []string{"Identified"}, stored(s, "/resources/a", hazStage))
	assert.Equal(t, []string{"Mitigated"}, stored(s, "/resources/b", hazStage))
	assert.Equal(t, []string{"a"}, identifiersFound(s, hazards+"/queries/open"))

	require.NoError(t, replaceHazardShapes(t, s, withoutWorkflow(t)))
	assert.Equal(t, []string{"Mitigated"}, stored(s, "/resources/b", hazStage), "the state stays, as an ordinary value")
	assert.Empty(t, stored(s, "/resources/b", vocab.CMOpen))
}

func TestAHierarchyCannotBeAddedOverACycle(t *testing.T) {
	s := startWithHazards(t, "oslcd:parentProperty haz:partOf ;", "")
	patchHazard(s, "fire", `INSERT DATA { <> haz:partOf </resources/spark> }`).Want(http.StatusOK)
	require.ErrorIs(t, replaceHazardShapes(t, s, hazardShapes(t)), fault.HierarchyCycle)
	assert.Empty(t, stored(s, "/resources/fire", vocab.OwnChildren))
}

func TestAProjectsWorkflowLeavesHazardsAlone(t *testing.T) {
	s := startWithHazards(t)
	before := s.Get("/resources/fire", "Accept", "text/turtle").Header.Get("ETag")
	team, err := os.ReadFile("../../../docs/examples/verified.ttl")
	require.NoError(t, err)
	s.Write(func(w *resource.Writer) error {
		_, err := w.SetWorkflow("main", &shapes.Source{Name: "team.ttl", Graph: s.Graph(string(team))})
		return err
	})
	s.Get("/resources/fire", "Accept", "text/turtle", "If-None-Match", before).Want(http.StatusNotModified)
	s.Do(http.MethodPut, "/resources/fire/actions/mitigate", "").Want(http.StatusOK)
}

func TestValidateAgreesWithACreation(t *testing.T) {
	s := startWithHazards(t)
	var schema *shapes.Schema
	require.NoError(t, s.Service.Read(t.Context(), access.Operator, func(r *resource.Reader) error {
		schema = r.Catalog.Schema
		return nil
	}))
	for _, c := range []struct {
		collection, turtle string
		violations         int
	}{
		{"hazards", `dcterms:title "A"`, 0},
		{"hazards", `dcterms:title "A" ; haz:risk "HIGH", "high" ; dcterms:created "soon" ; ex:other 1`, 0},
		{"hazards", `haz:cause "Ice"`, 1},
		{"hazards", `dcterms:title "A" ; haz:stage "Open" ; haz:mitigatedBy "no link"`, 2},
		{"hazards", `dcterms:title "A", "B" ; haz:risk "high", "low"`, 2},
		{"tasks", `dcterms:title "A" ; dcterms:contributor "Made Up"`, 0},
	} {
		d := rdf.Description{Subject: rdf.IRI(servertest.Example + "new").Term(), Graph: s.Graph(hazPrefix + "ex:new " + c.turtle + " .")}
		violations := schema.ByCollection(c.collection).Validate(d)
		require.Len(t, violations, c.violations, c.turtle)
		err := s.Service.Write(t.Context(), access.Operator, func(w *resource.Writer) error {
			_, err := w.Create(catalog.Collection{Project: w.Catalog.Project("main"), Shape: schema.ByCollection(c.collection)}, d)
			return err
		})
		if c.violations == 0 {
			require.NoError(t, err, c.turtle)
		} else {
			require.Error(t, err, c.turtle)
			assert.True(t, slices.ContainsFunc(violations, func(v shapes.Violation) bool { return v.Err.Error() == err.Error() }), err)
		}
	}
}
