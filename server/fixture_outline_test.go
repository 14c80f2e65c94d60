package server_test

import (
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/documents"
	"oslcd/internal/app/resource"
)

// createOutlined adds a document to rd whose one member has a name. {name.place} is the key of its place.
func (s *Fixture) createOutlined(w *resource.Writer, name, member string) {
	iri := s.create(w, "rd", "requirementCollections", name, `dcterms:title "Quokka document"; oslc_rm:uses </resources/{`+member+`}>`)
	outline, err := documents.Read(w.Reader, iri)
	require.NoError(s.T, err)
	s.Names[name+".place"] = outline.Entries[0].Key
}
