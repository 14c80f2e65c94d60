package server_test

import (
	"fmt"
	"math/rand/v2"
	"net/http"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/graphs"
	"oslcd/internal/testutil/rdftest"
	"oslcd/rdf"
	"oslcd/server"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

// A writeFixture is a few linked resources, each full of random values that a write could easily lose.
type writeFixture struct {
	*Fixture
	servertest.Generator
	Edited map[string]bool // the marked words that the client has changed
}

// marked is the Turtle of a value with a word for a client to edit, in a random kind.
func (s *writeFixture) marked(word string, more ...string) string {
	return strings.ReplaceAll(s.Pick(append(more,
		`"a W b"`, `"a W b"@de-CH`, `"a <b>W</b> &amp; <i>b</i>"^^rdf:XMLLiteral`, `"a W b"^^rdf:XMLLiteral`, `"a <b>W</b>"^^rdf:HTML`, `"a W b"^^xsd:token`,
	)...), "W", "Old"+word)
}

// content returns Turtle about <> with marked words in all places where a resource can have a value.
func (s *writeFixture) content(link string) string {
	const unit = `"a W b"^^ex:unit`
	return `<> dcterms:title ` + s.marked("title") + ` ; dcterms:description ` + s.marked("description") + ` ;
		dcterms:subject "first"@en, "Oldtag"@de, "last" ; ex:note ` + s.marked("note", unit) + ` ; ex:pair "one Olda"@en, "zwei Oldb"@de ;
		ex:inline [ a ex:Inline ; ex:note ` + s.marked("inline", unit) + ` ; ex:count "007"^^xsd:int ;
			ex:deeper [ ex:note ` + s.marked("deeper", unit) + ` ; ex:when "2026-03-01"^^xsd:date ] ; ex:still [ ex:note "still"@en ] ] ;
		ex:twin [ ex:note "Oldleft"@en ], [ ex:note "Oldright"@fr ] ;
		ex:hash <#marked> ; ex:labelled ex:target .
		<#marked> ex:note ` + s.marked("hash", unit) + ` ; ex:count 1.50 .
		[] a rdf:Statement ; rdf:subject <> ; rdf:predicate ex:labelled ; rdf:object ex:target ; ex:weight 2 ; dcterms:title ` + s.marked("label") + ` .
		` + s.ExtraTriples(link)
}

var writeFixtureNames = []string{"application", "unused", "release", "requirement", "collection", "parent", "change"}

// createResources creates fresh resources.
func (s *writeFixture) createResources() {
	clear(s.Edited)
	for i, r := range []struct{ collection, link, links string }{
		{"applications", "rdfs:isDefinedBy", "a ex:Special"},
		{"applications", "rdfs:isDefinedBy", "a ex:Special"},
		{"releases", "rdfs:isDefinedBy", "oslcd:includesApplication </resources/{application}>"},
		{"requirements", "oslc_rm:validatedBy", "a ex:Special"},
		{"requirementCollections", "oslc_rm:uses", "oslc_rm:uses </resources/{requirement}>"},
		{"changes", "oslc_cm:testedByTestCase", "a ex:Special"},
		{"defects", "oslc_cm:affectedByDefect", `oslc_cm:parent </resources/{parent}> ; oslcd:release </resources/{release}> ;
			oslc_cm:implementsRequirement </resources/{requirement}> ; oslc_cm:tracksRequirement ex:tracked`},
	} {
		name := writeFixtureNames[i]
		stored := s.get(rdf.IRI(strings.TrimPrefix(s.Create(r.collection, s.content(r.link)+s.fill("<> "+r.links+" .")), s.URL)))
		s.Names[name], s.Names[name+".uuid"], s.Names[name+".tag"] = stored.Identifier(), stored.UUID.String(), stored.Tag()
		s.Names[name+".version"] = strconv.FormatUint(stored.Version, 10)
	}
}

func (s *writeFixture) get(iri rdf.IRI) (stored *resource.Resource) {
	err := s.Service.Read(s.T.Context(), access.Operator, func(r *resource.Reader) (err error) {
		stored, err = r.Get(iri)
		return err
	})
	if !resource.IsAbsent(err) {
		require.NoError(s.T, err)
	}
	return stored
}

// snapshot returns the fixture's resources as they are stored. A deleted one is nil.
func (s *writeFixture) snapshot() map[string]*resource.Resource {
	all := map[string]*resource.Resource{}
	for _, name := range writeFixtureNames {
		all[name] = s.get(resource.IRIOf(s.Names[name]))
	}
	return all
}

var markedWord = regexp.MustCompile(`Old[a-z]+`)

// edit changes some of the marked words in what a client was shown, and the first for certain.
func (s *writeFixture) edit(shown string) string {
	return markedWord.ReplaceAllStringFunc(shown, func(word string) string {
		if _, decided := s.Edited[word]; !decided {
			s.Edited[word] = len(s.Edited) == 0 || s.IntN(2) == 0
		}
		return s.afterEdit(word)
	})
}

func (s *writeFixture) afterEdit(word string) string {
	if s.Edited[word] {
		return "New" + strings.TrimPrefix(word, "Old")
	}
	return word
}

// withEdits returns a graph as it should be after edit: each value has its new words and its old kind.
func (s *writeFixture) withEdits(g rdf.Graph) rdf.Graph {
	g = slices.Clone(g)
	for i, t := range g {
		switch text := markedWord.ReplaceAllStringFunc(t.Object.Value(), s.afterEdit); {
		case t.Object.Language() != "":
			g[i].Object = rdf.LangString(text, t.Object.Language())
		case t.Object.IsLiteral():
			g[i].Object = rdf.Typed(text, t.Object.Datatype())
		}
	}
	return g
}

// without returns a resource's graph without its own values of some properties, nor their labels.
func without(subject rdf.Term, g rdf.Graph, properties []rdf.IRI) rdf.Graph {
	labels := map[rdf.Term]bool{}
	for _, t := range g {
		labels[t.Subject] = labels[t.Subject] || t.Predicate == vocab.RDFPredicate && slices.Contains(properties, t.Object.IRI())
	}
	return slices.DeleteFunc(slices.Clone(g), func(t rdf.Triple) bool {
		return t.Subject == subject && slices.Contains(properties, t.Predicate) || labels[t.Subject]
	})
}

// valuesInOrder returns the values that have a name and no marked word, by property.
func valuesInOrder(subject rdf.Term, g rdf.Graph) map[rdf.IRI][]rdf.Term {
	values := map[rdf.IRI][]rdf.Term{}
	for _, t := range g {
		if text := t.Object.Value(); t.Subject == subject && !t.Object.IsBlank() && !strings.Contains(text, "Old") && !strings.Contains(text, "New") {
			values[t.Predicate] = append(values[t.Predicate], t.Object)
		}
	}
	return values
}

// try checks that one write changes what it was asked to, and nothing else.
func (s *writeFixture) try(path writePath) {
	s.createResources()
	before := s.snapshot()
	path.write(s)
	for name, after := range s.snapshot() {
		old := before[name]
		switch name {
		case path.deletes:
			require.NotNil(s.T, old)
			require.Nil(s.T, after)
		case path.changes:
			require.NotEqual(s.T, old.Version, after.Version, "the %s has not changed", name)
			asked := append(slices.Clip(path.asked), vocab.DCModified)
			want, got := without(old.Subject(), s.withEdits(old.Graph), asked), without(old.Subject(), after.Graph, asked)
			rdftest.Same(s.T, want, got)
			require.Equal(s.T, valuesInOrder(old.Subject(), want), valuesInOrder(old.Subject(), got))
		default:
			removed, added := graphs.Diff(old.Graph, after.Graph)
			require.Empty(s.T, slices.Concat(removed, added), "the %s has changed", name)
			require.Equal(s.T, old.Version, after.Version, "the %s has changed", name)
		}
	}
}

// A failure names its seed. OSLCD_TEST_SEEDS asks for more seeds than usual.
func TestEveryWriteLeavesAloneWhatItWasNotAskedToChange(t *testing.T) {
	t.Parallel()
	seeds, _ := strconv.Atoi(os.Getenv("OSLCD_TEST_SEEDS"))
	seeds = max(seeds, 3)
	if testing.Short() {
		seeds = 1
	}
	var reached sync.Map
	var routes []string
	for seed := range seeds {
		running := servertest.Start(t)
		routes = server.WatchRoutes(running.Handler(), func(_ *exchange.Exchange, route string) { reached.Store(route, true) })
		linked := running.Create("requirements", `<> dcterms:title "Linked to" .`)
		for i, path := range writePaths {
			t.Run(fmt.Sprintf("%s, seed %d", path.name, seed), func(t *testing.T) {
				maker := servertest.Generator{Rand: rand.New(rand.NewPCG(uint64(seed), uint64(i))), Local: linked}
				s := &writeFixture{Fixture: &Fixture{Server: running.For(t), T: t, Names: map[string]string{"url": running.URL}}, Generator: maker, Edited: map[string]bool{}}
				s.try(path)
			})
		}
	}
	// Accounts are not resources, and a creation has no earlier values to preserve.
	changesNoResource := regexp.MustCompile(`^(GET|HEAD|OPTIONS) |^\w+ /(login|logout|j_security_check|oauth|admin|discover-links)|^POST /projects/[^/]+/[^/]+(/new|/create|/select|/queries/.+)? |^POST /api/[^/]+/? |^\w+ /api/\S+/ `)
	require.Greater(t, len(routes), 100)
	for _, route := range routes {
		_, ok := reached.Load(route)
		assert.True(t, ok || changesNoResource.MatchString(route), "none of writePaths reaches %s", route)
	}
}

// must sends a request as Fixture.send does, which must succeed.
func (s *writeFixture) must(in format, r request) {
	s.T.Helper()
	response := s.send(s.Server, in, r)
	require.Less(s.T, response.Status, http.StatusBadRequest, response.Body)
}
