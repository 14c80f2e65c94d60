package ops

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"time"

	"oslcd/internal/graphdb"
)

// catalogTimesKind holds when the shapes and each project's workflow last changed:
// under shapesPrefix, and under the workflow's own key, a JSON array of times. It is
// not catalogKind, in which release 1 takes any unknown key for a workflow.
const catalogTimesKind = "catalog times"

func readCatalogTimes(view *graphdb.View, key string) (times []time.Time, err error) {
	if encoded := view.Setting(catalogTimesKind, key); encoded != nil {
		if err := json.Unmarshal(encoded, &times); err != nil {
			return nil, fmt.Errorf("reading the times of the setting %s: %w", key, err)
		}
	}
	return times, nil
}

// recordCatalogTime notes that a setting of the catalog changes now, if resources are
// shown by it. The time before is kept too, to tell whether both are in one second.
func (w *Writer) recordCatalogTime(key string) error {
	if strings.HasPrefix(key, projectPrefix) {
		return nil
	}
	if strings.HasPrefix(key, shapesPrefix) {
		key = shapesPrefix
	}
	times, err := readCatalogTimes(w.view, key)
	if err != nil {
		return err
	}
	encoded, err := json.Marshal(append(times[max(0, len(times)-1):], w.tx.Now()))
	if err != nil {
		return err
	}
	return w.tx.SetSetting(catalogTimesKind, key, encoded)
}

// catalogTimes are the latest changes to what a project's resources are shown by, oldest first.
type catalogTimes struct{ shapes, shapesAndWorkflow []time.Time }

func catalogTimesOf(view *graphdb.View, project *Project) (catalogTimes, error) {
	shapes, err := readCatalogTimes(view, shapesPrefix)
	if err != nil {
		return catalogTimes{}, err
	}
	workflow, err := readCatalogTimes(view, workflowPrefix+project.Key)
	both := slices.Concat(shapes, workflow)
	slices.SortFunc(both, time.Time.Compare)
	return catalogTimes{shapes, both}, err
}

// Modified returns when the resource last changed, or the shapes or the workflow by
// which it is shown. Clients compare whole seconds, so a change to the catalog in
// the same second as the change before it is dated to the next second.
func (r *Resource) Modified() time.Time {
	if r.Project == nil {
		return r.Changed
	}
	changes := r.Project.changed.shapes
	if r.hasWorkflow() {
		changes = r.Project.changed.shapesAndWorkflow
	}
	modified, previous := r.Changed, r.Changed
	for _, at := range changes {
		if !at.After(r.Changed) {
			continue
		}
		modified = at
		if at.Unix() == previous.Unix() {
			modified = at.Truncate(time.Second).Add(time.Second)
		}
		previous = at
	}
	return modified
}

// hasWorkflow is false for a comment, which has no shape.
func (r *Resource) hasWorkflow() bool { return r.Shape != nil && r.Shape.Workflow != nil }
