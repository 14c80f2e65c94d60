package admin_test

import (
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/federation"
	"oslcd/server/internal/browsertest"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

func TestMain(m *testing.M) { browsertest.Main(m) }

func register(t *testing.T, home *servertest.Server, r federation.Registration) {
	t.Helper()
	_, err := federation.Add(t.Context(), home.Service, access.Operator, r)
	require.NoError(t, err)
}

// startBroken starts a server that hangs up on every request, and counts them.
func startBroken(t *testing.T) (address string, requests *atomic.Int32) {
	requests = new(atomic.Int32)
	broken := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) {
		requests.Add(1)
		panic(http.ErrAbortHandler)
	}))
	t.Cleanup(broken.Close)
	return broken.URL, requests
}

type offers struct {
	Dialogs  []federation.Dialog
	Failures []struct{ Server, Message string }
}

func decode[T offers | federation.Preview](t *testing.T, response *servertest.Response) (body T) {
	t.Helper()
	require.NoError(t, json.Unmarshal([]byte(response.Want(http.StatusOK).Body), &body))
	return body
}

func previewOf(link string) string { return servertest.With("/remote/preview", "uri", link) }

func TestAnotherOslcdGivesWhatItsAccountMayRead(t *testing.T) {
	home, other := servertest.Start(t), servertest.Start(t)
	other.AddProject("secret", catalog.ProjectSettings{})
	link := other.Create("requirements", `<> dcterms:title "a < b & <i>c</i>" .`)
	hidden := other.Turtle(http.MethodPost, "/projects/secret/requirements", `<> dcterms:title "Hidden" .`).Want(http.StatusCreated).Header.Get("Location")
	account := other.AddUser("home", access.CanRead, "main")

	for _, credentials := range []federation.Credentials{{Token: account.Token}, {User: account.Name, Password: account.Password}} {
		register(t, home, federation.Registration{Name: "other", RootServices: other.URL + "/rootservices", Credentials: credentials})
		preview := decode[federation.Preview](t, home.Get(previewOf(link)))
		assert.Contains(t, preview.Title, "a < b & <i>c</i>")
		require.NotNil(t, preview.SmallPreview)
		account.Get(preview.SmallPreview.URL, "Accept", "text/html").Want(http.StatusOK)
		assert.NotContains(t, home.Get(previewOf(hidden)).Want(http.StatusNotFound).Body, "Hidden")

		all := decode[offers](t, home.Get("/remote/dialogs"))
		assert.Empty(t, all.Failures)
		fitting := decode[offers](t, home.Get(servertest.With("/remote/dialogs", "type", vocab.RM+"Requirement"))).Dialogs
		require.Len(t, fitting, 1)
		assert.Greater(t, len(all.Dialogs), 1)
		assert.Equal(t, other.URL+"/projects/main/requirements/select", fitting[0].URL)
		assert.Equal(t, other.URL, fitting[0].Origin)
		require.NoError(t, federation.Remove(t.Context(), home.Service, access.Operator, "other"))
		home.Get(previewOf(link)).Want(http.StatusNotFound)
	}

	register(t, home, federation.Registration{Name: "other", RootServices: other.URL + "/rootservices"})
	assert.Contains(t, home.Get(previewOf(link)).Want(http.StatusServiceUnavailable).Body, "check the credentials")
}

func TestAServerIsForThoseItIsSharedWith(t *testing.T) {
	home, other := servertest.Start(t), servertest.Start(t)
	link := other.Create("requirements", `<> dcterms:title "Far" .`)
	home.AddProject("public", catalog.ProjectSettings{Public: true})
	register(t, home, federation.Registration{Name: "other", RootServices: other.URL + "/rootservices", Projects: []string{"main"}})
	member, outsider := home.AddUser("member", access.CanRead, "main"), home.AddUser("outsider", access.CanWrite, "public")

	assert.Contains(t, decode[federation.Preview](t, member.Get(previewOf(link))).Title, "Far")
	assert.NotEmpty(t, decode[offers](t, member.Get("/remote/dialogs")).Dialogs)
	outsider.Get(previewOf(link)).Want(http.StatusNotFound) // though the preview is cached by now
	assert.Equal(t, offers{Dialogs: []federation.Dialog{}, Failures: []struct{ Server, Message string }{}}, decode[offers](t, outsider.Get("/remote/dialogs")))
	home.Get(previewOf(link)).Want(http.StatusUnauthorized)
	home.Get("/remote/dialogs").Want(http.StatusUnauthorized)
	assert.Contains(t, member.Get("/remote/preview").Want(http.StatusBadRequest).Body, "uri is missing")
}

func TestAServerThatIsDownFailsOnlyItsPreviews(t *testing.T) {
	home := servertest.Start(t)
	down, requests := startBroken(t)
	link := down + "/resources/1"
	change := home.Create("changes", `<> dcterms:title "Near"; oslc_cm:implementsRequirement <`+link+`> .`)
	home.Get(previewOf(link)).Want(http.StatusNotFound)

	register(t, home, federation.Registration{Name: "down", RootServices: down + "/rootservices"})
	for _, page := range []string{change, change + "/edit", "/admin/servers"} {
		assert.Contains(t, home.Get(page, "Accept", "text/html").Want(http.StatusOK).Body, down)
	}
	assert.Zero(t, requests.Load(), "neither before it was registered, nor for a page")

	assert.Contains(t, home.Get(previewOf(link)).Want(http.StatusServiceUnavailable).Body, "The server down cannot be reached")
	failures := decode[offers](t, home.Get("/remote/dialogs", "Accept-Language", "de")).Failures
	require.Len(t, failures, 1)
	assert.Contains(t, failures[0].Message, "Der Server down")
}

func TestARefusedFormKeepsAllButItsSecrets(t *testing.T) {
	home := servertest.Start(t)
	page := home.Form("/admin/servers",
		"name", `"><b>`, "rootservices", strings.Replace(home.URL, "//", "//ann:s3cret@", 1)+"/other/rootservices",
		"user", "ann", "password", "s3cret", "token", "s3cret", "project", "main",
	).Want(http.StatusBadRequest).Body
	for _, kept := range []string{"cannot name a server", home.URL + "/other/rootservices", `value="ann"`, `value="main" checked`} {
		assert.Contains(t, page, kept)
	}
	assert.NotContains(t, page, "s3cret")
	assert.NotContains(t, page, `"><b>`)
	assert.Contains(t, home.Form("/admin/servers", "remove", "nobody").Want(http.StatusNotFound).Body, "No server named")
}

func TestAnAdministratorRegistersAServerAndItsLinksGetPreviews(t *testing.T) {
	home, other := servertest.Start(t), servertest.Start(t)
	link := other.Create("requirements", `<> dcterms:title "Brakes hold on a slope" .`)
	change := home.Create("changes", `<> dcterms:title "Near"; oslc_cm:implementsRequirement <`+link+`> .`)
	account := other.AddUser("home", access.CanRead)

	tab := browsertest.Open(t, home.URL+"/admin/servers")
	tab.Fill("#name", "other")
	tab.Fill("#rootservices", other.URL+"/rootservices")
	tab.Fill("#token", account.Token)
	assert.Equal(t, http.StatusOK, tab.Follow("form.card button.primary"))
	assert.Contains(t, tab.Text("main"), "other answers")
	assert.Contains(t, tab.Text("main"), "--friend-origin "+home.URL+".")
	assert.NotContains(t, tab.Eval("document.documentElement.outerHTML"), account.Token)

	tab.Go(change)
	tab.AllowConsoleError("frame-ancestors") // the other server has not approved this one as a friend
	tab.AllowConsoleError("401")
	tab.Eval(`document.querySelector('a[data-preview][href="` + link + `"]').focus()`)
	tab.Wait(`document.body.innerText.includes("Brakes hold on a slope")`)

	tab.Go(home.URL + "/admin/servers")
	tab.Follow(`button[name=remove]`)
	assert.Contains(t, tab.Text("main"), "No server is registered")
}
