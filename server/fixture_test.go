package server_test

import (
	"crypto/rand"
	"net/http"
	"path"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/comments"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/rdf"
	"oslcd/server"
	"oslcd/server/internal/servertest"
)

const (
	friendOrigin = "https://friend.example"
	// fixtureWord is in the title of the project rd and in the text of all its resources.
	fixtureWord = "Quokka"
)

// A Fixture is a server with a project rd that has a resource of each kind that a route needs.
type Fixture struct {
	*servertest.Server
	T *testing.T
	// Names holds what a request's {name} stands for: a resource's identifier,
	// {name.uuid} its UUID, {name.tag} its entity tag and {name.version} its first version.
	Names map[string]string
}

func newFixture(t *testing.T, public bool) *Fixture {
	s := &Fixture{Server: servertest.StartWith(t, server.Options{Access: server.Access{FriendOrigins: []string{friendOrigin}}}), T: t, Names: map[string]string{}}
	s.AddProject("rd", catalog.ProjectSettings{Title: fixtureWord, Public: public})
	s.Import("rd", `ex:a ex:p _:shared . ex:b ex:p _:shared . _:shared ex:q "`+fixtureWord+`" .`)
	s.createResources()
	milestone := s.Do(http.MethodPost, "/configurations/main-rd/baselines", "").Want(http.StatusCreated)
	s.Names["milestone"] = path.Base(milestone.Header.Get("Location"))
	genid := func(target string) string {
		return regexp.MustCompile(`/\.well-known/genid/[^>]+`).FindString(s.Get(target, "Accept", "application/n-triples").Want(http.StatusOK).Body)
	}
	s.Names["shared"] = genid(servertest.With("/describe", "uri", servertest.Example+"a"))
	s.Names["inner"] = genid(servertest.With("/fragments", "predicate", servertest.Example+"inner"))
	s.Names["url"] = s.URL
	s.Form("/admin/webhooks", "name", "paused", "url", s.URL+"/healthz", "paused", "true").Want(http.StatusCreated)
	return s
}

// createResources creates fresh resources, for the next request that may change them.
func (s *Fixture) createResources() {
	s.Names["new"] = "n" + rand.Text()
	s.Write(func(w *resource.Writer) error {
		s.create(w, "rd", "releases", "release", `dcterms:title "Quokka release"`)
		s.create(w, "rd", "applications", "application", `dcterms:title "Quokka application"`)
		s.create(w, "rd", "applications", "unused", `dcterms:title "Quokka unused"`)
		s.create(w, "rd", "testCases", "testCase", `dcterms:title "Quokka case"`)
		s.create(w, "rd", "testResults", "testResult", `dcterms:title "Quokka result"; oslc_qm:status "failed"; oslc_qm:reportsOnTestCase </resources/{testCase}>`)
		s.create(w, "rd", "releases", "next", `dcterms:title "Quokka next"; oslcd:includesApplication </resources/{application}>`)
		s.create(w, "rd", "requirements", "requirement", `dcterms:title "Quokka requirement"`)
		s.createOutlined(w, "outlined", "requirement")
		s.createReviewed(w, "reviewed", "")
		s.createView(w, "rd", "view", "Quokka view")
		change := s.create(w, "rd", "changes", "change", `dcterms:title "Quokka change"; oslcd:release </resources/{release}>;
			oslc_cm:implementsRequirement </resources/{requirement}>; ex:inner [ ex:q "Quokka" ]`)
		require.NoError(s.T, w.Delete(s.create(w, "rd", "changes", "deleted", `dcterms:title "Quokka deleted"`), resource.Precondition{}))
		_, err := comments.Add(w, change, comments.WithText(rdf.String("Quokka comment")))
		return err
	})
	s.Attach(resource.IRIOf(s.Names["change"]), "file", "Quokka.txt", "Quokka content")
}

// create adds a resource from Turtle's predicates and objects, under a name.
func (s *Fixture) create(w *resource.Writer, project, collection, name, turtle string) rdf.IRI {
	in, err := w.Collection(project, collection)
	require.NoError(s.T, err)
	created, err := w.Create(in, s.body(turtle))
	require.NoError(s.T, err)
	s.Names[name], s.Names[name+".uuid"], s.Names[name+".tag"] = created.Identifier(), created.UUID.String(), created.Tag()
	s.Names[name+".version"] = strconv.FormatUint(created.Version, 10)
	return created.IRI
}

func (s *Fixture) body(turtle string) rdf.Description {
	g := s.Graph("ex:it " + s.fill(turtle) + " .")
	local, err := baseurl.Parse(s.URL)
	require.NoError(s.T, err)
	local.Localize(g)
	return rdf.Description{Subject: rdf.IRI(servertest.Example + "it").Term(), Graph: g}
}

func (s *Fixture) fill(text string) string {
	var pairs []string
	for name, value := range s.Names {
		pairs = append(pairs, "{"+name+"}", value)
	}
	return strings.NewReplacer(pairs...).Replace(text)
}

// A format is the media type that a request accepts and, unless its body looks like another, sends.
type format string

const (
	turtle  format = "text/turtle"
	html    format = "text/html"
	generic format = "application/json" // OSLC 1.0 where it has the address
	atom    format = "application/atom+xml"
	csv     format = "text/csv"
	compact format = "application/x-oslc-compact+xml"
	rm1     format = "application/x-oslc-rm-requirement-1.0+xml"
)

// A request is a method, a target and, after another space, perhaps a body.
type request string

func (r request) method() string { return strings.Fields(string(r))[0] }

func (r request) isSafe() bool {
	return r.method() == http.MethodGet || r.method() == http.MethodOptions || strings.HasPrefix(string(r), "POST /sparql query=") || r.callsReadingTool()
}

func (s *Fixture) send(as *servertest.Server, in format, r request) *servertest.Response {
	s.T.Helper()
	parts := strings.SplitN(s.fill(string(r))+" ", " ", 3)
	body, headers := strings.TrimSpace(parts[2]), []string{"Accept", string(in), "If-Match", "*"}
	switch {
	case parts[1] == "/mcp":
		return s.callTool(as, body)
	case body == "":
	case strings.HasPrefix(body, "INSERT"):
		headers = append(headers, "Content-Type", "application/sparql-update")
	case strings.HasPrefix(body, "--"):
		headers = append(headers, "Content-Type", "multipart/form-data; boundary=part")
	case in == html || regexp.MustCompile(`^[\w.]+=`).MatchString(body):
		headers = append(headers, "Content-Type", "application/x-www-form-urlencoded")
	case in == turtle:
		body = servertest.Prefixes + body
		fallthrough
	default:
		headers = append(headers, "Content-Type", string(in))
	}
	return as.Do(parts[0], parts[1], body, headers...)
}
