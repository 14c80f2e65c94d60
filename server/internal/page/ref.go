package page

import (
	"cmp"
	"errors"
	"strings"

	"oslcd/internal/fault"
	"oslcd/internal/ops"
	"oslcd/internal/record"
	"oslcd/internal/remote"
	"oslcd/internal/value"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/vocab"
)

// A Ref is how a page names a node, for the component "ref".
type Ref struct {
	IRI        rdf.IRI // "" if it leads nowhere
	Title      string
	Icon       string
	Kind       string // the name of its type, if that is known
	Identifier string
	State      Badge
	Preview    bool // a hover preview can be had
	Gone       bool
}

// RefOf returns the Ref of a resource.
func RefOf(resource *ops.Resource) Ref {
	ref := Ref{IRI: resource.IRI, Title: resource.Title(), Icon: IconOf(resource.Shape), Kind: resource.Shape.Title, State: stateOf(resource), Preview: true}
	if !IsMinor(resource.Shape) {
		ref.Identifier = ShortName(resource.Identifier())
	}
	return ref
}

// ShortName returns an identifier as people write it: #7, but SYS-7.
func ShortName(identifier string) string {
	if value.IsDigits(identifier) {
		return "#" + identifier
	}
	return identifier
}

// A Namer finds what nodes are called, within one transaction.
type Namer struct {
	*ops.Reader
	// Servers are those whose previews and dialogs the page may show.
	Servers remote.Servers

	x     *exchange.Exchange
	known map[rdf.IRI]Ref
	err   error
}

// Read is x.Read with a Namer. It also returns the first error that naming met.
func Read(x *exchange.Exchange, read func(*Namer) error) error {
	servers, err := remote.Registered(x.Context(), x.Ops, x.Caller)
	if err != nil {
		return err
	}
	return x.Read(func(r *ops.Reader) error {
		n := &Namer{Reader: r, Servers: servers, x: x, known: map[rdf.IRI]Ref{}}
		err := read(n)
		return cmp.Or(err, n.err)
	})
}

// Ref names a link's target, which g may describe.
func (n *Namer) Ref(g rdf.Graph, link ops.Link) Ref {
	iri := link.Target.IRI()
	ref, ok := n.known[iri]
	if !ok && iri != "" {
		ref = n.lookUp(iri)
		n.known[iri] = ref
	}
	if ref.Kind != "" {
		return ref // a resource's own title is fresher than a label
	}
	ref.Title = cmp.Or(link.Label, ref.Title, ops.NameIn(g, link.Target), strings.TrimPrefix(n.x.URL(iri), "mailto:"), "Unnamed")
	if ref.Icon = cmp.Or(ref.Icon, "resource"); g.Has(link.Target, vocab.RDFType, vocab.FOAFPersonClass.Term()) {
		ref.Icon = "person"
	}
	return ref
}

func (n *Namer) lookUp(iri rdf.IRI) Ref {
	ref := Ref{IRI: iri}
	if identifier, ok := ops.IdentifierOf(iri); ok {
		resource, err := n.Get(iri)
		if err == nil {
			return RefOf(resource)
		} else if !ops.IsAbsent(err) {
			n.err = cmp.Or(n.err, err)
		}
		ref.Title, ref.Gone = ShortName(identifier), errors.Is(err, fault.ResourceDeleted)
		return ref
	}
	if ref.Title = n.Imported(iri); !record.IsLocal(iri) {
		ref.Icon, ref.Preview = "external", n.Servers.Holding(string(iri)) != nil
	}
	return ref
}

// Imported returns what an import called an IRI that is no resource, or "".
func (n *Namer) Imported(iri rdf.IRI) string {
	kept, err := n.Kept(iri)
	n.err = cmp.Or(n.err, err)
	return ops.NameIn(kept, iri.Term())
}
