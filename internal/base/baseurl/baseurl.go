// Package baseurl translates between the two forms of this server's IRIs: the
// paths that are stored, and the absolute URLs that clients see.
package baseurl

import (
	"net/url"
	"slices"
	"strings"

	"oslcd/internal/base/fault"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
)

// SkolemPath begins the IRIs that stand for blank nodes.
const SkolemPath = "/.well-known/genid/"

// URNPath is followed by a URN in the http spelling of that URN, for clients that cannot read URNs.
const URNPath = "/ns/"

// A Spelling shows some IRIs in another form, for one kind of client. Both forms are as if stored.
type Spelling interface {
	// Show returns the other form of an IRI. It leaves that form as it is.
	Show(rdf.IRI) rdf.IRI
	// ShowIn changes the IRIs whose form depends on their place in a graph. Show follows it.
	ShowIn(rdf.Graph)
	// Read returns the usual form of a path.
	Read(rdf.IRI) rdf.IRI
}

// A Base is a base URL. No absolute IRI is local to the zero Base.
type Base struct {
	base    string   // with no slash at the end
	prefix  string   // its path
	aliases []string // base, and other spellings of it

	spelling Spelling // usually nil
}

// With returns the base URL with a spelling.
func (s *Base) With(spelling Spelling) *Base {
	with := *s
	with.spelling = spelling
	return &with
}

// Parse returns the Base for an http or https URL, which may have a path.
func Parse(baseURL string) (*Base, error) {
	u, err := url.Parse(baseURL)
	if err != nil || u.Scheme != "http" && u.Scheme != "https" || u.Hostname() == "" || u.User != nil ||
		strings.ContainsAny(baseURL, "?# <>\"{}|\\^`") {
		return nil, fault.BadBaseURL.With(baseURL)
	}
	s := &Base{prefix: strings.TrimRight(u.EscapedPath(), "/")}
	s.base = u.Scheme + "://" + u.Host + s.prefix
	s.aliases = []string{s.base}
	loopback := []string{"localhost", "127.0.0.1", "[::1]"}
	for _, own := range loopback {
		if port, ok := strings.CutPrefix(u.Host, own); ok && (port == "" || port[0] == ':') {
			for _, host := range loopback {
				s.aliases = append(s.aliases, u.Scheme+"://"+host+port+s.prefix)
			}
		}
	}
	return s, nil
}

// Also returns the base URL with another address of the same server, whose IRIs are local too.
func (s *Base) Also(other *Base) *Base {
	with := *s
	with.aliases = slices.Concat(s.aliases, other.aliases)
	return &with
}

// Base returns the base URL, with no slash at the end.
func (s *Base) Base() string { return s.base }

// A Key is equal for two Bases that translate alike.
type Key struct {
	base     string
	spelling Spelling
}

// Key returns the Base's key.
func (s *Base) Key() Key { return Key{s.base, s.spelling} }

// Prefix returns the path of the base URL, which may be empty.
func (s *Base) Prefix() string { return s.prefix }

// Absolute returns an IRI as clients see it.
func (s *Base) Absolute(iri rdf.IRI) rdf.IRI {
	if s.spelling != nil {
		iri = s.spelling.Show(iri)
	}
	if IsLocal(iri) {
		return rdf.IRI(s.base) + iri
	}
	return iri
}

// Local returns an IRI as it is stored. That also reads the draft namespace of
// CM 2.0 as the final one, and the http spelling of a URN as that URN.
func (s *Base) Local(iri rdf.IRI) rdf.IRI {
	for _, base := range s.aliases {
		if path, ok := strings.CutPrefix(string(iri), base); ok && IsLocal(rdf.IRI(path)) {
			return s.localPath(path)
		}
	}
	return terms.Undraft(iri)
}

func (s *Base) localPath(path string) rdf.IRI {
	if strings.HasPrefix(path, URNPath+"urn:") {
		return rdf.IRI(path[len(URNPath):])
	}
	if s.spelling != nil {
		return s.spelling.Read(rdf.IRI(path))
	}
	return rdf.IRI(path)
}

// LocalTerm is Local for the IRI that a term is, or has as its datatype.
func (s *Base) LocalTerm(t rdf.Term) rdf.Term {
	if t.IsIRI() {
		return s.Local(t.IRI()).Term()
	}
	if local := s.Local(t.Datatype()); local != t.Datatype() {
		return rdf.Typed(t.Value(), local)
	}
	return t
}

// AbsoluteTerm is Absolute for the IRI that a term is, or has as its datatype.
func (s *Base) AbsoluteTerm(t rdf.Term) rdf.Term {
	if IsLocal(t.IRI()) || s.spelling != nil && t.IsIRI() {
		return s.Absolute(t.IRI()).Term()
	}
	if IsLocal(t.Datatype()) {
		return rdf.Typed(t.Value(), s.Absolute(t.Datatype()))
	}
	return t
}

// AbsoluteTriple returns a triple with every IRI in its absolute form.
func (s *Base) AbsoluteTriple(t rdf.Triple) rdf.Triple {
	return rdf.Triple{Subject: s.AbsoluteTerm(t.Subject), Predicate: s.Absolute(t.Predicate), Object: s.AbsoluteTerm(t.Object)}
}

// Localize changes every IRI in g to its stored form.
func (s *Base) Localize(g rdf.Graph) {
	for i, t := range g {
		g[i] = rdf.Triple{Subject: s.LocalTerm(t.Subject), Predicate: s.Local(t.Predicate), Object: s.LocalTerm(t.Object)}
	}
}

// Publish changes every IRI in d's graph to its absolute form, and returns d
// with its subject changed too.
func (s *Base) Publish(d rdf.Description) rdf.Description {
	p := Publisher{Base: s}
	return p.Publish(d)
}

// A Publisher publishes many descriptions. Their URLs share a few allocations.
type Publisher struct {
	Base *Base
	urls strings.Builder
}

// Publish is Base.Publish.
func (p *Publisher) Publish(d rdf.Description) rdf.Description {
	if p.Base.spelling != nil {
		p.Base.spelling.ShowIn(d.Graph)
		for i, t := range d.Graph {
			d.Graph[i] = p.Base.AbsoluteTriple(t)
		}
		d.Subject = p.Base.AbsoluteTerm(d.Subject)
		return d
	}
	from := d.Subject
	p.publish(&d.Subject)
	to := d.Subject
	for i := range d.Graph {
		t := &d.Graph[i]
		if t.Subject == from {
			t.Subject = to
		} else {
			from = t.Subject
			p.publish(&t.Subject)
			to = t.Subject
		}
		if IsLocal(t.Predicate) {
			t.Predicate = p.Base.Absolute(t.Predicate)
		}
		p.publish(&t.Object)
	}
	return d
}

func (p *Publisher) publish(t *rdf.Term) {
	if !t.IsIRI() {
		if IsLocal(t.Datatype()) {
			*t = p.Base.AbsoluteTerm(*t)
		}
		return
	}
	if !IsLocal(t.IRI()) {
		return
	}
	if size := len(p.Base.base) + len(t.IRI()); p.urls.Cap()-p.urls.Len() < size {
		const least, most = 640, 2048
		room := max(size, min(max(least, 4*p.urls.Cap()), most))
		p.urls.Reset()
		p.urls.Grow(room)
	}
	start := p.urls.Len()
	p.urls.WriteString(p.Base.base)
	p.urls.WriteString(t.Value())
	*t = rdf.IRI(p.urls.String()[start:]).Term()
}

// IsLocal reports whether iri is one of this server's.
func IsLocal(iri rdf.IRI) bool { return strings.HasPrefix(string(iri), "/") }
