package jsonapi

import "maps"

// addHistoryComponents adds what the paths of histories and deleted elements share. The names
// of its schemas have a dot, so that none takes the name of a type.
func (d *description) addHistoryComponents() {
	type members = map[string]*jsonSchema
	text, texts, number, link := typed("string"), arrayOf(typed("string")), &jsonSchema{Type: "integer", Format: "int64"}, ref("Reference")
	instant := &jsonSchema{Type: "integer", Format: "int64", Description: "In milliseconds since 1970."}
	closed := func(about string, properties members, required ...string) *jsonSchema {
		return &jsonSchema{Type: "object", Description: about, Properties: properties, Required: required, Others: new(others)}
	}
	edit := closed("What happened to one property, of the element or of the node inside it that subject names. The orders are there if values changed places.",
		members{"subject": text, "property": text, "removed": texts, "added": texts, "oldOrder": texts, "newOrder": texts}, "property")
	skipped := closed("A link that did not come back.", members{"from": link, "property": text, "to": link, "message": text}, "from", "property", "to", "message")
	maps.Copy(d.Components.Schemas, members{
		"History.Revision": closed("One change to an element.", members{
			versionParameter: number, "kind": {Type: "string", Enum: []string{"created", "changed", "deleted", "restored", "attachment"}},
			"summary": text, "time": instant, "by": link, "edits": arrayOf(edit),
		}, versionParameter, "kind", "summary", "time", "edits"),
		"History.Deletion": closed("A deleted element, and who deleted it when.",
			members{idName: uuidSchema(), nameName: text, uriName: text, "type": text, projectName: text, "time": instant, "by": link},
			idName, nameName, uriName, "type", projectName, "time"),
		"History.Restoration": closed("A restored element.",
			members{idName: uuidSchema(), nameName: text, uriName: text, "skipped": arrayOf(skipped)}, idName, nameName, uriName, "skipped"),
	})
	maps.Copy(d.Components.Parameters, map[string]parameter{
		fromParameter:    {Name: fromParameter, In: "query", Schema: number, Description: "Where the page begins, as the header Link of the page before it says."},
		"q":              {Name: "q", In: "query", Schema: text, Description: "Words, each of which must begin a word of the name, the description or the identifier."},
		versionParameter: {Name: versionParameter, In: "path", Required: true, Schema: number},
		"revertVersion":  {Name: versionParameter, In: "query", Required: true, Schema: number, Description: "The version of the revision to go back to."},
	})
}

func logPageOf(schema string) *message {
	return &message{
		Description: "A page, newest first.", Content: jsonContent(arrayOf(ref(schema))),
		Headers: map[string]parameter{"Link": header(`The next page, as rel="next", unless this is the last.`)},
	}
}

func (d *description) addHistoryPaths(k *kind) {
	if !k.hasRelation(historyName) {
		d.add(k, "get", "/{id}/"+historyName, "history", "List its revisions; a writer may do so for a deleted one too",
			nil, logPageOf("History.Revision"), "rowsPerPage", "pageNumber", fromParameter)
		d.add(k, "get", "/{id}/"+historyName+"/{version}", "revision", "Read it as it was at a version",
			nil, &message{Description: "The element.", Content: jsonContent(d.ref(k, inAnyFormat))}, versionParameter, "format")
	}
	if !k.hasRelation(revertName) {
		d.add(k, "post", "/{id}/"+revertName, "revert", "Give it the values of an earlier revision, except its state", nil, d.one(k), "revertVersion", "format", "If-Match")
	}
	if !k.hasRelation(restoreName) {
		d.add(k, "post", "/{id}/"+restoreName, "restore", "Bring a deleted one back",
			nil, &message{Description: "It is back.", Content: jsonContent(ref("History.Restoration"))})
	}
}

func (d *description) addDeletedPath(m *model) {
	if m.schema.ByCollection(deletedName) != nil {
		return
	}
	o := &operation{
		ID: deletedName + "_list", Summary: "List the deleted elements of the projects that the caller may write to", Tags: []string{deletedName},
		Responses: map[string]*message{"200": logPageOf("History.Deletion"), "default": {Ref: "#/components/responses/Refusal"}},
	}
	for _, name := range []string{projectName, "q", "rowsPerPage", "pageNumber", fromParameter} {
		o.Parameters = append(o.Parameters, parameter{Ref: "#/components/parameters/" + name})
	}
	d.Tags = append(d.Tags, map[string]string{"name": deletedName, "description": "What is deleted, and can be restored."})
	d.Paths["/"+deletedName] = map[string]*operation{"get": o}
}
