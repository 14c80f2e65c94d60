package catalog

import (
	"slices"
	"time"

	"oslcd/internal/app/jsonsetting"
	"oslcd/store"
)

// catalogTimesKind holds when the shapes and each project's workflow last changed:
// under shapesPrefix, and under the workflow's own key, a JSON array of times. It is
// not catalogKind, in which release 1 takes any unknown key for a workflow.
const catalogTimesKind = "catalog times"

func readCatalogTimes(view *store.View, key string) ([]time.Time, error) {
	return jsonsetting.Get[[]time.Time](view, catalogTimesKind, key)
}

// recordCatalogTime records that a setting which affects representations changes now.
// The recent times are kept too, since each change in a quick series must get a later second.
func recordCatalogTime(tx *store.Tx, key string) error {
	times, err := readCatalogTimes(tx.View, key)
	if err != nil {
		return err
	}
	const most = 64
	return jsonsetting.Put(tx, catalogTimesKind, key, append(times[max(0, len(times)-most):], tx.Now()))
}

// catalogTimes are the latest changes to the settings that affect a project's representations, oldest first.
type catalogTimes struct{ shapes, shapesAndWorkflow []time.Time }

func catalogTimesOf(view *store.View, project *Project) (catalogTimes, error) {
	shapes, err := readCatalogTimes(view, shapesPrefix)
	if err != nil {
		return catalogTimes{}, err
	}
	// A restore changes everything, perhaps in the same second as a write that it discards.
	if restored, err := time.Parse(time.RFC3339Nano, string(view.Setting(store.RestoredKind, ""))); err == nil {
		shapes = append(shapes, restored.Truncate(time.Second).Add(time.Second))
		slices.SortFunc(shapes, time.Time.Compare)
	}
	workflow, err := readCatalogTimes(view, workflowPrefix+project.Key)
	both := slices.Concat(shapes, workflow)
	slices.SortFunc(both, time.Time.Compare)
	return catalogTimes{shapes, both}, err
}

// ChangeTimes returns when the shapes last changed or a backup was restored, and perhaps the project's workflow, oldest first.
func (p *Project) ChangeTimes(withWorkflow bool) []time.Time {
	if withWorkflow {
		return p.changed.shapesAndWorkflow
	}
	return p.changed.shapes
}
