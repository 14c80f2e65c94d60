package trs_test

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"maps"
	"math/rand/v2"
	"net/http"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/server/internal/feedtest"
	"oslcd/server/internal/servertest"
	"oslcd/store"
	"oslcd/vocab"
)

type event struct {
	IRI, Changed string
	Class        rdf.IRI
	Order        int
}

// A follower reads a Tracked Resource Set in one of the two dialects.
type follower struct {
	*testing.T
	server *servertest.Server
	set    string // its path, if that is not /trs
	lyo    bool
	// between is called after each page.
	between func()

	members map[string]bool
	last    string // the last event that it has applied
}

var nextLink = regexp.MustCompile(`(?:^|, )<([^>]+)>; rel="next"`)

func (f *follower) get(url string) (rdf.Graph, http.Header) {
	response := f.server.Get(strings.TrimPrefix(url, feedtest.SharedURL), "Accept", "application/rdf+xml").Want(http.StatusOK)
	if f.between != nil {
		f.between()
	}
	return response.Graph(), response.Header
}

func (f *follower) readBase() (pages int) {
	set, _ := f.get(cmp.Or(f.set, "/trs"))
	f.members = map[string]bool{}
	for url := feedtest.Only(f, set, terms.TRSBase); url != "" && url != string(vocab.RDFNil); pages++ {
		g, header := f.get(url)
		if pages == 0 {
			f.last = feedtest.Only(f, g, terms.TRSCutoffEvent)
		}
		require.Equal(f, f.last, feedtest.Only(f, g, terms.TRSCutoffEvent))
		membership := vocab.RDFSMember
		url = ""
		if f.lyo {
			require.Len(f, feedtest.Subjects(g, vocab.LDPContainerClass), 1)
			require.Len(f, feedtest.Subjects(g, terms.LDPPageClass), 1)
			url = feedtest.Only(f, g, terms.LDPNextPage)
		} else {
			require.Len(f, feedtest.Subjects(g, vocab.LDPDirectContainerClass), 1)
			membership = rdf.IRI(feedtest.Only(f, g, vocab.LDPHasMemberRelation))
			require.Equal(f, terms.LDPMember, membership)
			if link := nextLink.FindStringSubmatch(header.Get("Link")); link != nil {
				url = link[1]
			}
		}
		for _, member := range servertest.Values(g, membership) {
			require.False(f, f.members[member], "%s is listed twice", member)
			f.members[member] = true
		}
	}
	return pages
}

// since returns the events after the follower's last, oldest first, and whether it met that one.
func (f *follower) since() (events []event, met bool) {
	for url := cmp.Or(f.set, "/trs"); url != "" && !met; {
		g, _ := f.get(url)
		require.Len(f, feedtest.Subjects(g, terms.TRSChangeLogClass), 1)
		var page []event
		for _, iri := range servertest.Values(g, terms.TRSChange) {
			node := rdf.IRI(iri).Term()
			order, err := strconv.Atoi(g.Object(node, terms.TRSOrder).Value())
			require.NoError(f, err)
			page = append(page, event{IRI: iri, Changed: g.Object(node, terms.TRSChanged).Value(), Class: g.Object(node, vocab.RDFType).IRI(), Order: order})
		}
		slices.SortFunc(page, func(a, b event) int { return cmp.Compare(b.Order, a.Order) })
		for _, e := range page {
			met = e.IRI == f.last
			if met {
				break
			}
			require.True(f, len(events) == 0 || e.Order < events[len(events)-1].Order, "orders fall from page to page")
			events = append(events, e)
		}
		url = feedtest.Optional(f, g, terms.TRSPrevious)
	}
	slices.Reverse(events)
	return events, met
}

func (f *follower) catchUp() []event {
	events, met := f.since()
	require.True(f, met, "%s is not in the log", f.last)
	for _, e := range events {
		f.last, f.members[e.Changed] = e.IRI, true
		if e.Class == terms.TRSDeletionClass {
			delete(f.members, e.Changed)
		}
	}
	return events
}

func (f *follower) known() []string { return slices.Sorted(maps.Keys(f.members)) }

func TestRootServicesAnnouncesTheFeedInBothDialects(t *testing.T) {
	s := servertest.Start(t)
	s.AddUser("ada", access.CanAdminister)
	type link struct {
		Resource string `xml:"resource,attr"`
	}
	var root struct {
		Feed   link `xml:"http://open-services.net/ns/core/trs# trackedResourceSet"`
		Nested struct {
			Feed    link   `xml:"http://open-services.net/ns/core/trs# trackedResourceSet"`
			Title   string `xml:"http://purl.org/dc/terms/ title"`
			Type    link   `xml:"http://purl.org/dc/terms/ type"`
			Domains []link `xml:"http://open-services.net/ns/core# domain"`
		} `xml:"trackedResourceSetProvider>TrackedResourceSet"`
	}
	require.NoError(t, xml.Unmarshal([]byte(s.Get("/rootservices", "Accept", "application/rdf+xml").Want(http.StatusOK).Body), &root))
	assert.Equal(t, s.URL+"/trs", root.Feed.Resource)
	assert.Equal(t, root.Feed, root.Nested.Feed)
	assert.NotEmpty(t, root.Nested.Title)
	assert.Equal(t, link{Resource: vocab.CM}, root.Nested.Type)
	assert.Equal(t, []link{{Resource: vocab.CM}, {Resource: vocab.RM}, {Resource: "http://open-services.net/ns/qm#"}}, root.Nested.Domains)
}

func TestAnEmptyStoreHasARealCutoffEvent(t *testing.T) {
	s := servertest.Start(t)
	f := &follower{T: t, server: s, lyo: true}
	f.readBase()
	assert.Empty(t, f.members)
	assert.Empty(t, f.catchUp())

	url := s.Create("requirements", `<> dcterms:title "One" .`)
	feedtest.SetTitle(s, url, "Two")
	feedtest.Delete(s, url)
	s.Import("main", `ex:kept ex:is "no resource" .`)
	var classes []rdf.IRI
	for _, e := range f.catchUp() {
		assert.Equal(t, url, e.Changed)
		classes = append(classes, e.Class)
	}
	assert.Equal(t, []rdf.IRI{terms.TRSCreationClass, terms.TRSModificationClass, terms.TRSDeletionClass}, classes)

	reached := f.last
	f.readBase()
	assert.Equal(t, reached, f.last, "a new base is cut off at the latest event")
	assert.Empty(t, f.members)
}

// followWriters follows a store that is written to all the while, by four writers
// and between any two pages. Each request goes to the next of the store's nodes.
func followWriters(t *testing.T, lyo bool, nodes ...*servertest.Server) *follower {
	const count = 2300
	feedtest.ImportRequirements(nodes[0], "main", "r", count)
	var requests, rounds atomic.Int32
	next := func() *servertest.Server { return nodes[int(requests.Add(1))%len(nodes)] }
	victims := rand.New(rand.NewPCG(1, 2)).Perm(count)
	churn := func() {
		pair := victims[2*rounds.Add(1):]
		feedtest.Delete(next(), "/resources/r"+strconv.Itoa(pair[0]))
		feedtest.SetTitle(next(), "/resources/r"+strconv.Itoa(pair[1]), "changed")
		next().Create("changes", `<> dcterms:title "kept" .`)
		fleeting := next().Create("changes", `<> dcterms:title "fleeting" .`)
		feedtest.Delete(next(), strings.TrimPrefix(fleeting, feedtest.SharedURL))
	}
	var writers sync.WaitGroup
	defer writers.Wait()
	for range 4 {
		writers.Go(func() {
			for range 25 {
				churn()
			}
		})
	}
	f, pages := &follower{T: t, server: nodes[0], lyo: lyo}, 0
	f.between = func() {
		churn()
		pages++
		f.server = nodes[pages%len(nodes)]
	}
	assert.Equal(t, 3, f.readBase())
	f.catchUp()
	writers.Wait()
	f.between = nil
	f.catchUp()
	return f
}

func TestAFollowerEndsWithExactlyTheResourcesWhileOthersWrite(t *testing.T) {
	for _, lyo := range []bool{true, false} {
		s := servertest.StartDemo(t)
		known := followWriters(t, lyo, s).known()
		assert.Equal(t, feedtest.Resources(s), known)
	}
}

func TestAFollowerStartsOverAfterARestore(t *testing.T) {
	s := servertest.Start(t)
	feedtest.ImportRequirements(s, "main", "r", 2)
	var backup bytes.Buffer
	require.NoError(t, s.Service.Store().Backup(t.Context(), &backup))
	feedtest.Delete(s, "/resources/r0")
	f := &follower{T: t, server: s}
	f.readBase()

	require.NoError(t, s.Service.Store().Restore(t.Context(), &backup, store.RestoreOptions{Force: true}))
	feedtest.Delete(s, "/resources/r1") // which gets the order that the other deletion had
	events, met := f.since()
	assert.False(t, met)
	assert.Len(t, events, 1+2+1)
}

func TestAPageOfTheLogNeverChanges(t *testing.T) {
	s := servertest.Start(t)
	feedtest.ImportRequirements(s, "main", "r", 1250)
	older := feedtest.Only(t, s.Read("/trs"), terms.TRSPrevious)
	assert.Equal(t, s.URL+"/trs/log/1000", older)
	before, head := s.Get(older).Want(http.StatusOK), s.Get("/trs").Header.Get("ETag")
	s.Get("/trs", "If-None-Match", head).Want(http.StatusNotModified)

	feedtest.Delete(s, "/resources/r700")
	assert.Equal(t, before.Body, s.Get(older).Body)
	assert.Equal(t, older, feedtest.Only(t, s.Get("/trs", "If-None-Match", head).Want(http.StatusOK).Graph(), terms.TRSPrevious))

	events, met := (&follower{T: t, server: s}).since()
	assert.False(t, met)
	assert.Len(t, events, 1+1250+1, "the whole log, from the inception")
}

func TestAFollowerSeesItsProjectsOnlyAndStartsOverWhenTheyChange(t *testing.T) {
	s := servertest.Start(t)
	s.AddProject("secret", catalog.ProjectSettings{})
	feedtest.ImportRequirements(s, "main", "open", 3)
	feedtest.ImportRequirements(s, "secret", "hidden", 1200)
	pat, ada := s.AddUser("pat", access.CanRead, "main"), s.AddUser("ada", access.CanAdminister)
	feedtest.Delete(ada.Server, "/resources/open1")
	feedtest.Delete(ada.Server, "/resources/hidden1")

	f := &follower{T: t, server: pat.Server}
	whole, _ := f.since()
	for _, e := range whole {
		assert.NotContains(t, e.Changed, "hidden")
	}
	assert.Empty(t, servertest.Values(pat.Read("/trs"), terms.TRSPrevious), "hidden changes make no pages")
	assert.Equal(t, 1, f.readBase())
	assert.Equal(t, s.URL+"/resources/open1", whole[len(whole)-1].Changed)
	assert.Equal(t, whole[len(whole)-1].IRI, f.last)
	assert.Equal(t, feedtest.Resources(pat.Server), f.known())
	pat.Get(feedtest.Only(t, ada.Read("/trs/base"), terms.LDPNextPage)).Want(http.StatusNotFound)

	require.NoError(t, s.Accounts().SetRole(t.Context(), access.Operator, "pat", "secret", access.CanRead))
	_, met := f.since()
	assert.False(t, met)
	f.readBase()
	assert.Equal(t, feedtest.Resources(ada.Server), f.known())
}

func TestAPageThatTheFeedNeverHadIsNotFound(t *testing.T) {
	s := servertest.Start(t)
	feedtest.ImportRequirements(s, "main", "r", 2)
	for _, path := range []string{"log/3", "log/x", "log/-1", "base/3-1", "base/1", "base/1-0", "base/1-99999999999"} {
		assert.Contains(t, s.Get("/trs/"+path).Want(http.StatusNotFound).Body, "Start again from /trs", path)
	}
}
