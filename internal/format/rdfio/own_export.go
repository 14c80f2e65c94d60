package rdfio

import (
	"context"
	"maps"
	"slices"
	"strings"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/rdf"
)

// A command does not know the URL under which the server was reached. So a file that was
// downloaded from the server may have its resources under another base URL than the import's.

// CutResourceURI splits the URI of a resource of any oslcd into its base URL and its identifier.
func CutResourceURI(uri rdf.IRI) (base, identifier string, ok bool) {
	at := strings.LastIndex(string(uri), resource.ResourcesPath)
	if at < 0 {
		return "", "", false
	}
	identifier, ok = resource.IdentifierOf(uri[at:])
	return string(uri[:at]), identifier, ok
}

// StoredAt returns the resource with an identifier, which may be a deleted one or another stream's, or nil.
func StoredAt(r *resource.Reader, identifier string) (*resource.Resource, error) {
	res, err := r.Get(resource.IRIOf(identifier))
	if resource.IsAbsent(err) {
		return r.Importable(resource.IRIOf(identifier), "")
	}
	return res, err
}

// IsOwnResource reports whether a subject under another base URL is evidently this store's resource
// with the same identifier. It must have the same time of creation or, without one, the same title.
func IsOwnResource(r *resource.Reader, uri rdf.IRI, given Traits) (bool, error) {
	_, identifier, _ := CutResourceURI(uri)
	res, err := StoredAt(r, identifier)
	if res == nil || res.Origin == uri { // one that was imported from that URI is another server's
		return false, err
	}
	stored := traitsOf(res.Description(), res.Shape)
	if given.Created == "" {
		return given.Title != "" && slices.Equal(strings.Fields(given.Title), strings.Fields(stored.Title)), nil
	}
	if !compareTimes(given.Created, stored.Created).equal {
		return false, nil
	}
	similarity, err := Compare(r, given, res)
	return similarity == Same, err
}

// ownBases returns the other base URLs under which most resources of the documents are this store's.
func (s *spool) ownBases(r *resource.Reader) (bases []*baseurl.Base, err error) {
	if s.prefix != "" || r.Version() == 0 {
		return nil, nil
	}
	sample := s.sampleByBase()
	votes := map[string]int{}
	err = s.eachSubject(func(id nodeID) bool { return sample[id] != "" }, func(id nodeID, d rdf.Description) error {
		given := traitsOf(d, s.nodes[id].shape)
		own, err := IsOwnResource(r, d.Subject.IRI(), given)
		_, host, _ := strings.Cut(sample[id], "://")
		if own && (given.Created != "" || baseurl.IsLoopbackHost(host)) { // a title alone is too little for a remote server
			votes[sample[id]]++
		} else {
			votes[sample[id]]--
		}
		return err
	})
	for _, url := range slices.Sorted(maps.Keys(votes)) {
		if base, err := baseurl.Parse(url); err == nil && votes[url] > 0 {
			bases = append(bases, base)
		}
	}
	return bases, err
}

// sampleByBase returns the base URLs of subjects that look like resources of another oslcd.
// Of each base URL it takes at most a few hundred subjects, evenly spread.
func (s *spool) sampleByBase() map[nodeID]string {
	const sampleSize = 200
	byBase := map[string][]nodeID{}
	for id := range s.nodes {
		if n := &s.nodes[id]; n.shape != nil && !n.isRow {
			if base, _, ok := CutResourceURI(n.name.IRI()); ok && base != "" {
				byBase[base] = append(byBase[base], nodeID(id))
			}
		}
	}
	sample := map[nodeID]string{}
	for base, ids := range byBase {
		for i := 0; i < len(ids); i += max(1, len(ids)/sampleSize) {
			sample[ids[i]] = base
		}
	}
	return sample
}

// localize makes the documents' IRIs under some base URLs local, by copying the spool.
func (s *spool) localize(ctx context.Context, dir string, bases []*baseurl.Base) error {
	fresh, err := newSpool(dir, s.schema, s.baseURL)
	if err != nil {
		return err
	}
	old := *s
	*s = *fresh
	defer old.file.Close()
	s.sources, s.triples = old.sources, old.triples
	for _, source := range s.sources {
		source.packedSum.Reset()
	}
	for _, r := range old.runs {
		g, err := old.load(r)
		if err != nil {
			return err
		}
		graph := old.nodes[r.graph].name
		if s.sources[r.source].rows == nil { // a table has been through this already
			for _, base := range bases {
				base.Localize(g)
				graph = base.LocalTerm(graph)
			}
		}
		if err := s.add(g, graph, r.source, r.line); err != nil {
			return err
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	return s.buffer.Flush()
}
