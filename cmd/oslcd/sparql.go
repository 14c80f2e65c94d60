package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"oslcd/internal/app/access"
	"oslcd/internal/app/federation"
	"oslcd/internal/app/resource"
	"oslcd/internal/app/sparqlquery"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/charset"
	"oslcd/internal/base/fault"
	"oslcd/internal/format/rdfio"
	"oslcd/internal/format/sparqlio"
	"oslcd/rdf"
	"oslcd/store/sparql"
)

const tableFormat = "table"

func sparqlCommand(data *dataDirectory) *cobra.Command {
	cmd := &cobra.Command{
		Use: "sparql QUERY | --file FILE", Short: "Run a SPARQL query or update", Args: cobra.MaximumNArgs(1),
		Example: "  oslcd sparql 'SELECT ?status (COUNT(*) AS ?n) { ?change oslc_cm:status ?status } GROUP BY ?status'\n" +
			"  oslcd sparql --file report.rq --format csv > report.csv",
	}
	flags, limits := cmd.Flags(), sparqlquery.DefaultLimits()
	file := flags.String("file", "", "the `file` with the text, or - for standard input")
	format := flags.String("format", "", "one of: "+sparqlFormatNames()+" (default: turtle for a graph, a table on a terminal, and else json)")
	flags.DurationVar(&limits.Time, "query-timeout", limits.Time, "the longest that a query is evaluated")
	flags.IntVar(&limits.TextBytes, "max-sparql-query", limits.TextBytes, "the longest query, in `bytes`")
	flags.Int64Var(&limits.MemoryBytes, "max-sparql-memory", limits.MemoryBytes, "the most memory for the query, in `bytes`")
	flags.Int64Var(&limits.ResultBytes, "max-sparql-result", limits.ResultBytes, "the longest result, in `bytes`")
	baseURL := baseURLFlag(flags)
	configurationFlag(flags, "the baseline or stream to work in")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		base, urlErr := baseurl.Parse(*baseURL)
		text, textErr := sparqlText(cmd, args, *file)
		name := strings.ToLower(*format)
		var formatErr error
		if name != "" && name != tableFormat && sparqlio.Accept(name) == "" {
			formatErr = fault.NoSuchFormat.With(*format, sparqlFormatNames())
		}
		if err := errors.Join(textErr, formatErr, urlErr, checkLimits(flags), data.mustExist()); err != nil {
			return err
		}
		err := data.withService(cmd, func(service *resource.Service) error {
			remotes := federation.NewClient(federation.DefaultLimits())
			defer remotes.Close()
			runner, request := sparqlquery.New(service, remotes, limits), sparqlquery.Request{Caller: access.Operator, BaseURL: base, Text: text}
			if sparql.IsUpdate(text) {
				return runUpdate(cmd, service, runner, request, name)
			}
			return printResult(cmd, runner, request, name)
		})
		if syntax, ok := errors.AsType[*rdf.SyntaxError](err); ok {
			return errors.New(printable(errorText(cmd, err)) + "\n" + markPlace(text, syntax.Line, syntax.Column))
		}
		return err
	}
	return cmd
}

func sparqlFormatNames() string { return tableFormat + ", " + sparqlio.Names() }

// sparqlText returns the one argument, or the content of the file, which may be in UTF-16.
func sparqlText(cmd *cobra.Command, args []string, file string) (string, error) {
	switch {
	case (len(args) == 0) == (file == ""):
		return "", fault.SPARQLTextOrFile
	case file == "":
		return args[0], nil
	}
	opened, err := openInput(cmd, file)
	if err != nil {
		return "", err
	}
	defer opened.Close()
	const longest = 256 << 20
	text, err := io.ReadAll(io.LimitReader(opened, longest+1))
	if len(text) > longest {
		return "", fmt.Errorf("%s is longer than %d MiB; use oslcd import for data of this size", file, longest>>20)
	}
	if decoded, err := io.ReadAll(charset.NewSource(bytes.NewReader(text), "")); err == nil { // otherwise the parser marks the place
		text = decoded
	}
	return string(text), err
}

// printResult prints a query's result in a format, which may be "" for the default.
func printResult(cmd *cobra.Command, runner *sparqlquery.Runner, request sparqlquery.Request, name string) error {
	var loss rdfio.Loss
	write := func(e *sparqlquery.Evaluation, out io.Writer) error {
		formats, chosen := sparqlio.For(e.GivesGraph()), name
		if !e.GivesGraph() && (name == tableFormat || name == "" && consoleOf(cmd).OutTerminal) {
			return writeSolutionTable(out, e)
		} else if name == "" {
			chosen = formats.MediaTypes[0]
		}
		format, err := formats.Find(chosen)
		if err == nil {
			loss, err = sparqlio.Write(out, e, format)
		}
		return err
	}
	err := runner.Stream(cmd.Context(), request, write, func(result io.WriterTo) error {
		_, err := result.WriteTo(cmd.OutOrStdout())
		return err
	})
	if err == nil && loss.Any() {
		fmt.Fprintln(cmd.ErrOrStderr(), "oslcd: warning:", printable(loss.String()))
	}
	return err
}

// markPlace returns the part of a text around a place, and a line that points at it.
func markPlace(text string, line, column int) string {
	const reach = 60 // in characters, to either side
	lines := strings.Split(strings.NewReplacer("\r\n", "\n", "\r", "\n", "\t", " ").Replace(strings.TrimPrefix(text, "\uFEFF")), "\n")
	shown := []rune(printable(lines[min(max(line, 1), len(lines))-1]))
	at := min(max(column-1, 0), len(shown))
	from := max(at-reach, 0)
	return "  " + string(shown[from:min(at+reach, len(shown))]) + "\n  " + strings.Repeat(" ", at-from) + "^"
}
