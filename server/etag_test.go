package server_test

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/testutil/pgtest"
	"oslcd/server"
	"oslcd/server/internal/servertest"
)

// A variant is a GET: an address, and headers as name and value in turn.
type variant []string

func accepting(target string, mediaTypes ...string) (variants []variant) {
	for _, mediaType := range mediaTypes {
		variants = append(variants, variant{target, "Accept", mediaType})
	}
	return variants
}

func (v variant) get(s *servertest.Server, headers ...string) *servertest.Response {
	return s.Get(v[0], slices.Concat(v[1:], headers)...)
}

func etag(r *servertest.Response) string { return r.Header.Get("ETag") }

// startItems starts a server with a change request, /resources/1, that has a comment,
// a child and a link, and with a requirement, /resources/3. It returns the first's path in the API.
func startItems(t *testing.T) (s *servertest.Server, element string) {
	t.Helper()
	s = servertest.Start(t)
	created := s.Do(http.MethodPost, "/api/changes", `{"name": "First", "description": "`+strings.Repeat("long ", 400)+`"}`, "Content-Type", "application/json")
	s.Create("changes", `<> dcterms:title "Child" ; oslc_cm:parent </resources/1> .`)
	s.Create("requirements", `<> dcterms:title "Needed" ; dcterms:description "Much" .`)
	s.Turtle(http.MethodPost, "/resources/1/comments", `<> dcterms:description "Seen" .`).Want(http.StatusCreated)
	s.Turtle(http.MethodPost, itemLinks, `<> rdfs:member </resources/3> .`).Want(http.StatusCreated)
	return s, strings.TrimPrefix(created.Want(http.StatusCreated).Header.Get("Location"), s.URL)
}

const (
	itemLinks = "/resources/1/links/oslc_cm:implementsRequirement"
	itemList  = "/projects/main/changes"

	turtleType, jsonType, jsonLDType, atomType = "text/turtle", "application/json", "application/ld+json", "application/atom+xml"
)

// variantsOfTheItem lists the representations that have the state of /resources/1.
func variantsOfTheItem(element string) []variant {
	const item = "/resources/1"
	return slices.Concat(
		accepting(item, turtleType, "text/n3", jsonLDType, "application/rdf+xml", "application/n-triples", "text/plain", atomType,
			jsonType, "application/xml", "text/xml", "application/x-oslc-compact+xml", "text/csv", "text/html", "application/xhtml+xml"),
		accepting(item+"?_pretty=true", jsonLDType, jsonType),
		accepting(item+"?oslc.properties=dcterms:title", turtleType),
		accepting(item+"?oslc.properties=oslc_cm:implementsRequirement{dcterms:title}", turtleType),
		accepting(item+"?oslc_cm.properties=dc:title", jsonType),
		accepting(item+"/compact", turtleType, jsonType),
		accepting(item+"/history", turtleType, atomType),
		accepting(itemLinks, turtleType, jsonType, atomType),
		accepting(element, jsonType), accepting(element+"?format=name", jsonType),
		[]variant{
			{item, "Accept", jsonType, "OSLC-Core-Version", "2.0"},
			{item, "Accept", turtleType, "OSLC-Core-Version", "3.0"},
			{item, "Accept", turtleType, "Accept-Encoding", "gzip"},
		})
}

func TestEachRepresentationHasAStrongTagOfItsOwn(t *testing.T) {
	s, element := startItems(t)
	variants := slices.Concat(variantsOfTheItem(element),
		accepting("/resources/3", "*/*", "application/xml", jsonType, turtleType),
		accepting("/resources/1/comments/1", turtleType, jsonLDType),
		accepting("/resources/1/comments", turtleType, atomType),
		accepting("/resources/1/links/oslcd:child", turtleType, jsonType),
		accepting(itemList, "*/*", jsonType, atomType, turtleType, jsonLDType, "text/plain", "application/n-triples", "text/csv", "text/html"),
		accepting(itemList+"?oslc.pageSize=1", turtleType), accepting(itemList+"/queries/open", turtleType, atomType),
		[]variant{
			{itemList, "Accept", jsonType, "OSLC-Core-Version", "2.0"},
			{itemList, "Accept", turtleType, "Prefer", `return=representation; include="http://www.w3.org/ns/ldp#PreferMinimalContainer"`},
			{"/api/changes", "Range", "items=0-0"}, {"/api/changes"}, {"/api/openapi.json"}, {"/services/cm/main"},
		})
	for _, target := range []string{"/rootservices", "/catalog/cm", "/projects/main", itemList + "/shape", itemList + "/create", "/trs", "/void", "/fragments", "/dump"} {
		variants = append(variants, accepting(target, turtleType, jsonLDType)...)
	}
	tags := make([]string, len(variants))
	for i, v := range variants {
		tags[i] = etag(v.get(s).Want(http.StatusOK))
		require.Regexp(t, `^"[^"]+"$`, tags[i], v)
		require.Equal(t, i, slices.Index(tags, tags[i]), "%v has the tag of %v", v, variants[slices.Index(tags, tags[i])])
	}
	for i, v := range variants {
		for _, own := range []string{tags[i], `"other", W/` + tags[i], "*"} {
			r := v.get(s, "If-None-Match", own)
			assert.Equal(t, http.StatusNotModified, r.Status, "%v with %s", v, own)
			assert.True(t, own == "*" || etag(r) == tags[i], "%v with %s", v, own)
			assert.Contains(t, r.Header.Values("Vary"), "Accept, Accept-Encoding, Accept-Language, Configuration-Context, Content-Type, OSLC-Core-Version, Prefer", v)
		}
		others := slices.Delete(slices.Clone(tags), i, i+1)
		if slices.Contains(v, "gzip") {
			others = others[1:] // a client that takes gzip may go on with its plain copy
		}
		assert.Equal(t, http.StatusOK, v.get(s, "If-None-Match", strings.Join(others, ", ")).Status, v)
		assert.Equal(t, http.StatusOK, v.get(s, "If-Match", tags[i]).Status, v)
		assert.Equal(t, http.StatusPreconditionFailed, v.get(s, "If-Match", `"other"`).Status, v)
	}
}

func TestAnyTagOfTheCurrentStateIsGoodForAWrite(t *testing.T) {
	s, element := startItems(t)
	spellings := func() (tags []string) {
		for _, v := range variantsOfTheItem(element) {
			tags = append(tags, etag(v.get(s).Want(http.StatusOK)))
		}
		bare := strings.Trim(tags[0], `"`)
		release1, _, _ := strings.Cut(bare, ".")
		for _, tag := range []string{bare, release1} {
			for _, format := range []string{`%s`, `"%s"`, `W/"%s"`, `"%s-gzip"`, `"%s-br"`, `W/"%s-gzip"`, `"%s--gzip"`, `"%s-gzip-br"`} {
				tags = append(tags, fmt.Sprintf(format, tag))
			}
		}
		return tags
	}
	writes := func(tag string) []int { // none of which changes anything
		return []int{
			s.Turtle(http.MethodPut, "/resources/1?oslc.properties=dcterms:title", `<> dcterms:title "First" .`, "If-Match", tag).Status,
			s.Do(http.MethodPatch, "/resources/1", `{"dc:title": "First"}`, "Content-Type", jsonType, "If-Match", tag).Status,
			s.Do(http.MethodPut, element, `{"name": "First"}`, "Content-Type", jsonType, "If-Match", tag).Status,
			s.Turtle(http.MethodPut, itemLinks, `<> rdfs:member </resources/3> .`, "If-Match", tag).Status,
		}
	}
	before := spellings()
	for _, tag := range before {
		assert.Equal(t, []int{200, 200, 200, 200}, writes(tag), tag)
	}
	for _, tag := range []string{strings.TrimSuffix(before[0], `"`) + `0"`, etag(s.Get("/resources/2")), etag(s.Get(itemList))} {
		assert.Equal(t, []int{412, 412, 412, 412}, writes(tag), tag)
	}
	s.Do(http.MethodPut, element, `{"description": "Shorter"}`, "Content-Type", jsonType).Want(http.StatusOK)
	for _, tag := range before {
		assert.Equal(t, []int{412, 412, 412, 412}, writes(tag), tag)
	}
	s.Form("/resources/1/delete", "tag", before[0]).Want(http.StatusConflict)
	s.Form("/resources/1/delete", "tag", etag(s.Get("/resources/1.jsonld").Want(http.StatusOK))).Want(http.StatusSeeOther)
	s.Get("/resources/1").Want(http.StatusGone)
}

func TestACopyThatAProxyCompressedIsRevalidated(t *testing.T) {
	s, _ := startItems(t)
	v := variant{"/resources/2", "Accept", turtleType}
	release1, _, _ := strings.Cut(etag(v.get(s)), ".")
	v.get(s, "If-None-Match", release1+`"`).Want(http.StatusOK)
	for _, coding := range []string{"gzip", "br"} {
		tag := strings.TrimSuffix(etag(v.get(s)), `"`) + "-" + coding + `"`
		assert.Equal(t, tag, etag(v.get(s, "If-None-Match", tag, "Accept-Encoding", "gzip, br").Want(http.StatusNotModified)))
		v.get(s, "If-None-Match", tag, "Accept-Encoding", coding+";q=0").Want(http.StatusOK)
	}
}

func TestATagChangesWithTheOtherResourcesThatAreShown(t *testing.T) {
	s, _ := startItems(t)
	variants := slices.Concat(
		accepting("/resources/1?oslc.properties=oslc_cm:implementsRequirement{dcterms:title}", turtleType),
		accepting("/resources/1?oslc_cm.properties=oslc_cm:implementsRequirement{dc:title}", jsonType),
		accepting(itemLinks+"?oslc.select=dcterms:title", turtleType), accepting(itemLinks, atomType), accepting("/resources/1", "text/html"))
	for i, v := range variants {
		before := v.get(s).Want(http.StatusOK)
		title := fmt.Sprint("Renamed", i)
		s.Turtle(http.MethodPut, "/resources/3", `<> dcterms:title "`+title+`" .`, "If-Match", "*").Want(http.StatusOK)
		assert.Contains(t, v.get(s, "If-None-Match", etag(before)).Body, title, v)
		assert.Contains(t, v.get(s, "If-Modified-Since", before.Header.Get("Last-Modified")).Body, title, v)
	}
}

func TestLongResponsesHaveTagsToo(t *testing.T) {
	s := servertest.Start(t)
	url := s.Create("changes", `<> dcterms:title "Long" ; dcterms:description "`+strings.Repeat("word ", 120_000)+`" .`)
	lists := []variant{{"/dump"}, {"/dump", "Accept", turtleType}, {"/api/changes"}, {itemList + ".csv?oslc.select=dcterms:description"}, {itemList}}
	var tags []string
	for _, v := range append(accepting(url, turtleType, jsonType), lists...) {
		r := v.get(s).Want(http.StatusOK)
		require.Greater(t, len(r.Body), 600_000, v)
		require.NotContains(t, tags, etag(r), v)
		tags = append(tags, etag(r))
		v.get(s, "If-None-Match", etag(r)).Want(http.StatusNotModified)
		assert.Empty(t, v.get(s, "If-Match", `"other"`).Want(http.StatusPreconditionFailed).Header.Get("Content-Disposition"))
	}
	s.Create("changes", `<> dcterms:title "Short" .`)
	for _, v := range lists {
		v.get(s, "If-None-Match", strings.Join(tags, ", ")).Want(http.StatusOK)
	}
	s.Get(url, "Accept", turtleType, "If-None-Match", tags[0]).Want(http.StatusNotModified)
}

func TestAListsTagOutlivesARestart(t *testing.T) {
	s, _ := startItems(t)
	tag := etag(s.Get(itemList))
	require.NotEmpty(t, tag)
	s.Restart(server.Options{})
	s.Turtle(http.MethodPost, itemList, `<> dcterms:title "New" .`, "If-Match", tag).Want(http.StatusCreated)
}

func TestEveryNodeGivesTheSameValidators(t *testing.T) {
	postgres, options := pgtest.URL(t), server.Options{BaseURL: "https://example.com"}
	one, two := servertest.StartNode(t, postgres, options), servertest.StartNode(t, postgres, options)
	one.Create("changes", `<> dcterms:title "A" .`)
	time.Sleep(time.Until(time.Now().Truncate(time.Second).Add(time.Second)))
	before := two.Get("/resources/1").Header.Get("Last-Modified")
	require.NotEmpty(t, before)
	one.AddShapes("more.ttl", oneMoreProperty)
	two.Get("/resources/1", "If-Modified-Since", before).Want(http.StatusOK)
	for _, target := range []string{"/resources/1", "/resources/1.ttl", itemList, itemList + ".atom", "/api/changes"} {
		two.Get(target, "If-None-Match", etag(one.Get(target))).Want(http.StatusNotModified)
	}
	two.Turtle(http.MethodPost, itemList, `<> dcterms:title "B" .`, "If-Match", etag(one.Get(itemList))).Want(http.StatusCreated)
}
