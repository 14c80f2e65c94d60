package configurations_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/comments"
	"oslcd/internal/app/configurations"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/testutil/apptest"
	"oslcd/rdf"
)

func TestACommentIsEditedInOneStreamAndMergedWhole(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	iri := a.Create("main/changes", titled)
	a.comment(iri, "First")
	baseline := a.baseline(mainStream)
	stream := a.stream(baseline)
	ada, bob := apptest.Member("ada", "main", access.CanAdminister), apptest.Member("bob", "main", access.CanAdminister)
	edit := func(in *app, as access.Caller, text string) error {
		return in.WriteAs(as, func(w *resource.Writer) error {
			_, err := comments.Edit(w, iri, "1", comments.Update{Body: comments.InMarkdown(text)})
			return err
		})
	}
	assert.ErrorIs(t, edit(a.in(baseline), ada, "Frozen"), fault.BaselineFrozen)
	require.NoError(t, edit(a.in(stream), ada, "*Theirs*"))
	assert.Equal(t, []string{"First"}, a.comments(iri))
	require.NoError(t, edit(a, bob, "*Ours*"))
	assert.Equal(t, []string{"First"}, a.in(baseline).comments(iri))

	result, _ := a.try(configurations.MergeRequest{From: stream, Into: mainStream, DryRun: true})
	assert.Len(t, result.Conflicts, 1, "its Markdown and its editor follow its text")
	_, err := a.try(configurations.MergeRequest{From: stream, Into: mainStream, Prefer: configurations.Source})
	require.NoError(t, err)
	res := a.Get(iri)
	a.Read(func(r *resource.Reader) {
		c, err := comments.Get(r, res, "1")
		require.NoError(t, err)
		source, _ := c.Source()
		assert.Equal(t, []rdf.Term{rdf.String("*Theirs*"), ada.Person.Term()}, []rdf.Term{rdf.String(source), c.Editor()})
	})
}
