package server

import (
	"context"
	"errors"

	"oslcd/internal/app/access"
	"oslcd/internal/base/fault"
	"oslcd/internal/format/input"
	"oslcd/internal/format/reqif"
	"oslcd/rdf"
)

// An ImportChange is a property of an existing resource whose value is not that in a ReqIF file.
type ImportChange struct {
	Resource rdf.IRI
	Property string // its title
	// Ours and Theirs are the value here and that in the file, as text for people.
	Ours, Theirs string
	// Taken says that the resource gets the file's value.
	Taken bool
	// Conflict says that both sides have changed the value.
	Conflict bool
}

func (s *Server) importReqIF(ctx context.Context, batch *input.Batch, prefer string, report *ImportReport) error {
	side, err := reqif.ParseSide(prefer)
	if err != nil {
		return err
	}
	result, err := batch.ImportReqIF(ctx, s.handler.settings.Service, access.Operator, reqif.Options{Prefer: side})
	if err != nil && !errors.Is(err, fault.ReqIFConflicts) {
		return err
	}
	report.Warnings = append(report.Warnings, result.Warnings()...)
	for _, c := range result.Changes {
		report.Changes = append(report.Changes, ImportChange{c.IRI, c.Property, c.Ours, c.Theirs, c.Outcome == reqif.Taken, c.IsConflict})
	}
	if err != nil {
		return err
	}
	report.Created, report.Updated, report.Unchanged = result.Created, result.Updated, result.Unchanged
	for _, d := range result.Documents {
		report.Documents = append(report.Documents, d.IRI)
	}
	return nil
}
