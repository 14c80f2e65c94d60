package sparqlupdate_test

import (
	"context"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/resource"
	"oslcd/internal/app/sparqlquery"
	"oslcd/internal/app/sparqlupdate"
	"oslcd/internal/testutil/apptest"
	"oslcd/rdf"
)

const prefix = "PREFIX : <urn:x:> "

// A fixture is a store, with updates and queries of it.
type fixture struct {
	*apptest.App
	t      *testing.T
	runner *sparqlquery.Runner

	beforeWrite func() // if set, it is called once, between an update's reading and its writing
}

func start(t *testing.T) *fixture {
	a := apptest.New(t)
	return &fixture{App: a, t: t, runner: sparqlquery.New(a.Service, nil, sparqlquery.Limits{})}
}

// create adds resources from Turtle that may use the prefix of the updates.
func (f *fixture) create(count int, collection, properties string) {
	f.t.Helper()
	f.CreateMany(count, collection, emptyPrefix.ReplaceAllString(properties, "$1<urn:x:$2>"))
}

var emptyPrefix = regexp.MustCompile(`( ):(\w+)`)

type transactions struct {
	*fixture
	ctx    context.Context
	caller access.Caller
}

func (in transactions) Read(read func(*resource.Reader) error) error {
	return in.Service.Read(in.ctx, in.caller, read)
}

func (in transactions) Write(write func(*resource.Writer) error) error {
	if before := in.beforeWrite; before != nil {
		in.beforeWrite = nil
		before()
	}
	return in.Service.Write(in.ctx, in.caller, write)
}

func (f *fixture) request(caller access.Caller, text string) sparqlquery.Request {
	return sparqlquery.Request{Caller: caller, BaseURL: apptest.Site(f.t), Text: prefix + text}
}

func (f *fixture) updateAs(caller access.Caller, text string) (sparqlupdate.Result, error) {
	return sparqlupdate.Run(f.t.Context(), f.runner, f.request(caller, text), transactions{f, f.t.Context(), caller})
}

func (f *fixture) update(text string) sparqlupdate.Result {
	f.t.Helper()
	result, err := f.updateAs(access.Operator, text)
	require.NoError(f.t, err, text)
	return result
}

// refuses checks that an update is refused with an error, and changes nothing.
func (f *fixture) refuses(caller access.Caller, text string, want error) error {
	f.t.Helper()
	before := f.version()
	_, err := f.updateAs(caller, text)
	assert.ErrorIs(f.t, err, want, text)
	assert.Equal(f.t, before, f.version(), text)
	return err
}

func (f *fixture) version() (version uint64) {
	f.Read(func(r *resource.Reader) { version = r.Version() })
	return version
}

// rowsAs returns the sorted solutions of a pattern, each as the values of its variables with spaces between.
func (f *fixture) rowsAs(caller access.Caller, pattern string) (rows []string) {
	f.t.Helper()
	require.NoError(f.t, f.runner.Query(f.t.Context(), f.request(caller, "SELECT * {"+pattern+"}"), func(e *sparqlquery.Evaluation) error {
		rows = nil
		for row, err := range e.Solutions() {
			if err != nil {
				return err
			}
			var values []string
			for _, v := range slices.DeleteFunc(slices.Clone(row), rdf.Term.IsBlank) {
				values = append(values, strings.TrimPrefix(v.Value(), apptest.BaseURL))
			}
			rows = append(rows, strings.Join(values, " "))
		}
		return nil
	}))
	slices.Sort(rows)
	return rows
}

// has checks the solutions of a pattern.
func (f *fixture) has(pattern string, want ...string) {
	f.t.Helper()
	assert.Equal(f.t, want, f.rowsAs(access.Operator, pattern), pattern)
}
