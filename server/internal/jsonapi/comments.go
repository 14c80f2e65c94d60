package jsonapi

import (
	"net/http"
	"strings"

	"oslcd/internal/app/comments"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/jsontree"
	"oslcd/internal/base/literal"
	"oslcd/internal/format/richtext"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/vocab"
)

// commentsName stands in the place of a relation, as historyName does.
const commentsName = "comments"

type comment struct {
	Number   string     `json:"number"`
	Text     string     `json:"text"`
	Markup   string     `json:"markup,omitempty"`
	URI      string     `json:"uri"`
	Created  int64      `json:"created"`
	By       *reference `json:"by,omitempty"`
	Author   string     `json:"author,omitempty"`
	Edited   int64      `json:"edited,omitempty"`
	EditedBy *reference `json:"editedBy,omitempty"`
}

func (v *view) commentOf(c comments.Comment) comment {
	shown := comment{
		Number: c.Identifier(), URI: string(v.site.Absolute(c.IRI)), Created: c.Created().UnixMilli(),
		By: v.referenceTo(c.Creator().IRI()), Author: graphs.NameIn(c.Graph, c.Creator()), EditedBy: v.referenceTo(c.Editor().IRI()),
	}
	shown.Text, _ = c.Source()
	if literal.IsMarkup(c.Text()) {
		shown.Markup = string(richtext.HTML(c.Text()))
	}
	if !c.Edited().IsZero() {
		shown.Edited = c.Edited().UnixMilli()
	}
	return shown
}

func (c *call) listComments() error {
	page, err := c.page()
	if err != nil {
		return err
	}
	shown := []comment{}
	err = c.Read(func(r *resource.Reader) error {
		of, err := c.ownerResource(r)
		if err != nil {
			return err
		} else if !of.HasDiscussion() {
			return fault.NoDiscussion.With(string(of.IRI))
		}
		thread, result, err := comments.List(r, of, page)
		if err != nil {
			return err
		}
		c.announceRange(page, len(thread), result.Total)
		v := c.view(r)
		for _, one := range thread {
			shown = append(shown, v.commentOf(one))
		}
		return v.err
	})
	if err != nil {
		return err
	}
	return exchange.SendPlainJSON(c.Exchange, http.StatusOK, shown)
}

func (c *call) getComment() error {
	return c.sendComment(http.StatusOK, func(r *resource.Reader, of *resource.Resource) (comments.Comment, error) {
		return comments.Get(r, of, c.Named.ByName("related"))
	})
}

func (c *call) sendComment(status int, find func(*resource.Reader, *resource.Resource) (comments.Comment, error)) error {
	var shown comment
	err := c.Read(func(r *resource.Reader) error {
		of, err := c.ownerResource(r)
		if err != nil {
			return err
		}
		one, err := find(r, of)
		if err != nil {
			return err
		}
		c.SetValidators(one.AsResource(of))
		c.ShowsOthers() // the names of people
		v := c.view(r)
		shown = v.commentOf(one)
		return v.err
	})
	if err != nil {
		return err
	}
	if status == http.StatusCreated {
		c.Set("Location", c.InConfiguration(c.URL(rdf.IRI(strings.TrimSuffix(c.Path, "/")+"/"+shown.Number))))
	}
	return exchange.SendPlainJSON(c.Exchange, status, shown)
}

// writeComment reads a comment's text from the body, has it written, and answers with the comment.
func (c *call) writeComment(status int, write func(w *resource.Writer, on rdf.IRI, body rdf.Description) (comments.Comment, error)) error {
	object, err := c.readBody()
	if err != nil {
		return err
	}
	text := object.Member("text")
	if text == nil || text.Kind != jsontree.String || strings.TrimSpace(text.Text) == "" {
		return fault.CommentNeedsMember
	}
	body := comments.InMarkdown(text.Text)
	var written comments.Comment
	err = c.Write(func(w *resource.Writer) error {
		of, err := c.ownerResource(w.Reader)
		if err == nil {
			written, err = write(w, of.IRI, body)
		}
		return err
	})
	if err != nil {
		return err
	}
	return c.sendComment(status, func(*resource.Reader, *resource.Resource) (comments.Comment, error) { return written, nil })
}

func (c *call) addComment() error { return c.writeComment(http.StatusCreated, comments.Add) }

func (c *call) editComment() error {
	return c.writeComment(http.StatusOK, func(w *resource.Writer, on rdf.IRI, body rdf.Description) (comments.Comment, error) {
		return comments.Edit(w, on, c.Named.ByName("related"), comments.Update{If: c.Precondition(), Body: body})
	})
}

func (c *call) deleteComment() error {
	return c.change(func(w *resource.Writer) error {
		of, err := c.ownerResource(w.Reader)
		if err != nil {
			return err
		}
		return comments.Delete(w, of.IRI, c.Named.ByName("related"), c.Precondition())
	})
}

const commentSchema, commentInputSchema = "Comments.Comment", "Comments.Input"

func (d *description) addCommentComponents() {
	text, instant := typed("string"), &jsonSchema{Type: "integer", Format: "int64", Description: "In milliseconds since 1970."}
	markdown := &jsonSchema{Type: "string", Description: "Markdown. A comment that was written otherwise is read as plain text."}
	d.Components.Schemas[commentSchema] = &jsonSchema{
		Type: "object", Others: new(others), Required: []string{"number", "text", uriName, "created"},
		Description: "A comment. One with formatting has markup, which is safe HTML. author names a writer who is no element.",
		Properties: map[string]*jsonSchema{
			"number": text, "text": markdown, "markup": text, uriName: text, "created": instant, "by": ref("Reference"), "author": text,
			"edited": instant, "editedBy": ref("Reference"),
		},
	}
	d.Components.Schemas[commentInputSchema] = &jsonSchema{Type: "object", Required: []string{"text"}, Properties: map[string]*jsonSchema{"text": markdown}}
}

func (d *description) addCommentPaths(k *kind) {
	if k.hasRelation(commentsName) || k.shape.Property(vocab.OSLCDiscussedBy) == nil {
		return
	}
	const all, one = "/{id}/" + commentsName, "/{id}/" + commentsName + "/{key}"
	input := bodyOf(ref(commentInputSchema))
	answer := &message{Description: "The comment.", Content: jsonContent(ref(commentSchema)), Headers: map[string]parameter{"ETag": header("For If-Match.")}}
	d.add(k, "get", all, "comments", "List its comments", nil,
		&message{Description: "All of them or a page, oldest first.", Content: jsonContent(arrayOf(ref(commentSchema)))}, "rowsPerPage", "pageNumber", "Range")
	d.add(k, "post", all, "createComment", "Add a comment", input, answer)
	d.add(k, "get", one, "comment", "Read a comment by its number", nil, answer, "key")
	d.add(k, "put", one, "editComment", "Edit a comment, as its author or an administrator", input, answer, "key", "If-Match")
	d.add(k, "delete", one, "deleteComment", "Delete a comment, as its author or an administrator", nil, done, "key", "If-Match")
}
