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
	"oslcd/rdf"
	"oslcd/server/internal/servertest"
)

// hiddenWord is in the title of the project vault, and in every text there.
const hiddenWord = "Zebra"

// colleagueWord is in the name of a user, which members may read and strangers may not.
const colleagueWord = "Okapi"

const aPeriod = `oslcd:environment </resources/{environment}>;
	oslcd:startDate "2030-01-01T00:00:00Z"^^xsd:dateTime; oslcd:endDate "2030-01-02T00:00:00Z"^^xsd:dateTime`

// fillVault adds the hidden project, with links from it to rd and from rd to it.
func (s *Stage) fillVault() {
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
		_, err := comments.Add(w, resource.ResourceIRI(s.Names["child"]), comments.WithText(rdf.String("Zebra comment")))
		return err
	})
	s.Names["unborn"] = "unborn"
}

// leaveTraces has a user, whose person strangers may not read, work in rd.
func (s *Stage) leaveTraces(u *servertest.User) {
	u.Turtle(http.MethodPut, u.Person, `<> foaf:name "`+colleagueWord+` user" .`, "If-Match", "*").Want(http.StatusOK)
	s.send(u.Server, turtle, `POST /resources/{linking}/comments <> dcterms:description "Seen" .`).Want(http.StatusCreated)
	s.send(u.Server, turtle, `PATCH /resources/{linking} INSERT DATA {
		<{url}/resources/{linking}> <http://open-services.net/ns/cm#tracksRequirement> <{url}/resources/{second}> }`).Want(http.StatusOK)
}

// churnVault changes all that a match, an order, a count or a score could tell of the vault.
func (s *Stage) churnVault() {
	s.Import("vault", s.fill(`ex:kept dcterms:description "Zebra more" .
		ex:unborn a oslc_cm:ChangeRequest; dcterms:identifier "unborn"; dcterms:title "Zebra unborn change"; ex:onlyHere "Zebra";
			oslc_cm:parent </resources/{change}>; oslcd:release </resources/{release}>; oslc_cm:implementsRequirement </resources/{requirement}> .`))
	s.Write(func(w *resource.Writer) error {
		for name, turtle := range map[string]string{
			"person": `foaf:name "A Zebra"`, "secretRelease": `dcterms:title "A Zebra"`, "secretApplication": `dcterms:title "A Zebra"`,
			"first": `dcterms:title "Zebra C"`, "parent": `dcterms:title "A Zebra"; oslc_cm:status "Closed"`,
		} {
			_, err := w.Update(resource.ResourceIRI(s.Names[name]), resource.Update{Body: s.body(turtle)})
			require.NoError(s.T, err)
		}
		for i := range 30 {
			s.create(w, "vault", "changes", "more", fmt.Sprintf(`dcterms:title "Zebra change %d"; oslcd:release </resources/{release}>;
				oslc_cm:implementsRequirement </resources/{requirement}>`, i))
		}
		return w.Delete(resource.ResourceIRI(s.Names["child"]), resource.Precondition{})
	})
}

type probe struct {
	Request request
	In      []format
}

func asking(r request, in ...format) probe { return probe{Request: r, In: in} }

// probes each show something of the vault to one who may read it.
var probes = []probe{
	// Hidden things by their names.
	asking("GET /projects/vault", turtle, html),
	asking("GET /projects/vault/changes", turtle, html, generic, atom, csv),
	asking("GET /resources/{first}", turtle, html, rm1, compact),
	asking("GET /resources/{child}", turtle, html, generic, compact),
	asking("GET /resources/{unborn}", turtle, html, generic, compact),
	asking("GET /resources/{first}/history", turtle, html),
	asking("GET /resources/{first}/hover", html),
	asking("GET /resources/{child}/comments/1", turtle),
	asking("GET /describe?uri={url}/resources/{first}", turtle),
	asking("GET /describe?uri={url}/resources/{child}/comments/1", turtle),
	asking("GET /describe?uri=https://example.org/ns%23kept", turtle, html),
	asking("GET /api/changes/{child.uuid}", generic),
	asking("GET /search?q={unborn}", html),
	asking("GET /catalog", turtle),
	asking("GET /catalog/cm", "*/*"),

	// Nested terms, selections, sorts.
	asking(`GET /projects/rd/changes?oslc.where=oslc_cm:implementsRequirement{dcterms:title="Zebra%20A"}`, turtle, html, csv),
	asking(`GET /projects/rd/changes?oslc.where=*{foaf:name="Zebra%20person"}`, turtle),
	asking(`GET /projects/rd/changes?oslc.where=oslc_cm:parent{oslc_cm:status!="Open"}`, turtle),
	asking(`GET /projects/rd/changes?oslc.where=oslc_cm:relatedChangeRequest{dcterms:description="Zebra%20more"}`, turtle),
	asking(`GET /projects/rd/changes?oslc_cm.query=oslc_cm:implementsRequirement{dc:title="Zebra%20A"}`, generic),
	asking("GET /projects/rd/changes?oslc.select=*{*{*}}", turtle, "application/ld+json"),
	asking("GET /projects/rd/changes?oslc.select=oslcd:release{dcterms:title}", turtle, csv),
	asking("GET /projects/rd/changes?oslc_cm.properties=oslc_cm:implementsRequirement{*}", generic, atom, "application/xml"),
	asking("GET /resources/{linking}?oslc.properties=*{*}", turtle),
	asking("GET /resources/{change}?oslc.prefix=ex=<https://example.org/ns%23>&oslc.properties=ex:onlyHere", turtle),
	asking("GET /projects/rd/changes?oslc_cm.query=onlyHere=1", generic),
	asking("GET /resources/{linking}?oslc_cm.properties=dc:contributor{*}", generic),
	asking("GET /projects/rd/changes?oslc.orderBy=oslc_cm:implementsRequirement{%2Bdcterms:title}&oslc.select=dcterms:title", turtle, csv),
	asking("GET /projects/rd/changes?oslc.orderBy=oslc_cm:implementsRequirement{-dcterms:title}&oslc.pageSize=1", turtle),

	// Searches, counts and links that come in.
	asking("GET /search?q=change", html, csv),
	asking("GET /search?q=zebra", html),
	asking("GET /projects/rd/changes/select?project=*&q=change", html),
	asking("GET /", html),
	asking("GET /incoming?uri={url}/resources/{requirement}", turtle),
	asking("GET /resources/{requirement}", html),
	asking("GET /resources/{requirement}/hover?size=large", html),
	asking("GET /resources/{change}", html),
	asking("GET /resources/{change}/links/oslcd:child", turtle, generic),
	asking("GET /resources/{release}", html),
	asking("GET /resources/{release}/traceability", html),
	asking("GET /projects/rd/traceability", html),

	// Links that go out.
	asking("GET /resources/{linking}", html, csv),
	asking("GET /resources/{linking}/hover?size=large", html),
	asking("GET /resources/{linking}/edit", html),
	asking("GET /resources/{linking}/history", html),
	asking("GET /projects/rd/changes/new", html),
	asking("GET /projects/rd/changes", csv),

	// Feeds and fragments.
	asking("GET /trs", turtle),
	asking("GET /trs/base", turtle),
	asking("GET /dump", turtle),
	asking("GET /void", turtle),
	asking("GET /fragments", turtle),
	asking("GET /fragments?subject={url}/resources/{first}", turtle),
	asking("GET /fragments?object={url}/resources/{requirement}", turtle),
	asking(`GET /fragments?object="Zebra"`, turtle),

	// Writes that a rule refuses for the sake of something hidden.
	asking("POST /projects/rd/environmentReservations <> "+aPeriod+" .", turtle),
	asking("DELETE /resources/{environment}", turtle),

	// The JSON API.
	asking("GET /api/changes", generic, csv),
	asking("GET /api/changes?rowsPerPage=1", generic),
	asking("GET /api/changes?orderField=release.name", generic),
	asking("GET /api/changes/{linking.uuid}", generic),
	asking("GET /api/releases/name", generic),
	asking("GET /api/releases/{release.uuid}", generic),
	asking("GET /api/releases/{release.uuid}/changes", generic),
	asking("GET /api/releases/{including.uuid}/applications", generic),
	asking("GET /api/applications/{application.uuid}/releases", generic),
}

// quiet are the further requests that must not change with the vault, whoever asks.
var quiet = []probe{
	asking(`GET /projects/rd/changes?oslc.searchTerms="change","quokka"`, turtle, html),
	asking(`GET /projects/rd/changes?oslc_cm.query=oslc_cm:searchTerms="change"`, generic),
	asking("GET /projects/rd/changes?oslc.prefix=ex=<https://example.org/ns%23>&oslc.select=ex:onlyHere", turtle),
	asking("GET /resources/{linking}", turtle, generic, compact),
	asking("GET /resources/{linking}/history", turtle),
	asking("GET /resources/{linking}/comments?oslc.properties=*{*{*}}", turtle),
	asking("POST /resources/{change}/links/oslcd:child <> rdfs:member </resources/{parent}> .", turtle),
	asking("POST /resources/{change}/links/oslcd:child <> rdfs:member </resources/{unborn}> .", turtle),
	asking(`POST /projects/rd/changes <> dcterms:title "Sent"; oslcd:release </resources/{unborn}> .`, turtle),
	asking(`POST /api/changes {"name":"Sent","release":{"id":"{secretRelease.uuid}"}}`, generic),
	asking(`PUT /api/changes [{"id":"{child.uuid}","name":"Sent"}]`, generic),
	asking("POST /projects/rd/changes/import "+sheetOf("Title,Release,Parent\nSent,{secretRelease},{unborn}"), html),
	asking("POST /projects/rd/changes/import "+sheetOf("Title,Release\nSent,A zebra"), html),
	asking("POST /projects/rd/changes/import "+sheetOf("Identifier,Title\n{parent},Sent"), html),
	asking("GET /resources/{linking}/links/oslc_cm:implementsRequirement", turtle, generic),
}

// moment matches what a response says of when it was made: the time, or the version
// of the whole store, which begins a page's place. The end of a tag is a hash of those
// and of the rest of the response. The state before it must not change.
var moment = regexp.MustCompile(`<time .*?</time>|[0-9a-f]{16}"]|_page=[\w-]{11}`)

// look returns all that a client is told, by request and format.
func (s *Stage) look(as *servertest.Server, probes []probe) map[string]string {
	seen, state := map[string]string{}, s.state()
	for _, p := range probes {
		for _, in := range p.In {
			r := s.send(as, in, p.Request)
			for _, name := range []string{"Date", "X-Request-Id", "Content-Length", "Set-Cookie"} {
				r.Header.Del(name)
			}
			seen[string(p.Request)+" in "+string(in)] = moment.ReplaceAllString(fmt.Sprintln(r.Status, r.Header)+r.Body, "")
		}
	}
	require.Equal(s.T, state, s.state(), "a probe has changed something")
	return seen
}

// The test asks everything twice, with the vault changed in between. Whoever may
// not read it must get the very same answers, and so can have learnt nothing of it.
func TestWhatMayNotBeReadShowsNowhere(t *testing.T) {
	s := newStage(t, true)
	s.fillVault()
	member, all := s.AddUser("member", access.CanAdminister, "rd"), s.AddUser("all", access.CanWrite)
	s.leaveTraces(all)
	everything := slices.Concat(probes, quiet)
	for _, row := range table {
		if row.request.isSafe() {
			everything = append(everything, probe{Request: row.request, In: row.in})
		}
	}
	outsiders := []*servertest.Server{s.Server, s.Sending("Cookie", member.Cookie().String())}

	var before []map[string]string
	for _, outsider := range outsiders {
		before = append(before, s.look(outsider, everything))
	}
	insider := s.look(all.Server, probes)
	s.churnVault()
	for i, outsider := range outsiders {
		for asked, answer := range s.look(outsider, everything) {
			assert.Equal(t, before[i][asked], answer, "%s, by outsider %d", asked, i)
			assert.False(t, tells(asked, answer), "%s, by outsider %d: %s", asked, i, answer)
			assert.False(t, outsider == s.Server && strings.Contains(answer, colleagueWord), "%s, by a stranger: %s", asked, answer)
		}
	}
	for asked, answer := range s.look(all.Server, probes) {
		assert.True(t, answer != insider[asked] || tells(asked, answer), "%s shows the vault to nobody, and so proves nothing: %.400s", asked, answer)
	}
}

// tells reports whether an answer has the hidden word, other than by repeating the question.
func tells(asked, answer string) bool {
	return strings.Contains(answer, hiddenWord) && !strings.Contains(asked, hiddenWord)
}
