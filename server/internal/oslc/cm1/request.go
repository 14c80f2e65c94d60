package cm1

import (
	"net/http"
	"slices"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	v1 "oslcd/server/internal/oslc/v1"
	"oslcd/vocab"
)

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
	if v1.LeavesToCore(x, v1.ChangeRequestTypes) || x.Request.Method == http.MethodPatch { // whose rules for such a body are Core's
		return q, exchange.ErrPass
	}
	g, err := x.ReadGraph(q.syntax(), address, q.schema.Prefixes)
	if err != nil {
		return q, err
	}
	d, err := resource.FindSubject(g, address, q.schema)
	q.entry, q.graph = entry{}, &d
	return q, err
}

// readRequest reads a change request. It returns exchange.ErrPass for a body that is Core's.
func readRequest(x *exchange.Exchange, c catalog.Collection, address rdf.IRI) (q request, err error) {
	q = request{names: newNames(x.BaseURL, c.Project.Schema), json: v1.IsJSON(x.ContentType())}
	if err := checkContentType(x); err != nil {
		return q, err
	}
	if !q.json && v1.BodyVersion(x) == v1.VersionCore {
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
	q.entry = root.values[0]
	if q.entry.isLiteral() {
		return q, fault.NotAChangeRequest
	} else if q.json && isCoreJSON(q.entry) && v1.CoreCanTake(x) {
		return q.readGraph(x, address)
	}
	applyPrefixes(&q.entry)
	return q, nil
}

func checkContentType(x *exchange.Exchange) error {
	switch mediaType := x.ContentType(); {
	case slices.Contains(v1.ChangeRequestTypes, mediaType) || exchange.SyntaxOf(mediaType) == rdf.RDFXML:
		return nil
	case v1.CoreCanTake(x):
		return exchange.ErrPass
	}
	return x.Unreadable(v1.ChangeRequestTypes)
}

func readRoot(x *exchange.Exchange, n *names) (field, error) {
	if v1.IsJSON(x.ContentType()) {
		return readJSON(x)
	}
	return readXML(x, n)
}

// creation returns the body as that of a new resource.
func (q request) creation(r *resource.Reader, c catalog.Collection, address rdf.IRI) (rdf.Description, error) {
	if q.graph != nil {
		return *q.graph, nil
	}
	in := newBodyParser(&resolver{names: q.names, reader: r, shape: c.Shape}, q.json, address, rdf.Description{})
	if err := in.read(q.entry); err != nil {
		return rdf.Description{}, err
	}
	if shape := in.namedShape(); shape != nil {
		in.body.Graph.Add(in.body.Subject, vocab.RDFType, shape.Class.Term())
	}
	return in.body, nil
}

// ReadPrefill reads a change request that is posted to a dialog's address, as the
// factory would. It returns exchange.ErrPass for a body that is not CM 1.0's.
func ReadPrefill(x *exchange.Exchange, c catalog.Collection, address rdf.IRI) (body rdf.Description, err error) {
	if v1.DomainOf(c.Shape) != v1.CM || !v1.Claims(x) {
		return body, exchange.ErrPass
	}
	q, err := readRequest(x, c, address)
	if err != nil {
		return body, err
	}
	err = x.Read(func(r *resource.Reader) (err error) {
		body, err = q.creation(r, c, x.Base(address))
		return err
	})
	return body, err
}
