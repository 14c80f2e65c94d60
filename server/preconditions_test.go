package server_test

import (
	"net/http"
	"os"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/shapes"
	"oslcd/server"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/servertest"
)

func TestEveryWriteHeedsItsPreconditions(t *testing.T) {
	s, element := startItems(t)
	release := s.Do(http.MethodPost, "/api/releases", `{"name": "R"}`, "Content-Type", jsonType).Header.Get("Location")
	related := release + "/changes" + strings.TrimPrefix(element, "/api/changes")
	const title, form = `<> <http://purl.org/dc/terms/title> "Sent" .`, exchange.FormType
	for _, c := range []struct {
		method, target, contentType, body string
		tagged                            string // where a GET gives its tag, if not at the target
	}{
		{"POST", itemList, turtleType, title, ""},
		{"POST", itemList, jsonType, `{"dc:title": "Sent"}`, ""},
		{"POST", "/projects/main/requirements", "application/xml", aRequirement, ""},
		{"POST", itemList + "/create", turtleType, title, ""},
		{"POST", "/api/changes", jsonType, `{"name": "Sent"}`, ""},
		{"PUT", "/api/changes", jsonType, `[]`, ""},
		{"PUT", "/api/changes", jsonType, `[{"id": "` + strings.TrimPrefix(element, "/api/changes/") + `", "name": "Sent"}]`, ""},
		{"POST", related, jsonType, ``, release + "/changes"},
		{"DELETE", related, jsonType, ``, ""},
		{"POST", "/resources/1/comments", turtleType, `<> <http://purl.org/dc/terms/description> "Sent" .`, ""},
		{"POST", "/resources/1/comments", turtleType, `<> <http://purl.org/dc/terms/description> "Sent" .`, "/resources/1"},
		{"POST", "/resources/1/comment", form, `comment=Sent`, "/resources/1"},
		{"DELETE", "/resources/1/comments/1", "", ``, ""},
		{"POST", itemLinks, turtleType, `<> <http://www.w3.org/2000/01/rdf-schema#member> <urn:example:a> .`, ""},
		{"POST", itemLinks, jsonType, `{"rdf:resource": "urn:example:b"}`, ""},
		{"DELETE", itemLinks + "?uri=urn:example:a", "", ``, itemLinks},
		{"DELETE", "/resources/1/links/oslcd:child?uri=" + s.URL + "/resources/2", "", ``, "/resources/1/links/oslcd:child.ttl"},
		{"PUT", "/resources/1/actions/resolve", "", ``, "/resources/1"},
		{"PATCH", "/resources/1", "application/merge-patch+json", `{"dcterms:title": "Patched"}`, ""},
		{"PUT", "/resources/3", "application/xml", aRequirement, ""},
		{"DELETE", "/resources/2", "", ``, ""},
	} {
		send := func(name, value string) *servertest.Response {
			return s.Do(c.method, c.target, c.body, "Content-Type", c.contentType, name, value)
		}
		if c.tagged == "" {
			c.tagged = c.target
		} else if c.target == related {
			c.tagged = release
		}
		tag, log := etag(s.Get(c.tagged).Want(http.StatusOK)), s.Get("/trs").Want(http.StatusOK).Body
		for _, wrong := range [][2]string{{"If-Match", `"other"`}, {"If-None-Match", "*"}, {"If-None-Match", tag}} {
			if c.method == http.MethodDelete && c.target == related && wrong[1] == tag {
				continue // only If-Match takes the related element's tag
			}
			assert.Equal(t, http.StatusPreconditionFailed, send(wrong[0], wrong[1]).Status, "%v with %v", c, wrong)
		}
		if strings.HasPrefix(c.target, "/resources/") {
			assert.Equal(t, http.StatusPreconditionFailed, send("If-Unmodified-Since", "Mon, 01 Jan 2001 00:00:00 GMT").Status, c)
		}
		require.Equal(t, log, s.Get("/trs").Body, c)
		r := send("If-Match", tag)
		assert.Less(t, r.Status, http.StatusBadRequest, "%v: %s", c, r.Body)
	}
	for _, target := range []string{itemList, itemList + "/queries/open"} {
		s.Do(http.MethodPost, target, "oslc.where=", "Content-Type", form, "If-Match", `"other"`).Want(http.StatusPreconditionFailed)
		s.Do(http.MethodPost, target, "oslc.where=", "Content-Type", form, "If-Match", etag(s.Get(target))).Want(http.StatusOK)
	}
}

func TestAnotherRefusalComesBeforeAFailedPrecondition(t *testing.T) {
	s := servertest.Start(t)
	writer, reader := s.AddUser("walt", access.CanWrite).WithHeaders("If-Match", `"other"`), s.AddUser("rita", access.CanRead).WithHeaders("If-Match", `"other"`)
	reader.Turtle(http.MethodPost, itemList, `<> dcterms:title "A" .`).Want(http.StatusForbidden)
	writer.Turtle(http.MethodPost, "/projects/none/changes", `<> dcterms:title "A" .`).Want(http.StatusNotFound)
	writer.Form("/projects/none/changes", "oslc.where", "").Want(http.StatusNotFound)
	writer.Get("/resources/404").Want(http.StatusNotFound)
}

func TestOfManyPostsWithOneTagOneSucceeds(t *testing.T) {
	s, _ := startItems(t)
	for _, target := range []string{itemList, "/resources/1/comments"} {
		tag := etag(s.Get(target))
		var created atomic.Int32
		var all sync.WaitGroup
		for range 16 {
			all.Go(func() {
				status := s.Turtle(http.MethodPost, target, `<> dcterms:title "A" ; dcterms:description "B" .`, "If-Match", tag).Status
				if status == http.StatusCreated {
					created.Add(1)
				} else {
					assert.Equal(t, http.StatusPreconditionFailed, status, target)
				}
			})
		}
		all.Wait()
		assert.EqualValues(t, 1, created.Load(), target)
	}
}

func TestAListsTagIgnoresWhatTheCallerCannotSee(t *testing.T) {
	s := servertest.Start(t)
	s.AddProject("team", catalog.ProjectSettings{})
	s.AddProject("hidden", catalog.ProjectSettings{})
	ada, root := s.AddUser("ada", access.CanWrite, "team"), s.AddUser("root", access.CanAdminister)
	const list, body = "/projects/team/changes", `<> dcterms:title "A" .`
	tag := etag(ada.Get(list))
	root.Turtle(http.MethodPost, "/projects/hidden/changes", body).Want(http.StatusCreated)
	ada.Get(list, "If-None-Match", tag).Want(http.StatusNotModified)

	// More unseen changes than are searched must not hide a seen one behind them.
	root.Turtle(http.MethodPost, list, body).Want(http.StatusCreated)
	many := "[" + strings.Repeat(`{"name": "A"},`, 300) + `{"name": "A"}]`
	root.Do(http.MethodPost, "/api/changes?project=hidden", many, "Content-Type", jsonType).Want(http.StatusCreated)
	ada.Turtle(http.MethodPost, list, body, "If-Match", tag).Want(http.StatusPreconditionFailed)
	ada.Turtle(http.MethodPost, list, body, "If-Match", etag(ada.Get(list))).Want(http.StatusCreated)
}

const oneMoreProperty = `[] a oslc:ResourceShape ; oslc:describes oslc_cm:ChangeRequest ; oslc:property [ oslc:propertyDefinition ex:risk ] .`

func TestTheDateMovesWithTheWorkflowAndTheShapes(t *testing.T) {
	s := servertest.Start(t)
	s.Create("changes", `<> dcterms:title "A" .`)
	s.Create("requirements", `<> dcterms:title "B" .`)
	example, err := os.ReadFile("../docs/examples/verified.ttl")
	require.NoError(t, err)
	setWorkflow := func(source *shapes.Source) {
		require.NoError(t, s.Service.Bulk(t.Context(), access.Operator, func(w *resource.Writer) error {
			_, err := w.SetWorkflow(catalog.DefaultProject, source)
			return err
		}))
	}
	own := func(more string) *shapes.Source {
		return &shapes.Source{Name: "team.ttl", Graph: s.Graph(string(example) + more)}
	}
	setWorkflow(own(""))
	change, requirement := variant{"/resources/1", "Accept", turtleType}, variant{"/resources/2"}
	variants := append(accepting("/resources/1", jsonType, atomType), change, variant{"/resources/1/compact"})
	dateOf := func(v variant) string {
		header := v.get(s).Want(http.StatusOK).Header
		modified, err := http.ParseTime(header.Get("Last-Modified"))
		require.NoError(t, err)
		require.False(t, modified.After(time.Now()), "a date in the future")
		return header.Get("Last-Modified")
	}
	untouched := dateOf(requirement)
	for i, reconfigure := range []func(){
		func() { setWorkflow(own(`team:reopen oslcd:from team:doing .`)) },
		func() { setWorkflow(own("")) },
		func() {
			requirement.get(s, "If-Modified-Since", untouched).Want(http.StatusNotModified)
			s.AddShapes("more.ttl", oneMoreProperty)
		},
	} {
		date := dateOf(change) // most likely in the same second as the change
		time.Sleep(2 * time.Millisecond)
		reconfigure()
		for _, v := range variants {
			assert.Equal(t, http.StatusOK, v.get(s, "If-Modified-Since", date).Status, "%v after change %d", v, i)
		}
		s.Do(http.MethodDelete, "/resources/1", "", "If-Unmodified-Since", date).Want(http.StatusPreconditionFailed)
	}
	s.Restart(server.Options{})
	requirement.get(s, "If-Modified-Since", untouched).Want(http.StatusOK)
	// Each of the three changes may be dated a second after the one before it.
	time.Sleep(time.Until(time.Now().Truncate(time.Second).Add(3 * time.Second)))
	change.get(s, "If-Modified-Since", dateOf(change)).Want(http.StatusNotModified)
}
