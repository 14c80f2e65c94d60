package web_test

import (
	"maps"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/server"
	"oslcd/server/internal/servertest"
	"oslcd/server/internal/web/page"
)

// TestEachLinkLeadsSomewhere walks the demo, below a base URL with a path, taking one link of each sort.
func TestEachLinkLeadsSomewhere(t *testing.T) {
	const host, prefix = "http://localhost:1", "/tracker"
	s := servertest.StartWith(t, server.Options{BaseURL: host + prefix}).WithDemo()

	particulars := regexp.MustCompile(`=[^&]*|\d+|#.*`)
	queue, sorts := []string{prefix + "/"}, map[string]bool{}
	for i := 0; i < len(queue); i++ {
		target, _, _ := strings.Cut(queue[i], "#")
		response := s.Get(target, "Accept", asHTML)
		if response.Status == http.StatusSeeOther {
			queue = append(queue, response.Header.Get("Location"))
			continue
		}
		require.Equal(t, http.StatusOK, response.Status, target)
		if response.MediaType() != asHTML || response.Header.Get("Content-Disposition") != "" {
			continue
		}
		for _, element := range parse(t, s, response).all("[href], [src], [action]") {
			link := strings.TrimPrefix(element.attribute("href")+element.attribute("src")+element.attribute("action"), host)
			if strings.HasPrefix(link, "#") || element.Data == "a" && page.IsLinkable(link) {
				continue
			}
			require.True(t, strings.HasPrefix(link, prefix+"/"), "%s on %s", link, target)
			path, _, hasQuery := strings.Cut(link, "?")
			sort := particulars.ReplaceAllString(link, "")
			if hasQuery && !strings.HasSuffix(path, "/edit") {
				sort = particulars.ReplaceAllString(path, "") + "?"
			}
			if element.attribute("method") != "post" && !sorts[sort] {
				sorts[sort] = true
				queue = append(queue, link)
			}
		}
	}
	assert.Subset(t, slices.Collect(maps.Keys(sorts)), []string{
		prefix + "/resources//history", prefix + "/resources//edit", prefix + "/projects/main/teams/new", prefix + "/admin/servers",
		prefix + "/projects/main/changes/import", prefix + "/api/openapi.json",
	})
}

func TestPagesShowOnlyWhatTheCallerMaySeeAndDo(t *testing.T) {
	s := servertest.Start(t)
	s.AddProject("secret", catalog.ProjectSettings{Title: "Hush project"})
	s.Import("main", `ex:r a oslc_rm:Requirement ; dcterms:identifier "1" ; dcterms:title "Stay dry" ; oslc_rm:implementedBy </resources/2> .`)
	s.Import("secret", `ex:c a oslc_cm:Task ; dcterms:identifier "2" ; dcterms:title "Hush stay" ; oslc_cm:implementsRequirement </resources/1> .`)
	reader, admin := s.AddUser("ada", access.CanRead, "main").Server, s.AddUser("bruno", access.CanAdminister).Server

	for _, path := range []string{"/", "/search?q=stay", "/resources/1", "/resources/1/history", projectTrace} {
		assert.Contains(t, visit(t, admin, path).one("main").text(), "Hush stay", path)
		seen := visit(t, reader, path)
		assert.NotContains(t, seen.text(), "Hush", path)
		assert.Empty(t, seen.all(`main form[method=post]:not([action$="/watch"]), #edit, #delete, #add-link, .fill-gap`), path)
		assert.Equal(t, "/login?next="+url.QueryEscape(path), s.Get(path, "Accept", asHTML).Want(http.StatusSeeOther).Header.Get("Location"))
	}
	assert.Equal(t, []string{"1", "0%", "0%", "0%", "0"}, visit(t, reader, projectTrace).texts(".tiles b"))
	assert.Empty(t, visit(t, reader, changes).all("#new, #import"))
	for _, path := range []string{"/resources/2", "/resources/2/history", "/resources/2/edit", "/projects/secret", "/projects/secret/traceability"} {
		assert.NotContains(t, refused(t, reader, path, http.StatusNotFound).text(), "Hush", path)
	}
	for _, path := range []string{"/resources/1/edit", "/resources/1/delete", changes + "/new"} {
		form := visit(t, admin, path)
		refused(t, reader, path, http.StatusForbidden)
		doc{Node: form.Node, T: t, S: reader}.submitRefused(http.StatusForbidden, "main form", "title", "Mine")
	}
}

func TestEachUserGetsTheTabsThatOpenForThem(t *testing.T) {
	s := servertest.Start(t)
	for user, want := range map[*servertest.User][]string{
		s.AddUser("ada", access.CanAdminister):           {"Users", "Projects", "Types", "Tokens", "Friends", "Servers", "Backup", "Webhooks"},
		s.AddUser("bruno", access.CanAdminister, "main"): {"Users", "Projects", "Tokens"},
		s.AddUser("chloe", access.CanRead):               {"Tokens"},
	} {
		tokens := visit(t, s.WithHeaders("Cookie", user.Cookie().String()), "/").follow(`.account a:contains("Tokens")`)
		assert.Equal(t, want, tokens.texts(".top .tabs a"))
		for _, tab := range tokens.all(".top .tabs a") {
			assert.Equal(t, tab.text(), visit(t, tokens.S, tab.attribute("href")).one(".tabs [aria-current]").text())
		}
	}
}
