package notify_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"oslcd/internal/app/comments"
	"oslcd/internal/app/resource"
)

func TestAMentionThatAnEditAddsNotifiesOnce(t *testing.T) {
	t.Parallel()
	s := newTeam(t)
	leak := s.create(ann, "main/defects", `dcterms:title "Leak"`)
	edit := func(text string) {
		s.do(cat, func(w *resource.Writer) error {
			_, err := comments.Edit(w, leak, "1", comments.Update{Body: comments.InMarkdown(text)})
			return err
		})
	}
	s.comment(cat, leak, "Seen")
	assert.Len(t, s.news(ann), 1)
	edit("Seen `@bob`")
	assert.Empty(t, s.news(bob))
	edit("Seen\n- by me\n- **@bob**")
	assert.Equal(t, []string{"cat mentioned you in 1: Leak [Seen by me @bob]"}, s.news(bob))
	for _, text := range []string{"Seen, @bob", "Seen", "Seen again, @bob"} {
		edit(text)
		assert.Empty(t, s.news(bob), text)
	}
	assert.Empty(t, s.news(ann), "an edit is no news to watchers")

	s.set(ann, leak, `dcterms:title "Drip"`)
	edit("Edited before the log was read")
	assert.Len(t, s.news(cat), 1, "who has commented, and so watches")
}
