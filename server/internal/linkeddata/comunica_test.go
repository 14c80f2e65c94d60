package linkeddata_test

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/base/terms"
	"oslcd/internal/testutil/testenv"
	"oslcd/server/internal/feedtest"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

// sparql returns the rows that Comunica answers a query with, as lines of CSV.
func sparql(t *testing.T, query string, sources ...string) []string {
	t.Helper()
	script := filepath.Join(testenv.NodeModules(t, "comunica"), "node_modules", "@comunica", "query-sparql", "bin", "query.js")
	for prefix, namespace := range vocab.Prefixes() {
		query = "PREFIX " + prefix + ": <" + namespace + "> " + query
	}
	arguments := append([]string{script, "-t", "text/csv", "-q", "PREFIX ex: <" + ex + "> " + query}, sources...)
	command := exec.CommandContext(t.Context(), testenv.Program(t, "node"), arguments...)
	command.Stderr = t.Output()
	output, err := command.Output()
	require.NoError(t, err)
	return strings.Split(strings.TrimSpace(string(output)), "\r\n")[1:]
}

func TestComunicaJoinsTwoServers(t *testing.T) {
	changes, requirements := servertest.Start(t), servertest.Start(t)
	feedtest.ImportRequirements(requirements, "main", "r", 1200)
	var want []string
	for _, n := range []int{0, 600, 1199} {
		changes.Create("changes", fmt.Sprintf(`<> dcterms:title "change %d"; ex:effort [ ex:hours %[1]d ];
			oslc_cm:implementsRequirement <%s/resources/r%[1]d> .`, n, requirements.URL))
		want = append(want, fmt.Sprintf("change %d,%[1]d,r %[1]d", n))
	}
	changes.Create("changes", `<> dcterms:title "unlinked"; ex:effort [ ex:hours 1 ] .`)
	requirements.AddProject("secret", catalog.ProjectSettings{})
	feedtest.ImportRequirements(requirements, "secret", "hidden", 1)
	changes.Create("changes", `<> dcterms:title "linked to a hidden one"; ex:effort [ ex:hours 1 ];
		oslc_cm:implementsRequirement <`+requirements.URL+`/resources/hidden0> .`)
	pat := requirements.AddUser("pat", access.CanRead, "main")
	signedIn := strings.Replace(requirements.URL, "//", "//pat:"+pat.Token+"@", 1)
	sources := []string{changes.URL + "/fragments", signedIn + "/fragments"}

	assert.ElementsMatch(t, want, sparql(t, `SELECT ?change ?hours ?requirement {
		?c oslc_cm:implementsRequirement ?r; dcterms:title ?change; ex:effort [ ex:hours ?hours ] .
		?r a oslc_rm:Requirement; dcterms:title ?requirement }`, sources...))

	// The count spans three full pages and an empty one, and no metadata passes for data.
	fillSparsely(changes)
	assert.Equal(t, []string{"1202"}, sparql(t, `SELECT (COUNT(*) AS ?n) {
		{ ?r a oslc_rm:Requirement } UNION { ?s ex:n 1 } UNION { ?page <`+string(terms.VoIDTriples)+`> ?count } }`, sources...))
}
