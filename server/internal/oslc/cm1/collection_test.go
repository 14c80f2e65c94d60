package cm1_test

import (
	"fmt"
	"net/http"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/testutil/testenv"
	"oslcd/server/internal/oslc/v1/v1test"
	"oslcd/server/internal/servertest"
)

// startWithDefects starts a server with a number of defects and a task, and returns the defects' titles.
func startWithDefects(t *testing.T, count int) (c client, titles []string) {
	t.Helper()
	var turtle strings.Builder
	for i := range count {
		titles = append(titles, fmt.Sprintf("Leak %04d <ü> & 💧", i))
		fmt.Fprintf(&turtle, "ex:d%04d a oslc_cm:Defect ; dcterms:title %q ; ex:note 'a\\u0001b' .\n", i, titles[i])
	}
	c = start(t)
	c.Import("main", turtle.String()+`ex:t a oslc_cm:Task ; dcterms:title "Left out" .`)
	return c, titles
}

func defectsBy(size int) string {
	return servertest.With(changes, "oslc_cm.query", `dc:type="defect" /sort=dc:title`, "oslc_cm.pageSize", strconv.Itoa(size))
}

// A listed is a page, whatever its format.
type listed struct {
	Total, Previous, Next string
	Titles                []string
}

func (c client) page(target, mediaType string) listed {
	c.T.Helper()
	response := c.Get(target, "Accept", mediaType).Want(http.StatusOK)
	require.Equal(c.T, mediaType, response.MediaType())
	if strings.HasSuffix(mediaType, "json") {
		r := v1test.JSON[v1test.Result](c.T, response.Body)
		require.NotNil(c.T, r.Members)
		return listed{Total: strconv.Itoa(r.Total), Previous: r.Previous, Next: r.Next, Titles: r.Texts(c.T, "dc:title")}
	}
	document := v1test.XML(c.T, response.Body)
	if mediaType != atomType {
		attribute := func(name string) string {
			return strings.Join(document.Texts("oslc_cm:Collection/@oslc_cm:"+name), " ")
		}
		return listed{Total: attribute("totalCount"), Previous: attribute("previous"), Next: attribute("next"), Titles: document.Texts("*/oslc_cm:ChangeRequest/dc:title")}
	}
	links := map[string]string{}
	for _, link := range document.All("feed/link") {
		links[link.One(c.T, "@rel")] = link.One(c.T, "@href")
	}
	return listed{Total: document.One(c.T, "feed/oslc_cm:totalCount"), Previous: links["previous"], Next: links["next"], Titles: document.Texts("feed/entry/content/*/dc:title")}
}

var collectionTypes = []string{atomType, "application/json", "application/xml", "text/xml", xmlType, jsonType}

func TestPagesLeadForwardAndBack(t *testing.T) {
	c, titles := startWithDefects(t, 7)
	want := slices.Collect(slices.Chunk(titles, 3))
	for _, mediaType := range collectionTypes {
		p := c.page(defectsBy(3), mediaType)
		for _, i := range []int{0, 1, 2, -1, 0} { // from the last page back to the first
			at := max(i, -i)
			require.Equal(t, want[at], p.Titles, mediaType)
			assert.Equal(t, "7", p.Total)
			require.Equal(t, []bool{at > 0, at < 2}, []bool{p.Previous != "", p.Next != ""}, "page %d of %s", at, mediaType)
			if i == 2 || i < 0 {
				p = c.page(p.Previous, mediaType)
			} else {
				p = c.page(p.Next, mediaType)
			}
		}
		assert.Equal(t, listed{Total: "0", Titles: []string{}}, c.page(changes+`?oslc_cm.query=dc:title="none"`, mediaType))
	}
	next := c.result(changes + ".json?oslc_cm.pageSize=1").Next
	assert.Equal(t, "application/json", c.Get(next).Want(http.StatusOK).MediaType(), "a format that the URL chose holds for the next page")
}

func TestWithoutAPageSizeAllResultsCome(t *testing.T) {
	c, titles := startWithDefects(t, 1005)
	for _, mediaType := range collectionTypes[:3] {
		p := c.page(selecting(changes, "dc:title"), mediaType)
		assert.ElementsMatch(t, append(titles, "Left out"), p.Titles)
		assert.Equal(t, []string{"1006", "", ""}, []string{p.Total, p.Previous, p.Next})
	}
	p := c.page(defectsBy(5000), "application/json")
	assert.Equal(t, titles[:1000], p.Titles, "a page size over 1,000 is lowered")
	assert.Equal(t, titles[1000:], c.page(p.Next, "application/json").Titles)
}

func TestAtomEntriesHoldTheProperties(t *testing.T) {
	c := start(t)
	url := c.create(`{"dc:title": "Seal leaks", "dc:description": "It drips"}`)
	feed := v1test.XML(t, c.Get(selecting(changes, "dc:description"), "Accept", atomType).Want(http.StatusOK).Body).Children[0]
	assert.Equal(t, "http://www.w3.org/2005/Atom", feed.Space)
	for _, path := range []string{"id", "title", "updated", "author/name", "entry/updated"} {
		assert.NotEmpty(t, feed.One(t, path), path)
	}
	for path, want := range map[string]string{
		"id": url, "title": "Seal leaks", "link/@href": url, "content/@type": "application/xml",
		"content/oslc_cm:ChangeRequest/@rdf:about": url, "content/oslc_cm:ChangeRequest/*": "It drips",
	} {
		assert.Equal(t, want, feed.One(t, "entry/"+path), path)
	}
	assert.Equal(t, url, c.xml(changes).One(t, "oslc_cm:Collection/oslc_cm:ChangeRequest/@rdf:resource"))
}

// feedparser sends its own Accept, which names Atom among RSS and RDF.
const walk = `
import feedparser, sys
url = sys.argv[1]
while url:
    d = feedparser.parse(url)
    assert d.status == 200 and not d.bozo and d.version == "atom10", (d.status, d.get("bozo_exception"), d.version)
    print("page of", d.feed.oslc_cm_totalcount)
    for entry in d.entries:
        assert entry.link == entry.id and entry.updated_parsed
        print(entry.title_detail.type, entry.title)
    url = next((link.href for link in d.feed.links if link.rel == "next"), None)
`

func TestFeedparserWalksAPagedResult(t *testing.T) {
	python := testenv.Python(t, "feedparser")
	c, titles := startWithDefects(t, 7)
	want := ""
	for page := range slices.Chunk(titles, 3) {
		want += "page of 7\ntext/plain " + strings.Join(page, "\ntext/plain ") + "\n"
	}
	command := exec.CommandContext(t.Context(), python, "-X", "utf8", "-c", walk, c.URL+defectsBy(3))
	command.Env = append(command.Environ(), "no_proxy=127.0.0.1")
	output, err := command.CombinedOutput()
	require.NoError(t, err, string(output))
	assert.Equal(t, want, string(output))
}
