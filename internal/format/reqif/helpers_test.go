package reqif_test

import (
	"archive/zip"
	"bytes"
	"context"
	"io"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/attachments"
	"oslcd/internal/app/documents"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/literal"
	"oslcd/internal/format/reqif"
	"oslcd/internal/format/reqif/model"
	"oslcd/internal/testutil/apptest"
	"oslcd/internal/testutil/testenv"
	"oslcd/rdf"
	"oslcd/vocab"
)

// The resources that pump gives an empty store.
const (
	doc   rdf.IRI = "/resources/1"
	stop  rdf.IRI = "/resources/PUMP-2"
	valve rdf.IRI = "/resources/PUMP-3"
	noise rdf.IRI = "/resources/PUMP-4"

	risk   rdf.IRI = vocab.Custom + "risk"
	effort rdf.IRI = vocab.Custom + "effort"

	pumpOutline = "Safety(PUMP-2 PUMP-3) PUMP-4"
)

// pump returns the manual's example, with some texts replaced by others.
func pump(t *testing.T, replacements ...string) []byte {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(testenv.Root(), "docs", "examples", "pump.reqif"))
	require.NoError(t, err)
	for pair := range slices.Chunk(replacements, 2) {
		require.Contains(t, string(content), pair[0])
		content = bytes.ReplaceAll(content, []byte(pair[0]), []byte(pair[1]))
	}
	return content
}

type app struct {
	*apptest.App
	t   *testing.T
	ctx context.Context
}

func newApp(t *testing.T, files ...[]byte) *app {
	t.Helper()
	a := &app{apptest.New(t), t, t.Context()}
	for _, file := range files {
		a.mustImport(file)
	}
	return a
}

func (a *app) importAs(caller access.Caller, content []byte, options reqif.Options) (*reqif.Report, error) {
	return reqif.Import(a.ctx, a.Service, caller, []reqif.File{{Name: "file.reqif", Content: bytes.NewReader(content)}}, options)
}

func (a *app) mustImport(content []byte) *reqif.Report {
	a.t.Helper()
	report, err := a.importAs(access.Operator, content, reqif.Options{})
	require.NoError(a.t, err, changesOf(report))
	return report
}

// assertChangesNothing imports a file, which must write nothing and differ in nothing.
func (a *app) assertChangesNothing(content []byte) {
	a.t.Helper()
	before := a.version()
	report := a.mustImport(content)
	assert.Equal(a.t, before, a.version())
	assert.Zero(a.t, report.Created+report.Updated)
	assert.Empty(a.t, changesOf(report))
}

func (a *app) version() (version uint64) {
	a.Read(func(r *resource.Reader) { version = r.Version() })
	return version
}

// export returns a document or, for "", the project as an archive.
func (a *app) export(document rdf.IRI) []byte {
	a.t.Helper()
	export, err := reqif.Prepare(a.ctx, a.Service, access.Operator, reqif.ExportOptions{Document: document, BaseURL: apptest.Site(a.t)})
	require.NoError(a.t, err)
	var out bytes.Buffer
	require.NoError(a.t, export.WriteArchive(a.ctx, &out))
	return out.Bytes()
}

// text returns what a reader sees of a property.
func (a *app) text(iri, property rdf.IRI) string {
	a.t.Helper()
	return literal.PlainText(a.Get(iri).Value(property))
}

func (a *app) entries() []documents.Entry {
	a.t.Helper()
	var o *documents.Outline
	var err error
	a.Read(func(r *resource.Reader) { o, err = documents.Read(r, doc) })
	require.NoError(a.t, err)
	return o.Entries
}

// outline writes doc as pumpOutline has it: requirements by identifier, and all else by title.
func (a *app) outline() string { return outlineText(a.entries()) }

func outlineText(entries []documents.Entry) string {
	var parts []string
	for i := 0; i < len(entries); i += 1 + entries[i].Below {
		e := entries[i]
		part := literal.PlainText(e.Title)
		if e.IsMember {
			part, _ = resource.IdentifierOf(e.Target)
		}
		if e.Below > 0 {
			part += "(" + outlineText(entries[i+1:i+1+e.Below]) + ")"
		}
		parts = append(parts, part)
	}
	return strings.Join(parts, " ")
}

// edit changes doc. at gives the place of a target.
func (a *app) edit(change func(e *documents.Editor, at map[rdf.IRI]string) error) {
	a.t.Helper()
	at := map[rdf.IRI]string{}
	for _, e := range a.entries() {
		at[e.Target] = e.Key
	}
	a.Write(func(w *resource.Writer) error {
		e, err := documents.Edit(w, doc, resource.Precondition{})
		if err != nil {
			return err
		}
		return change(e, at)
	})
}

// add appends a new resource to doc.
func (a *app) add(class rdf.IRI, properties string) rdf.IRI {
	a.t.Helper()
	body := apptest.Body(a.t, properties)
	a.edit(func(e *documents.Editor, _ map[rdf.IRI]string) error {
		_, _, err := e.Add(documents.Where{Relation: documents.LastIn}, class, body)
		return err
	})
	entries := a.entries()
	return entries[len(entries)-1].Target
}

func (a *app) attach(to rdf.IRI, key, name, content string) {
	a.t.Helper()
	upload, err := a.Service.Store().Upload(a.ctx, strings.NewReader(content))
	require.NoError(a.t, err)
	defer upload.Close()
	of := a.Get(to)
	a.Write(func(w *resource.Writer) error {
		_, _, err := attachments.Put(w, of, attachments.File{Key: key, Name: name, Content: upload})
		return err
	})
}

// attached returns the content of a resource's attachments by their IRIs.
func (a *app) attached(to rdf.IRI) map[rdf.IRI]string {
	a.t.Helper()
	var list []attachments.Attachment
	var err error
	of, contents := a.Get(to), map[rdf.IRI]string{}
	a.Read(func(r *resource.Reader) { list, err = attachments.List(r, of) })
	require.NoError(a.t, err)
	for _, attachment := range list {
		blob, err := a.Service.Store().OpenBlob(a.ctx, attachment.Hash())
		require.NoError(a.t, err)
		contents[attachment.ContentIRI()] = readAll(a.t, blob)
	}
	return contents
}

func readAll(t *testing.T, from io.ReadCloser) string {
	t.Helper()
	defer from.Close()
	content, err := io.ReadAll(from)
	require.NoError(t, err)
	return string(content)
}

func changesOf(report *reqif.Report) (lines []string) {
	for _, c := range report.Changes {
		lines = append(lines, string(c.Outcome)+" "+c.Identifier+" "+c.Property+": "+c.Ours+" | "+c.Theirs)
	}
	return lines
}

func pack(t *testing.T, files map[string]string) []byte {
	t.Helper()
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for _, name := range slices.Sorted(maps.Keys(files)) {
		entry, err := archive.Create(name)
		require.NoError(t, err)
		_, err = io.WriteString(entry, files[name])
		require.NoError(t, err)
	}
	require.NoError(t, archive.Close())
	return out.Bytes()
}

// unpack returns an archive's files by name, or a document as the only one.
func unpack(t *testing.T, content []byte) map[string]string {
	t.Helper()
	if !model.IsArchive(content) {
		return map[string]string{"file.reqif": string(content)}
	}
	archive, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	require.NoError(t, err)
	files := map[string]string{}
	for _, entry := range archive.File {
		opened, err := entry.Open()
		require.NoError(t, err)
		files[entry.Name] = readAll(t, opened)
	}
	return files
}

// documentIn returns the name and the XML of an export's document.
func documentIn(t *testing.T, export []byte) (name, content string) {
	t.Helper()
	for name, content := range unpack(t, export) {
		if strings.HasSuffix(name, ".reqif") {
			return name, content
		}
	}
	require.Fail(t, "the archive has no document")
	return "", ""
}

// assertValid holds an export to the schema, in a subtest that skips if it cannot.
func assertValid(t *testing.T, export []byte) {
	t.Helper()
	t.Run("xmllint", func(t *testing.T) {
		_, content := documentIn(t, export)
		cmd := exec.CommandContext(t.Context(), testenv.Program(t, "xmllint"), "--nonet", "--noout", "--schema", testenv.Shared(t, "reqif-xsd/reqif.xsd"), "-")
		cmd.Env, cmd.Stdin = []string{"XML_CATALOG_FILES=" + testenv.Shared(t, "reqif-xsd/catalog.xml")}, strings.NewReader(content)
		output, err := cmd.CombinedOutput()
		assert.NoError(t, err, literal.Truncate(string(output), 3000))
	})
}

// A supplier has opened an export in another tool.
type supplier struct {
	*model.File
	t     *testing.T
	name  string
	files map[string]string
}

func newSupplier(t *testing.T, export []byte) *supplier {
	t.Helper()
	name, content := documentIn(t, export)
	file, err := model.Read([]byte(content), "", nil)
	require.NoError(t, err)
	return &supplier{file, t, name, unpack(t, export)}
}

func (s *supplier) object(id string) *model.Element {
	s.t.Helper()
	i := slices.IndexFunc(s.Objects, func(e *model.Element) bool { return e.ID == id })
	require.GreaterOrEqual(s.t, i, 0, id)
	return s.Objects[i]
}

// replace edits the texts that have some words.
func (s *supplier) replace(words, others string) {
	for v := range s.Values() {
		v.Text = strings.Replace(v.Text, words, others, 1)
	}
}

// answer returns the file as it is sent back. A forgetful tool drops extensions, and renews all times and the identifiers of places.
func (s *supplier) answer(isForgetful bool) []byte {
	s.t.Helper()
	if isForgetful {
		s.Extensions = nil
		for _, e := range slices.Concat(s.Objects, s.Specifications, s.Relations) {
			e.Changed = "2030-01-01T00:00:00Z"
			for n := range model.Walk(e.Children) {
				n.ID = "new-" + n.ID
			}
		}
	}
	s.Repair(nil)
	var out strings.Builder
	require.NoError(s.t, s.Write(&out))
	s.files[s.name] = out.String()
	return pack(s.t, s.files)
}

// withEachTool runs a test for a supplier's tool that is forgetful, and for one that is not.
func withEachTool(t *testing.T, test func(t *testing.T, isForgetful bool)) {
	t.Helper()
	for name, isForgetful := range map[string]bool{"a faithful tool": false, "a forgetful tool": true} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test(t, isForgetful)
		})
	}
}
