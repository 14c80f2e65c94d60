package jsonapi

import (
	"net/http"
	"strconv"
	"strings"

	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/format/spreadsheet"
	"oslcd/internal/format/spreadsheet/grid"
	"oslcd/server/internal/exchange"
)

// A description is an OpenAPI 3.0 document, as far as this API needs one.
type description struct {
	OpenAPI    string                           `json:"openapi"`
	Info       map[string]string                `json:"info"`
	Servers    []map[string]string              `json:"servers"`
	Security   []map[string][]string            `json:"security"`
	Tags       []map[string]string              `json:"tags"`
	Paths      map[string]map[string]*operation `json:"paths"`
	Components components                       `json:"components"`

	*view    `json:"-"`
	typeName map[*kind]string
}

type components struct {
	Schemas         map[string]*jsonSchema       `json:"schemas"`
	Parameters      map[string]parameter         `json:"parameters"`
	Responses       map[string]*message          `json:"responses"`
	SecuritySchemes map[string]map[string]string `json:"securitySchemes"`
}

type operation struct {
	ID         string              `json:"operationId"`
	Summary    string              `json:"summary"`
	Tags       []string            `json:"tags"`
	Servers    []map[string]string `json:"servers,omitempty"`
	Parameters []parameter         `json:"parameters,omitempty"`
	Body       *message            `json:"requestBody,omitempty"`
	Responses  map[string]*message `json:"responses"`
}

// A parameter is also a response's header, which has no Name and no In.
type parameter struct {
	Ref         string      `json:"$ref,omitempty"`
	Name        string      `json:"name,omitempty"`
	In          string      `json:"in,omitempty"`
	Description string      `json:"description,omitempty"`
	Required    bool        `json:"required,omitempty"`
	Schema      *jsonSchema `json:"schema,omitempty"`
}

// A message is a request's body or a response.
type message struct {
	Ref         string                            `json:"$ref,omitempty"`
	Description string                            `json:"description,omitempty"`
	Required    bool                              `json:"required,omitempty"`
	Headers     map[string]parameter              `json:"headers,omitempty"`
	Content     map[string]map[string]*jsonSchema `json:"content,omitempty"`
}

func jsonContent(s *jsonSchema) map[string]map[string]*jsonSchema {
	return map[string]map[string]*jsonSchema{jsonType: {"schema": s}}
}

func bodyOf(s *jsonSchema) *message { return &message{Required: true, Content: jsonContent(s)} }

func header(about string) parameter { return parameter{Description: about, Schema: typed("string")} }

// describe answers with the description. It lists the statuses of those projects
// only that the caller may read.
func (c *call) describe() error {
	var d *description
	err := c.Read(func(r *resource.Reader) error {
		d = newDescription(c.view(r), c.model(r), c.URL(rootPath))
		_, err := r.RequireProjects()
		return err
	})
	if err != nil {
		return err
	}
	return exchange.SendPlainJSON(c.Exchange, http.StatusOK, d)
}

func newDescription(v *view, m *model, base string) *description {
	d := &description{
		OpenAPI: "3.0.3",
		Info: map[string]string{
			"title": "oslcd JSON API", "version": "1",
			"description": "Every type that has a shape, as plain JSON. Each path may also end in a slash.",
		},
		Servers:  []map[string]string{{"url": base}},
		Security: []map[string][]string{{}, {"basic": {}}, {"bearer": {}}},
		Paths:    map[string]map[string]*operation{},
		Components: components{
			Schemas:         sharedSchemas(),
			Parameters:      sharedParameters(),
			Responses:       map[string]*message{"Refusal": {Description: "Why the request was refused.", Content: jsonContent(ref("Problem"))}},
			SecuritySchemes: map[string]map[string]string{"basic": {"type": "http", "scheme": "basic"}, "bearer": {"type": "http", "scheme": "bearer"}},
		},
		view: v, typeName: map[*kind]string{},
	}
	d.addHistoryComponents()
	d.addAttachmentComponents()
	d.addCommentComponents()
	for _, shape := range m.schema.Shapes {
		d.nameType(m.kinds[shape.Class])
	}
	for _, shape := range m.schema.Shapes {
		k := m.kinds[shape.Class]
		d.Tags = append(d.Tags, map[string]string{"name": k.name(), "description": shape.Description})
		d.addSchemas(k)
		d.addPaths(k)
		d.addHistoryPaths(k)
		d.addAttachmentPaths(k)
		d.addCommentPaths(k)
		d.addOutlinePaths(k)
	}
	d.addDeletedPath(m)
	d.addReviewPaths(base)
	return d
}

func sharedParameters() map[string]parameter {
	text, count := typed("string"), &jsonSchema{Type: "integer", Minimum: 1}
	all := map[string]parameter{}
	for _, p := range []parameter{
		{Name: "id", In: "path", Required: true, Schema: uuidSchema()},
		{Name: "relatedId", In: "path", Required: true, Schema: uuidSchema()},
		{Name: "format", In: "query", Schema: text, Description: "list, detail or name. Any other value, or none, means detail."},
		{Name: projectName, In: "query", Schema: text, Description: "The key of the project to list, or to create in."},
		{Name: "rowsPerPage", In: "query", Schema: count, Description: "The size of a page, which is lowered to " + strconv.Itoa(listing.MaxPageSize) + "."},
		{Name: "pageNumber", In: "query", Schema: count, Description: "The page, counted from 1."},
		{Name: "Range", In: "header", Schema: text, Description: "The first and the last item, counted from 0, as in items=0-4."},
		{Name: "orderField", In: "query", Schema: text, Description: "The property to sort by, or a dotted path such as release.name."},
		{Name: "sortType", In: "query", Schema: &jsonSchema{Type: "string", Enum: []string{"asc", "desc"}}},
		{Name: fieldsParameter, In: "query", Schema: arrayOf(text), Description: "The properties or dotted paths to filter on."},
		{
			Name: "filters", In: "query", Schema: &jsonSchema{Type: "object", Others: &others{schema: arrayOf(text)}},
			Description: "For each PATH in filterFields: " + typePrefix + "PATH (" + strings.Join(filterTypes, ", ") + "), " +
				classPrefix + "PATH (" + strings.Join(filterClasses, ", ") + ") and " + valuePrefix + "PATH, repeated for range and in.",
		},
		{Name: "If-Match", In: "header", Schema: text, Description: "An ETag that the element must still have."},
	} {
		all[p.Name] = p
	}
	return all
}

// add adds an operation with the response to its success, and shared parameters by name.
func (d *description) add(k *kind, method, path, id, summary string, body, success *message, parameters ...string) {
	status, path := "200", "/"+k.name()+path
	if strings.HasPrefix(id, "create") {
		status = "201"
	}
	o := &operation{
		ID: k.name() + "_" + id, Summary: summary, Tags: []string{k.name()}, Body: body,
		Responses: map[string]*message{status: success, "default": {Ref: "#/components/responses/Refusal"}},
	}
	for _, name := range []string{"relatedId", "id"} {
		if strings.Contains(path, "{"+name+"}") {
			parameters = append([]string{name}, parameters...)
		}
	}
	for _, name := range parameters {
		o.Parameters = append(o.Parameters, parameter{Ref: "#/components/parameters/" + name})
	}
	if d.Paths[path] == nil {
		d.Paths[path] = map[string]*operation{}
	}
	d.Paths[path][method] = o
}

func (d *description) addList(k *kind, path, id, summary string, of *kind) {
	parameters := []string{"format", projectName, "rowsPerPage", "pageNumber", "Range", "orderField", "sortType", fieldsParameter, "filters"}
	page := func(element *jsonSchema) *message {
		content := jsonContent(arrayOf(element))
		content[spreadsheet.MediaType] = map[string]*jsonSchema{"schema": {Type: "string", Description: "All the elements, one to a row, whichever page is asked for."}}
		content[grid.XLSX.MediaType] = map[string]*jsonSchema{"schema": {Type: "string", Format: "binary", Description: "The same, as a workbook."}}
		return &message{
			Description: "The elements, or a page of them.", Content: content,
			Headers: map[string]parameter{"Content-Range": header("For a page, its place in the whole list, as in 0-4/10; */10 if it is empty.")},
		}
	}
	d.add(k, "get", path, id, summary, nil, page(d.ref(of, inAnyFormat)), parameters...)
	d.add(k, "get", path+"/name", id+"_names", summary+", by id and name only", nil, page(ref("Name")), parameters[1:]...)
}

func (d *description) one(k *kind) *message {
	return &message{Description: "The element.", Content: jsonContent(d.ref(k, inAnyFormat)), Headers: map[string]parameter{"ETag": header("For If-Match.")}}
}

func oneOrMany(s *jsonSchema) *jsonSchema { return anyOf(s, arrayOf(s)) }

var done = &message{Description: "It is done."}

func (d *description) addPaths(k *kind) {
	written := &message{Description: "The element or, for an array, the elements in its order.", Content: jsonContent(oneOrMany(d.ref(k, inAnyFormat)))}
	inputs := bodyOf(oneOrMany(d.ref(k, asInput)))
	d.addList(k, "", "list", "List "+k.name(), k)
	d.add(k, "post", "", "create", "Create one or many, all or none", inputs, written, "format", projectName)
	d.add(k, "put", "", "updateMany", "Update those that the body names by id, all or none", inputs, written, "format")
	d.add(k, "delete", "", "deleteMany", "Delete those that the body names, all or none", bodyOf(oneOrMany(ref("ReferenceInput"))), done)
	d.add(k, "get", "/{id}", "get", "Read one", nil, d.one(k), "format")
	d.add(k, "put", "/{id}", "update", "Change the properties that the body names", bodyOf(d.ref(k, asInput)), d.one(k), "format", "If-Match")
	d.add(k, "delete", "/{id}", "delete", "Delete one", nil, done, "If-Match")
	for _, f := range k.fields {
		if !f.isRelation() {
			continue
		}
		all := "/{id}/" + f.name
		one := all + "/{relatedId}"
		d.addList(k, all, "list_"+f.name, "List its "+f.name, f.target)
		d.add(k, "get", one, "get_"+f.name, "Read one of its "+f.name, nil, d.one(f.target), "format")
		if f.isRelatable() {
			many := bodyOf(oneOrMany(ref("ReferenceInput")))
			d.add(k, "post", one, "add_"+f.name, "Add one to its "+f.name, nil, done, "If-Match")
			d.add(k, "delete", one, "remove_"+f.name, "Take one out of its "+f.name, nil, done, "If-Match")
			d.add(k, "post", all, "addMany_"+f.name, "Add to its "+f.name+", all or none", many, done, "If-Match")
			d.add(k, "delete", all, "removeMany_"+f.name, "Take some out of its "+f.name+", all or none", many, done, "If-Match")
		}
	}
}
