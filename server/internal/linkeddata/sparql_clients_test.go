package linkeddata_test

import (
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/testutil/testenv"
	"oslcd/server/internal/servertest"
)

func TestSPARQLWrapperAndRDFLibQueryTheEndpoint(t *testing.T) {
	python := testenv.Python(t, "SPARQLWrapper, rdflib")
	s := servertest.Start(t)
	s.Create("changes", `<> dcterms:title "Größe" .`)
	rita := s.AddUser("rita", access.CanRead)
	command := exec.CommandContext(t.Context(), python, "testdata/sparql_clients.py", s.URL, rita.Name, rita.Token)
	command.Env, command.Stderr = append(os.Environ(), "PYTHONUTF8=1", "no_proxy=*"), t.Output()
	output, err := command.Output()
	require.NoError(t, err)
	assert.Equal(t, []string{
		"json Größe", "json Größe", "json Größe", "xml Größe", "csv Größe", `tsv "Größe"`, "ask False", "rdfxml 2", "turtle 2", "error True",
		"store Größe", "store Größe", "store Größe", "named True", "contexts True", "length True",
	}, strings.Split(strings.TrimSpace(string(output)), "\n"))
}

// Comunica is not told what the sources are, so it goes by their service descriptions.
func TestComunicaQueriesOneEndpointAndJoinsTwo(t *testing.T) {
	changes, requirements := servertest.Start(t), servertest.Start(t)
	requirement := requirements.Create("requirements", `<> dcterms:title "Stays dry" .`)
	changes.Create("changes", `<> dcterms:title "Seal it"; oslc_cm:implementsRequirement <`+requirement+`> .`)
	changes.Create("changes", `<> dcterms:title "Unlinked" .`)
	assert.Equal(t, []string{"Seal it"}, sparql(t, `SELECT ?title { ?s oslcd:search "seal"; dcterms:title ?title }`, changes.URL+"/sparql"))
	assert.Equal(t, []string{"Seal it,Stays dry"}, sparql(t, `SELECT ?change ?requirement {
		?c oslc_cm:implementsRequirement ?r; dcterms:title ?change . ?r dcterms:title ?requirement }`, changes.URL+"/sparql", requirements.URL+"/sparql"))
}
