package setup_test

import (
	"net/http"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/server/internal/browsertest"
)

func TestTheFirstRunInABrowser(t *testing.T) {
	s := start(t)
	tab := browsertest.Open(t, s.URL+"/")
	tab.Fill("[name=name]", "ada")
	tab.Fill("[name=password]", "a made-up password")
	tab.Fill("[name=again]", "a made-up password")
	tab.Follow("#first-administrator button")
	tab.Fill("#first-project [name=title]", "Rover")
	tab.Follow("#first-project button")
	require.Equal(t, http.StatusOK, tab.Follow("#first-change"))
	assert.Equal(t, "Rover", tab.Text(".projects summary"))
	s.Get("/projects/main").Want(http.StatusUnauthorized)

	tab.Go(s.URL + mainWorkflow)
	tab.Fill("#s0", "Backlog")
	tab.Wait(`document.querySelector("#diagram .name").textContent === "Backlog"`)
	tab.Follow("#save")
	assert.Equal(t, "Backlog", s.shape("changes").Workflow.Initial.Status)
}
