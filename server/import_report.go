package server

import (
	"oslcd/internal/format/spreadsheet"
	"oslcd/rdf"
)

// An ImportReport says what an import did or, in a dry run, would do. After an
// error, only Columns, Warnings, Problems and Changes are set.
type ImportReport struct {
	// Triples and Rows count what was read from RDF and from spreadsheets.
	Triples, Rows int
	// Tests and FailedTests count what was read from JUnit reports. A test that ended in an error has failed.
	Tests, FailedTests int
	// Created, Updated and Unchanged count resources.
	Created, Updated, Unchanged int
	// OtherSubjects counts the subjects that are not resources, and are new or changed.
	OtherSubjects int
	// Restored has the created resources that had been deleted before, as paths such as /resources/7.
	Restored []rdf.IRI
	// Columns says how each column of the spreadsheets was read.
	Columns []ImportColumn
	// Warnings say what was assumed, left out or overwritten.
	Warnings []string
	// Problems are the reasons why spreadsheets were refused.
	Problems []ImportProblem
	// Documents has the requirement collections that are the specifications of ReqIF files.
	Documents []rdf.IRI
	// Changes has the values that differ from those in ReqIF files.
	Changes []ImportChange
}

// An ImportColumn is a column of a spreadsheet, and the property that it fills.
type ImportColumn struct {
	File     string // the File's Name
	Column   string // its letters, such as "B"
	Heading  string
	Property string // a prefixed name such as "dcterms:title", or "uri" or "skip"
}

// An ImportProblem is a cell, a row or a whole spreadsheet that cannot be imported.
type ImportProblem struct {
	File    string // the File's Name
	Row     int    // from 1, or 0 for the whole spreadsheet
	Column  string // its letters, or "" for the whole row
	Message string
}

func (r *ImportReport) setCounts(result *spreadsheet.Result) {
	r.Triples, r.OtherSubjects, r.Restored = result.Triples, result.Kept, result.Restored
	r.Created, r.Updated, r.Unchanged = result.Created, result.Updated, result.Unchanged
	for _, sheet := range result.Sheets {
		r.Rows += len(sheet.Rows)
	}
}

func (r *ImportReport) addSpreadsheets(result *spreadsheet.Result) {
	for _, sheet := range result.Sheets {
		for _, c := range sheet.Columns {
			r.Columns = append(r.Columns, ImportColumn{File: sheet.Name, Column: c.Letters(), Heading: c.Heading, Property: c.Target})
		}
		for _, note := range sheet.Notes {
			r.Warnings = append(r.Warnings, sheet.Name+": "+note.Text)
		}
	}
	for _, p := range result.Problems {
		problem := ImportProblem{File: p.File, Row: p.Row, Message: p.Cause.Error()}
		if p.Column != nil {
			problem.Column = p.Column.Letters()
		}
		r.Problems = append(r.Problems, problem)
	}
}
