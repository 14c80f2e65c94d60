package page

import (
	"cmp"
	"errors"
	"strings"

	"oslcd/internal/app/federation"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/literal"
	"oslcd/internal/shapes"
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
	Preview    bool // a hover preview is available
	Gone       bool
}

// RefOf returns the Ref of a resource.
func RefOf(res *resource.Resource) Ref {
	ref := Ref{IRI: res.IRI, Title: res.ShortTitle(), Icon: IconOf(res.Shape), Kind: res.Shape.Title, State: stateOf(res), Preview: true}
	if !IsMinor(res.Shape) {
		ref.Identifier = ShortName(res.Identifier())
	}
	return ref
}

// ShortName returns an identifier as people write it: #7, but SYS-7.
func ShortName(identifier string) string {
	if literal.IsDigits(identifier) {
		return "#" + identifier
	}
	return identifier
}

// A Namer looks up the names of nodes, within one transaction.
type Namer struct {
	*resource.Reader
	// Servers are those whose previews and dialogs the page may show.
	Servers federation.Servers

	x      *exchange.Exchange
	known  map[rdf.IRI]Ref
	graphs map[graphID]graphNames
	err    error
	others []*Namer // that In has made
}

// A graphID identifies a graph by its address in memory.
type graphID struct {
	first  *rdf.Triple
	length int
}

// graphNames is what a graph says of its nodes that a Ref needs.
type graphNames struct {
	names  map[rdf.Term]string
	people map[rdf.Term]bool
}

// namesIn indexes a graph once, however many of its nodes a page names.
func (n *Namer) namesIn(g rdf.Graph) graphNames {
	if len(g) == 0 {
		return graphNames{}
	}
	id := graphID{&g[0], len(g)}
	index, ok := n.graphs[id]
	if !ok {
		index = graphNames{graphs.NamesIn(g), map[rdf.Term]bool{}}
		for person := range g.Subjects(vocab.RDFType, vocab.FOAFPersonClass.Term()) {
			index.people[person] = true
		}
		n.graphs[id] = index
	}
	return index
}

// stopped reports whether naming has failed or the client has disconnected. The Namer
// then reads no more, and Read returns the reason.
func (n *Namer) stopped() bool {
	if n.err == nil {
		n.err = n.x.Context().Err()
	}
	return n.err != nil
}

// Read is x.Read with a Namer. It also returns the first error that naming met.
func Read(x *exchange.Exchange, read func(*Namer) error) error {
	servers, err := federation.Registered(x.Context(), x.Service, x.Caller)
	if err != nil {
		return err
	}
	return x.Read(func(r *resource.Reader) error {
		n := newNamer(x, r, servers)
		err := read(n)
		if err != nil {
			return err
		}
		for _, other := range n.others {
			if other.err != nil {
				return other.err
			}
		}
		return n.err
	})
}

func newNamer(x *exchange.Exchange, r *resource.Reader, servers federation.Servers) *Namer {
	return &Namer{Reader: r, Servers: servers, x: x, known: map[rdf.IRI]Ref{}, graphs: map[graphID]graphNames{}}
}

// In returns a Namer of the same transaction in another context or, for nil, in none.
func (n *Namer) In(c *resource.ConfigurationContext) (*Namer, error) {
	r, err := n.Reader.In(c)
	if err != nil {
		return nil, err
	}
	other := newNamer(n.x, r, n.Servers)
	n.others = append(n.others, other)
	return other, nil
}

// MaxLinkLength is the length of the longest IRI that a page links to.
const MaxLinkLength = 4 << 10

// Ref names a link's target, which g may describe. g must not change afterwards.
func (n *Namer) Ref(g rdf.Graph, link graphs.Link) Ref {
	iri := link.Target.IRI()
	ref, ok := n.known[iri]
	if !ok && iri != "" {
		ref = n.lookUp(iri)
		n.known[iri] = ref
	}
	if ref.Kind != "" {
		return ref // a resource's own title is more current than a label
	}
	index := n.namesIn(g)
	title := cmp.Or(link.Label, ref.Title, index.names[link.Target], strings.TrimPrefix(n.x.URL(iri), "mailto:"), "Unnamed")
	ref.Title, ref.Icon = literal.Truncate(title, resource.MaxNameLength), cmp.Or(ref.Icon, "resource")
	if index.people[link.Target] {
		ref.Icon = "person"
	}
	if len(iri) > MaxLinkLength {
		ref.IRI = ""
	}
	return ref
}

func (n *Namer) lookUp(iri rdf.IRI) Ref {
	ref := Ref{IRI: iri}
	if n.stopped() {
		return ref
	}
	if identifier, ok := resource.IdentifierOf(iri); ok {
		res, err := n.Get(iri)
		if err == nil {
			return RefOf(res)
		} else if !resource.IsAbsent(err) {
			if n.err == nil {
				n.err = err
			}
		}
		ref.Title, ref.Gone = ShortName(identifier), errors.Is(err, fault.ResourceDeleted)
		return ref
	}
	ref.Title = n.Imported(iri)
	if ref.Title == "" && shapes.IsStandardTerm(iri) {
		ref.Title = n.Catalog.Schema.TitleOf(nil, iri)
	}
	if !baseurl.IsLocal(iri) {
		ref.Icon, ref.Preview = "external", n.Servers.ServerFor(string(iri)) != nil
	}
	return ref
}

// Imported returns what an import called an IRI that is no resource, or "".
func (n *Namer) Imported(iri rdf.IRI) string {
	if n.stopped() {
		return ""
	}
	kept, err := n.ForeignTriples(iri)
	n.err = err
	return graphs.NameIn(kept, iri.Term())
}
