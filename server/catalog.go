package server

import (
	"context"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/format/input"
)

// ProjectOptions are the settings of a new project.
type ProjectOptions struct {
	// Title is the name that tools choose the project by. The default is its key.
	Title string
	// Description is a line about the project.
	Description string
	// Public lets anybody read the project without signing in.
	Public bool
}

// AddProject adds a project, which is the OSLC service provider at /projects/KEY. Every store
// has the project "main". It returns [ErrExists] if the key or the title is taken, ignoring case.
func (s *Server) AddProject(ctx context.Context, key string, options ProjectOptions) error {
	settings := catalog.ProjectSettings{Title: options.Title, Description: options.Description, Public: options.Public}
	return s.do(ctx, func(ctx context.Context) error {
		return s.handler.settings.Service.Write(ctx, access.Operator, func(w *resource.Writer) error { return w.AddProject(key, settings) })
	})
}

// AddShapes reads OSLC resource shapes from an RDF file. They add types, or extend existing
// ones, in every project. The file replaces an earlier one with the same name, ignoring
// its directory, so a program may add its shapes each time it starts.
func (s *Server) AddShapes(ctx context.Context, file File) error {
	return s.do(ctx, func(ctx context.Context) error {
		in, err := file.input()
		if err != nil {
			return err
		}
		source, err := input.ReadSource(in)
		if err != nil {
			return err
		}
		_, _, err = s.handler.settings.Service.AddShapes(ctx, access.Operator, source)
		return err
	})
}
