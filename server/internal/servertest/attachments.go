package servertest

import (
	"strings"

	"github.com/stretchr/testify/require"

	"oslcd/internal/app/attachments"
	"oslcd/internal/app/resource"
	"oslcd/rdf"
)

// Attach attaches a file to a resource under a key. Its name gives the media type.
func (s *Server) Attach(to rdf.IRI, key, name, content string) {
	s.tb.Helper()
	upload, err := s.store.Upload(s.tb.Context(), strings.NewReader(content))
	require.NoError(s.tb, err)
	defer upload.Close()
	s.Write(func(w *resource.Writer) error {
		of, err := w.Get(to)
		if err == nil {
			_, _, err = attachments.Put(w, of, attachments.File{Key: key, Name: name, Content: upload})
		}
		return err
	})
}
