package server_test

import (
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/testutil/testenv"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

func TestOSLCClientSignsInAndWorks(t *testing.T) {
	s := servertest.Start(t)
	s.AddProject("rd", catalog.ProjectSettings{Title: "Research"})
	ada := s.AddUser("ada", access.CanWrite, "rd")

	var stderr strings.Builder
	session := exec.CommandContext(t.Context(), testenv.Program(t, "node"), "session.js", s.URL, "Research", ada.Name, ada.Password)
	session.Dir, session.Stderr, session.Env = testenv.NodeModules(t, "oslc-client"), &stderr, []string{}
	output, err := session.Output()
	require.NoError(t, err, stderr.String())
	kept := strings.Fields(string(output))
	require.Len(t, kept, 2)
	for _, url := range kept {
		g := ada.Read(url)
		assert.Equal(t, []string{"Updated"}, servertest.Values(g, vocab.DCTitle))
		assert.Equal(t, []string{ada.Person}, servertest.Values(g, vocab.DCCreator))
	}
}
