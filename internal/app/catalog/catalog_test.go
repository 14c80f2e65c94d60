package catalog_test

import (
	"errors"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/catalog"
	"oslcd/internal/shapes"
	"oslcd/internal/testutil/apptest"
	"oslcd/internal/testutil/rdftest"
	"oslcd/rdf"
	"oslcd/store"
)

// fixture is a store with one Cache.
type fixture struct {
	*testing.T
	store *store.Store
	cache catalog.Cache
}

func newFixture(t *testing.T) *fixture {
	t.Helper()
	return &fixture{T: t, store: apptest.New(t).Service.Store()}
}

func (f *fixture) current() (c *catalog.Catalog) {
	require.NoError(f, f.store.View(f.Context(), func(v *store.View) (err error) {
		c, err = f.cache.Of(v)
		return err
	}))
	return c
}

// change returns the time of the write.
func (f *fixture) change(write func(*store.Tx) error) (at time.Time) {
	require.NoError(f, f.store.Update(f.Context(), func(tx *store.Tx) error {
		at = tx.Now()
		return write(tx)
	}))
	return at
}

func (f *fixture) putShapes(file, name string) time.Time {
	source := apptest.Source(f.T, file, apptest.Shape(name))
	return f.change(func(tx *store.Tx) error { return catalog.PutShapes(tx, source) })
}

func TestTheDefaultProjectComesFirstAndTheOthersByKey(t *testing.T) {
	f := newFixture(t)
	assert.Equal(t, "Main", f.current().Project("main").Title)
	settings := catalog.ProjectSettings{Title: "Renamed", Description: "Text", Public: true}
	for _, key := range []string{"zeta", "main", "alpha"} {
		f.change(func(tx *store.Tx) error { return catalog.PutProject(tx, key, settings) })
	}
	var keys []string
	for _, project := range f.current().Projects {
		keys = append(keys, project.Key)
	}
	assert.Equal(t, []string{"main", "alpha", "other", "zeta"}, keys)
	assert.Equal(t, settings, f.current().Project("main").ProjectSettings)
	assert.Equal(t, catalog.ProjectSettings{Title: "People"}, f.current().Project("main").ForPeople().ProjectSettings)
	assert.Nil(t, f.current().Project("Main"))
}

func TestTheCacheFollowsCommittedChangesToTheCatalogOnly(t *testing.T) {
	f := newFixture(t)
	before := f.current()
	f.change(func(tx *store.Tx) error { return tx.SetSetting("another kind", "key", []byte("value")) })
	assert.Same(t, before, f.current())

	abandoned := errors.New("abandoned")
	require.ErrorIs(t, f.store.Update(t.Context(), func(tx *store.Tx) error {
		assert.NoError(t, catalog.PutProject(tx, "new", catalog.ProjectSettings{}))
		if own, err := f.cache.Of(tx.View); assert.NoError(t, err) {
			assert.NotNil(t, own.Project("new"), "a write sees its own change")
		}
		return abandoned
	}), abandoned)
	assert.Nil(t, f.current().Project("new"))
}

func TestAFileOfShapesReplacesTheOneWithItsName(t *testing.T) {
	f := newFixture(t)
	first := f.putShapes("b.ttl", "risks")
	second := f.putShapes("a.ttl", "parts")
	before := f.current().Project("other")
	third := f.putShapes("b.ttl", "hazards")
	after := f.current().Project("other")

	assert.NotNil(t, before.Schema.ByCollection("risks"), "a catalog never changes")
	assert.Nil(t, after.Schema.ByCollection("risks"))
	added := after.Schema.Shapes[len(after.Schema.Shapes)-2:]
	assert.Equal(t, []string{"hazards", "parts"}, []string{added[0].Collection, added[1].Collection}, "a file keeps its position")
	assert.NotEqual(t, before.ShapesDigest, after.ShapesDigest)
	assert.Equal(t, []time.Time{first, second, third}, after.ChangeTimes(false))
	assert.ErrorContains(t, catalog.NoSuchType(after.Schema, "risks"), "hazards, parts")
}

func TestAWorkflowBelongsToOneProject(t *testing.T) {
	f := newFixture(t)
	source := apptest.Source(t, "workflow.ttl", apptest.Workflow)
	hasOwn := func(key string) bool {
		project := f.current().Project(key)
		var stored *shapes.Source
		require.NoError(t, f.store.View(t.Context(), func(v *store.View) (err error) {
			stored, err = catalog.OwnWorkflow(v, project)
			return err
		}))
		if stored != nil {
			rdftest.Same(t, source.Graph, stored.Graph)
		}
		assert.Equal(t, stored != nil, project.WorkflowDigest != "")
		assert.Equal(t, stored != nil, project.Changes().Shape.Workflow.Action("finish") != nil)
		return stored != nil
	}
	set := f.change(func(tx *store.Tx) error { return catalog.PutWorkflow(tx, "other", &source) })
	assert.True(t, hasOwn("other"))
	assert.False(t, hasOwn("main"))
	assert.Equal(t, []time.Time{set}, f.current().Project("other").ChangeTimes(true))
	assert.Empty(t, f.current().Project("other").ChangeTimes(false))
	assert.Empty(t, f.current().Project("main").ChangeTimes(true))

	f.change(func(tx *store.Tx) error { return catalog.PutWorkflow(tx, "other", nil) })
	assert.False(t, hasOwn("other"))
}

func TestADamagedSettingIsReportedByItsKey(t *testing.T) {
	for _, key := range []string{"project/main", "shapes/a.ttl", "workflow/main"} {
		f := newFixture(t)
		f.change(func(tx *store.Tx) error { return tx.SetSetting("catalog", key, []byte("{")) })
		assert.ErrorContains(t, f.store.View(t.Context(), func(v *store.View) error {
			_, err := f.cache.Of(v)
			return err
		}), key)
	}
}

func TestTheIRIsOfACollection(t *testing.T) {
	c := apptest.New(t).Collection("other/defects")
	assert.Equal(t,
		[]rdf.IRI{"/projects/other", "/projects/other/defects", "/projects/other/defects/shape", "/projects/other/defects/select", "/projects/other/defects/create"},
		[]rdf.IRI{c.Project.IRI(), c.IRI(), c.ShapeIRI(), c.SelectionDialogIRI(), c.CreationDialogIRI()})
}
