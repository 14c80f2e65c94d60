package web_test

import (
	"encoding/csv"
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/server/internal/servertest"
)

func TestAComparisonShowsWordsMovesAndComments(t *testing.T) {
	s := servertest.Start(t)
	const ordered = `ex:m a oslc_cm:Task ; dcterms:identifier "3" ; dcterms:title "Ordered" ; dcterms:subject `
	s.Import("main", `ex:r a oslc_rm:Requirement ; dcterms:identifier "1" ; dcterms:title "Close the valve in ten seconds" .
		ex:g a oslcd:Release ; dcterms:identifier "2" ; dcterms:title "Spring" .
		ex:l a oslc_cm:Task ; dcterms:identifier "4" ; dcterms:title "Planned" ; oslcd:release ex:g .
		ex:kept ex:p "old" . `+ordered+`"a", "b", "c" .`)
	baseline := branchFrom(t, s, mainStream, "1.0")
	edit(t, s, "/resources/1", "title", "Close the valve in five seconds").submit(".reply", "comment", "=1+1 <b>")
	s.Do(http.MethodDelete, "/resources/2", "").Want(http.StatusOK)
	s.Import("main", `ex:kept ex:p "new" . `+ordered+`"c", "a", "b" .`)
	s.Create("changes", `<> dcterms:title "@new" .`)

	compared := visit(t, s, component).follow("#compare")
	assert.Equal(t, "From 1.0 to main", compared.one("h1").text())
	assert.Equal(t, "1 added 1 removed 3 changed 1 moved", compared.one("#totals").text())
	entry := func(title string) doc {
		return compared.one(`.differences > li:has(.what a:contains("` + title + `"))`)
	}
	assert.Equal(t, []string{"ten"}, entry("valve").texts("del"))
	assert.Equal(t, []string{"five", "=1+1 <b>"}, entry("valve").texts("ins"))
	assert.Equal(t, []string{"Spring"}, entry("Planned").texts("del"))
	assert.Equal(t, "a b c c a b", strings.Join(entry("Ordered").texts("del, ins"), " "))
	assert.Equal(t, "[Baseline 1.0] Spring · oslcd", entry("Spring").follow(".what a").one("title").text())
	assert.Equal(t, []string{"five", "=1+1 <b>"}, compared.follow("#swap").one(`.differences > li:contains("valve")`).texts("del"))
	assert.Contains(t, visit(t, s, servertest.With(component+"/compare", "from", baseline, "to", baseline)).text(), "No differences")
	refused(t, s, component+"/compare?from=/configurations/404", http.StatusNotFound)
	refused(t, s, component+"/compare?start=-1", http.StatusBadRequest)

	download := s.Get(compared.one("#csv").attribute("href"), "Accept", asHTML).Want(http.StatusOK)
	assert.Contains(t, download.Header.Get("Content-Disposition"), "main-comparison.csv")
	rows, err := csv.NewReader(strings.NewReader(strings.TrimPrefix(download.Body, "\uFEFF"))).ReadAll()
	require.NoError(t, err)
	assert.Equal(t, []string{"URI", "Identifier", "Type", "Title", "Change", "Property", "Before", "After"}, rows[0])
	var changed []string
	for _, row := range rows {
		changed = append(changed, strings.Join(row[3:], "|"))
	}
	assert.Subset(t, changed, []string{
		"Close the valve in five seconds|changed|Title|Close the valve in ten seconds|Close the valve in five seconds",
		"Close the valve in five seconds|changed|Comment||'=1+1 <b>",
		"Spring|removed|Title|Spring|",
		"Planned|changed|Release|Spring <" + s.URL + "/resources/2>|",
		"Ordered|moved|Tags|a\nb\nc|c\na\nb",
		"'@new|added|Title||'@new",
	})
}

func TestAComparisonNamesEachSidesLinksAsThatSideDoes(t *testing.T) {
	s := servertest.Start(t)
	const collection = `ex:c a oslc_rm:RequirementCollection ; dcterms:title "All" ; oslc_rm:uses `
	members := func(adjective string) (turtle string) {
		for _, name := range []string{"a", "b", "d"} {
			turtle += fmt.Sprintf(`ex:%s a oslc_rm:Requirement ; dcterms:title "%s %s" . `, name, adjective, name)
		}
		return turtle
	}
	s.Import("main", members("Old")+collection+`ex:a, ex:b, ex:d .`)
	branchFrom(t, s, mainStream, "1.0")
	s.Import("main", members("New")+collection+`ex:b, ex:a .`)
	entry := visit(t, s, component+"/compare").one(`.differences > li:has(.what a:contains("All"))`)
	assert.Equal(t, []string{"Old d", "Old a", "Old b", "Old d"}, entry.texts("del"))
	assert.Equal(t, []string{"New b", "New a"}, entry.texts("ins"))
}

func TestAComparisonHasPages(t *testing.T) {
	s := servertest.Start(t)
	branchFrom(t, s, mainStream, "empty")
	var tasks strings.Builder
	for i := range 60 {
		fmt.Fprintf(&tasks, `ex:t%d a oslc_cm:Task ; dcterms:title "Task %d" . `, i, i)
	}
	s.Import("main", tasks.String())
	first := visit(t, s, component+"/compare")
	second := first.follow("[rel=next]")
	assert.Len(t, first.all(".what"), 50)
	assert.Len(t, second.all(".what"), 10)
	assert.NotSubset(t, first.texts(".what"), second.texts(".what")[:1])
	assert.Equal(t, "60 added 0 removed 0 changed 0 moved", second.one("#totals").text())
	assert.Equal(t, 60, strings.Count(s.Get(second.one("#csv").attribute("href")).Body, ",added,Title,"))
}
