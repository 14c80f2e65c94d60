package catalog

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"oslcd/internal/app/jsonsetting"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/store"
)

// The catalog is made from the settings of one kind, whose values are JSON.
const (
	catalogKind      = "catalog"
	projectPrefix    = "project/"    // + key: a ProjectSettings
	shapesPrefix     = "shapes/"     // + file name: a storedSource
	workflowPrefix   = "workflow/"   // + project key: a storedSource
	attributesPrefix = "attributes/" // + project key: an array of shapes.Attribute
)

// A storedSource is a shapes.Source as it is stored.
type storedSource struct {
	Name     string            `json:"name"`
	Order    int               `json:"order,omitempty"` // among the files of shapes
	NTriples string            `json:"ntriples"`
	Prefixes map[string]string `json:"prefixes,omitempty"`
}

func (s storedSource) source() (shapes.Source, error) {
	g, err := rdf.ReadGraph(strings.NewReader(s.NTriples), rdf.NTriples, rdf.ReadOptions{})
	return shapes.Source{Name: s.Name, Graph: g, Prefixes: s.Prefixes}, err
}

func storeSource(source shapes.Source, order int) ([]byte, error) {
	var text strings.Builder
	for _, t := range source.Graph {
		fmt.Fprintln(&text, t.Subject, t.Predicate.Term(), t.Object, ".")
	}
	return json.Marshal(storedSource{source.Name, order, text.String(), source.Prefixes})
}

// storedCatalog is the catalog's settings, decoded.
type storedCatalog struct {
	projects   []*Project
	shapes     []storedSource
	workflows  map[string]storedSource
	attributes map[string][]shapes.Attribute
}

func readCatalog(view *store.View) (*storedCatalog, error) {
	c := &storedCatalog{
		projects:   []*Project{{Key: DefaultProject, ProjectSettings: ProjectSettings{Title: "Main"}}},
		workflows:  map[string]storedSource{},
		attributes: map[string][]shapes.Attribute{},
	}
	for settingKey, value := range view.Settings(catalogKind) {
		var err error
		var source storedSource
		if key, ok := strings.CutPrefix(settingKey, projectPrefix); ok {
			project := c.projects[0]
			if key != DefaultProject {
				project = &Project{Key: key}
				c.projects = append(c.projects, project)
			}
			project.stored = true
			err = json.Unmarshal(value, &project.ProjectSettings)
		} else if key, ok := strings.CutPrefix(settingKey, attributesPrefix); ok {
			var attributes []shapes.Attribute
			err = json.Unmarshal(value, &attributes)
			c.attributes[key] = attributes
		} else if strings.HasPrefix(settingKey, shapesPrefix) {
			err = json.Unmarshal(value, &source)
			c.shapes = append(c.shapes, source)
		} else {
			err = json.Unmarshal(value, &source)
			c.workflows[strings.TrimPrefix(settingKey, workflowPrefix)] = source
		}
		if err != nil {
			return nil, fmt.Errorf("reading the setting %s: %w", settingKey, err)
		}
	}
	slices.SortFunc(c.shapes, func(a, b storedSource) int { return cmp.Compare(a.Order, b.Order) })
	return c, nil
}

// PutProject stores a project's settings.
func PutProject(tx *store.Tx, key string, settings ProjectSettings) error {
	return jsonsetting.Put(tx, catalogKind, projectPrefix+key, settings)
}

// PutShapes stores a file of shapes, in the place of an earlier one of that name.
func PutShapes(tx *store.Tx, source shapes.Source) error {
	stored, err := readCatalog(tx.View)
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
	if err := tx.SetSetting(catalogKind, shapesPrefix+source.Name, encoded); err != nil {
		return err
	}
	return recordCatalogTime(tx, shapesPrefix)
}

// AddedShapes returns the files of shapes, in the order in which they apply.
func AddedShapes(view *store.View) ([]shapes.Source, error) {
	stored, err := readCatalog(view)
	if err != nil {
		return nil, err
	}
	return stored.sources()
}

func (c *storedCatalog) sources() (added []shapes.Source, err error) {
	added = make([]shapes.Source, len(c.shapes))
	for i, file := range c.shapes {
		if added[i], err = file.source(); err != nil {
			return nil, err
		}
	}
	return added, nil
}

// PutWorkflow stores a project's own workflow or, for nil, removes it.
func PutWorkflow(tx *store.Tx, project string, source *shapes.Source) (err error) {
	var encoded []byte
	if source != nil {
		if encoded, err = storeSource(*source, 0); err != nil {
			return err
		}
	}
	if err := tx.SetSetting(catalogKind, workflowPrefix+project, encoded); err != nil {
		return err
	}
	return recordCatalogTime(tx, workflowPrefix+project)
}

// OwnWorkflow returns the source of a project's workflow, or nil if it follows the built-in one.
func OwnWorkflow(view *store.View, project *Project) (*shapes.Source, error) {
	catalog, err := readCatalog(view)
	if err != nil {
		return nil, err
	}
	stored, ok := catalog.workflows[project.Key]
	if !ok {
		return nil, nil
	}
	source, err := stored.source()
	return &source, err
}

// PutAttributes stores all of a project's attributes, unless it has just those.
func PutAttributes(tx *store.Tx, project string, attributes []shapes.Attribute) (err error) {
	var encoded []byte
	if len(attributes) > 0 {
		if encoded, err = json.Marshal(attributes); err != nil {
			return err
		}
	}
	if bytes.Equal(encoded, tx.Setting(catalogKind, attributesPrefix+project)) {
		return nil
	}
	return tx.SetSetting(catalogKind, attributesPrefix+project, encoded)
}
