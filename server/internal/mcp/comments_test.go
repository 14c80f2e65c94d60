package mcp_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

func TestACommentIsWrittenAndEditedInMarkdown(t *testing.T) {
	c := start(t)
	c.call(`create {"type":"Task","properties":{"title":"Oil the pump","assignee":"Jane Doe"}}`)
	added := c.call(`comment {"id":1,"text":"**Done**"}`)
	assert.Contains(t, servertest.Values(c.Read("/resources/1/comments/1"), vocab.DCDescription)[0], "<strong>Done</strong>")
	assert.Equal(t, []string{"**Done**"}, c.call(`read {"id":1}`).each("comments.items", "text"))

	edit := `comment {"id":1,"number":1,"version":"` + added.text("comment.version") + `","text":"Not done"}`
	assert.NotEmpty(t, c.call(edit).text("comment.edited"))
	for _, call := range []string{edit, `comment {"id":1,"number":1,"text":"a"}`, `comment {"id":1,"number":1,"version":"*","text":"a"}`} {
		assert.Contains(t, c.refusal(call), "Read the comments again")
	}
	assert.Equal(t, []string{"Not done"}, c.call(`read {"id":1}`).each("comments.items", "text"))
}
