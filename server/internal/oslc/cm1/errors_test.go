package cm1_test

import (
	"net/http"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/server/internal/oslc/v1/v1test"
	"oslcd/server/internal/servertest"
)

func TestAnErrorIsInTheFormatAskedFor(t *testing.T) {
	c := start(t)
	for _, target := range []string{"/resources/99", "/projects/none/changes", "/services/cm/none"} {
		for accept, want := range map[string]string{
			"": "application/xml", "application/xml": "", "text/xml": "", xmlType: "", "application/json": "", jsonType: "",
			"text/html": "", "application/xhtml+xml": "", atomType: "application/xml",
		} {
			response := c.Get(target, "Accept", accept).Want(http.StatusNotFound)
			if want == "" {
				want = accept
			}
			assert.Equal(t, want, response.MediaType(), target)
			switch {
			case strings.Contains(want, "html"):
				assert.Contains(t, response.Body, "There is no ")
			case strings.HasSuffix(want, "json"):
				assert.Equal(t, "404", v1test.JSON[object](t, response.Body).Text(t, "oslc_cm:statusCode"))
				assert.Contains(t, c.message(response, http.StatusNotFound), "There is no ")
			default:
				assert.Equal(t, "404", v1test.XML(t, response.Body).One(t, "oslc_cm:Error/oslc_cm:statusCode"))
				assert.Contains(t, c.message(response, http.StatusNotFound), "There is no ")
			}
		}
	}
	assert.Equal(t, []string{"oslc_cm:statusCode", "oslc_cm:message"}, v1test.XML(t, c.Get("/resources/99").Body).Names("*/*"))
	c.message(c.Get("/nowhere", "Accept", jsonType), http.StatusNotFound)
}

func TestAClientOf1IsRefusedIn1WhereOnlyCoreAnswers(t *testing.T) {
	c := start(t)
	url := c.create(`{"dc:title": "Seal leaks"}`)
	for _, target := range []string{"/rootservices", "/projects/main", changes + "/queries/open", url + "/comments"} {
		for _, mediaType := range []string{xmlType, jsonType} {
			response := c.Get(target, "Accept", mediaType)
			assert.Contains(t, c.message(response, http.StatusNotAcceptable), "application/xml", target)
			assert.Equal(t, mediaType, response.MediaType())
		}
	}
	c.message(c.Get("/catalog/none", "Accept", catalogType), http.StatusNotFound)
}

func TestAnErrorIsInTheLanguageAskedFor(t *testing.T) {
	c := start(t)
	for asked, want := range map[string][2]string{
		"de-CH": {"de", "keine Ressource"}, "fr, de;q=0.5": {"de", "keine Ressource"}, "fr": {"en", "no resource"}, "": {"en", "no resource"},
	} {
		for _, mediaType := range []string{xmlType, jsonType} {
			response := c.Get("/resources/99", "Accept", mediaType, "Accept-Language", asked)
			assert.Contains(t, c.message(response, http.StatusNotFound), want[1])
			assert.Equal(t, want[0], response.Header.Get("Content-Language"))
		}
	}
}

func TestAnErrorNamesAPageThatHelps(t *testing.T) {
	c := start(t)
	url := c.create(`{"dc:title": "Seal leaks"}`)
	const invalid = `{"dc:title": "x", "severity": "Dire"}`
	for _, test := range []struct{ method, target, body, page string }{
		{post, changes, invalid, c.URL + changes + "/create"},
		{put, url, invalid, url + "/edit"},
		{get, changes + "?oslc_cm.query=dc:title=", "", c.URL + changes + "/select"},
	} {
		inXML := v1test.XML(t, c.send(test.method, test.target, test.body, "Accept", xmlType).Body)
		inJSON := v1test.JSON[object](t, c.send(test.method, test.target, test.body).Body)
		assert.Equal(t, test.page, inXML.One(t, "oslc_cm:Error/oslc_cm:url"))
		assert.Equal(t, test.page, inJSON.Text(t, "oslc_cm:url"))
		for name, want := range map[string]string{"oslc_cm:rel": "alternate", "oslc_cm:hintWidth": catalog.DialogWidth, "oslc_cm:hintHeight": catalog.DialogHeight} {
			assert.Equal(t, want, inXML.One(t, "oslc_cm:Error/oslc_cm:url/@"+name))
			assert.Equal(t, want, inJSON.Text(t, name))
		}
		c.Get(test.page, "Accept", "text/html").Want(http.StatusOK)
	}
	assert.NotContains(t, c.Get("/resources/99").Want(http.StatusNotFound).Body, "oslc_cm:url")
}

func TestBasicAuthentication(t *testing.T) {
	c := start(t)
	user := c.AddUser("wes", access.CanWrite)
	for _, stranger := range []*servertest.Server{c.Server, c.WithHeaders("Authorization", servertest.Basic("wes", "a wrong password"))} {
		response := client{Server: stranger, T: t}.send(post, changes, `{"dc:title": "x"}`)
		c.message(response, http.StatusUnauthorized)
		assert.Contains(t, strings.Join(response.Header.Values("WWW-Authenticate"), ", "), "Basic realm=")
	}
	wes := client{Server: c.WithHeaders("Authorization", servertest.Basic(user.Name, user.Password)), T: t}
	assert.Equal(t, user.Person, wes.xml(wes.create(`{"dc:title": "x"}`)).One(t, "*/dc:creator/@rdf:resource"))
}
