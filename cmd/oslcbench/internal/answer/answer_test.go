package answer

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/cmd/oslcbench/internal/workload"
	"oslcd/rdf"
	"oslcd/vocab"
)

const prefixes = `@prefix dc: <` + vocab.DC + `> . @prefix oslc: <` + vocab.OSLC + `> . @prefix rdfs: <` + vocab.RDFS + `> .
@prefix cm: <` + vocab.CM + `> . @prefix : <http://host/resources/> .
`

// An exchange is what both servers say to one request.
type exchange struct {
	form                     workload.Form
	turtle, page, count, all string
}

func (e exchange) compare() error {
	request := workload.Request{
		Form: e.form, Target: "/resources/1", SPARQL: "page", CountSPARQL: "count", AllSPARQL: "all",
		Columns: [][]rdf.IRI{{vocab.DCIdentifier}, {vocab.DCTitle}, {vocab.CMImplementsRequirement, vocab.DCTitle}},
	}
	ours, err := FromTurtle([]byte(prefixes+e.turtle), "http://host", request)
	if err != nil {
		return err
	}
	return Compare(request, ours, e.ask)
}

func (e exchange) ask(sparql string) ([]Row, error) {
	return FromCSV([]byte(map[string]string{"page": e.page, "count": e.count, "all": e.all}[sparql]))
}

// query returns agreeing answers: the first 50 of 60 matches, 1 to 60.
func query(form workload.Form) exchange {
	e := exchange{form: form, turtle: "<#info> oslc:totalCount 60 .\n", page: "id,title,requirement\n", count: "count\n60\n"}
	e.all = e.page
	for id := 1; id <= 60; id++ {
		row := fmt.Sprintf("%d,\"Title %d\",Need\n", id, id)
		e.all += row
		if id <= workload.PageSize {
			e.page += row
			e.turtle += fmt.Sprintf(`<> rdfs:member :%d . :%[1]d dc:identifier "%[1]d"; dc:title "Title %[1]d"; oslc:order %[1]d; oslc:score %d; `+
				`cm:implementsRequirement :99 . :99 dc:title "Need" .`+"\n", id, 100-id/2)
		}
	}
	return e
}

func get() exchange {
	return exchange{
		form:   workload.Resource,
		turtle: `:1 dc:title "One"; dc:subject "a", "b"; dc:creator :7; oslc:serviceProvider </projects/main> .`,
		page: "p,o\n" + vocab.DC + "creator," + workload.Namespace + "7\n" +
			vocab.DC + "subject,b\n" + vocab.DC + "subject,a\n" + vocab.DC + "title,One\n",
	}
}

func (e exchange) ours(oldNew ...string) exchange {
	e.turtle = strings.NewReplacer(oldNew...).Replace(e.turtle)
	return e
}

func (e exchange) theirs(oldNew ...string) exchange {
	replace := strings.NewReplacer(oldNew...).Replace
	e.page, e.count = replace(e.page), replace(e.count)
	return e
}

// swap puts another resource in the place of member 50.
func (e exchange) swap(id string) exchange {
	return e.ours(":50 ", ":"+id+" ", `"50"`, `"`+id+`"`, "Title 50", "Title "+id)
}

func TestAnswersThatAgree(t *testing.T) {
	for name, e := range map[string]exchange{
		"a resource":            get(),
		"a sorted page":         query(workload.Sorted),
		"another unsorted page": query(workload.Unsorted).swap("60"),
		"another ranking":       query(workload.Ranked).swap("60"),
		"no match":              {workload.Ranked, "<> oslc:totalCount 0 .", "id\n", "count\n0\n", "id\n"},
	} {
		assert.NoError(t, e.compare(), name)
	}
}

func TestTwoBuildsMustGiveTheSameAnswer(t *testing.T) {
	compare := func(ours, theirs exchange) error {
		request := workload.Request{Form: ours.form, Target: "/resources/1", Columns: [][]rdf.IRI{{vocab.DCIdentifier}, {vocab.DCTitle}}}
		a, err := FromTurtle([]byte(prefixes+ours.turtle), "http://host", request)
		require.NoError(t, err)
		b, err := FromTurtle([]byte(strings.ReplaceAll(prefixes, "//host", "//other")+theirs.turtle), "http://other", request)
		require.NoError(t, err)
		return CompareBuilds(request, a, b)
	}
	page := query(workload.Unsorted)
	require.NoError(t, compare(get(), get()))
	require.NoError(t, compare(page, page))
	require.ErrorContains(t, compare(get().ours("One", "Won"), get()), `title" "One"]`)
	require.ErrorContains(t, compare(get().ours("projects/main", "projects/other"), get()), "/projects/main")
	require.ErrorContains(t, compare(page.ours("totalCount 60", "totalCount 61"), page), "counts 61 matches, the peer 60")
	require.ErrorContains(t, compare(page.swap("60"), page), `member 50 is ["60"`)
}

func TestAnswersInSPARQLAreCompared(t *testing.T) {
	compare := func(ours, theirs exchange) error {
		request := workload.Request{Form: ours.form, SPARQL: "page", AllSPARQL: "all"}
		if ours.count != "" {
			request.CountSPARQL = "count"
		}
		answer, err := FromSPARQL(request, ours.ask)
		if err != nil {
			return err
		}
		return Compare(request, answer, theirs.ask)
	}
	table := exchange{form: workload.Table, page: "id,cid\n1,\n2,7\n2,8\n"}
	sortedTable := exchange{form: workload.SortedTable, page: table.page}
	reordered, page := table.theirs("1,\n2,7", "2,7\n1,"), query(workload.Unsorted)
	require.NoError(t, compare(table, reordered))
	require.NoError(t, compare(sortedTable, table))
	require.NoError(t, compare(page, page))
	require.ErrorContains(t, compare(sortedTable, reordered), `member 1 is ["1" ""] from oslcd, but ["2" "7"]`)
	require.ErrorContains(t, compare(table, table.theirs("2,8", "2,7")), `member 3 is ["2" "8"]`)
	require.ErrorContains(t, compare(table, table.theirs("2,8\n", "2,8\n2,8\n")), "oslcd gives 3 rows, the peer 4")
	require.ErrorContains(t, compare(page.theirs("60", "61"), page), "oslcd counts 61 matches, the peer 60")
	require.ErrorContains(t, compare(page.theirs("\n9,\"Title 9", "\n8,\"Title 8"), page), "the page has 49 members")
}

func TestEveryDifferenceIsNamed(t *testing.T) {
	sorted, unsorted, ranked := query(workload.Sorted), query(workload.Unsorted), query(workload.Ranked)
	shortList := unsorted
	shortList.all = strings.Replace(shortList.all, "60,\"Title 60\",Need\n", "", 1)
	for want, e := range map[string]exchange{
		`only the peer has ["` + vocab.DC + `title" "One"]`: get().ours("One", "Won"),
		`only the peer has ["` + vocab.DC + `creator"`:      get().ours(":7", ":8"),
		`only oslcd has ["` + vocab.DC + `subject" "c"]`:    get().ours(`"b"`, `"b", "c"`),
		"was not made local":                                get().ours(":7", "<"+workload.Namespace+"7>"),
		"nothing is said of http://host/resources/1":        get().ours(":1", ":2"),
		"the peer knows nothing":                            {form: workload.Resource, turtle: get().turtle, page: "p,o\n"},

		"oslcd counts 61 matches, the peer 60":                           sorted.ours("totalCount 60", "totalCount 61"),
		"has 0 values of oslc:totalCount":                                sorted.ours("totalCount", "other"),
		"has 49 members, but a total of 60 calls for 50":                 sorted.ours("<> rdfs:member :9 .", ""),
		"oslcd's page has 50 members, the peer's 49":                     sorted.theirs("50,\"Title 50\",Need\n", ""),
		`member 50 is ["60" "Title 60" "Need"] from oslcd, but ["50"`:    sorted.swap("60"),
		`member 3 is ["3" "Title 3" "Need"] from oslcd, but ["4"`:        sorted.theirs("\n3,\"Title 3\"", "\n4,\"Title 4\"", "\n4,\"Title 4\"", "\n3,\"Title 3\""),
		`member 7 is ["7" "Wrong" "Need"]`:                               sorted.ours(`"Title 7"`, `"Wrong"`),
		`member 1 is ["1" "Title 1" "Want"]`:                             sorted.ours("Need", "Want"),
		"resources/7 has 0 values of " + string(vocab.DCTitle):           sorted.ours(`dc:title "Title 7";`, ""),
		"resources/7 has the identifier 8":                               sorted.ours(`identifier "7"`, `identifier "8"`),
		"resources/7 is out of order":                                    sorted.ours("order 7;", "order 6;"),
		"resources/7 has no number as its " + string(vocab.OSLCOrder):    sorted.ours("oslc:order 7;", ""),
		"resources/6 is out of order":                                    ranked.ours("score 97;", "score 100;"),
		"the page has 49 members":                                        unsorted.ours("member :9 ", "member :8 "),
		`oslcd's page has ["61" "Title 61" "Need"], which is not among`:  ranked.swap("61"),
		`oslcd's page has ["7" "Wrong" "Need"] where the peer's matches`: unsorted.ours(`"Title 7"`, `"Wrong"`),
		`the peer's page has ["61"`:                                      unsorted.theirs("\n50,", "\n61,"),
		"the peer counts 60 matches but lists 59":                        shortList,
		"expected a count":                                               unsorted.theirs("count\n60\n", "count\n"),
	} {
		require.ErrorContains(t, e.compare(), want)
	}
}
