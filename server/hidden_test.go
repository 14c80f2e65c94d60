package server_test

import (
	"fmt"
	"net/http"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/comments"
	"oslcd/internal/app/resource"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

// hiddenWord is in the title of the project vault, and in every text there.
const hiddenWord = "Zebra"

// userNameWord is in the name of a user, which members may read and anonymous clients may not.
const userNameWord = "Okapi"

const aPeriod = `oslcd:environment </resources/{environment}>;
	oslcd:startDate "2030-01-01T00:00:00Z"^^xsd:dateTime; oslcd:endDate "2030-01-02T00:00:00Z"^^xsd:dateTime`

// addHiddenProject adds the hidden project, vault, with links from it to rd and from rd to it.
func (s *Fixture) addHiddenProject() {
	s.AddProject("vault", catalog.ProjectSettings{Title: hiddenWord, Description: hiddenWord})
	s.Import("vault", `ex:kept dcterms:title "Zebra kept" .`)
	s.Write(func(w *resource.Writer) error {
		for _, r := range [][4]string{
			{"rd", "environments", "environment", `dcterms:title "Quokka environment"`},
			{"vault", "environmentReservations", "reservation", `dcterms:title "Zebra reservation"; ` + aPeriod},
			{"vault", "users", "person", `foaf:name "Zebra person"`},
			{"vault", "releases", "secretRelease", `dcterms:title "Zebra release"; oslcd:includesApplication </resources/{application}>`},
			{"vault", "applications", "secretApplication", `dcterms:title "Zebra application"`},
			{"vault", "requirements", "first", `dcterms:title "Zebra A"; ex:inner [ ex:q "Zebra" ]`},
			{"vault", "requirements", "second", `dcterms:title "Zebra B"`},
			{"vault", "testCases", "secretCase", `dcterms:title "Zebra case"`},
			{"rd", "testPlans", "testPlan", `dcterms:title "Quokka plan"; oslc_qm:usesTestCase </resources/{testCase}>, </resources/{secretCase}>`},
			{"vault", "changes", "parent", `dcterms:title "Zebra parent"`},
			{"vault", "changes", "child", `dcterms:title "Zebra change"; oslc_cm:parent </resources/{change}>; dcterms:subject "Zebra";
				oslcd:release </resources/{release}>; oslcd:application </resources/{application}>; oslc_cm:implementsRequirement </resources/{requirement}>`},
			{"rd", "changes", "linking", `dcterms:title "Quokka linking"; oslc_cm:parent </resources/{parent}>; dcterms:contributor </resources/{person}>;
				oslcd:release </resources/{secretRelease}>; oslc_cm:implementsRequirement </resources/{first}>; oslc_cm:relatedChangeRequest ex:kept`},
			{"rd", "changes", "other", `dcterms:title "Quokka other"; oslcd:release </resources/{release}>; oslc_cm:implementsRequirement </resources/{second}>`},
			{"rd", "releases", "including", `dcterms:title "Quokka including"; oslcd:includesApplication </resources/{secretApplication}>`},
		} {
			s.create(w, r[0], r[1], r[2], r[3])
		}
		s.createOutlined(w, "borrowing", "first")
		s.createView(w, "vault", "secretView", "Zebra view")
		s.createReviewed(w, "sharing", ", </resources/{first}>")
		_, err := comments.Add(w, resource.IRIOf(s.Names["child"]), comments.WithText(rdf.String("Zebra comment")))
		return err
	})
	s.Names["unborn"] = "unborn"
	s.Attach(resource.IRIOf(s.Names["child"]), "file", "Zebra.png", "Zebra content")
	s.Write(func(w *resource.Writer) error {
		s.create(w, "rd", "changes", "showing", `dcterms:title "Quokka showing"; dcterms:description "<img src='/resources/{child}/attachments/file'/>"^^rdf:XMLLiteral`)
		return nil
	})
}

// writeAs has a user, whose person anonymous clients may not read, write in rd.
func (s *Fixture) writeAs(u *servertest.User) {
	u.Turtle(http.MethodPut, u.Person, `<> foaf:name "`+userNameWord+` user" .`, "If-Match", "*").Want(http.StatusOK)
	s.send(u.Server, turtle, `POST /resources/{linking}/comments <> dcterms:description "Seen" .`).Want(http.StatusCreated)
	s.send(u.Server, turtle, `PATCH /resources/{linking} INSERT DATA {
		<{url}/resources/{linking}> <http://open-services.net/ns/cm#tracksRequirement> <{url}/resources/{second}> }`).Want(http.StatusOK)
}

// changeHiddenProject changes everything in the vault that a match, an order, a count or a score could reveal.
func (s *Fixture) changeHiddenProject() {
	s.Import("vault", s.fill(`ex:kept dcterms:description "Zebra more" .
		ex:unborn a oslc_cm:ChangeRequest; dcterms:identifier "unborn"; dcterms:title "Zebra unborn change"; ex:onlyHere "Zebra";
			oslc_cm:parent </resources/{change}>; oslcd:release </resources/{release}>; oslc_cm:implementsRequirement </resources/{requirement}> .`))
	s.Write(func(w *resource.Writer) error {
		for name, turtle := range map[string]string{
			"person": `foaf:name "A Zebra"`, "secretRelease": `dcterms:title "A Zebra"`, "secretApplication": `dcterms:title "A Zebra"`,
			"first": `dcterms:title "Zebra C"`, "parent": `dcterms:title "A Zebra"; oslc_cm:status "Closed"`,
		} {
			_, err := w.Update(resource.IRIOf(s.Names[name]), resource.Update{Body: s.body(turtle)})
			require.NoError(s.T, err)
		}
		for _, class := range []rdf.IRI{vocab.CMChangeRequestClass, vocab.RMRequirementClass} {
			attribute := shapes.Attribute{Class: class, Definition: "https://example.org/ns#onlyHere", Title: hiddenWord, Choices: []string{hiddenWord}}
			_, err := w.AddAttributes(w.Catalog.Project("vault"), attribute)
			require.NoError(s.T, err)
		}
		s.create(w, "vault", "testResults", "more", `dcterms:title "Zebra result"; oslc_qm:status "passed"; oslc_qm:reportsOnTestCase </resources/{testCase}>`)
		for i := range 30 {
			s.create(w, "vault", "changes", "more", fmt.Sprintf(`dcterms:title "Zebra change %d"; oslcd:release </resources/{release}>;
				oslc_cm:implementsRequirement </resources/{requirement}>`, i))
		}
		return w.Delete(resource.IRIOf(s.Names["child"]), resource.Precondition{})
	})
}

type probe struct {
	Request request
	In      []format
}

func newProbe(r request, in ...format) probe { return probe{Request: r, In: in} }

// probes each show something of the vault to one who may read it.
var probes = []probe{
	// Hidden things by their names.
	newProbe("GET /projects/vault", turtle, html),
	newProbe("GET /projects/vault/changes", turtle, html, generic, atom, csv),
	newProbe("GET /resources/{first}", turtle, html, rm1, compact),
	newProbe("GET /resources/{child}", turtle, html, generic, compact),
	newProbe("GET /resources/{unborn}", turtle, html, generic, compact),
	newProbe("GET /resources/{first}/history", turtle, html),
	newProbe("GET /resources/{first}/history/{first.version}", turtle, html),
	newProbe("GET /resources/{child}/history", turtle, html),
	newProbe("GET /api/changes/{child.uuid}/history", generic),
	newProbe("GET /api/changes/{child.uuid}/history/{child.version}", generic),
	newProbe("GET /deleted", turtle, html),
	newProbe("GET /deleted?project=vault", turtle, html),
	newProbe("GET /api/deleted", generic),
	newProbe("GET /resources/{first}/hover", html),
	newProbe("GET /resources/{child}/comments/1", turtle),
	newProbe("GET /resources/{child}/comments/1/history", turtle),
	newProbe("GET /resources/{child}/comments/1/history", html),
	newProbe("GET /api/changes/{child.uuid}/comments", generic),
	newProbe("GET /api/changes/{child.uuid}/comments/1", generic),
	newProbe("GET /resources/{child}/attachments", turtle, html),
	newProbe("GET /resources/{child}/attachments/file", generic),
	newProbe("GET /resources/{child}/attachments/file?version=999999", generic),
	newProbe("GET /resources/{child}/attachments/file/descriptor", turtle),
	newProbe("GET /api/changes/{child.uuid}/attachments", generic),
	newProbe("GET /resources/{showing}", html),
	newProbe("GET /resources/{testPlan}", html),
	newProbe("GET /resources/{testPlan}/run?case={secretCase}", html),
	newProbe("GET /describe?uri={url}/resources/{first}", turtle),
	newProbe("GET /describe?uri={url}/resources/{child}/comments/1", turtle),
	newProbe("GET /describe?uri=https://example.org/ns%23kept", turtle, html),
	newProbe("GET /api/changes/{child.uuid}", generic),
	newProbe("GET /search?q={unborn}", html),
	newProbe("GET /catalog", turtle),
	newProbe("GET /catalog/cm", "*/*"),

	// Nested terms, selections, sorts.
	newProbe(`GET /projects/rd/changes?oslc.where=oslc_cm:implementsRequirement{dcterms:title="Zebra%20A"}`, turtle, html, csv),
	newProbe(`GET /projects/rd/changes?oslc.where=*{foaf:name="Zebra%20person"}`, turtle),
	newProbe(`GET /projects/rd/changes?oslc.where=oslc_cm:parent{oslc_cm:status!="Open"}`, turtle),
	newProbe(`GET /projects/rd/changes?oslc.where=oslc_cm:relatedChangeRequest{dcterms:description="Zebra%20more"}`, turtle),
	newProbe(`GET /projects/rd/changes?oslc_cm.query=oslc_cm:implementsRequirement{dc:title="Zebra%20A"}`, generic),
	newProbe("GET /projects/rd/changes?oslc.select=*{*{*}}", turtle, "application/ld+json"),
	newProbe("GET /projects/rd/changes?oslc.select=oslcd:release{dcterms:title}", turtle, csv),
	newProbe("GET /projects/rd/changes?oslc_cm.properties=oslc_cm:implementsRequirement{*}", generic, atom, "application/xml"),
	newProbe("GET /resources/{linking}?oslc.properties=*{*}", turtle),
	newProbe("GET /resources/{change}?oslc.prefix=ex=<https://example.org/ns%23>&oslc.properties=ex:onlyHere", turtle),
	newProbe("GET /projects/rd/changes?oslc_cm.query=onlyHere=1", generic),
	newProbe("GET /resources/{linking}?oslc_cm.properties=dc:contributor{*}", generic),
	newProbe("GET /projects/rd/changes?oslc.orderBy=oslc_cm:implementsRequirement{%2Bdcterms:title}&oslc.select=dcterms:title", turtle, csv),
	newProbe("GET /projects/rd/changes?oslc.orderBy=oslc_cm:implementsRequirement{-dcterms:title}&oslc.pageSize=1", turtle),

	// Searches, counts and links that come in.
	newProbe("GET /search?q=change", html, csv),
	newProbe("GET /search?q=zebra", html),
	newProbe("GET /projects/rd/changes/select?project=*&q=change", html),
	newProbe("GET /", html),
	newProbe("GET /incoming?uri={url}/resources/{requirement}", turtle),
	newProbe("POST /discover-links objectResources={url}/resources/{requirement}", turtle),
	newProbe("GET /oslc/projectareas", "text/xml"),
	newProbe("GET /oslc/contexts/rd/workitems", "text/xml"),
	newProbe("GET /oslc/workitems/{change}/rtc_cm:com.ibm.team.workitem.linktype.parentworkitem.children", "text/xml"),
	newProbe("GET /rm/cm/provider", turtle),
	newProbe("GET /rm/cm/component/vault/configurations", turtle),
	newProbe("GET /resources/{requirement}", html),
	newProbe("GET /resources/{requirement}/hover?size=large", html),
	newProbe("GET /resources/{change}", html),
	newProbe("GET /resources/{change}/links/oslcd:child", turtle, generic),
	newProbe("GET /resources/{release}", html),
	newProbe("GET /resources/{release}/traceability", html, generic, csv),
	newProbe("GET /projects/rd/traceability", html, generic, csv),
	newProbe("GET /projects/rd/traceability?view=tree", html, generic, csv),
	newProbe("GET /projects/rd/traceability?view=matrix&columns=changes", html, csv),
	newProbe("GET /projects/rd/traceability?view=suspect", html, generic, csv),
	newProbe("GET /resources/{linking}/traceability?view=graph", html),
	newProbe("GET /resources/{borrowing}/traceability", html, generic),
	newProbe("GET /projects/rd/changes?oslc.where=oslcd:hasSuspectLink=true", turtle),

	// Links that go out.
	newProbe("GET /resources/{borrowing}/outline", turtle, csv),
	newProbe("GET /resources/{sharing}/reviews/{sharing.review}", html),
	newProbe("GET /resources/{first}/changes?since={first.version}", html),
	newProbe("GET /resources/{borrowing}/document", html),
	newProbe("GET /resources/{borrowing}/document/export", html),
	newProbe("GET /resources/{borrowing}/document/items?key={borrowing.place}", generic),
	newProbe("GET /api/requirementCollections/{borrowing.uuid}/outline", generic),
	newProbe("GET /resources/{linking}", html, csv),
	newProbe("GET /resources/{linking}/hover?size=large", html),
	newProbe("GET /resources/{linking}/edit", html),
	newProbe("GET /resources/{linking}/history", html),
	newProbe("GET /projects/rd/changes?_layout=board&_columns=parent&_columns=contributor", html),
	newProbe("GET /projects/rd/changes?_group=parent&menu=subject", html),
	newProbe("GET /projects/rd/changes?_group=contributor&oslc.where=oslc_cm:parent%3D%22{parent}%22", html),
	newProbe("GET /projects/rd/changes/change?_id={linking}&_field=contributor", html),
	newProbe("GET /projects/rd/changes/change?_id={child}&_do=act", html),
	newProbe("GET /projects/rd/changes/change?_all=true&_do=move", html),
	newProbe("POST /projects/rd/changes/change _id={child}&_id={parent}&_action=verify", html),
	newProbe("GET /projects/rd/changes/new", html),
	newProbe("GET /projects/rd/changes", csv),

	// OSLC Configuration Management.
	newProbe("GET /config/provider", turtle),
	newProbe("GET /config/select", html),
	newProbe("GET /config/create", html),
	newProbe("GET /components?oslc.select=*", turtle),
	newProbe("GET /components/vault", turtle, compact),
	newProbe("GET /configurations?oslc.select=*{*}", turtle),
	newProbe("GET /configurations/main-vault/hover", html),
	newProbe("GET /configurations/main-vault/selections", turtle),
	newProbe("GET /resources/{first}/versions/{first.version}", turtle, compact),
	newProbe("GET /resources/{child}/versions/{child.version}/hover", html),
	newProbe("GET /trs/configurations", turtle),
	newProbe("GET /trs/configurations/base", turtle),

	// The pages of baselines and streams.
	newProbe("GET /components/vault", html),
	newProbe("GET /configurations/main-vault/edit", html),
	newProbe("GET /components/rd/new", html),
	newProbe("GET /components/rd/compare?from=/configurations/main-rd&to=/configurations/main-vault", html, csv),
	newProbe("GET /resources/{first}?oslc_config.context={url}/configurations/main-rd", html),

	// Notifications.
	newProbe("GET /inbox", html, generic),
	newProbe("GET /inbox/watches", html, generic),
	newProbe("GET /resources/{child}/watch", generic),
	newProbe("GET /resources/{child}/mentions", generic),

	// Feeds and fragments.
	newProbe("GET /trs", turtle),
	newProbe("GET /trs/base", turtle),
	newProbe("GET /dump", turtle),
	newProbe("GET /void", turtle),
	newProbe("GET /sparql?query=SELECT*{?s?p?o}", generic, csv),
	newProbe("GET /fragments", turtle),
	newProbe("GET /fragments?subject={url}/resources/{first}", turtle),
	newProbe("GET /fragments?object={url}/resources/{requirement}", turtle),
	newProbe(`GET /fragments?object="Zebra"`, turtle),

	// The SPARQL page, which adds titles to a result.
	newProbe("GET /sparql?query=SELECT*{?s%20dcterms:title?o}", html),
	newProbe("GET /sparql?query=SELECT*{?s%20dcterms:title?o}&download=spreadsheet", html),
	newProbe("GET /sparql?query=SELECT*{VALUES?s{</resources/{first}></resources/{child}></resources/{unborn}>}}", html),
	newProbe("GET /sparql?query=SELECT?o(COUNT(*)AS?n){?s%20oslcd:release?o}GROUP%20BY?o", html),
	newProbe("GET /sparql?query=DESCRIBE</resources/{linking}>", html),

	// Bulk writes, moves and saved views.
	newProbe(`POST /bulk {"resources":["{change}","{first}"],"set":{"title":"Sent"},"dryRun":true}`, generic),
	newProbe(`POST /bulk {"query":"/projects/rd/changes","where":"oslc_cm:implementsRequirement{dcterms:title=\"Zebra A\"}","delete":true,"dryRun":true}`, generic),
	newProbe(`POST /bulk {"resources":["{environment}"],"delete":true,"dryRun":true}`, generic),
	newProbe("GET /resources/{change}/move", html),
	newProbe("GET /resources/{arrived}/history", html),
	newProbe("GET /resources/{departed}", turtle, html, generic, compact),
	newProbe("GET /resources/{departed}/history", turtle, html),
	newProbe("GET /resources/{departed}/history/{departed.version}", html),
	newProbe("GET /api/changes/{departed.uuid}", generic),
	newProbe(`POST /mcp read {"id":"{departed}","part":"history"}`, generic),
	newProbe("GET /views", generic),
	newProbe("GET /views/{secretView}", generic),
	newProbe("GET /projects/vault/changes/queries/{secretView}", html),

	// Writes that a rule refuses because of something hidden.
	newProbe("POST /projects/rd/environmentReservations <> "+aPeriod+" .", turtle),
	newProbe("DELETE /resources/{environment}", turtle),

	// MCP.
	newProbe(`POST /mcp describe {}`, generic),
	newProbe(`POST /mcp describe {"project":"vault"}`, generic),
	newProbe(`POST /mcp search {"text":"zebra"}`, generic),
	newProbe(`POST /mcp query {"type":"changes","select":["parent","release","contributor"],"orderBy":"release{title}","limit":100}`, generic),
	newProbe(`POST /mcp query {"where":"implementsRequirement=\"Zebra A\""}`, generic),
	newProbe(`POST /mcp query {"where":"^parent{title=\"Zebra change\"}"}`, generic),
	newProbe(`POST /mcp sparql {"query":"SELECT (COUNT(*) AS ?n) { ?s ?p ?o }"}`, generic),
	newProbe(`POST /mcp read {"id":"{child}"}`, generic),
	newProbe(`POST /mcp read {"id":"{unborn}"}`, generic),
	newProbe(`POST /mcp read {"id":"a zebra"}`, generic),
	newProbe(`POST /mcp read {"id":"{linking}"}`, generic),
	newProbe(`POST /mcp read {"id":"{linking}","part":"history"}`, generic),
	newProbe(`POST /mcp read {"id":"{requirement}","part":"backlinks"}`, generic),
	newProbe(`POST /mcp read {"id":"{borrowing}","part":"outline"}`, generic),
	newProbe(`POST /mcp trace {"id":"{linking}"}`, generic),
	newProbe(`POST /mcp trace {"id":"{release}"}`, generic),
	newProbe(`POST /mcp trace {"project":"rd"}`, generic),
	newProbe(`POST /mcp create {"project":"rd","type":"Task","properties":{"release":"A Zebra"}}`, generic),

	// The JSON API.
	newProbe("GET /api/changes", generic, csv),
	newProbe("GET /api/changes?rowsPerPage=1", generic),
	newProbe("GET /api/changes?orderField=release.name", generic),
	newProbe("GET /api/changes/{linking.uuid}", generic),
	newProbe("GET /api/releases/name", generic),
	newProbe("GET /api/releases/{release.uuid}", generic),
	newProbe("GET /api/releases/{release.uuid}/changes", generic),
	newProbe("GET /api/releases/{including.uuid}/applications", generic),
	newProbe("GET /api/applications/{application.uuid}/releases", generic),
}

// unaffectedProbes are further requests whose responses must not change with the vault, whoever asks.
var unaffectedProbes = []probe{
	newProbe(`GET /projects/rd/changes?oslc.searchTerms="change","quokka"`, turtle, html),
	newProbe(`GET /projects/rd/changes?oslc_cm.query=oslc_cm:searchTerms="change"`, generic),
	newProbe("GET /projects/rd/changes?oslc.prefix=ex=<https://example.org/ns%23>&oslc.select=ex:onlyHere", turtle),
	newProbe("GET /resources/{linking}", turtle, generic, compact),
	newProbe("GET /resources/{linking}/history", turtle),
	newProbe("GET /resources/{linking}/history/{linking.version}", turtle, html),
	newProbe("GET /resources/{linking}/history/{first.version}", turtle, html),
	newProbe("GET /resources/{linking}/versions/{first.version}", turtle),
	newProbe("POST /resources/{child}/restore", turtle, html),
	newProbe("GET /admin/projects/vault", html, generic),
	newProbe("GET /admin/projects/vault/workflow", html, turtle),
	newProbe(`PATCH /admin/projects/vault {"archived":true}`, generic),
	newProbe(`POST /bulk {"resources":["{release}","{change}"],"delete":true,"dryRun":true}`, generic),
	newProbe(`POST /resources/{change}/move {"project":"vault","withContents":true,"dryRun":true}`, generic),
	newProbe("POST /api/changes/{child.uuid}/restore", generic),
	newProbe("GET /resources/{linking}/comments?oslc.properties=*{*{*}}", turtle),
	newProbe("POST /resources/{change}/links/oslcd:child <> rdfs:member </resources/{parent}> .", turtle),
	newProbe("POST /resources/{change}/links/oslcd:child <> rdfs:member </resources/{unborn}> .", turtle),
	newProbe(`POST /projects/rd/changes <> dcterms:title "Sent"; oslcd:release </resources/{unborn}> .`, turtle),
	newProbe(`POST /api/changes {"name":"Sent","release":{"id":"{secretRelease.uuid}"}}`, generic),
	newProbe(`PUT /api/changes [{"id":"{child.uuid}","name":"Sent"}]`, generic),
	newProbe("POST /projects/rd/changes/import "+sheetOf("Title,Release,Parent\nSent,{secretRelease},{unborn}"), html),
	newProbe("POST /projects/rd/changes/import "+sheetOf("Title,Release\nSent,A zebra"), html),
	newProbe("POST /projects/rd/changes/import "+sheetOf("Identifier,Title\n{parent},Sent"), html),
	newProbe("GET /resources/{linking}/links/oslc_cm:implementsRequirement", turtle, generic),
}

// volatileParts matches the parts of a response that depend on when it was made: the time, or the
// version of the whole store, which begins a page cursor. The end of a tag is a hash of those
// and of the rest of the response. The state before it must not change.
var volatileParts = regexp.MustCompile(`<time .*?</time>|[0-9a-f]{16}"]|_page=[\w-]{11}`)

// responses returns the responses that a client gets, by request and format.
func (s *Fixture) responses(as *servertest.Server, probes []probe) map[string]string {
	seen, state := map[string]string{}, s.state()
	for _, p := range probes {
		for _, in := range p.In {
			r := s.send(as, in, p.Request)
			for _, name := range []string{"Date", "X-Request-Id", "Content-Length", "Set-Cookie"} {
				r.Header.Del(name)
			}
			seen[string(p.Request)+" in "+string(in)] = volatileParts.ReplaceAllString(fmt.Sprintln(r.Status, r.Header)+r.Body, "")
		}
	}
	require.Equal(s.T, state, s.state(), "a probe has changed something")
	return seen
}

// The test asks everything twice, with the vault changed in between. Whoever may
// not read it must get the very same answers, and so can have learnt nothing of it.
func TestWhatMayNotBeReadShowsNowhere(t *testing.T) {
	s := newFixture(t, true)
	s.addHiddenProject()
	member, all := s.AddUser("member", access.CanAdminister, "rd"), s.AddUser("all", access.CanWrite)
	s.writeAs(all)
	s.moveAcrossHiddenProject()
	s.notifyOfHiddenProject(member, all)
	everything := slices.Concat(probes, unaffectedProbes)
	for _, row := range routeTable {
		if row.request.isSafe() {
			everything = append(everything, probe{Request: row.request, In: row.in})
		}
	}
	outsiders := []*servertest.Server{s.Server, s.WithHeaders("Cookie", member.Cookie().String())}

	var before []map[string]string
	for _, outsider := range outsiders {
		before = append(before, s.responses(outsider, everything))
	}
	insider := s.responses(all.Server, probes)
	s.changeHiddenProject()
	for i, outsider := range outsiders {
		for asked, answer := range s.responses(outsider, everything) {
			assert.Equal(t, before[i][asked], answer, "%s, by outsider %d", asked, i)
			assert.False(t, leaks(asked, answer), "%s, by outsider %d: %s", asked, i, answer)
			assert.False(t, outsider == s.Server && strings.Contains(answer, userNameWord), "%s, anonymously: %s", asked, answer)
		}
	}
	for asked, answer := range s.responses(all.Server, probes) {
		assert.True(t, answer != insider[asked] || leaks(asked, answer), "%s shows the vault to nobody, and so proves nothing: %.400s", asked, answer)
	}
}

// leaks reports whether an answer has the hidden word, other than by repeating the question.
func leaks(asked, answer string) bool {
	return strings.Contains(answer, hiddenWord) && !strings.Contains(asked, hiddenWord)
}
