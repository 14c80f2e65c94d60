package server_test

import (
	"net/http"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/terms"
	"oslcd/internal/shapes"
	"oslcd/internal/testutil/testenv"
	"oslcd/rdf"
	"oslcd/server/internal/dialect"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

// A writePath is one way to change a writeFixture.
type writePath struct {
	name             string
	changes, deletes string    // which of the fixture's resources, if any
	asked            []rdf.IRI // the properties that change, beside the words that the client edits
	write            func(*writeFixture)
}

const (
	cm1XML      = "application/x-oslc-cm-change-request+xml"
	cm1JSON     = "application/x-oslc-cm-change-request+json"
	added       = servertest.Example + "added"
	includes    = vocab.Own + "includesApplication"
	overwrite   = `PUT /resources/{change} <> dcterms:title "Sent" .`
	trackedPath = "/resources/{change}/links/oslc_cm:tracksRequirement"
)

var workflowProperties = func() []rdf.IRI {
	properties := []rdf.IRI{vocab.CMStatus, vocab.CMState, vocab.CMCloseDate}
	for _, predicate := range shapes.PredicateProperties {
		properties = append(properties, predicate.Property)
	}
	return properties
}()

// sending is the path of one request, which changes some properties of a resource.
func sending(in format, r request, changes string, asked ...rdf.IRI) writePath {
	return writePath{name: string(r) + " in " + string(in), changes: changes, asked: asked, write: func(s *writeFixture) { s.must(in, r) }}
}

func (p writePath) deleting(name string) writePath {
	p.deletes = name
	return p
}

// after puts requests in Turtle before the path's own.
func (p writePath) after(first ...request) writePath {
	write := p.write
	p.write = func(s *writeFixture) {
		for _, r := range first {
			s.must(turtle, r)
		}
		write(s)
	}
	return p
}

// editing is the path of a client that reads a target, edits words, and sends it back with a method.
func editing(changes, method, target, mediaType string, headers ...string) writePath {
	return writePath{name: method + " of an edited " + target + " in " + mediaType, changes: changes, write: func(s *writeFixture) {
		headers := append([]string{"Accept", mediaType, "Content-Type", mediaType}, headers...)
		shown := s.Get(s.fill(target), headers...).Want(http.StatusOK).Body
		s.Do(method, s.fill(target), s.edit(shown), append(headers, "If-Match", "*")...).Want(http.StatusOK)
	}}
}

// editingForm is editing through the page that has a resource's form.
func editingForm(changes string) writePath {
	return writePath{name: "the form of the " + changes, changes: changes, write: func(s *writeFixture) {
		target := s.fill("/resources/{" + changes + "}/edit")
		fields := s.Get(target, "Accept", "text/html").Want(http.StatusOK).FormFields("form.editor")
		s.Do(http.MethodPost, target, s.edit(fields.Encode()), "Accept", "text/html", "Content-Type", exchange.FormType).Want(http.StatusSeeOther)
	}}
}

// editingSheet is editing through a CSV export and the import page.
func editingSheet(changes, collection string) writePath {
	return writePath{name: "the spreadsheet of the " + changes, changes: changes, write: func(s *writeFixture) {
		exported := s.Get(s.fill("/resources/{"+changes+"}"), "Accept", "text/csv").Want(http.StatusOK).Body
		upload := func(parts string) string {
			return s.Do(http.MethodPost, "/projects/main/"+collection+"/import", parts, "Content-Type", "multipart/form-data; boundary=part").Want(http.StatusOK).Body
		}
		carried := regexp.MustCompile(`name="carried" value="([^"]*)"`).FindStringSubmatch(upload(string(sheetOf(s.edit(exported)))))
		require.NotNil(s.T, carried)
		var confirmation string
		for name, value := range map[string]string{"name": "a.csv", "carried": carried[1], "step": "import"} {
			confirmation += "--part\r\nContent-Disposition: form-data; name=\"" + name + "\"\r\n\r\n" + value + "\r\n"
		}
		require.Contains(s.T, upload(confirmation+"--part--"), "Imported 1 row")
	}}
}

// mergeThroughPages changes the change in a stream, and merges that into main.
func mergeThroughPages(s *writeFixture) {
	post := func(path, form string) string {
		return s.send(s.Server, html, request("POST "+path+" "+form)).Want(http.StatusSeeOther).Header.Get("Location")
	}
	stream := post(post("/configurations/main-main/new", "name=page-baseline")+"/new", "name=page-stream")
	post(stream+"/edit", "title=Edited&tag=*")
	post("/components/main/new", "name=page-global&contribution="+stream)
	s.must(turtle, request("PATCH /resources/{change}?oslc_config.context={url}"+stream+" INSERT DATA { <{url}/resources/{change}> <"+added+"> 1 }"))
	s.must(html, request("POST /components/main/merge tag=*&from="+stream))
	post(stream+"/archive", "archived=true")
}

// setWorkflow does what "oslcd project workflow" does. nil is --reset.
func (s *writeFixture) setWorkflow(source *shapes.Source) {
	require.NoError(s.T, s.Service.Bulk(s.T.Context(), access.Operator, func(w *resource.Writer) error {
		_, err := w.SetWorkflow(catalog.DefaultProject, source)
		return err
	}))
}

var (
	core2 = []string{dialect.CoreVersionHeader, "2.0"}
	// writePaths must have every route and every command that can change a resource.
	writePaths = slices.Concat(editingPaths, listPaths, requestPaths, triagePaths, commandPaths)
)

var editingPaths = []writePath{
	editing("change", http.MethodPut, "/resources/{change}", "text/turtle"),
	editing("change", http.MethodPut, "/resources/{change}", "application/ld+json"),
	editing("change", http.MethodPut, "/resources/{change}", "application/rdf+xml", core2...),
	editing("change", http.MethodPut, "/resources/{change}", "application/json", core2...),
	editing("collection", http.MethodPut, "/resources/{collection}", "application/json", core2...),
	editing("change", http.MethodPut, "/resources/{change}?oslc.properties=dcterms:title,dcterms:subject", "application/json", core2...),
	editing("change", http.MethodPatch, "/resources/{change}?oslc.properties=dcterms:description", "application/json", core2...),
	editing("change", http.MethodPut, "/resources/{change}", cm1XML),
	editing("change", http.MethodPut, "/resources/{change}", cm1JSON),
	editing("change", http.MethodPut, "/resources/{change}?oslc_cm.properties=dc:title,dc:subject", cm1JSON),
	editing("requirement", http.MethodPut, "/resources/{requirement}", string(rm1)),
	editing("collection", http.MethodPut, "/resources/{collection}", "application/x-oslc-rm-requirement-collection-1.0+xml"),
	editing("release", http.MethodPut, "/api/releases/{release.uuid}", "application/json"),
	editing("change", http.MethodPut, "/api/defects/{change.uuid}", "application/json"),
	editing("change", http.MethodPut, "/resources/{change}/links/"+"%3Chttps:%2F%2Fexample.org%2Fns%23labelled%3E", "application/json", core2...),
	{name: "the pages of baselines, streams and merges", changes: "change", asked: []rdf.IRI{added}, write: mergeThroughPages},
	editingForm("change"), editingForm("collection"), editingForm("release"),
	editingReqIF,
	editingSheet("change", "defects"), editingSheet("collection", "requirementCollections"),
}

var requestPaths = []writePath{
	recordingTests,
	editingByTool("change"), editingByTool("collection"), editingByTool("release"),
	sending(generic, `POST /mcp update {"id":"{change}","version":"{change.tag}","add":{"tracksRequirement":"https://example.org/other"}}`, "change", vocab.CMTracksRequirement),
	sending(generic, `POST /mcp act {"id":"{change}","version":"{change.tag}","action":"resolve"}`, "change", workflowProperties...),
	sending(generic, `POST /mcp comment {"id":"{change}","text":"Sent"}`, ""),
	sending(turtle, `PATCH /resources/{change} INSERT DATA { <{url}/resources/{change}> <`+added+`> 1 }`, "change", added),
	sending(turtle, `PATCH /resources/{change} INSERT { ?s <`+added+`> 1 } WHERE { ?s dcterms:identifier [] }`, "change", added),
	sending(generic, `POST /sparql INSERT DATA { <{url}/resources/{change}> <`+added+`> 1 }`, "change", added),
	sending(generic, `POST /sparql update=DELETE{?s+?p+?o}INSERT{?s+?p+?o}WHERE{GRAPH</resources/{change}>{?s+?p+?o}}`, ""),
	sending(generic, `POST /sparql update=DELETE+WHERE{</resources/{parent}>?p+?o}`, "change", vocab.CMParent).deleting("parent"),
	sending(html, `POST /sparql update=INSERT+DATA{</resources/{change}><`+added+`>1}`, "change", added),
	{name: "merge patch", changes: "change", asked: []rdf.IRI{added}, write: func(s *writeFixture) {
		inline := `{"` + servertest.Example + `inline": {"` + servertest.Example + `count": {"rdf:value": "007", "rdf:datatype": "` + string(vocab.XSDInt) + `"}}, "` + added + `": 1}`
		s.Do(http.MethodPatch, s.fill("/resources/{change}"), inline, "Content-Type", "application/merge-patch+json").Want(http.StatusOK)
	}},
	sending(cm1JSON, `PATCH /resources/{change} {"oslc_cm:severity": "Major"}`, "change", vocab.CMSeverity),
	sending(turtle, `PUT /resources/{change}?oslc.properties=oslc_cm:severity <> oslc_cm:severity oslc_cm:Major .`, "change", vocab.CMSeverity),

	sending(turtle, "PUT /resources/{change}/actions/resolve", "change", workflowProperties...),
	sending(turtle, `PATCH /resources/{change}/actions/start INSERT DATA { <{url}/resources/{change}> <`+added+`> 1 }`, "change", append(workflowProperties, added)...),
	sending(cm1JSON, `PUT /resources/{change}/actions/start?oslc_cm.properties=dc:type {"dc:type": "defect"}`, "change", workflowProperties...),
	sending(cm1JSON, `PATCH /resources/{change}/actions/start {}`, "change", workflowProperties...),
	sending(html, "POST /resources/{change}/edit _action=resolve", "change", workflowProperties...),
	sending(html, "POST /resources/{change}/confirm tag={change.tag}&other=/resources/{requirement}", ""),
	sending(html, "POST /resources/{requirement}/traceability all=true&version=999999", ""),
	sending(html, "POST /projects/main/traceability all=true&version=999999", ""),
	sending(html, "POST /resources/{requirement}/derive title=Sent", ""),

	sending(turtle, "POST "+trackedPath+" <> rdfs:member ex:other .", "change", vocab.CMTracksRequirement),
	sending(turtle, "PUT "+trackedPath+" <> rdfs:member ex:other .", "change", vocab.CMTracksRequirement),
	sending(turtle, "DELETE "+trackedPath+"?uri=https://example.org/ns%23tracked", "change", vocab.CMTracksRequirement),
	sending(generic, "POST "+trackedPath+` {"rdf:resource":"https://example.org/other"}`, "change", vocab.CMTracksRequirement),
	sending(generic, "PUT "+trackedPath+` [{"rdf:resource":"https://example.org/other"}]`, "change", vocab.CMTracksRequirement),
	sending(turtle, "DELETE /resources/{parent}/links/oslcd:child?uri={url}/resources/{change}", "change", vocab.CMParent),

	sending(html, "POST /resources/{collection}/document _edit=add&_key=sent&_as=heading&title=Sent", ""),
	sending(html, "POST /resources/{collection}/document _edit=save&_target=/resources/{change}", ""),
	sending(html, "POST /projects/main/requirementCollections/document title=Sent", ""),
	{name: "an outline with the same members", write: func(s *writeFixture) {
		path := s.fill("/resources/{collection}/outline")
		shown := s.Get(path, "Accept", "application/n-triples").Want(http.StatusOK).Body
		nested := strings.Replace(shown, "<"+string(terms.OwnPlaces)+">", "<"+string(terms.OwnPlaces)+`> ( _:h ) . _:h a oslcd:Heading ; dcterms:title "Sent" ; oslcd:places`, 1)
		s.Turtle(http.MethodPut, path, nested, "If-Match", "*").Want(http.StatusOK)
		api := s.fill("/api/requirementCollections/{collection.uuid}/outline")
		s.must(generic, request("PUT "+api+" "+s.Get(api).Want(http.StatusOK).Body))
		note := s.send(s.Server, generic, request("POST "+api+` {"kind":"note","name":"Sent"}`)).Want(http.StatusCreated).Header.Get("Location")
		s.must(generic, request("POST "+note+` {"firstIn":""}`))
		s.must(generic, request("DELETE "+note))
	}},

	sending(turtle, `POST /resources/{change}/comments <> dcterms:description "Sent" .`, ""),
	sending(html, "POST /resources/{change}/comment comment=Sent", ""),
	sending(generic, `POST /api/changes/{change.uuid}/comments {"text":"Sent"}`, ""),
	sending(turtle, `PUT /resources/{change}/comments/1 <> dcterms:description "Edited" .`, "").after(`POST /resources/{change}/comments <> dcterms:description "Sent" .`),
	sending(html, "POST /resources/{change}/comments/1/edit tag=*&comment=Edited", "").after(`POST /resources/{change}/comments <> dcterms:description "Sent" .`),
	sending(generic, `PUT /api/changes/{change.uuid}/comments/1 {"text":"Edited"}`, "").after(`POST /resources/{change}/comments <> dcterms:description "Sent" .`),
	sending(turtle, "DELETE /resources/{change}/comments/1", "").after(`POST /resources/{change}/comments <> dcterms:description "Sent" .`),
	sending(html, "POST /resources/{change}/comments/1/delete", "").after(`POST /resources/{change}/comments <> dcterms:description "Sent" .`),

	{name: "reviews", changes: "requirement", asked: append(shapes.ApprovalProperties[:], terms.OwnReviewState), write: (*writeFixture).review},

	{name: "watches and the inbox", write: func(s *writeFixture) {
		user := s.AddUser("walt", access.CanWrite)
		for r, in := range map[request]format{
			"POST /resources/{change}/watch watching=true": html, `PUT /resources/{change}/watch {"watching":false}`: generic,
			"DELETE /resources/{change}/watch": generic, "POST /inbox readUpTo=1": html,
			"POST /inbox/settings address=a@example.org": html, `PUT /inbox/settings {"enabled":false}`: generic,
		} {
			response := s.send(user.Server, in, r)
			require.Less(s.T, response.Status, http.StatusBadRequest, response.Body)
		}
		require.NoError(s.T, s.Accounts().RemoveUser(s.T.Context(), access.Operator, user.Name)) // the other paths do not sign in
	}},

	{name: "attachments", write: func(s *writeFixture) {
		add := func() request {
			return request(s.send(s.Server, generic, "POST /resources/{change}/attachments Sent").Want(http.StatusCreated).Header.Get("Location"))
		}
		file := add()
		s.must(generic, "PUT "+file+" Replaced")
		s.must(turtle, "PUT "+file+`/descriptor <> dcterms:title "Sent" .`)
		s.must(html, "POST "+file+"/rename name=Renamed")
		s.must(html, "POST "+file+"/delete")
		s.must(generic, "DELETE "+add())
	}},

	sending(turtle, "DELETE /resources/{parent}", "change", vocab.CMParent).deleting("parent"),
	sending(generic, "DELETE /resources/{release}", "change", vocab.OwnRelease).deleting("release"),
	sending(html, "POST /resources/{requirement}/delete tag={requirement.tag}", "").deleting("requirement"),
	sending(generic, "DELETE /api/applications/{application.uuid}", "release", includes).deleting("application"),
	sending(generic, `DELETE /api/applications ["{application.uuid}"]`, "release", includes).deleting("application"),

	sending(turtle, "POST /resources/{change}/restore", "change").after("DELETE /resources/{change}"),
	sending(html, "POST /resources/{change}/restore", "change").after("DELETE /resources/{change}"),
	sending(generic, "POST /api/changes/{change.uuid}/restore", "change").after("DELETE /resources/{change}"),
	sending(turtle, "POST /resources/{change}/revert?version={change.version}", "change").after(overwrite),
	sending(html, "POST /resources/{change}/revert tag=*&version={change.version}", "change").after(overwrite),
	sending(generic, "POST /api/changes/{change.uuid}/revert?version={change.version}", "change").after(overwrite),

	{name: "components and configurations", write: func(s *writeFixture) {
		add := func(r request) request {
			return request(s.send(s.Server, turtle, r).Want(http.StatusCreated).Header.Get("Location"))
		}
		s.must(turtle, "PUT "+add(`POST /components <> dcterms:title "Made" .`)+` <> dcterms:title "Renamed" .`)
		add("POST /configurations <> <http://open-services.net/ns/config#baselineOfStream> </configurations/main-main> .")
		baseline := add("POST " + add("POST /components/main/configurations") + "/baselines")
		s.must(turtle, "PUT "+add("POST "+baseline+"/streams")+` <> dcterms:subject "Sent" .`)
		s.must(turtle, `POST /rm/cm/stream/main-main/baselines <> dcterms:title "By a task" .`)
		s.must(turtle, "POST /rm/cm/baseline/"+request(path.Base(string(baseline)))+`/streams <> dcterms:title "By a task" .`)
		s.must(turtle, "DELETE "+baseline)
		s.must(html, "POST /config/create source=/configurations/main-main&name=Sent")
	}},

	sending(generic, `PUT /api/defects [{"id":"{change.uuid}","severity":"Major"}]`, "change", vocab.CMSeverity),
	sending(generic, `POST /api/releases/{release.uuid}/applications ["{unused.uuid}"]`, "release", includes),
	sending(generic, `DELETE /api/releases/{release.uuid}/applications ["{application.uuid}"]`, "release", includes),
	sending(generic, "POST /api/releases/{release.uuid}/applications/{unused.uuid}", "release", includes),
	sending(generic, "DELETE /api/releases/{release.uuid}/applications/{application.uuid}", "release", includes),
}

// commandPaths call what the commands call.
var commandPaths = []writePath{
	{name: "import of an edited export", changes: "change", write: func(s *writeFixture) {
		exported := s.Get(s.fill("/resources/{change}"), "Accept", "application/n-quads").Want(http.StatusOK).Body
		s.ImportQuads(catalog.DefaultProject, rdf.NewReader(strings.NewReader(s.edit(exported)), rdf.NQuads, rdf.ReadOptions{}))
	}},
	{name: "import of one triple", changes: "change", asked: []rdf.IRI{added}, write: func(s *writeFixture) {
		s.Import(catalog.DefaultProject, s.fill("</resources/{change}> ex:added 1 ."))
	}},
	{name: "project workflow --reset", write: func(s *writeFixture) { s.setWorkflow(nil) }},
	{name: "project add", write: func(s *writeFixture) { s.AddProject("other", catalog.ProjectSettings{}) }},
	{name: "shapes add", write: func(s *writeFixture) {
		s.AddShapes("hazard.ttl", `ex:hazard a oslc:ResourceShape ; oslc:describes ex:Hazard ; dcterms:title "Hazard" ;
			oslc:property [ oslc:propertyDefinition dcterms:title ; oslc:name "title" ; oslc:occurs oslc:Exactly-one ] .`)
	}},
	{name: "compact", write: func(s *writeFixture) { require.NoError(s.T, s.Service.Store().Compact(s.T.Context())) }},
	// This comes last, since the others need the built-in workflow.
	{name: "project workflow", changes: "change", deletes: "parent", asked: append(workflowProperties, vocab.CMParent), write: func(s *writeFixture) {
		s.must(turtle, "DELETE /resources/{parent}") // which would change too
		turtle, err := os.ReadFile(filepath.Join(testenv.Root(), "docs", "examples", "verified.ttl"))
		require.NoError(s.T, err)
		source, err := shapes.ReadSource("verified.ttl", rdf.NewReader(strings.NewReader(string(turtle)), rdf.Turtle, rdf.ReadOptions{}))
		require.NoError(s.T, err)
		s.setWorkflow(&source)
		require.Equal(s.T, "Triage", s.get(resource.IRIOf(s.Names["change"])).Value(vocab.CMStatus).Value())
	}},
}
