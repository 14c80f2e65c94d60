package attachments_test

import (
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/attachments"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/testutil/apptest"
	"oslcd/rdf"
	"oslcd/store"
)

func upload(t *testing.T, app *apptest.App, content string) *store.Upload {
	t.Helper()
	u, err := app.Service.Store().Upload(t.Context(), strings.NewReader(content))
	require.NoError(t, err)
	t.Cleanup(u.Close)
	return u
}

func putAs(app *apptest.App, caller access.Caller, iri rdf.IRI, f attachments.File) (a attachments.Attachment, changed bool, err error) {
	err = app.WriteAs(caller, func(w *resource.Writer) error {
		of, err := w.Get(iri)
		if err == nil {
			a, changed, err = attachments.Put(w, of, f)
		}
		return err
	})
	return a, changed, err
}

// attach puts a text under a key, which is also its name.
func attach(t *testing.T, app *apptest.App, iri rdf.IRI, key, content string) attachments.Attachment {
	t.Helper()
	a, _, err := putAs(app, access.Operator, iri, attachments.File{Key: key, Name: key + ".txt", Content: upload(t, app, content)})
	require.NoError(t, err)
	return a
}

// contents returns what each attachment of a resource holds, or why that cannot be read, by name.
func contents(t *testing.T, app *apptest.App, iri rdf.IRI) map[string]string {
	t.Helper()
	found, of := map[string]string{}, app.Get(iri)
	var readable []attachments.Attachment
	app.Read(func(r *resource.Reader) {
		list, err := attachments.List(r, of)
		require.NoError(t, err)
		for _, a := range list {
			if err := a.CheckContent(r); err != nil {
				require.ErrorIs(t, err, fault.AttachmentWithoutContent)
				found[a.Name()] = "no content"
			} else {
				readable = append(readable, a)
			}
		}
	})
	for _, a := range readable {
		blob, err := app.Service.Store().OpenBlob(t.Context(), a.Hash())
		require.NoError(t, err)
		content, err := io.ReadAll(blob)
		require.NoError(t, err)
		require.NoError(t, blob.Close())
		found[a.Name()] = string(content)
	}
	return found
}

func TestPutReplacesAndLeavesTheSameAlone(t *testing.T) {
	t.Parallel()
	app := apptest.New(t)
	iri := app.Create("main/changes", `dcterms:title "Leak"`)
	tag, first := app.Get(iri).Tag(), attach(t, app, iri, "log", "one")
	assert.Equal(t, first.Version, attach(t, app, iri, "log", "one").Version)

	second, changed, err := putAs(app, apptest.Writer, iri, attachments.File{Key: "log", MediaType: "Text/CSV; charset=latin1", Content: upload(t, app, "three")})
	require.NoError(t, err)
	assert.True(t, changed)
	assert.Equal(t, "text/csv; charset=latin1", second.ContentType())
	assert.EqualValues(t, 5, second.Size())
	assert.Equal(t, first.Created(), second.Created())
	assert.Equal(t, map[string]string{"log.txt": "three"}, contents(t, app, iri))
	assert.Equal(t, tag, app.Get(iri).Tag())

	_, _, err = putAs(app, apptest.Reader, iri, attachments.File{Content: upload(t, app, "x")})
	assert.Equal(t, fault.Forbidden, fault.Of(err).Kind())
	_, _, err = putAs(app, apptest.Writer, iri, attachments.File{Key: "../a.ttl", Content: upload(t, app, "x")})
	require.ErrorIs(t, err, fault.BadAttachmentKey)
}

func TestPutOnAResourceOfTheSameBulkWrite(t *testing.T) {
	t.Parallel()
	app := apptest.New(t)
	in, body, content := app.Collection("other/changes"), apptest.Body(t, `dcterms:title "Leak"`), upload(t, app, "bytes")
	require.NoError(t, app.Service.Bulk(t.Context(), access.Operator, func(w *resource.Writer) error {
		of, err := w.Create(in, body)
		for _, name := range []string{"a.png", "b.png"} {
			if err == nil {
				_, _, err = attachments.Put(w, of, attachments.File{Key: attachments.KeyFor(name), Name: name, Content: content})
			}
		}
		return err
	}))
	assert.Equal(t, map[string]string{"a.png": "bytes", "b.png": "bytes"}, contents(t, app, "/resources/1"))
}

func TestFileNames(t *testing.T) {
	t.Parallel()
	app := apptest.New(t)
	iri, content := app.Create("main/changes", `dcterms:title "Leak"`), upload(t, app, "")
	for _, c := range []struct{ name, mediaType, want, wantType string }{
		{"design", "image/png", "design.png", "image/png"},
		{"", "application/pdf", "attachment.pdf", "application/pdf"},
		{"report v1.2", "application/pdf", "report v1.2.pdf", "application/pdf"},
		{"図面.JPG", "", "図面.JPG", "image/jpeg"},
		{`..\..\etc/notes.txt`, "no type", "notes.txt", "text/plain"},
		{"a\r\nb\u202Egnp.exe", "a/b|c", "a  bgnp.exe", "application/octet-stream"},
		{"..", "application/x-thing", "attachment", "application/x-thing"},
		{strings.Repeat("ü", 300) + ".zip", "", strings.Repeat("ü", 251) + ".zip", "application/zip"},
	} {
		a, _, err := putAs(app, access.Operator, iri, attachments.File{Name: c.name, MediaType: c.mediaType, Content: content})
		require.NoError(t, err)
		assert.Equal(t, c.want, a.FileName())
		assert.Equal(t, c.wantType, a.ContentType())
	}
}
