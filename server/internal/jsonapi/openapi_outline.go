package jsonapi

import (
	"maps"

	"oslcd/vocab"
)

// addOutlinePaths describes the outline of a kind of requirement collection.
func (d *description) addOutlinePaths(k *kind) {
	if !k.shape.Is(vocab.RMRequirementCollectionClass) || k.hasRelation(outlineName) {
		return
	}
	type members = map[string]*jsonSchema
	text, item, input := typed("string"), ref("Outline.Item"), ref("Outline.Input")
	spot := members{"kind": text}
	for name := range spotNames {
		spot[name] = &jsonSchema{Type: "string", Description: `The key of a place. In firstIn and lastIn, "" is the whole document.`}
	}
	inputs := members{"place": text, idName: uuidSchema(), uriName: text, "kind": text, nameName: text, "description": text, "children": arrayOf(input)}
	maps.Copy(inputs, spot)
	maps.Copy(d.Components.Schemas, members{
		"Outline.Item": {
			Type: "object", Description: "A place of a document, and what stands there.", Required: []string{"place", "kind", uriName, "children"}, Others: new(others),
			Properties: members{
				"place": text, "number": text, idName: uuidSchema(), nameName: text, uriName: text, "children": arrayOf(item),
				"kind": {Type: "string", Enum: []string{"heading", "note", "requirement", "other", "external", "deleted", "unavailable"}},
			},
		},
		"Outline.Input": {Type: "object", Description: "An element by its id, uri or place, or a new heading, note or requirement by its kind and its properties.", Properties: inputs},
		"Outline.Spot":  {Type: "object", Description: "Where a place goes, by one of four names; or the kind that its element becomes.", Properties: spot},
	})
	d.Components.Parameters["place"] = parameter{Name: "place", In: "path", Required: true, Schema: text}
	answer := func(about string, s *jsonSchema) *message {
		return &message{Description: about, Content: jsonContent(s), Headers: map[string]parameter{"ETag": header("For If-Match.")}}
	}
	whole, one := answer("The places at the top level.", arrayOf(item)), answer("The place.", item)
	all := "/{id}/" + outlineName
	d.add(k, "get", all, "outline", "Read its outline", nil, whole)
	d.add(k, "put", all, "setOutline", "Replace its outline", bodyOf(arrayOf(input)), whole, "If-Match")
	d.add(k, "post", all, "createPlace", "Put something into its outline, at the end unless the body says where", bodyOf(input), one, "If-Match")
	d.add(k, "get", all+"/{place}", "place", "Read one place of its outline", nil, one, "place")
	d.add(k, "post", all+"/{place}", "movePlace", "Move a place with all that is below it, or change its kind", bodyOf(ref("Outline.Spot")), done, "place", "If-Match")
	d.add(k, "delete", all+"/{place}", "removePlace", "Remove a place; what is below it moves up a level", nil, done, "place", "If-Match")
}
