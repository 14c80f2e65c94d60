package mcp

import (
	"errors"
	"strconv"

	"oslcd/internal/app/comments"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
)

func commentTool() tool {
	hints := changes("Add or edit a comment")
	hints.IdempotentHint = false
	return newTool("comment", hints, "Add a comment to a resource, in the name of the user whose token you have. "+
		"With number and version, replace the text of one of that user's comments instead; its earlier text stays in its history.", (*call).comment)
}

type commentArguments struct {
	named
	Text    string `json:"text" jsonschema:"All that the comment says, in Markdown. @name notifies that user."`
	Number  name   `json:"number,omitempty" jsonschema:"The number of the comment to edit."`
	Version name   `json:"version,omitempty" jsonschema:"The version of the comment to edit, as you last read it."`
	configured
}

type comment struct {
	Number  string `json:"number"`
	Version string `json:"version"`
	By      string `json:"by,omitempty"`
	Time    string `json:"time"`
	Edited  string `json:"edited,omitempty"`
	Text    string `json:"text"`
}

type commented struct {
	On      reference `json:"on"`
	Comment comment   `json:"comment"`
}

func (v *view) comment(c comments.Comment, characters int) comment {
	source, _ := c.Source()
	shown := comment{Number: c.Identifier(), Version: c.Validators().Tag(), By: v.person(c.Graph, c.Creator()), Time: timeOf(c.Created()), Text: truncate(source, characters)}
	if !c.Edited().IsZero() {
		shown.Edited = timeOf(c.Edited())
	}
	return shown
}

func (v *view) comments(res *resource.Resource, p paged, characters int) (*list[comment], error) {
	page, err := p.page()
	if err != nil {
		return nil, err
	}
	all, result, err := comments.List(v.Reader, res, page)
	if err != nil {
		return nil, err
	}
	return &list[comment]{result.Total, cursorAfter(result), showAll(all, func(c comments.Comment) comment { return v.comment(c, characters) })}, nil
}

func (c *call) comment(a commentArguments) (out commented, err error) {
	outdated := fault.CommentNotAtVersion.With(strconv.Quote(string(a.Number)))
	if (a.Number == "") != (a.Version == "") || a.Version == "*" {
		return out, outdated
	}
	body := comments.InMarkdown(a.Text)
	var written comments.Comment
	err = c.Write(func(w *resource.Writer) error {
		res, err := c.view(w.Reader).resourceNamed(a.ID)
		if err != nil {
			return err
		}
		out.On = referenceTo(res)
		if a.Number == "" {
			written, err = comments.Add(w, res.IRI, body)
		} else {
			written, err = comments.Edit(w, res.IRI, string(a.Number), comments.Update{If: resource.Precondition{Match: []string{string(a.Version)}}, Body: body})
		}
		return err
	})
	if errors.Is(err, fault.ConcurrentChange) { // whose message has the current version, with which an assistant could retry unread
		return out, outdated
	} else if err != nil {
		return out, err
	}
	err = c.read(func(v *view) error {
		out.Comment = v.comment(written, inList.characters)
		return v.err
	})
	return out, err
}
