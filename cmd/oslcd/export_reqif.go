package main

import (
	"fmt"

	"oslcd/internal/app/access"
	"oslcd/internal/format/reqif"
)

func reqifExport(name string, isArchive bool) exportFormat {
	return exportFormat{name: name, takesProject: true, takesDocument: true, isBinary: isArchive, write: func(e export) error {
		ctx, out := e.cmd.Context(), e.cmd.OutOrStdout()
		prepared, err := reqif.Prepare(ctx, e.service, access.Operator, reqif.ExportOptions{Document: e.document, Project: e.rows.Project, BaseURL: e.base})
		if err != nil {
			return err
		}
		for _, note := range prepared.Notes {
			fmt.Fprintln(e.cmd.ErrOrStderr(), "oslcd: warning:", printable(note.String()))
		}
		if isArchive {
			return prepared.WriteArchive(ctx, out)
		}
		if prepared.Files() > 0 {
			fmt.Fprintf(e.cmd.ErrOrStderr(), "oslcd: warning: The text refers to %s, which only --format reqifz includes.\n", pluralize(prepared.Files(), "file"))
		}
		return prepared.WriteXML(out)
	}}
}
