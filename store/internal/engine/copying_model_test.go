package engine_test

import (
	"maps"
	"slices"

	"oslcd/internal/base/graphs"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/record"
)

var projects = []string{"main", "secret", "third"}

// A copyingModel is a store with configurations, each of which is a full copy of what it began as.
type copyingModel struct {
	version        uint64
	order          []rdf.IRI // of creation, in any stream
	projectOf      map[rdf.IRI]string
	main           map[string]content
	others         map[store.ConfigurationID]content
	configurations []store.Configuration
	log            []revision
}

// content is each record's revisions in one configuration, oldest first.
type content map[rdf.IRI][]revision

// A revision is a change, and the record that it made. Neither is changed later.
type revision struct {
	change *record.Change
	record *record.Record
}

func newCopyingModel() *copyingModel {
	m := &copyingModel{projectOf: map[rdf.IRI]string{}, main: map[string]content{}, others: map[store.ConfigurationID]content{store.Metadata: {}}}
	for _, project := range projects {
		m.main[project] = content{}
	}
	return m
}

func (m *copyingModel) clone() *copyingModel {
	c := &copyingModel{
		m.version, slices.Clone(m.order), maps.Clone(m.projectOf), maps.Clone(m.main), maps.Clone(m.others),
		slices.Clone(m.configurations), slices.Clone(m.log),
	}
	for project, held := range c.main {
		c.main[project] = maps.Clone(held)
	}
	for id, held := range c.others {
		c.others[id] = maps.Clone(held)
	}
	return c
}

func (m *copyingModel) contentOf(project string, id store.ConfigurationID) content {
	if id == store.Main {
		return m.main[project]
	}
	return m.others[id]
}

func (m *copyingModel) addConfiguration(c store.Configuration) {
	m.configurations = append(m.configurations, c)
	m.others[c.ID] = maps.Clone(m.contentOf(c.Project, c.Parent))
}

// A selection is the configuration of each project that a view has. The zero one has the main streams.
type selection map[string]store.Configuration

func (s selection) ids() (ids []store.ConfigurationID) {
	for _, c := range s {
		ids = append(ids, c.ID)
	}
	return ids
}

func (s selection) isMetadata() bool { return s[projects[0]].ID == store.Metadata }

// seen returns what a selection has of some projects.
func (m *copyingModel) seen(s selection, visible []string) content {
	all := content{}
	for _, project := range visible {
		for iri, revisions := range m.contentOf(project, s[project].ID) {
			if revisions[0].record.Project == project {
				all[iri] = revisions
			}
		}
	}
	return all
}

// asOf returns a record or a tombstone as it was at a version, or nil.
func (c content) asOf(iri rdf.IRI, version uint64) *record.Record {
	for _, r := range slices.Backward(c[iri]) {
		if r.record.Version <= version {
			return r.record
		}
	}
	return nil
}

// alive returns the records that existed at a version.
func (c content) alive(version uint64) map[rdf.IRI]*record.Record {
	records := map[rdf.IRI]*record.Record{}
	for iri := range c {
		if r := c.asOf(iri, version); r != nil && !r.Deleted {
			records[iri] = r
		}
	}
	return records
}

// add makes r the newest revision in a stream.
func (m *copyingModel) add(stream store.ConfigurationID, r *record.Record) {
	held := m.contentOf(r.Project, stream)
	c := &record.Change{Version: r.Version, Kind: record.Created, Time: r.Changed, IRI: r.IRI, Project: r.Project, Stream: stream, Added: r.Graph}
	if old := held.asOf(r.IRI, m.version); old != nil {
		c.Previous, c.Removed, c.Added = old.Version, without(old.Graph, r.Graph), without(r.Graph, old.Graph)
		if r.Deleted {
			c.Kind = record.Deleted
		} else if !old.Deleted {
			c.Kind, c.Reordered = record.Modified, reorderedProperties(r.Subject(), without(old.Graph, c.Removed), without(r.Graph, c.Added))
		}
	}
	if !slices.Contains(m.order, r.IRI) {
		m.order = append(m.order, r.IRI)
	}
	m.version, m.log = r.Version, append(m.log, revision{c, r})
	held[r.IRI] = append(slices.Clone(held[r.IRI]), revision{c, r})
}

func without(g, other rdf.Graph) (rest rdf.Graph) {
	for _, t := range g {
		if !slices.Contains(other, t) {
			rest = append(rest, t)
		}
	}
	return rest
}

func reorderedProperties(subject rdf.Term, before, after rdf.Graph) (properties []rdf.IRI) {
	values := func(g rdf.Graph, property rdf.IRI) rdf.Graph {
		return slices.DeleteFunc(slices.Clone(g), func(t rdf.Triple) bool { return t.Subject != subject || t.Predicate != property })
	}
	for _, t := range before {
		if !slices.Equal(values(before, t.Predicate), values(after, t.Predicate)) {
			properties = append(properties, t.Predicate)
		}
	}
	slices.Sort(properties)
	return slices.Compact(properties)
}

// normalized returns a copy of r with the triples that a store keeps of it.
func normalized(r *record.Record) *record.Record {
	return &record.Record{Header: r.Header, Graph: slices.Clone(graphs.Normalize(r.IRI, r.Graph))}
}
