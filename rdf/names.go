package rdf

import (
	"cmp"
	"strconv"
	"strings"

	"oslcd/internal/base/charset"
)

var localBytes = charset.Only(letters + digits + "_-.")

// A namespace is a prefix and the IRI that it stands for.
type namespace struct {
	prefix, iri string
	used        bool
	inContext   bool // a JSON-LD context can have it as a prefix
}

// names abbreviates IRIs, and records which prefixes were used. It is pooled, and
// keeps its cache for as long as writers pass the same prefixes.
type names struct {
	given         []namespace // WriteOptions.Prefixes, as last seen
	namespaces    map[string]*namespace
	used          []*namespace          // in the order of their first use
	generated     map[string]*namespace // for this document, by IRI
	lastGenerated int
	cache         [256]cachedName
}

// A cachedName caches the abbreviation of a property, class or datatype.
type cachedName struct {
	iri       []byte
	namespace *namespace
	name      []byte // with the prefix, if there is a namespace
}

// use starts a document that may use the prefixes.
func (n *names) use(prefixes map[string]string) {
	for _, ns := range n.used {
		ns.used = false
	}
	n.used, n.generated, n.lastGenerated = n.used[:0], nil, 0
	if n.hasPrefixes(prefixes) {
		return
	}
	n.given, n.namespaces = nil, make(map[string]*namespace, len(prefixes)+1)
	for i := range n.cache {
		n.cache[i] = cachedName{iri: n.cache[i].iri[:0], name: n.cache[i].name[:0]}
	}
	for prefix, iri := range prefixes {
		ns := namespace{prefix: strings.Clone(prefix), iri: strings.Clone(iri)}
		n.given = append(n.given, ns)
		if other := n.namespaces[iri]; ns.usable() && (other == nil || ns.prefix < other.prefix) {
			ns.inContext = canBeLDPrefix(ns.iri)
			n.namespaces[ns.iri] = &ns
		}
	}
	n.namespaces[rdfNS] = &namespace{prefix: "rdf", iri: rdfNS, inContext: true}
}

func (n *names) hasPrefixes(prefixes map[string]string) bool {
	if n.namespaces == nil || len(prefixes) != len(n.given) {
		return false
	}
	for i := range n.given {
		if iri, ok := prefixes[n.given[i].prefix]; !ok || iri != n.given[i].iri {
			return false
		}
	}
	return true
}

// usable reports whether every syntax can declare the namespace. The prefix rdf
// is kept for RDF's own, and XML reserves those that start with xml.
func (ns *namespace) usable() bool {
	return isLocalName(ns.prefix) && ns.prefix[0] != '_' && ns.prefix != "rdf" &&
		!strings.HasPrefix(strings.ToLower(ns.prefix), "xml") &&
		hasScheme(ns.iri) && asciiIRIBytes.Covers(ns.iri) && ns.iri != "http://www.w3.org/2000/xmlns/"
}

// isLocalName reports whether every syntax accepts name after a prefix.
func isLocalName(name string) bool {
	return name != "" && (letterBytes[name[0]] || name[0] == '_') && name[len(name)-1] != '.' && localBytes.Covers(name)
}

// find returns the namespace that abbreviates iri, or nil.
func (n *names) find(iri string) *namespace {
	cut := len(iri)
	for cut > 0 && localBytes[iri[cut-1]] {
		cut--
	}
	if !isLocalName(iri[cut:]) {
		return nil
	}
	return n.namespaces[iri[:cut]]
}

// findCached is find for IRIs that are likely to recur.
func (n *names) findCached(iri string) *namespace {
	if slot := n.cacheEntry(iri); slot != nil {
		return slot.namespace
	}
	return n.find(iri)
}

// cacheEntry returns how an IRI is abbreviated, or nil if it is too short or long to cache.
func (n *names) cacheEntry(iri string) *cachedName {
	const maxLength = 200
	size := len(iri)
	if size < 8 || size > maxLength {
		return nil
	}
	tail := iri[size-8:]
	hash := uint64(tail[0]) | uint64(tail[1])<<8 | uint64(tail[2])<<16 | uint64(tail[3])<<24 |
		uint64(tail[4])<<32 | uint64(tail[5])<<40 | uint64(tail[6])<<48 | uint64(tail[7])<<56
	slot := &n.cache[(hash+uint64(size))*0x9E3779B97F4A7C15>>56]
	if string(slot.iri) != iri {
		slot.iri, slot.namespace = append(slot.iri[:0], iri...), n.find(iri)
		if slot.namespace != nil {
			slot.name = slot.namespace.appendName(slot.name[:0], iri)
		}
	}
	return slot
}

func (n *names) markUsed(ns *namespace) {
	if !ns.used {
		ns.used = true
		n.used = append(n.used, ns)
	}
}

// namespaceOf returns the namespace with the given IRI, and generates a prefix if there is none.
func (w *writing) namespaceOf(iri string) *namespace {
	n := &w.names
	if ns := cmp.Or(n.namespaces[iri], n.generated[iri]); ns != nil {
		return ns
	}
	ns := &namespace{iri: strings.Clone(iri)}
	for taken := true; taken; _, taken = w.options.Prefixes[ns.prefix] {
		n.lastGenerated++
		ns.prefix = "ns" + strconv.Itoa(n.lastGenerated)
	}
	if n.generated == nil {
		n.generated = map[string]*namespace{}
	}
	n.generated[ns.iri] = ns
	return ns
}

// putName writes iri as a prefixed name in ns.
func (w *writing) putName(ns *namespace, iri string) {
	w.names.markUsed(ns)
	w.body = ns.appendName(w.body, iri)
}

func (ns *namespace) appendName(b []byte, iri string) []byte {
	return append(append(append(b, ns.prefix...), ':'), iri[len(ns.iri):]...)
}
