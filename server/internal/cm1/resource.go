package cm1

import (
	"bytes"
	"cmp"
	"errors"
	"net/http"
	"slices"
	"strings"

	"oslcd/internal/fault"
	"oslcd/internal/ops"
	"oslcd/internal/query"
	"oslcd/rdf"
	"oslcd/server/internal/atom"
	"oslcd/server/internal/core"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/legacy"
	"oslcd/vocab"
)

func getResource(x *exchange.Exchange) error {
	var resource *ops.Resource
	var n *names
	var selection query.Selection
	var d rdf.Description
	err := x.Read(func(r *ops.Reader) (err error) {
		if resource, err = changeRequestIn(x, r); err != nil {
			return err
		}
		n = namesAsked(x, resource.Project)
		if selection, err = core.Properties(x, n.schema); err != nil {
			return err
		} else if selection == nil {
			selection = ops.Everything
		}
		d, err = r.Select(resource, selection, x.Site)
		return err
	})
	if err != nil {
		return err
	}
	return answerRead(x, resource, selection, func(mediaType string) error { return send(x, http.StatusOK, mediaType, n, d, selection) })
}

// answerRead negotiates a format, and calls send unless the client's copy is still good.
func answerRead(x *exchange.Exchange, resource *ops.Resource, selection query.Selection, send func(mediaType string) error) error {
	mediaType, err := legacy.Negotiate(x, legacy.ChangeRequestTypes)
	if err != nil {
		if _, noAtom := x.Negotiate([]string{atom.MediaType}); noAtom == nil {
			return exchange.ErrPass // CM 1.0 has Atom for query results only
		}
		return err
	}
	// The tag says nothing of the other resources that a selection shows.
	if slices.ContainsFunc(selection, func(s query.Selected) bool { return s.Nested != nil || s.Property == vocab.OwnChild }) {
		x.SetValidators(resource)
	} else if answered, err := x.Unchanged(resource); answered || err != nil {
		return err
	}
	return send(mediaType)
}

func changeRequestIn(x *exchange.Exchange, r *ops.Reader) (*ops.Resource, error) {
	resource, err := r.Get(x.ResourceIRI())
	if err == nil && legacy.DomainOf(resource.Shape) != legacy.CM {
		err = exchange.ErrPass
	}
	return resource, err
}

func send(x *exchange.Exchange, status int, mediaType string, n *names, d rdf.Description, selection query.Selection) error {
	e, err := viewOf(n, legacy.IsJSON(mediaType), d, selection)
	switch {
	case err != nil:
		return err
	case legacy.IsJSON(mediaType):
		return x.SendBytes(status, mediaType, append(laidOut(x, appendChangeRequest(nil, e)), '\n'))
	}
	return changeRequestElement(e).Declaring(always...).Send(x, status, mediaType)
}

func answerToWrite(x *exchange.Exchange) (legacy.Answer, error) {
	return legacy.AnswerToWrite(x, legacy.ChangeRequestTypes, func(mediaType string) legacy.Answer {
		return func(status int, resource *ops.Resource) error {
			x.SetValidators(resource)
			return send(x, status, mediaType, newNames(x.Site, resource.Project.Schema), resource.Representation(), ops.Everything)
		}
	})
}

// A request is the body of a POST or a PUT.
type request struct {
	*names
	json  bool
	entry entry
	// graph is set instead of entry for a body in Core's namespaces.
	graph *rdf.Description
}

func (q request) syntax() rdf.Syntax {
	if q.json {
		return rdf.OSLCJSON
	}
	return rdf.RDFXML
}

// readGraph reads a body in Core's namespaces, unless the whole request is Core's.
func (q request) readGraph(x *exchange.Exchange, address rdf.IRI) (request, error) {
	if legacy.LeavesToCore(x, legacy.ChangeRequestTypes) || x.Request.Method == http.MethodPatch { // whose rules for such a body are Core's
		return q, exchange.ErrPass
	}
	g, err := x.ReadGraph(q.syntax(), address, q.schema.Prefixes)
	if err != nil {
		return q, err
	}
	d, err := ops.FindSubject(g, address, q.schema)
	q.entry, q.graph = entry{}, &d
	return q, err
}

// readRequest reads a change request. It returns exchange.ErrPass for a body that is Core's.
func readRequest(x *exchange.Exchange, c ops.Collection, address rdf.IRI) (q request, err error) {
	q = request{names: newNames(x.Site, c.Project.Schema), json: legacy.IsJSON(x.ContentType())}
	if err := checkContentType(x); err != nil {
		return q, err
	}
	if !q.json && legacy.GenerationOf(x) == legacy.Later {
		return q.readGraph(x, address)
	}
	root, err := readRoot(x, q.names)
	if root.name.Local == "RDF" && len(root.values) == 1 && len(root.values[0].fields) == 1 {
		root = root.values[0].fields[0]
	}
	switch {
	case err != nil:
		return q, err
	case !q.json && root.name.Local != "ChangeRequest" && root.name.Local != "Description", q.json && (root.list || len(root.values) == 0):
		return q, fault.NotAChangeRequest
	case len(root.values) == 0:
		return q, nil
	}
	if q.entry = root.values[0]; q.entry.isLiteral() {
		return q, fault.NotAChangeRequest
	} else if q.json && isCoreJSON(q.entry) && legacy.CoreCanTake(x) {
		return q.readGraph(x, address)
	}
	applyPrefixes(&q.entry)
	return q, nil
}

func checkContentType(x *exchange.Exchange) error {
	switch mediaType := x.ContentType(); {
	case slices.Contains(legacy.ChangeRequestTypes, mediaType) || exchange.SyntaxOf(mediaType) == rdf.RDFXML:
		return nil
	case legacy.CoreCanTake(x):
		return exchange.ErrPass
	}
	return x.Unreadable(legacy.ChangeRequestTypes)
}

func readRoot(x *exchange.Exchange, n *names) (field, error) {
	if legacy.IsJSON(x.ContentType()) {
		return readJSON(x)
	}
	return readXML(x, n)
}

func postCollection(x *exchange.Exchange) error {
	if x.ContentType() == exchange.FormType {
		return postQuery(x)
	}
	c, err := legacy.CM.Collection(x)
	if err != nil {
		return err
	}
	q, err := readRequest(x, c, c.IRI())
	if err != nil {
		return err
	}
	// A creation has no use for the parameters, and its body may bring a property that they name.
	if err := x.CMQuery.Err; err != nil && fault.Of(err).Kind() == fault.Malformed {
		return err
	}
	answer, err := answerToWrite(x)
	if err != nil {
		return err
	}
	return legacy.Save(x, http.StatusCreated, answer, func(w *ops.Writer) (*ops.Resource, error) {
		if q.graph != nil {
			return w.Create(c, *q.graph)
		}
		in := newIntake(&resolver{names: q.names, reader: w.Reader, shape: c.Shape}, q.json, c.IRI(), rdf.Description{})
		if err := in.read(q.entry); err != nil {
			return nil, err
		}
		return w.Create(c, in.creation())
	})
}

func putResource(x *exchange.Exchange) error { return update(x, false) }

// patchResource updates the properties that the body has. CM 1.0 has no PATCH,
// but its clients send it. A body in any other format is Core's.
func patchResource(x *exchange.Exchange) error {
	if !slices.Contains(legacy.ChangeRequestTypes, x.ContentType()) {
		return exchange.ErrPass
	}
	return update(x, true)
}

func update(x *exchange.Exchange, onlySent bool) error {
	resource, err := legacy.CM.Resource(x)
	if err != nil {
		return err
	}
	body, err := x.Body()
	if err != nil {
		return err
	}
	q := request{names: newNames(x.Site, resource.Project.Schema)}
	atAction := x.Named.ByName("action") != ""
	if atAction && len(bytes.TrimSpace(body)) == 0 {
		onlySent = true // the action is all
	} else if q, err = readRequest(x, ops.Collection{Project: resource.Project, Shape: resource.Shape}, resource.IRI); err != nil {
		return err
	} else if atAction && q.graph == nil && len(q.entry.fields) == 0 {
		onlySent = true // {} is as good as no body
	}
	answer, err := answerToWrite(x)
	if err != nil {
		return err
	}
	return legacy.Save(x, http.StatusOK, answer, func(w *ops.Writer) (*ops.Resource, error) {
		// What was shown is worked out from the state that is being changed.
		current, err := w.Get(resource.IRI)
		if err != nil {
			return nil, err
		}
		u, err := q.update(x, w.Reader, current, onlySent)
		if err != nil {
			return nil, errors.Join(x.Precondition().Check(current), err) // a stale tag is told first
		}
		return w.Update(current.IRI, u)
	})
}

func (q request) update(x *exchange.Exchange, r *ops.Reader, current *ops.Resource, onlySent bool) (ops.Update, error) {
	// Jazz's clients name an action so, by an identifier that ends in its name.
	action := x.Parameter("_action")
	u := ops.Update{If: x.Precondition(), Action: cmp.Or(x.Named.ByName("action"), action[strings.LastIndexByte(action, '.')+1:])}
	in := newIntake(resolverOn(q.names, r, current), q.json, current.IRI, current.Description())
	if err := in.read(q.entry); err != nil {
		return u, err
	}
	// The body may use a prefix that the URL cannot declare, or bring in a property.
	x.CMQuery.Err = in.resolver.readSelection(x, in.sent)
	selection, err := core.Properties(x, q.schema)
	if err != nil {
		return u, err
	}
	if err := u.Limit(selection, x.Site); err != nil {
		return u, err
	}
	if q.graph != nil {
		u.Body, u.Format = *q.graph, core.Format(x, q.syntax())
		u.Format.Omits = func(property rdf.IRI) bool { return property == vocab.DCTitle }
		return u, nil
	}
	return in.complete(u, onlySent), nil
}
