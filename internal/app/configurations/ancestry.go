package configurations

import (
	"maps"
	"slices"
	"strconv"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/jsonsetting"
	"oslcd/internal/app/resource"
	"oslcd/store"
)

// A project's baselines form a graph, as commits do in Git. A merge makes an unlisted baseline of its
// source, and adds that to the parents of its target. A parent always has a lower ID than its baseline.

// nodeKind is the kind of the settings that hold a node as JSON, by project and store ID.
const nodeKind = "configuration-ancestry"

// A node is the place of a baseline, or of a stream as it is now, in that graph.
type node struct {
	// Parents are the stream's previous baseline, and those that were merged into it since.
	Parents []store.ConfigurationID `json:"parents,omitempty"`
	// Schema is the schemaDigest that a baseline's resources follow, if that is known.
	Schema string `json:"schema,omitempty"`
}

func schemaDigest(project *catalog.Project) string {
	return strconv.FormatUint(project.ShapesDigest, 36) + " " + project.WorkflowDigest
}

func nodeKey(project string, id store.ConfigurationID) string {
	return project + " " + strconv.FormatUint(uint64(id), 10)
}

func nodeOf(view *store.View, project string, id store.ConfigurationID) (node, error) {
	return jsonsetting.Get[node](view, nodeKind, nodeKey(project, id))
}

func putNode(w *resource.Writer, project string, id store.ConfigurationID, n node) error {
	return jsonsetting.Put(w.Tx.Tx, nodeKind, nodeKey(project, id), n)
}

// freeze adds a baseline of a stream to the store and to the graph, without a description.
func freeze(w *resource.Writer, stream *Configuration) (store.ConfigurationID, error) {
	project := stream.Project.Key
	n, err := nodeOf(w.View, project, stream.id)
	if err != nil {
		return 0, err
	}
	baseline, err := w.Tx.AddBaseline(project, stream.id)
	if err != nil {
		return 0, err
	}
	if !stream.Archived { // which misses migrations
		n.Schema = schemaDigest(stream.Project)
	}
	if err := putNode(w, project, baseline.ID, n); err != nil {
		return 0, err
	}
	return baseline.ID, putNode(w, project, stream.id, node{Parents: []store.ConfigurationID{baseline.ID}})
}

// noteMerge records that a stream now has all that a configuration has now.
func noteMerge(w *resource.Writer, from, into *Configuration) (err error) {
	merged := from.id
	if !from.Baseline {
		merged, err = freeze(w, from)
		if err != nil {
			return err
		}
	}
	n, err := nodeOf(w.View, into.Project.Key, into.id)
	if err != nil {
		return err
	}
	n.Parents = append(n.Parents, merged)
	return putNode(w, into.Project.Key, into.id, n)
}

// An ancestry reads one project's graph.
type ancestry struct {
	reader  *resource.Reader
	project *catalog.Project
}

// view returns the project's records in a baseline or a stream.
func (a ancestry) view(id store.ConfigurationID) (*store.View, error) {
	return a.reader.View.In(store.Scope{Projects: []string{a.project.Key}}).At(id)
}

// heads returns the latest baselines that a configuration includes.
func (a ancestry) heads(c *Configuration) ([]store.ConfigurationID, error) {
	if c.Baseline {
		return []store.ConfigurationID{c.id}, nil
	}
	n, err := nodeOf(a.reader.View, a.project.Key, c.id)
	return n.Parents, err
}

// latestCommon returns the baselines that two sets both include, except those that another of them includes.
// It reads only the nodes that are newer than the oldest of those.
func (a ancestry) latestCommon(left, right []store.ConfigurationID) (common []store.ConfigurationID, err error) {
	const inLeft, inRight, superseded = 1, 2, 4
	open := map[store.ConfigurationID]int{}
	for _, id := range left {
		open[id] |= inLeft
	}
	for _, id := range right {
		open[id] |= inRight
	}
	for slices.ContainsFunc(slices.Collect(maps.Values(open)), func(marks int) bool { return marks&superseded == 0 }) {
		id := slices.Max(slices.Collect(maps.Keys(open)))
		marks := open[id]
		delete(open, id)
		if marks == inLeft|inRight {
			common, marks = append(common, id), marks|superseded
		}
		n, err := nodeOf(a.reader.View, a.project.Key, id)
		if err != nil {
			return nil, err
		}
		for _, parent := range n.Parents {
			open[parent] |= marks
		}
	}
	return common, nil
}
