// Package junit is the address to which a CI job posts its JUnit XML reports.
package junit

import (
	"encoding/json"
	"errors"
	"io"
	"mime"
	"mime/multipart"
	"net/http"
	"slices"
	"strings"

	"oslcd/internal/app/attachments"
	"oslcd/internal/app/quality"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/terms"
	"oslcd/internal/format/junit"
	"oslcd/internal/format/rdfio"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
)

// Protocol returns the route.
func Protocol() exchange.Protocol {
	return exchange.Protocol{
		Claims: func(*exchange.Exchange) bool { return false }, // nothing else is at its address
		Fail:   exchange.FailInPlainJSON,
		Routes: []exchange.Route{{Method: http.MethodPost, Path: exchange.CollectionPath + "/junit", Handle: postReport}},
	}
}

func postReport(x *exchange.Exchange) error {
	options := quality.ImportOptions{BaseURL: x.BaseURL}
	err := x.Read(func(r *resource.Reader) error {
		in, err := x.CollectionIn(r)
		if err != nil {
			return err
		}
		if results := quality.Collection(in.Project, terms.QMTestResultClass); in.Shape != results.Shape {
			return fault.NoSuchAddress.With(x.Path, x.URL(results.IRI()+"/junit"))
		}
		options.Project = in.Project.Key
		return r.MayWrite(in.Project)
	})
	if err != nil {
		return err
	}
	if err := x.CheckPost(); err != nil {
		return err
	}
	if err := readSettings(x, &options.Run); err != nil {
		return err
	}
	reports, err := readReports(x, &options.Run)
	if err != nil {
		return err
	}
	summary, err := quality.Import(x.Context(), x.Service, x.Caller, reports, options)
	if err != nil {
		return err
	}
	return sendSummary(x, summary)
}

// readSettings refuses a misspelt parameter, whose results could not be corrected by sending them again.
func readSettings(x *exchange.Exchange, run *quality.Run) error {
	for _, p := range x.Parameters() {
		if strings.ContainsAny(p.Name, "._") { // one of those that every address takes
			continue
		}
		if err := run.Set(p.Name, p.Value); err != nil {
			return err
		}
	}
	return x.CheckUnique(quality.RunSettings...)
}

// readReports reads the body as one report, or as a form with reports and settings.
func readReports(x *exchange.Exchange, run *quality.Run) (reports []quality.Report, err error) {
	if x.Request.ContentLength == 0 {
		return nil, fault.NoReport
	}
	body, err := x.Stream(x.MaxAttachment, fault.ReportTooLarge.With(attachments.SizeText(x.MaxAttachment)))
	if err != nil {
		return nil, err
	}
	if x.ContentType() != exchange.MultipartType {
		report, err := junit.Read(body, x.Charset())
		return []quality.Report{report}, err
	}
	_, parameters, _ := mime.ParseMediaType(x.Header("Content-Type")) // without a boundary, the first part fails
	form := multipart.NewReader(body, parameters["boundary"])
	for tests := 0; tests <= quality.MaxTests; { // Import refuses more
		part, err := form.NextRawPart()
		switch ended := err == io.EOF; { //nolint:errorlint // a wrapped one means that the form is truncated
		case ended && reports == nil:
			return nil, fault.NoReport
		case ended:
			_, err = io.Copy(io.Discard, body) // which lifts the deadline for reading
			return reports, err
		case err != nil:
			return nil, exchange.AsBrokenBody(err)
		case part.FileName() == "" || slices.Contains(quality.RunSettings, part.FormName()):
			value, err := exchange.FormValue(part)
			if err != nil {
				return nil, err
			}
			if err := run.Set(part.FormName(), value); err != nil {
				return nil, err
			}
			continue
		}
		report, err := junit.Read(part, "")
		if errors.Is(err, io.ErrUnexpectedEOF) {
			return nil, exchange.AsBrokenBody(err)
		} else if err != nil {
			return nil, rdfio.InFile(part.FileName(), err)
		}
		reports, tests = append(reports, report), tests+len(report.Tests)
	}
	return reports, nil
}

type answer struct {
	Tests    int      `json:"tests"`
	Passed   int      `json:"passed"`
	Failed   int      `json:"failed"`
	Errored  int      `json:"errored"`
	Skipped  int      `json:"skipped"`
	Blocked  int      `json:"blocked,omitempty"`
	Results  int      `json:"newResults"`
	Cases    int      `json:"newCases"`
	Links    int      `json:"newLinks"`
	Repeated int      `json:"repeatedReports,omitempty"`
	Created  []string `json:"created,omitempty"`
	Unknown  []string `json:"unknownRequirements,omitempty"`
}

func sendSummary(x *exchange.Exchange, s *quality.Summary) error {
	c := s.Counts
	a := answer{
		Tests: c.Total(), Passed: c[quality.Passed], Failed: c[quality.Failed], Errored: c[quality.Error], Skipped: c[quality.Skipped], Blocked: c[quality.Blocked],
		Results: s.Results, Cases: s.NewCases, Links: s.NewLinks, Repeated: s.Repeated, Unknown: s.Unknown,
	}
	for _, created := range s.Created {
		a.Created = append(a.Created, x.URL(created.IRI))
	}
	status := http.StatusOK
	if s.Results > 0 {
		status = http.StatusCreated
		x.Set("Location", x.URL(rdf.IRI(strings.TrimSuffix(x.Path, "/junit"))))
	}
	return x.Send(status, "application/json", func(w io.Writer) error { return json.NewEncoder(w).Encode(a) })
}
