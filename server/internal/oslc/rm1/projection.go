package rm1

import (
	"bytes"
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/merge"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/terms"
	"oslcd/internal/format/rdfio"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/oslc/response"
	v1 "oslcd/server/internal/oslc/v1"
	"oslcd/vocab"
)

// A projection translates between the resources of one shape and their 1.0 form.
type projection struct {
	x      *exchange.Exchange
	schema *shapes.Schema
	shape  *shapes.Shape
	// isCoreBody says that the request's body is in Core's namespaces, and is read as Core does.
	isCoreBody bool
}

func projectionOf(x *exchange.Exchange, c catalog.Collection) projection {
	return projection{x: x, schema: c.Project.Schema, shape: c.Shape}
}

// moved returns one of RM's classes or properties in the other version's namespace, and any
// other IRI as it is.
func (p projection) moved(iri rdf.IRI, from, to string) rdf.IRI {
	if from == terms.RM1 && iri == terms.CM1+"ChangeRequest" { // so that it is refused as the wrong class
		return vocab.CMChangeRequestClass
	}
	local, ok := strings.CutPrefix(string(iri), from)
	if !ok {
		return iri
	}
	if core := rdf.IRI(vocab.RM + local); p.schema.Property(core) == nil && p.schema.ByClass(core) == nil {
		return iri
	}
	return rdf.IRI(to + local)
}

// move moves a triple's property, and the class or the property that it names.
func (p projection) move(t rdf.Triple, from, to string) rdf.Triple {
	if (t.Predicate == vocab.RDFType || t.Predicate == vocab.RDFPredicate) && t.Object.IsIRI() {
		t.Object = p.moved(t.Object.IRI(), from, to).Term()
	}
	t.Predicate = p.moved(t.Predicate, from, to)
	return t
}

// position returns where a property of membership puts a member, and false for any other property.
func position(property rdf.IRI) (int, bool) {
	if digits, ok := strings.CutPrefix(string(property), vocab.RDF+"_"); ok && literal.IsDigits(digits) {
		n, _ := strconv.Atoi(digits) // too large is last
		return n, true
	}
	return 0, property == vocab.RDFSMember
}

// hides reports whether a stored triple would be read back as something else:
// it is in 1.0's namespace already, or looks like a member.
func (p projection) hides(t rdf.Triple, self rdf.Term) bool {
	_, member := position(t.Predicate)
	return p.move(t, terms.RM1, vocab.RM) != t ||
		t.Subject == self && isCollection(p.shape) && (member || t.Predicate == vocab.RDFType && t.Object == vocab.RDFBagClass.Term())
}

func send(x *exchange.Exchange, status int, mediaType string, res *resource.Resource) error {
	p := projectionOf(x, res.Collection())
	loss := &rdfio.Loss{Syntax: rdf.RDFXML}
	d, members := p.toRM1(res.Representation(), loss)
	response.ReportLoss(x, loss)
	var out bytes.Buffer
	w := rdf.NewWriter(&out, rdf.RDFXML, rdf.WriteOptions{Prefixes: v1.Prefixes(p.schema)})
	if err := w.Write(d); err != nil {
		return err
	}
	if err := w.Close(); err != nil {
		return err
	}
	// rdf:li is syntax that no triple has, so it goes in after the resource's start tag.
	document := out.Bytes()
	at := bytes.Index(document, []byte("<oslc_rm:"))
	at += bytes.Index(document[at:], []byte(">\n")) + len(">\n")
	return x.SendBytes(status, mediaType, slices.Concat(document[:at], members, document[at:]))
}

// toRM1 returns a resource's 1.0 form with absolute IRIs, and a collection's members as XML.
// It counts in loss what that form cannot hold.
func (p projection) toRM1(stored rdf.Description, loss *rdfio.Loss) (d rdf.Description, members []byte) {
	self := stored.Subject
	d.Subject = self
	d.Graph.Add(self, vocab.RDFType, p.moved(p.shape.Root().Class, vocab.RM, terms.RM1).Term()) // the first names the element
	if isCollection(p.shape) {
		d.Graph.Add(self, vocab.RDFType, vocab.RDFBagClass.Term())
	}
	for _, t := range stored.Graph {
		if p.hides(t, self) {
			loss.Omitted++
		} else if moved := p.move(t, vocab.RM, terms.RM1); moved != d.Graph[0] {
			d.Graph = append(d.Graph, moved)
		}
	}
	if !isCollection(p.shape) && d.Graph.Object(self, vocab.DCDescription).IsZero() { // required on read
		d.Graph.Add(self, vocab.DCDescription, rdf.String(""))
	}
	d = p.x.BaseURL.Publish(d)
	all := loss.Filter(d.Graph)
	d.Graph = nil
	for _, t := range all {
		if isCollection(p.shape) && t.Subject == d.Subject && t.Predicate == terms.RM1+"uses" && t.Object.IsIRI() {
			members = v1.Reference("rdf:li", t.Object.Value()).Append(members, 2)
		} else {
			d.Graph = append(d.Graph, t)
		}
	}
	return d, members
}

// format says what an update through RM 1.0 leaves alone. A property that
// only later versions of OSLC have stays if a body lacks it.
func (p projection) format(current *resource.Resource) merge.Format {
	xml := merge.ServedFormat(rdf.RDFXML, p.x.BaseURL)
	if p.isCoreBody {
		return xml
	}
	return merge.Format{
		Show: func(t rdf.Triple) (rdf.Triple, bool) {
			if p.hides(t, current.Subject()) {
				return t, false
			}
			return xml.Show(t)
		},
		Omits: func(property rdf.IRI) bool {
			return property != vocab.DCTitle && property != vocab.DCDescription && p.moved(property, vocab.RM, terms.RM1) == property
		},
	}
}
