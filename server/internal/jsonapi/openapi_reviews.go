package jsonapi

import (
	"maps"
	"strings"
)

// addReviewPaths describes the reviews of documents. They are served beside their documents, and so each operation names its server.
func (d *description) addReviewPaths(base string) {
	type members = map[string]*jsonSchema
	const list = "/resources/{document}/reviews"
	text, count, instant := typed("string"), typed("integer"), &jsonSchema{Type: "string", Format: "date-time"}
	named := &jsonSchema{Type: "string", Description: "The URI or the identifier of a resource."}
	oneOf := func(values ...string) *jsonSchema { return &jsonSchema{Type: "string", Enum: values} }
	object := func(about string, properties members, required ...string) *jsonSchema {
		return &jsonSchema{Type: "object", Description: about, Properties: properties, Required: required, Others: new(others)}
	}
	review, progress, outcome := ref("Reviews.Review"), ref("Reviews.Progress"), oneOf("approved", "objected", "waiting")
	maps.Copy(d.Components.Schemas, members{
		"Reviews.Review": object("A review of a document. A list leaves out its progress.", members{
			uriName: text, "document": text, "title": text, "message": text, "status": oneOf("open", "approved", "cancelled"), "reviewers": arrayOf(text),
			"creator": text, "created": instant, "endedBy": text, "ended": instant, "baseline": text, "items": text,
			"progress": progress, "progressByReviewer": {Type: "object", Others: &others{schema: progress}},
		}, uriName, "document", "title", "status", "reviewers", "created", "items"),
		"Reviews.Progress": object("Counts of requirements.", members{"approved": count, "objected": count, "waiting": count}, "approved", "objected", "waiting"),
		"Reviews.Item": object("A requirement under review.", members{
			uriName: text, "number": text, nameName: text, "version": text, "digest": text, "status": outcome, "verdicts": arrayOf(ref("Reviews.Verdict")),
		}, uriName, "digest", "status", "verdicts"),
		"Reviews.Verdict": object("What one reviewer says of one text.", members{
			uriName: text, "item": text, "reviewer": text, "verdict": oneOf("approved", "objected"), "reason": text,
			"version": text, "digest": text, "created": instant, "lapsed": typed("boolean"),
		}, uriName, "item", "reviewer", "verdict", "digest"),
	})
	d.Tags = append(d.Tags, map[string]string{"name": "Reviews", "description": "Reviews of requirement collections, which are named by their identifiers."})
	add := func(method, path, id, summary string, body *jsonSchema, status string, answer *jsonSchema, parameters ...parameter) {
		path = list + path
		o := &operation{
			ID: "Reviews_" + id, Summary: summary, Tags: []string{"Reviews"}, Servers: []map[string]string{{"url": strings.TrimSuffix(base, rootPath)}},
			Parameters: parameters, Responses: map[string]*message{status: done, "default": {Ref: "#/components/responses/Refusal"}},
		}
		for _, name := range []string{"document", "review", "verdict"} {
			if strings.Contains(path, "{"+name+"}") {
				o.Parameters = append(o.Parameters, parameter{Name: name, In: "path", Required: true, Schema: text})
			}
		}
		if body != nil {
			o.Body = bodyOf(body)
		}
		if answer != nil {
			o.Responses[status] = &message{Description: done.Description, Content: jsonContent(answer)}
		}
		if d.Paths[path] == nil {
			d.Paths[path] = map[string]*operation{}
		}
		d.Paths[path][method] = o
	}
	draft := object("", members{"title": text, "message": text, "reviewers": arrayOf(named)}, "reviewers")
	change := object("Either a status or reviewers. A baseline names the one that an approval makes.",
		members{"status": oneOf("approved", "cancelled"), "baseline": text, "reviewers": arrayOf(named)})
	decision := object("digest is that of the text which was read. An objection needs a reason, and none takes a verdict back.",
		members{"item": named, "digest": text, "verdict": oneOf("approved", "objected", "none"), "reason": text}, "item", "verdict")
	items := object("", members{"total": count, "next": text, "items": arrayOf(ref("Reviews.Item"))}, "total", "items")
	add("get", "", "list", "List a document's reviews, newest first", nil, "200", arrayOf(review))
	add("post", "", "start", "Send a document to reviewers", draft, "201", review)
	add("get", "/{review}", "get", "Read one with its progress", nil, "200", review)
	add("post", "/{review}", "change", "Finish or cancel one, or change its reviewers", change, "200", review)
	add("get", "/{review}/items", "items", "List its requirements with their verdicts", nil, "200", items, parameter{Name: "status", In: "query", Schema: outcome})
	add("post", "/{review}/verdicts", "decide", "Give verdicts, all or none", arrayOf(decision), "204", nil,
		parameter{Name: "reviewer", In: "query", Schema: text, Description: "Who gives them, on a server without users."})
	add("get", "/{review}/verdicts/{verdict}", "verdict", "Read one verdict", nil, "200", ref("Reviews.Verdict"))
}
