package jsonapi_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
)

// A fixture has elements in main that link to and from the project secret.
type fixture struct {
	admin, writer *client // the writer has a role in main only

	release, change, application, bench            string
	secretRelease, secretChange, secretApplication string
}

func newFixture(t *testing.T) *fixture {
	c := start(t)
	c.AddProject("secret", catalog.ProjectSettings{})
	const secret = `"project":"secret"`
	w := &fixture{release: c.make("releases", "Open release"), application: c.make("applications", "Open app"), bench: c.make("environments", "Bench")}
	w.secretRelease, w.secretApplication = c.make("releases", "A hidden release", secret), c.make("applications", "A hidden app", secret)
	w.secretChange = c.make("changes", "A hidden change", secret, `"release":"`+w.release+`"`)
	c.make("changes", "unplanned")
	c.make("changes", "planned", `"release":"`+w.release+`"`)
	w.change = c.make("changes", "secretly planned", `"release":"`+w.secretRelease+`"`, `"relatedChangeRequest":["`+w.secretChange+`"]`)
	c.send(200, "POST", "/releases/"+w.release+"/applications", `["`+w.secretApplication+`","`+w.application+`"]`)
	c.make("environmentReservations", "A hidden use", secret, `"environment":"`+w.bench+`","startDate":1000,"endDate":2000`)
	w.admin, w.writer = c.as(c.AddUser("admin", access.CanAdminister)), c.as(c.AddUser("writer", access.CanWrite, "main"))
	return w
}

func TestWhatIsHiddenShowsNowhere(t *testing.T) {
	w := newFixture(t)
	c := w.writer
	for _, kind := range []string{"changes", "releases", "applications", "environments", "environmentReservations"} {
		list := c.get("/" + kind).Body
		for _, trace := range []string{"hidden", `"secret"`, w.secretRelease, w.secretChange, w.secretApplication} {
			assert.NotContains(t, list, trace, kind)
		}
	}
	release := "/releases/" + w.release
	assert.Equal(t, []string{"2", "1"}, []string{w.admin.get(release).text("totalChanges"), c.get(release).text("totalChanges")})
	assert.Equal(t, []string{"planned"}, c.names(release+"/changes"))
	assert.Equal(t, "0-0/1", c.get(release+"/applications", "Range", "items=0-9").Header.Get("Content-Range"))

	for query, want := range map[string][2]string{ // for the administrator, and for the writer
		"/changes?" + filter("release", "null", "UUID"):                       {"u", "us"},
		"/changes?" + filter("release", "ne", "UUID", w.release):              {"s", ""},
		"/changes?" + filter("release", "eq", "UUID", w.secretRelease):        {"s", ""},
		"/changes?" + filter("release.name", "like", "String", "hidden"):      {"s", ""},
		"/changes?" + filter("relatedChangeRequest", "notnull", "UUID"):       {"s", ""},
		"/releases?" + filter("changes.name", "like", "String", "hidden"):     {"O", ""},
		"/changes?project=main&orderField=release.name":                       {"spu", "pus"},
		"/changes?project=main&orderField=release&sortType=desc":              {"psu", "pus"},
		"/changes?project=main&orderField=relatedChangeRequest.id":            {"sup", "ups"},
		"/changes?" + filter("release", "eq", "String", c.URL+"/resources/4"): {"s", ""},
	} {
		assert.Equal(t, want, [2]string{w.admin.initials(query), c.initials(query)}, query)
	}
}

func TestAHiddenElementIsRefusedLikeAnAbsentOne(t *testing.T) {
	w := newFixture(t)
	for _, request := range []struct {
		status                 int
		method, path, body, id string
	}{
		{404, "GET", "/releases/ID", "", w.secretRelease},
		{404, "GET", "/releases/ID/changes", "", w.secretRelease},
		{404, "PUT", "/releases/ID", "{}", w.secretRelease},
		{404, "DELETE", "/releases", `["ID"]`, w.secretRelease},
		{409, "PUT", "/changes/" + w.change, `{"release":"ID"}`, w.secretRelease},
		{404, "GET", "/releases/" + w.release + "/applications/ID", "", w.secretApplication},
		{404, "POST", "/releases/" + w.release + "/changes/ID", "", w.secretChange},
		{404, "DELETE", "/releases/" + w.release + "/applications/ID", "", w.secretApplication},
	} {
		about := func(id string) string {
			fill := strings.NewReplacer("ID", id).Replace
			return strings.ReplaceAll(w.writer.refused(request.status, request.method, fill(request.path), fill(request.body)), id, "")
		}
		assert.Equal(t, about(nobody), about(request.id))
	}
}

func TestAnUpdateKeepsTheLinksThatItsCallerCannotSee(t *testing.T) {
	w := newFixture(t)
	change, release := "/changes/"+w.change, "/releases/"+w.release
	w.writer.put(change, `{"release":null,"relatedChangeRequest":["`+w.change+`"]}`)
	w.writer.send(200, "DELETE", release+"/applications/"+w.application, "")
	after := w.admin.get(change)
	assert.Equal(t, w.secretRelease, after.text("release.id"))
	assert.Equal(t, []string{w.change, w.secretChange}, after.at("relatedChangeRequest").each("id"))
	assert.Equal(t, []string{"A hidden app"}, w.admin.names(release+"/applications"))

	w.writer.put(change, `{"release":"`+w.release+`"}`)
	assert.Equal(t, w.release, w.admin.get(change).text("release.id"), "a single link gives way")
}

func TestRulesHoldAcrossProjectsAndNameNothingHidden(t *testing.T) {
	w := newFixture(t)
	for _, message := range []string{
		w.writer.refused(409, "POST", "/environmentReservations", reservation(w.bench, 1500, 2500)),
		w.writer.refused(409, "DELETE", "/environments/"+w.bench, ""),
	} {
		assert.Contains(t, message, "that you may not read")
		assert.NotRegexp(t, "hidden|1970", message)
	}
	w.writer.send(200, "DELETE", "/releases/"+w.release, "")
	assert.NotContains(t, w.admin.Get(w.admin.get("/changes/"+w.secretChange).text("uri"), "Accept", "text/turtle").Want(200).Body, "oslcd:release")
}

func TestReadersAndAnonymousCallers(t *testing.T) {
	c := start(t)
	release, application := "/releases/"+c.make("releases", "r"), c.make("applications", "a")
	reader := c.as(c.AddUser("reader", access.CanRead))
	writes := [][3]string{
		{"POST", "/releases", `{"name":"x"}`}, {"PUT", release, `{"name":"x"}`}, {"PUT", release, `{}`}, {"DELETE", release, ""},
		{"POST", release + "/applications/" + application, ""}, {"DELETE", release + "/applications/" + application, ""},
	}
	assert.Equal(t, []string{"r"}, reader.names("/releases"))
	for _, path := range []string{"", "/openapi.json", "/releases", "/none", release, release + "/changes"} {
		assert.NotEmpty(t, c.Get("/api"+path).Want(401).Header.Get("WWW-Authenticate"), path)
	}
	admin := c.AddUser("admin", access.CanAdminister)
	admin.Write(func(w *resource.Writer) error {
		return w.ChangeProject(w.Projects()[0], catalog.ProjectSettings{Public: true})
	})
	assert.Equal(t, []string{"r"}, c.names("/releases"))
	for _, write := range writes {
		reader.refused(403, write[0], write[1], write[2])
		c.refused(401, write[0], write[1], write[2])
	}
	signed := "/releases/" + c.as(admin).make("releases", "s", `"creator":[]`)
	assert.Equal(t, admin.Person, c.as(admin).put(signed, `{"creator":null}`).text("creator.0.uri"))
}
