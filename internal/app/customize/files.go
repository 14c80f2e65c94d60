// Package customize changes types and workflows in a user's words. Each change is written
// as Turtle, and then read and stored as the commands "shapes add" and "project workflow" do it.
//
// The functions that take a Writer may migrate resources, so call them in Service.Reconfigure.
// They read what they change in the same write, so that two at once lose nothing.
package customize

import (
	"io/fs"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/cespare/xxhash/v2"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	builtin "oslcd/shapes"
	"oslcd/vocab"
)

// FileName is the name of the file of shapes that this package writes.
const FileName = "custom.ttl"

// A File is a file of shapes or a workflow, as it is stored now.
type File struct{ Name, Turtle string }

// Tag returns a text that changes with the file's.
func (f File) Tag() string { return strconv.FormatUint(xxhash.Sum64String(f.Turtle), 36) }

func (f File) check(condition resource.Precondition) error {
	if condition.CheckState(f.Name, f.Tag(), time.Time{}) != nil {
		return fault.FileChanged.With(f.Name)
	}
	return nil
}

func fileOf(source shapes.Source) (File, error) {
	var text strings.Builder
	w := rdf.NewWriter(&text, rdf.Turtle, rdf.WriteOptions{Prefixes: source.Prefixes})
	if err := w.Write(rdf.Description{Graph: source.Graph}); err != nil {
		return File{}, err
	}
	err := w.Close()
	return File{source.Name, text.String()}, err
}

// Source parses the file.
func (f File) Source() (shapes.Source, error) {
	source, err := shapes.ReadSource(f.Name, rdf.NewReader(strings.NewReader(f.Turtle), rdf.Turtle, rdf.ReadOptions{Prefixes: vocab.Prefixes()}))
	return source, fault.OfSyntax(rdf.Turtle.String(), err)
}

// ShapesFileNames returns the names of the files of shapes that have been added, in order, for a server's administrator.
func ShapesFileNames(r *resource.Reader) ([]string, error) {
	sources, err := addedShapes(r)
	names := make([]string, len(sources))
	for i, source := range sources {
		names[i] = source.Name
	}
	return names, err
}

// ShapesFile returns a file of shapes, for a server's administrator. One that has not been added is empty.
func ShapesFile(r *resource.Reader, name string) (File, error) {
	sources, err := addedShapes(r)
	if i := slices.IndexFunc(sources, func(s shapes.Source) bool { return s.Name == name }); i >= 0 {
		return fileOf(sources[i])
	}
	return File{Name: name}, err
}

func addedShapes(r *resource.Reader) ([]shapes.Source, error) {
	if err := r.Caller.Require(access.CanAdminister, nil); err != nil {
		return nil, err
	}
	return catalog.AddedShapes(r.View)
}

// PutShapes adds a file of shapes, or replaces the one of its name if that meets a precondition.
func PutShapes(w *resource.Writer, source shapes.Source, condition resource.Precondition) error {
	current, err := ShapesFile(w.Reader, source.Name)
	if err != nil {
		return err
	}
	if current.Turtle == "" { // which only "*" tells from a file that exists
		condition.NoneMatch = nil
	}
	if err := current.check(condition); err != nil {
		return err
	}
	return w.AddShapes(source)
}

// WorkflowFile returns the workflow of a project's change requests: its own, or the built-in one.
func WorkflowFile(r *resource.Reader, project *catalog.Project) (File, error) {
	name := WorkflowFileName(project.Key)
	source, err := r.OwnWorkflow(project)
	if err != nil {
		return File{}, err
	} else if source != nil {
		source.Name = name
		return fileOf(*source)
	}
	text, err := fs.ReadFile(builtin.Files(), "workflow.ttl")
	return File{name, string(text)}, err
}

// WorkflowFileName returns the name of a project's WorkflowFile.
func WorkflowFileName(key string) string { return key + "-workflow.ttl" }

// PutWorkflow is Writer.SetWorkflow, if the project's WorkflowFile meets a precondition.
func PutWorkflow(w *resource.Writer, key string, source *shapes.Source, condition resource.Precondition) error {
	project, err := AdministeredProject(w.Reader, key)
	if err != nil {
		return err
	}
	current, err := WorkflowFile(w.Reader, project)
	if err != nil {
		return err
	}
	if err := current.check(condition); err != nil {
		return err
	}
	_, err = w.SetWorkflow(key, source)
	return err
}

// AdministeredProject returns a project that the caller administers.
func AdministeredProject(r *resource.Reader, key string) (*catalog.Project, error) {
	project, err := r.Project(key)
	if err != nil {
		return nil, err
	}
	return project, r.Caller.Require(access.CanAdminister, project)
}
