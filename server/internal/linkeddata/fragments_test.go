package linkeddata_test

import (
	"errors"
	"fmt"
	"io"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/server"
	"oslcd/server/internal/feedtest"
	"oslcd/server/internal/servertest"
	"oslcd/store"
	"oslcd/vocab"
)

// A fragmentPage is a page in N-Quads, split by its graphs.
type fragmentPage struct {
	data, metadata rdf.Graph
	total          int
	previous, next string
}

func readPage(t *testing.T, s *servertest.Server, target string) (p fragmentPage) {
	t.Helper()
	url := s.URL + strings.TrimPrefix(target, s.URL)
	body := s.Get(url, "Accept", "application/n-quads").Want(http.StatusOK).Body
	for reader := rdf.NewReader(strings.NewReader(body), rdf.NQuads, rdf.ReadOptions{}); ; {
		quad, err := reader.Next()
		if errors.Is(err, io.EOF) {
			break
		}
		require.NoError(t, err)
		if quad.Graph.IsZero() {
			p.data = append(p.data, quad.Triple)
		} else {
			require.Equal(t, url+"#metadata", quad.Graph.Value())
			p.metadata = append(p.metadata, quad.Triple)
		}
	}
	self := rdf.IRI(url).Term()
	total, err := strconv.Atoi(p.metadata.Object(self, terms.VoIDTriples).Value())
	require.NoError(t, err)
	p.total, p.previous, p.next = total, p.metadata.Object(self, terms.HydraPrevious).Value(), p.metadata.Object(self, terms.HydraNext).Value()
	return p
}

func fragmentURL(subject, predicate, object string) string {
	return servertest.With("/fragments", "subject", subject, "predicate", predicate, "object", object)
}

// matches returns the data of all pages of a fragment.
func matches(t *testing.T, s *servertest.Server, subject, predicate, object string) (all rdf.Graph) {
	t.Helper()
	for url := fragmentURL(subject, predicate, object); url != ""; {
		p := readPage(t, s, url)
		all, url = append(all, p.data...), p.next
		if p.previous == "" && p.next == "" {
			assert.Equal(t, len(p.data), p.total, "the count of a single page is exact")
		}
	}
	return all
}

// explicit writes a term as Hydra's explicit representation does.
func explicit(term rdf.Term) string {
	switch {
	case !term.IsLiteral():
		return term.Value()
	case term.Language() != "":
		return `"` + term.Value() + `"@` + strings.ToLower(term.Language())
	case term.Datatype() == vocab.XSDString:
		return `"` + term.Value() + `"`
	}
	return `"` + term.Value() + `"^^` + string(term.Datatype())
}

// startWithEdgeCases starts a server with values that are equal but not the same, blank
// nodes, and triples that several records hold.
func startWithEdgeCases(t *testing.T) *servertest.Server {
	s := servertest.Start(t)
	s.Import("main", `ex:ann ex:name "Ann"; ex:knows ex:ann . ex:a ex:shares _:s . ex:b ex:shares _:s . _:s ex:name "shared" .`)
	s.Create("changes", `<> dcterms:title "Say \"hi\"\nin two lines"; ex:n 1, "01"^^xsd:integer, 1.0, "1", "1"@en-GB, "1"^^</own#type>;
		ex:text "a", "a"^^rdf:XMLLiteral, "a"@de; ex:by ex:ann, ex:bob; ex:part [ ex:n 1; ex:part [ ex:n 2 ] ], <#note> .
		<#note> ex:n 1 . ex:ann ex:name "Ann" . ex:bob ex:name "Bob" .`)
	s.Create("changes", `<> dcterms:title "Two"; oslc_cm:relatedChangeRequest </resources/1>; </own#property> 1;
		ex:by ex:bob; ex:part [ ex:n 1 ] . ex:bob ex:name "Bob", "Robert" .
		[] a rdf:Statement; rdf:subject <>; rdf:predicate oslc_cm:relatedChangeRequest; rdf:object </resources/1>; dcterms:title "label" .`)
	feedtest.Delete(s, s.Create("changes", `<> dcterms:title "Gone"; ex:n 1 .`))
	return s
}

func TestEveryPatternGivesExactlyItsTriples(t *testing.T) {
	s := startWithEdgeCases(t)
	check := func() {
		all, asked := matches(t, s, "", "", ""), map[rdf.Triple]bool{}
		require.Greater(t, len(all), 50)
		for i, triple := range all {
			require.Equal(t, i, slices.Index(all, triple), "%v is there twice", triple)
			for mask := 1; mask < 8; mask++ {
				var p rdf.Triple
				if mask&1 != 0 {
					p.Subject = triple.Subject
				}
				if mask&2 != 0 {
					p.Predicate = triple.Predicate
				}
				if mask&4 != 0 {
					p.Object = triple.Object
				}
				if !asked[p] {
					asked[p] = true
					want := slices.DeleteFunc(slices.Clone(all), func(c rdf.Triple) bool {
						return mask&1 != 0 && c.Subject != p.Subject || mask&2 != 0 && c.Predicate != p.Predicate || mask&4 != 0 && c.Object != p.Object
					})
					require.Equal(t, want, matches(t, s, explicit(p.Subject), string(p.Predicate), explicit(p.Object)), "%v", p)
				}
			}
		}
	}
	check()
	_, err := s.Service.Store().CheckWith(t.Context(), store.CheckOptions{Rebuild: true})
	require.NoError(t, err)
	s.Restart(server.Options{})
	check()
}

func TestFragmentsHoldWhatGetsShow(t *testing.T) {
	s := startWithEdgeCases(t)
	var shown, held rdf.Graph
	for i, url := range []string{"/resources/1", "/resources/2", "/describe?uri=" + strings.ReplaceAll(ex, "#", "%23") + "ann"} {
		for _, triple := range s.Read(url) {
			for _, term := range []*rdf.Term{&triple.Subject, &triple.Object} {
				if term.IsBlank() {
					*term = rdf.Blank(strconv.Itoa(i) + term.Value())
				}
			}
			shown = append(shown, triple)
		}
	}
	shown = append(shown, s.Graph(`ex:a ex:shares _:s . ex:b ex:shares _:s . _:s ex:name "shared" .`)...)
	for _, triple := range matches(t, s, "", "", "") {
		for _, term := range []*rdf.Term{&triple.Subject, &triple.Object} {
			require.False(t, term.IsBlank())
			if strings.HasPrefix(term.Value(), s.URL+"/.well-known/genid/") {
				assert.NotEmpty(t, s.Read(term.Value()), "the IRI of a blank node can be looked up")
				*term = rdf.Blank(term.Value())
			}
		}
		held = append(held, triple)
	}
	assert.True(t, rdf.Isomorphic(shown, held), "%v\n%v", shown, held)
}

func TestWhatAPatternMayHold(t *testing.T) {
	s := startWithEdgeCases(t)
	assert.Equal(t, s.Graph(`ex:ann ex:knows ex:ann .`), matches(t, s, "?x", "?p", "?x"))
	assert.Len(t, matches(t, s, "?s", "<"+ex+"text>", `"a"^^<`+string(vocab.XSDString)+`>`), 1)
	elsewhere := strings.Replace(s.URL, "127.0.0.1", "localhost", 1)
	for _, p := range [][3]string{
		{`"Ann"`, "", ""}, {"", `"Ann"`, ""}, {"_:b0", "", ""}, {"", "", `"A"`}, {"", "", `"+1"^^` + string(vocab.XSDInteger)},
		{elsewhere + "/resources/1", "", ""}, {"", terms.CMDraft + "status", ""}, {s.URL + "/resources/3", "", ""},
		{s.URL + "/.well-known/genid/4000000000/b", "", ""},
	} {
		assert.Empty(t, matches(t, s, p[0], p[1], p[2]), p)
	}
	for _, bad := range []string{"/resources/1", "word", `"open`, `"`, `"a"@`, `"a"^^`, `"a"b`} {
		assert.Contains(t, s.Get(fragmentURL("", "", bad)).Want(http.StatusBadRequest).Body, "The parameter object is", bad)
	}
	for _, query := range []string{"page=2", "page=" + strings.Repeat("A", 23), "subject=a:1&subject=a:2"} {
		s.Get("/fragments?" + query).Want(http.StatusBadRequest)
	}
}

func TestPagesLeadBothWaysAndHoldStillUnderEdits(t *testing.T) {
	s := servertest.Start(t)
	values := func(from int) string {
		turtle := `<> dcterms:title "Large" .`
		for i := from; i < 700; i++ {
			turtle += fmt.Sprintf(" <> ex:n %d .", i)
		}
		return turtle
	}
	large := s.Create("requirements", values(0))
	s.Create("requirements", values(0))
	first := readPage(t, s, fragmentURL("", ex+"n", ""))
	second := readPage(t, s, first.next)
	third := readPage(t, s, second.next)
	assert.Equal(t, []int{500, 500, 400}, []int{len(first.data), len(second.data), len(third.data)})
	assert.Equal(t, []int{1400, 1400}, []int{first.total, third.total})
	assert.Empty(t, first.previous)
	assert.Empty(t, third.next)
	back := readPage(t, s, third.previous)
	assert.Equal(t, second.data, back.data)
	assert.Equal(t, second.next, back.next)
	back = readPage(t, s, back.previous)
	assert.Equal(t, first.data, back.data)
	assert.Empty(t, back.previous)

	s.Turtle(http.MethodPut, large, values(300), "If-Match", "*").Want(http.StatusOK)
	rest := readPage(t, s, first.next)
	walked := slices.Concat(first.data, rest.data, readPage(t, s, rest.next).data)
	seen := map[rdf.Triple]int{}
	for _, triple := range walked {
		seen[triple]++
	}
	remaining := matches(t, s, "", ex+"n", "")
	require.NotEmpty(t, remaining)
	for _, triple := range remaining {
		require.Equal(t, 1, seen[triple], triple)
	}
}

// fillSparsely imports numbers that are all equal, so that the index leads to
// each, and returns the two that are spelled 1. An empty page lies between them.
func fillSparsely(s *servertest.Server) (ones rdf.Graph) {
	var turtle strings.Builder
	for i := range 10_010 {
		spelling := "01"
		if i == 4999 || i == 10_000 {
			spelling = "1"
			ones = append(ones, s.Graph(fmt.Sprintf("ex:s%d ex:n 1 .", i))...)
		}
		fmt.Fprintf(&turtle, "ex:s%d ex:n %s .\n", i, spelling)
	}
	s.Import("main", turtle.String())
	return ones
}

func TestAPageEndsEarlyRatherThanReadTheWholeStore(t *testing.T) {
	s := servertest.Start(t)
	want := fillSparsely(s)
	first := readPage(t, s, fragmentURL("", ex+"n", `"1"^^`+string(vocab.XSDInteger)))
	second := readPage(t, s, first.next)
	third := readPage(t, s, second.next)
	assert.Equal(t, []rdf.Graph{want[:1], nil, want[1:]}, []rdf.Graph{first.data, second.data, third.data})
	assert.Empty(t, third.next)
	assert.Equal(t, first.data, readPage(t, s, second.previous).data)

	var back rdf.Graph
	for p := third; p.previous != ""; back = append(back, p.data...) {
		p = readPage(t, s, p.previous)
	}
	assert.Equal(t, want[:1], back)
	assert.Positive(t, readPage(t, s, fragmentURL("?x", "", "?x")).total, "until the last page, nobody knows that there is none")
}

func TestAPatternThatIsNotEscapedStillGivesSoundRDF(t *testing.T) {
	s := startWithEdgeCases(t)
	for _, mediaType := range []string{"text/turtle", "application/n-quads", "application/ld+json", "application/rdf+xml"} {
		for query, want := range map[string][]string{`object="Robert"`: {"Robert"}, `object="<{|\^` + "`" + `}>"`: {}, "object=\"\xff\"": {}} {
			g := s.Get("/fragments?"+query, "Accept", mediaType).Want(http.StatusOK).Graph()
			assert.Equal(t, want, servertest.Values(g, ex+"name"), "%s in %s", query, mediaType)
		}
	}
}

func TestALargeFragmentsCountIsClose(t *testing.T) {
	s := servertest.StartDemo(t)
	feedtest.ImportRequirements(s, "main", "r", 1500)
	for _, predicate := range []string{"", string(vocab.RDFType), string(vocab.DCTitle)} {
		assert.InEpsilon(t, len(matches(t, s, "", predicate, "")), readPage(t, s, fragmentURL("", predicate, "")).total, 0.05, predicate)
	}
}

func TestEveryFormatHasTheDataAndTheForm(t *testing.T) {
	s := startWithEdgeCases(t)
	for _, mediaType := range []string{"text/turtle", "application/n-triples", "application/ld+json", "application/rdf+xml"} {
		g := s.Get(fragmentURL(ex+"bob", "", ""), "Accept", mediaType).Want(http.StatusOK).Graph()
		assert.ElementsMatch(t, []string{"Bob", "Robert"}, servertest.Values(g, ex+"name"), mediaType)
		assert.Equal(t, s.URL+"/fragments{?subject,predicate,object}", feedtest.Only(t, g, terms.HydraTemplate))
		assert.Len(t, servertest.Values(g, terms.HydraMapping), 3)
	}
}

func TestAHiddenProjectIsInNoFragmentAndHidesNothing(t *testing.T) {
	s := servertest.Start(t)
	s.AddProject("secret", catalog.ProjectSettings{})
	s.Import("secret", `ex:bob ex:name "Bob"; ex:hidden 1 .`)
	s.Turtle(http.MethodPost, "/projects/secret/changes",
		`<> dcterms:title "hidden"; ex:by ex:cy; ex:part [ ex:hidden 2 ] . ex:cy ex:name "Cy" .`).Want(http.StatusCreated)
	s.Turtle(http.MethodPost, "/resources/1/comments", `<> dcterms:description "hidden remark" .`).Want(http.StatusCreated)
	feedtest.ImportRequirements(s, "secret", "hidden", 600)
	s.Create("changes", `<> dcterms:title "Open"; ex:by ex:bob, ex:cy . ex:bob ex:name "Bob" . ex:cy ex:name "Cy" .`)
	s.Turtle(http.MethodPost, "/resources/2/comments", `<> dcterms:description "open remark" .`).Want(http.StatusCreated)
	feedtest.ImportRequirements(s, "main", "open", 100)
	part := matches(t, s, "", ex+"part", "")[0].Object.Value()
	pat := s.AddUser("pat", access.CanRead, "main").Server

	all := matches(t, pat, "", "", "")
	assert.NotContains(t, fmt.Sprint(all), "hidden")
	assert.Equal(t, len(all), readPage(t, pat, "/fragments").total)
	assert.Len(t, matches(t, pat, "", ex+"name", ""), 2, "what a hidden record says too")
	assert.Equal(t, []string{"open remark"}, servertest.Values(matches(t, pat, "", string(vocab.DCDescription), ""), vocab.DCDescription))
	assert.Empty(t, matches(t, pat, "", "", s.URL+"/resources/1/history"))
	assert.Empty(t, matches(t, pat, part, "", ""))
	assert.Empty(t, matches(t, pat, "", "", part))
	assert.Empty(t, matches(t, pat, s.URL+"/resources/hidden1", "", ""))
	pat.Get(part).Want(http.StatusNotFound)
}

const ex = servertest.Example
