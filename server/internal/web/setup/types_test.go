package setup_test

import (
	"fmt"
	"net/http"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/customize"
	"oslcd/internal/format/input"
	"oslcd/internal/shapes"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

const customFile = "/admin/shapes/" + customize.FileName

// download reads a file as the commands do.
func (s site) download(path string) shapes.Source {
	file := s.page(path + "?as=file")
	require.Contains(s.t, file.Header.Get("Content-Disposition"), ".ttl")
	source, err := input.ReadSource(input.File{Name: "downloaded.ttl", Content: strings.NewReader(file.Body)})
	require.NoError(s.t, err)
	return source
}

// published returns a type's shape as tools get it, without the server's address.
func (s site) published(collection string) string {
	return strings.ReplaceAll(s.Get("/projects/main/"+collection+"/shape", "Accept", "text/turtle").Want(http.StatusOK).Body, s.URL, "")
}

func labels(p *shapes.Property) (all []string) {
	for _, c := range p.Allowed {
		all = append(all, c.Label)
	}
	return all
}

func TestThePagesWriteWhatTheCommandTakes(t *testing.T) {
	s := start(t)
	s.must("/admin/types", "name", "Risk", "basis", "states")
	s.must("/admin/types", "name", `Störung "A" <b>`, "basis", "kind of defects")
	s.must("/admin/types", "name", "风险")
	for _, kind := range customize.Kinds {
		s.must("/admin/types/risks", "action", "attribute", "name", "1 "+kind.Label, "kind", kind.Name, "choices", "Rare\r\n\r\nLikely")
	}
	s.must("/admin/types/risks", "action", "choice", "property", customize.Namespace+"attribute1Choice", "name", "Possible", "before", "Likely")
	s.must("/admin/types/risks", "action", "link", "name", "Mitigated by", "backward", "Mitigates", "to", "requirements", "trace", "downstream")
	s.must("/admin/types/changes", "action", "choice", "property", string(vocab.CMPriority), "name", "Urgent")
	s.must("/admin/types/changes", "action", "choice", "property", string(vocab.CMPriority), "name", "Some day", "before", vocab.CM+"Low")
	s.must("/admin/types/testCases", "action", "attribute", "name", "Rig", "kind", "text")

	assert.Equal(t, []string{"Rare", "Possible", "Likely"}, labels(s.shape("risks").Property(customize.Namespace+"attribute1Choice")))
	assert.Equal(t, []string{"Unassigned", "Some day", "Low", "Medium", "High", "Urgent"}, labels(s.shape("defects").Property(vocab.CMPriority)))
	link := s.mainProject().Schema.Link(customize.Namespace + "mitigatedBy")
	assert.Equal(t, shapes.Link{InverseLabel: "Mitigates", Trace: shapes.Downstream, Suspect: true}, link)
	assert.Equal(t, `Störung "A" <b>`, s.shape("storungABs").Title)
	assert.NotContains(t, s.page("/admin/types").Body, "<b>")
	assert.True(t, s.shape("testCases").Property(vocab.DCTitle).Required)
	assert.Equal(t, []string{"Open"}, s.values(s.Create("risks", `<> dcterms:title "Dust" .`), vocab.CMStatus))

	other := site{servertest.Start(t), t}
	_, _, err := other.Service.AddShapes(t.Context(), access.Operator, s.download(customFile))
	require.NoError(t, err)
	for _, collection := range []string{"risks", "storungABs", "types", "changes", "testCases"} {
		assert.Equal(t, s.published(collection), other.published(collection), collection)
	}
	assert.Equal(t, link, other.mainProject().Schema.Link(customize.Namespace+"mitigatedBy"))
	assert.True(t, s.shape("risks").Workflow.Equal(other.shape("risks").Workflow))
}

func TestARefusedAdditionKeepsWhatWasTyped(t *testing.T) {
	s := start(t)
	for _, c := range []struct {
		path, form, message string
		fields              []string
	}{
		{"", "#add-type", "is in use", []string{"name", "change request", "basis", "kind of tasks", "description", "Typed"}},
		{"/changes", "#add-attribute form", "nothing to choose", []string{"action", "attribute", "name", "Size", "kind", "choice", "many", "true"}},
		{"/changes", "#add-attribute form", "is in use", []string{"action", "attribute", "name", "Size", "kind", "choice", "choices", "S\r\ns"}},
		{"/users", "#add-attribute form", "cannot be required", []string{"action", "attribute", "name", "Desk", "kind", "date", "required", "true"}},
		{"/changes", "#add-link form", "name is missing", []string{"action", "link", "name", "Blocks", "backward", " ", "to", "tasks", "trace", "upstream"}},
		{"/changes", "details[open] form", "is in use", []string{"action", "choice", "property", string(vocab.CMSeverity), "name", "major", "before", vocab.CM + "Blocker"}},
	} {
		refused := s.post("/admin/types"+c.path, c.fields...)
		assert.Contains(t, refusal(refused), c.message)
		for i := 0; i < len(c.fields); i += 2 {
			assert.Equal(t, c.fields[i+1], refused.FormFields(c.form).Get(c.fields[i]), c.fields)
		}
	}
	s.Get(customFile).Want(http.StatusNotFound)
}

func TestAdministratorsWhoChangeTypesAtOnceLoseNothing(t *testing.T) {
	s := start(t)
	s.must("/admin/types", "name", "Risk")
	shown, tag := s.page(customFile).FormFields("#paste"), s.Get(customFile).Header.Get("ETag")
	var all sync.WaitGroup
	for i := range 3 {
		all.Go(func() {
			s.post("/admin/types/risks", "action", "attribute", "name", fmt.Sprint("Field ", i), "kind", "text")
		})
	}
	all.Wait()
	typed := strings.Replace(shown.Get("turtle"), `"Risk"`, `"Hazard"`, 1)
	refused := s.submit("/admin/shapes", shown, "turtle", typed).Want(http.StatusPreconditionFailed)
	assert.Equal(t, strings.TrimSpace(typed), strings.TrimSpace(refused.FormFields("#paste").Get("turtle")))
	s.Do(http.MethodPut, customFile, typed, "Content-Type", "text/turtle", "If-Match", tag).Want(http.StatusPreconditionFailed)
	for i := range 3 {
		assert.Contains(t, s.published("risks"), fmt.Sprint("Field ", i))
	}

	shown = s.page(customFile).FormFields("#paste")
	assert.Contains(t, refusal(s.submit("/admin/shapes", s.page(customFile).FormFields("#paste"), "turtle", "\n<a> <b")), "line 2")
	s.submit("/admin/shapes", shown, "turtle", strings.Replace(shown.Get("turtle"), `"Risk"`, `"Hazard"`, 1)).Want(http.StatusSeeOther)
	s.must("/admin/types/risks", "action", "attribute", "name", "Cause", "kind", "text")
	assert.Equal(t, "Hazard", s.shape("risks").Title, "what was pasted stays")
}

func TestAChoiceJoinsThoseOfALaterFile(t *testing.T) {
	s := start(t)
	s.must("/admin/types", "name", "Risk")
	const shape = `[] a oslc:ResourceShape; oslc:describes ex:Part; oslc:property [ oslc:propertyDefinition ex:size; oslc:allowedValue 1, 3 %s ] .`
	s.AddShapes("parts.ttl", fmt.Sprintf(shape, ""))
	choice := []string{"action", "choice", "property", servertest.Example + "size", "before", "3", "name"}
	s.must("/admin/types/parts", append(choice, "2")...)
	assert.Equal(t, []string{"1", "2", "3"}, labels(s.shape("parts").Property(servertest.Example+"size")))
	assert.Contains(t, refusal(s.post("/admin/types/parts", append(choice, "two")...)), "not a valid value")
	s.AddShapes("parts.ttl", fmt.Sprintf(shape, "; oslcd:valueOrder (1 3)"))
	assert.Contains(t, refusal(s.post("/admin/types/parts", append(choice, "4")...)), "added later")
}
