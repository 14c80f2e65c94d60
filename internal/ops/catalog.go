package ops

import (
	"cmp"
	"encoding/json"
	"fmt"
	"hash/crc32"
	"slices"
	"strconv"
	"strings"

	"github.com/cespare/xxhash/v2"

	"oslcd/internal/fault"
	"oslcd/internal/graphdb"
	"oslcd/internal/schema"
	"oslcd/rdf"
)

// A Catalog is the projects and types of one state of the store. It never changes.
type Catalog struct {
	Projects []*Project     // all of them, visible or not, the default one first
	Schema   *schema.Schema // with the built-in workflow; a project's own may differ in that
	revision string
}

// DefaultProject is the key of the project that every store has.
const DefaultProject = "main"

// The catalog is made from the settings of one kind, whose values are JSON.
const (
	catalogKind    = "catalog"
	projectPrefix  = "project/"  // + key: a ProjectSettings
	shapesPrefix   = "shapes/"   // + file name: a storedSource
	workflowPrefix = "workflow/" // + project key: a storedSource
)

// A storedSource is a schema.Source as it is stored.
type storedSource struct {
	Name     string            `json:"name"`
	Order    int               `json:"order,omitempty"` // among the files of shapes
	NTriples string            `json:"ntriples"`
	Prefixes map[string]string `json:"prefixes,omitempty"`
}

func storeSource(source schema.Source, order int) ([]byte, error) {
	var text strings.Builder
	for _, t := range source.Graph {
		fmt.Fprintln(&text, t.Subject, t.Predicate.Term(), t.Object, ".")
	}
	return json.Marshal(storedSource{source.Name, order, text.String(), source.Prefixes})
}

func (s storedSource) source() (schema.Source, error) {
	g, err := rdf.ReadGraph(strings.NewReader(s.NTriples), rdf.NTriples, rdf.ReadOptions{})
	return schema.Source{Name: s.Name, Graph: g, Prefixes: s.Prefixes}, err
}

// storedCatalog is the catalog's settings, decoded.
type storedCatalog struct {
	projects  []*Project
	shapes    []storedSource
	workflows map[string]storedSource
}

func readCatalog(view *graphdb.View) (*storedCatalog, error) {
	c := &storedCatalog{
		projects:  []*Project{{Key: DefaultProject, ProjectSettings: ProjectSettings{Title: "Main"}}},
		workflows: map[string]storedSource{},
	}
	for _, setting := range view.Settings(catalogKind) {
		var err error
		var source storedSource
		if key, ok := strings.CutPrefix(setting.Key, projectPrefix); ok {
			project := c.projects[0]
			if key != DefaultProject {
				project = &Project{Key: key}
				c.projects = append(c.projects, project)
			}
			err = json.Unmarshal(setting.Value, &project.ProjectSettings)
		} else if err = json.Unmarshal(setting.Value, &source); strings.HasPrefix(setting.Key, shapesPrefix) {
			c.shapes = append(c.shapes, source)
		} else {
			c.workflows[strings.TrimPrefix(setting.Key, workflowPrefix)] = source
		}
		if err != nil {
			return nil, fmt.Errorf("reading the setting %s: %w", setting.Key, err)
		}
	}
	slices.SortFunc(c.shapes, func(a, b storedSource) int { return cmp.Compare(a.Order, b.Order) })
	return c, nil
}

// catalogOf returns a view's catalog, which is built once for each revision.
func (s *Service) catalogOf(view *graphdb.View) (*Catalog, error) {
	revision := view.Revision(catalogKind)
	if catalog := s.catalog.Load(); catalog != nil && catalog.revision == revision {
		return catalog, nil
	}
	stored, err := readCatalog(view)
	if err != nil {
		return nil, err
	}
	added := make([]schema.Source, len(stored.shapes))
	for i, file := range stored.shapes {
		if added[i], err = file.source(); err != nil {
			return nil, err
		}
	}
	catalog := &Catalog{Projects: stored.projects, revision: revision}
	var shapesDigest uint64
	for _, file := range stored.shapes {
		shapesDigest += xxhash.Sum64String(fmt.Sprint(file))
	}
	if catalog.Schema, err = schema.Build(added, nil); err != nil {
		return nil, err
	}
	for _, project := range catalog.Projects {
		project.Schema, project.ShapesDigest = catalog.Schema, shapesDigest
		if project.changed, err = catalogTimesOf(view, project); err != nil {
			return nil, err
		}
		if own, ok := stored.workflows[project.Key]; ok {
			project.workflowDigest = strconv.FormatUint(uint64(crc32.ChecksumIEEE([]byte(own.NTriples))), 36)
			if project.Schema, err = buildWithWorkflow(added, own); err != nil {
				return nil, err
			}
		}
	}
	s.catalog.Store(catalog)
	return catalog, nil
}

func buildWithWorkflow(added []schema.Source, stored storedSource) (*schema.Schema, error) {
	source, err := stored.source()
	if err != nil {
		return nil, err
	}
	workflow, err := schema.ParseWorkflow(source)
	if err != nil {
		return nil, err
	}
	return schema.Build(added, workflow)
}

// project returns the project with a key, visible or not, or nil.
func (c *Catalog) project(key string) *Project {
	for _, project := range c.Projects {
		if project.Key == key {
			return project
		}
	}
	return nil
}

// reconfigure stores one of the catalog's settings, and goes on with the
// catalog that results. It fails if there can be none.
func (w *Writer) reconfigure(key string, value []byte) error {
	if err := w.tx.SetSetting(catalogKind, key, value); err != nil {
		return err
	}
	if err := w.recordCatalogTime(key); err != nil {
		return err
	}
	r, err := w.service.reader(w.ctx, w.Caller, w.view)
	if err == nil {
		w.Reader = r
	}
	return err
}

// AddShapes adds a file of shapes, in the place of an earlier one of that name.
func (w *Writer) AddShapes(source schema.Source) error {
	if err := w.Caller.Require(CanAdminister, nil); err != nil {
		return err
	}
	stored, err := readCatalog(w.view)
	if err != nil {
		return err
	}
	order := slices.IndexFunc(stored.shapes, func(s storedSource) bool { return s.Name == source.Name })
	if order < 0 {
		order = len(stored.shapes)
	}
	encoded, err := storeSource(source, order)
	if err != nil {
		return err
	}
	before := w.Catalog.Schema
	if err := w.reconfigure(shapesPrefix+source.Name, encoded); err != nil {
		return err
	}
	for _, shape := range before.Shapes {
		if w.Catalog.Schema.ByClass(shape.Class) != nil {
			continue
		}
		count, err := w.view.Count(w.ctx, graphdb.Everything, w.members(nil, shape))
		if err != nil {
			return err
		} else if count > 0 {
			return fault.TypeInUse.With(before.Name(shape.Class), strconv.Itoa(count))
		}
	}
	return nil
}
