package reqif_test

import (
	"crypto/sha256"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"maps"
	"net/url"
	"path"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/literal"
	"oslcd/internal/format/reqif"
	"oslcd/internal/testutil/testenv"
	"oslcd/store"
	"oslcd/store/query"
	"oslcd/store/record"
)

// facts is what some ReqIF says, as encoding/xml alone reads it.
type facts struct {
	counts map[string]int // of elements, by name
	// about has, by identifier, each attribute, reference, text and embedded file below that element.
	about      map[string][]string
	extensions []string
	// texts are those of objects' values.
	texts []string
}

func factsOf(t *testing.T, content []byte) *facts {
	t.Helper()
	f, files := &facts{counts: map[string]int{}, about: map[string][]string{}}, unpack(t, content)
	for _, name := range slices.Sorted(maps.Keys(files)) {
		if strings.HasSuffix(name, ".reqif") {
			r := &factReader{facts: f, files: files, folder: path.Dir(name)}
			require.NoError(t, r.read(xml.NewDecoder(strings.NewReader(files[name]))))
		}
	}
	return f
}

type factReader struct {
	*facts
	files  map[string]string
	folder string

	names, owners []string // of the open elements
	value         []string // the parts of the open value
	text          strings.Builder
}

func (r *factReader) read(decoder *xml.Decoder) error {
	r.names, r.owners = []string{""}, []string{""}
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		switch token := token.(type) {
		case xml.StartElement:
			r.start(token)
		case xml.CharData:
			r.characters(strings.TrimSpace(string(token)))
		case xml.EndElement:
			r.end(token.Name.Local)
		}
	}
}

func (r *factReader) isIn(name string) bool { return slices.Contains(r.names, name) }

func (r *factReader) add(fact string) {
	switch owner := r.owners[len(r.owners)-1]; {
	case r.isIn("REQ-IF-TOOL-EXTENSION"):
		r.extensions = append(r.extensions, fact)
	case r.value != nil:
		r.value = append(r.value, fact)
	case r.isIn("CORE-CONTENT"):
		r.about[owner] = append(r.about[owner], fact)
	}
}

func (r *factReader) start(e xml.StartElement) {
	name, owner := e.Name.Local, r.owners[len(r.owners)-1]
	for _, a := range e.Attr {
		if a.Name.Local == "IDENTIFIER" && name != "ALTERNATIVE-ID" && r.isIn("CORE-CONTENT") {
			r.counts[name]++
			if name == "SPEC-HIERARCHY" {
				r.add(fmt.Sprint("child ", len(slices.DeleteFunc(slices.Clone(r.about[owner]), isNoChild)), " is ", a.Value))
			}
			owner = a.Value
			r.about[owner] = append(r.about[owner], name)
		}
	}
	r.names, r.owners = append(r.names, name), append(r.owners, owner)
	if strings.HasPrefix(name, "ATTRIBUTE-VALUE-") && r.isIn("CORE-CONTENT") {
		r.value = []string{name}
	}
	for _, a := range e.Attr {
		r.attribute(name, a)
	}
}

func isNoChild(fact string) bool { return !strings.HasPrefix(fact, "child ") }

func (r *factReader) attribute(element string, a xml.Attr) {
	switch name := a.Name.Local; {
	case a.Value == "" || a.Name.Space != "" || name == "xmlns":
	case element == "object" && name == "data":
		unescaped, _ := url.PathUnescape(a.Value)
		r.add(fmt.Sprintf("file %x", sha256.Sum256([]byte(r.files[path.Join(r.folder, unescaped)]))))
	case name == "THE-VALUE" && (element == "ATTRIBUTE-VALUE-STRING" || element == "ATTRIBUTE-VALUE-XHTML"):
		r.text.WriteString(a.Value)
	case name == strings.ToUpper(name) || r.isIn("TOOL-EXTENSIONS"):
		r.add(name + "=" + a.Value)
	}
}

func (r *factReader) characters(text string) {
	switch {
	case text == "":
	case r.isIn("THE-VALUE") && r.value != nil:
		r.text.WriteString(text)
	case r.isIn("DEFAULT-VALUE") && r.isIn("DEFINITION"): // which some tools leave out
	default:
		r.add(r.names[len(r.names)-2] + " " + text)
	}
}

func (r *factReader) end(name string) {
	if r.value != nil && name == r.value[0] {
		parts, text := r.value, withoutSpace(r.text.String())
		r.value = nil
		r.text.Reset()
		slices.Sort(parts)
		r.add(strings.Join(parts, " ") + " " + text)
		if r.isIn("SPEC-OBJECT") && text != "" {
			r.texts = append(r.texts, text)
		}
	}
	r.names, r.owners = r.names[:len(r.names)-1], r.owners[:len(r.owners)-1]
}

func withoutSpace(text string) string { return strings.Join(strings.Fields(text), "") }

// lostIn returns the first few facts that others lack.
func (f *facts) lostIn(others *facts, isExcused func(fact string) bool) (lost []string) {
	for id, all := range f.about {
		for _, fact := range all {
			if !slices.Contains(others.about[id], fact) && !isExcused(fact) && len(lost) < 10 {
				lost = append(lost, id+": "+literal.Truncate(fact, 200))
			}
		}
	}
	return lost
}

// shownTexts returns all texts of the store's records, without their spaces.
func (a *app) shownTexts() map[string]bool {
	texts := map[string]bool{}
	a.Read(func(r *resource.Reader) {
		found, err := r.View.Find(a.ctx, query.Query{Where: r.Members(nil, nil)}, query.Page{})
		require.NoError(a.t, err)
		for _, hit := range found.Hits {
			var rec record.Record
			require.NoError(a.t, r.View.Load(&rec, store.Key{Number: hit.Number}, nil))
			for _, triple := range rec.Graph {
				texts[withoutSpace(literal.PlainText(triple.Object))] = true
			}
		}
	})
	return texts
}

// assertRoundTrip checks that a file's texts are in the resources that it gave, and all that it says in their export.
func (a *app) assertRoundTrip(original, export *facts, report *reqif.Report) {
	a.t.Helper()
	shown := a.shownTexts()
	assert.Empty(a.t, slices.DeleteFunc(slices.Clone(original.texts), func(text string) bool { return shown[text] }), "texts that no resource has")
	skippedDates := strings.Contains(strings.Join(report.Warnings(), " "), `"aaa"`)
	assert.Empty(a.t, original.lostIn(export, func(fact string) bool { return skippedDates && strings.HasSuffix(fact, "THE-VALUE=aaa ") }))
	assert.Contains(a.t, strings.Join(export.extensions, "\n"), strings.Join(original.extensions, "\n"))
}

func TestTheSamplesComeBackAsTheyCame(t *testing.T) {
	t.Parallel()
	hasRepeats := []string{"cdp4-two-files.reqifz", "polarion-small.reqifz"}
	rows := 0
	for line := range strings.Lines(testenv.ReadShared(t, "reqif/SOURCES.md")) {
		cells := strings.Split(line, " | ")
		if len(cells) != 11 || !strings.Contains(cells[0], ".reqif") {
			continue
		}
		rows++
		name := strings.TrimPrefix(cells[0], "| ")
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			content := []byte(testenv.ReadShared(t, "reqif/"+name))
			a := newApp(t)
			report := a.mustImport(content)
			export := a.export("")
			assertValid(t, export)
			if len(content) < 1<<20 { // the largest would take as long again as all others
				a.assertChangesNothing(content)
				a.assertChangesNothing(export)
				a.assertChangesNothing(newSupplier(t, export).answer(false))
			}
			if cells[8] != "0" || slices.Contains(hasRepeats, name) {
				return
			}
			exported := factsOf(t, export)
			for i, element := range []string{"SPEC-OBJECT", "SPECIFICATION", "SPEC-HIERARCHY", "SPEC-RELATION"} {
				assert.Equal(t, cells[3+i], strconv.Itoa(exported.counts[element]), element)
			}
			original := factsOf(t, content)
			assert.Equal(t, original.counts["RELATION-GROUP"], exported.counts["RELATION-GROUP"])
			a.assertRoundTrip(original, exported, report)
		})
	}
	assert.Equal(t, 22, rows)
}

func TestTheComparisonOfFactsSeesWhatIsLost(t *testing.T) {
	t.Parallel()
	original := factsOf(t, pump(t))
	for _, edit := range [][]string{
		{"close first", "close"}, {`THE-VALUE="12"`, `THE-VALUE="13"`}, {">risk-high<", ">risk-low<"}, {`LONG-NAME="Due"`, ""},
		{"at-noise", "other"}, {"<TARGET><SPEC-OBJECT-REF>stop", "<TARGET><SPEC-OBJECT-REF>noise"},
	} {
		assert.NotEmpty(t, original.lostIn(factsOf(t, pump(t, edit...)), func(string) bool { return false }), edit)
	}
}
