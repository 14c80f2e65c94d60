// Package catalog reads and stores a store's projects, with the shapes and the workflow of each. They
// are kept in the store's settings.
package catalog

import (
	"cmp"
	"fmt"
	"hash/crc32"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/cespare/xxhash/v2"

	"oslcd/internal/base/naming"
	"oslcd/internal/shapes"
	builtin "oslcd/shapes"
	"oslcd/store"
)

// A Catalog is the projects and types of one state of the store. It never changes.
type Catalog struct {
	Projects []*Project     // all of them, visible or not, the default one first
	Schema   *shapes.Schema // with the built-in workflow; a project's own may differ in that, and have attributes
	revision [2]string      // of its settings, and of the last restore
}

// DefaultProject is the key of the project that every store has.
const DefaultProject = "main"

// A Cache builds the catalog once for each revision of its settings. It is safe for concurrent use.
type Cache struct{ latest atomic.Pointer[Catalog] }

// Of returns a view's catalog.
func (c *Cache) Of(view *store.View) (*Catalog, error) {
	revision := [2]string{view.SettingsRevision(catalogKind), view.SettingsRevision(store.RestoredKind)}
	if latest := c.latest.Load(); latest != nil && latest.revision == revision {
		return latest, nil
	}
	built, err := buildCatalog(view, revision)
	if err == nil {
		c.latest.Store(built)
	}
	return built, err
}

func buildCatalog(view *store.View, revision [2]string) (*Catalog, error) {
	stored, err := readCatalog(view)
	if err != nil {
		return nil, err
	}
	added, err := stored.sources()
	if err != nil {
		return nil, err
	}
	catalog := &Catalog{Projects: stored.projects, revision: revision}
	var shapesDigest uint64
	for _, file := range stored.shapes {
		shapesDigest += xxhash.Sum64String(fmt.Sprint(file))
	}
	if catalog.Schema, err = buildSchema(added, nil); err != nil {
		return nil, err
	}
	for _, project := range catalog.Projects {
		project.Schema, project.ShapesDigest = catalog.Schema, shapesDigest
		if project.changed, err = catalogTimesOf(view, project); err != nil {
			return nil, err
		}
		if err := project.addOwnShapes(stored, added); err != nil {
			return nil, err
		}
	}
	return catalog, nil
}

// addOwnShapes gives the project a schema of its own if it has a workflow or attributes.
func (p *Project) addOwnShapes(stored *storedCatalog, added []shapes.Source) (err error) {
	var workflow *shapes.Workflow
	if own, ok := stored.workflows[p.Key]; ok {
		p.WorkflowDigest = strconv.FormatUint(uint64(crc32.ChecksumIEEE([]byte(own.NTriples))), 36)
		if workflow, err = own.workflow(); err != nil {
			return err
		}
	}
	p.Attributes = stored.attributes[p.Key]
	if len(p.Attributes) > 0 {
		p.AttributesDigest = xxhash.Sum64String(fmt.Sprint(p.Attributes))
	}
	if workflow != nil || len(p.Attributes) > 0 {
		p.Schema, err = buildSchema(added, workflow, p.Attributes...)
	}
	return err
}

var builtinShapes = sync.OnceValues(func() (shapes.Source, error) { return shapes.ReadBuiltin(builtin.Files()) })

func buildSchema(added []shapes.Source, workflow *shapes.Workflow, attributes ...shapes.Attribute) (*shapes.Schema, error) {
	source, err := builtinShapes()
	if err != nil {
		return nil, err
	}
	return shapes.Build(source, added, workflow, attributes...)
}

func (s storedSource) workflow() (*shapes.Workflow, error) {
	source, err := s.source()
	if err != nil {
		return nil, err
	}
	return shapes.ParseWorkflow(source)
}

// Project returns the project with a key, visible or not, or nil.
func (c *Catalog) Project(key string) *Project {
	for _, project := range c.Projects {
		if project.Key == key {
			return project
		}
	}
	return nil
}

// FreeKey returns a key that no project has, made from the words of a title or else from a fallback.
func (c *Catalog) FreeKey(title, fallback string) string {
	const maxStem = 50
	words := strings.FieldsFunc(strings.ToLower(title), func(r rune) bool { return !naming.IsURLName(string(r)) })
	stem := cmp.Or(strings.Join(words, "-"), fallback)
	stem = stem[:min(len(stem), maxStem)]
	for key, n := stem, 2; ; key, n = stem+"-"+strconv.Itoa(n), n+1 {
		if !slices.ContainsFunc(c.Projects, func(p *Project) bool { return strings.EqualFold(p.Key, key) }) {
			return key
		}
	}
}

// IsNew reports whether the projects are as in a new store: the default one alone, not yet named.
func (c *Catalog) IsNew() bool { return len(c.Projects) == 1 && !c.Projects[0].stored }
