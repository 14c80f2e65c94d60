package notify_test

import (
	"io/fs"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/resource"
	"oslcd/internal/testutil/apptest"
	"oslcd/shapes"
)

func TestARenamedStateIsNoNews(t *testing.T) {
	t.Parallel()
	s := newTeam(t)
	leak := s.create(ann, "main/defects", `dcterms:title "Leak"`)
	builtIn, err := fs.ReadFile(shapes.Files(), "workflow.ttl")
	require.NoError(t, err)
	renamed := apptest.Source(t, "renamed.ttl", strings.NewReplacer(`"Open"`, `"Backlog"`, `"New"`, `"Open"`).Replace(string(builtIn)))
	s.Write(func(w *resource.Writer) error {
		migrated, err := w.SetWorkflow("main", &renamed)
		assert.Equal(t, 1, migrated)
		return err
	})
	assert.Empty(t, s.news(ann))

	s.set(bob, leak, `oslc_cm:status "In Progress"`)
	assert.Equal(t, []string{"bob changed the state of 1: Leak [Backlog → In Progress]"}, s.news(ann))
}
