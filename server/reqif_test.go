package server_test

import (
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/testutil/testenv"
	"oslcd/rdf"
	"oslcd/server"
)

// reqifOf returns the body of a form that imports ReqIF.
func reqifOf(content string) request {
	return "--part\r\nContent-Disposition: form-data; name=\"step\"\r\n\r\nimport\r\n" + sheetOf(content)
}

// editingReqIF is editing through a download as ReqIF and the import page.
var editingReqIF = writePath{name: "the ReqIF of the collection", changes: "collection", write: func(s *writeFixture) {
	const start = "<SPECIFICATIONS>"
	objects, document, _ := strings.Cut(s.Get(s.fill("/resources/{collection}/document.reqif")).Want(http.StatusOK).Body, start)
	s.Do(http.MethodPost, "/projects/main/import", string(reqifOf(objects+start+s.edit(document))), "Content-Type", "multipart/form-data; boundary=part").Want(http.StatusOK)
}}

func TestAnEmbedderImportsReqIF(t *testing.T) {
	t.Parallel()
	s, _ := openEmbedded(t, server.Options{})
	pump, err := os.ReadFile(filepath.Join(testenv.Root(), "docs", "examples", "pump.reqif"))
	require.NoError(t, err)
	importing := func(options server.ImportOptions, name, content string) (server.ImportReport, error) {
		return s.Import(t.Context(), options, server.File{Name: name, Content: strings.NewReader(content)})
	}
	report, err := importing(server.ImportOptions{}, "pump.xml", string(pump))
	require.NoError(t, err)
	assert.Equal(t, server.ImportReport{Created: 5, Documents: []rdf.IRI{"/resources/1"}}, report)
	_, err = importing(server.ImportOptions{Type: "requirement"}, "edit.csv", "ID,Description\nPUMP-4,Loud")
	require.NoError(t, err)

	edited := strings.Replace(string(pump), "The pump shall be quiet.", "Silent", 1)
	report, err = importing(server.ImportOptions{}, "pump.reqif", edited)
	require.Error(t, err)
	conflict := server.ImportChange{Resource: "/resources/PUMP-4", Property: "Description", Ours: "Loud", Theirs: "Silent", Conflict: true}
	assert.Equal(t, []server.ImportChange{conflict}, report.Changes)
	report, err = importing(server.ImportOptions{Prefer: "theirs"}, "pump.reqif", edited)
	require.NoError(t, err)
	conflict.Taken = true
	assert.Equal(t, []server.ImportChange{conflict}, report.Changes)
}
