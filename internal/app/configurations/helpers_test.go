package configurations_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/comments"
	"oslcd/internal/app/configurations"
	"oslcd/internal/app/federation"
	"oslcd/internal/app/resource"
	"oslcd/internal/testutil/apptest"
	"oslcd/rdf"
)

var mainStream = configurations.MainIRI("main")

// An app is an apptest.App whose methods work in one configuration, as the operator.
type app struct {
	*apptest.App
	configurations *configurations.Service
	t              *testing.T
}

func newApp(t *testing.T) *app {
	t.Helper()
	return appOf(t, apptest.New(t))
}

func appOf(t *testing.T, a *apptest.App) *app {
	t.Helper()
	limits := federation.DefaultLimits()
	limits.CacheTTL, limits.ErrorCacheTTL = 0, 0
	client := federation.NewClient(limits)
	t.Cleanup(client.Close)
	return &app{a, configurations.New(a.Service, client), t}
}

func (a *app) resolveAs(caller access.Caller, iri rdf.IRI) (*resource.ConfigurationContext, error) {
	return a.configurations.Resolve(a.t.Context(), caller, apptest.Site(a.t), iri)
}

func (a *app) resolve(iri rdf.IRI) *resource.ConfigurationContext {
	a.t.Helper()
	c, err := a.resolveAs(access.Operator, iri)
	require.NoError(a.t, err)
	return c
}

// in returns the app in a configuration.
func (a *app) in(iri rdf.IRI) *app {
	a.t.Helper()
	return &app{a.In(a.resolve(iri)), a.configurations, a.t}
}

func (a *app) baselineAs(caller access.Caller, stream rdf.IRI, d configurations.Draft) (*configurations.Configuration, error) {
	return a.configurations.AddBaseline(a.t.Context(), caller, apptest.Site(a.t), stream, d)
}

func (a *app) baseline(stream rdf.IRI) rdf.IRI {
	a.t.Helper()
	c, err := a.baselineAs(access.Operator, stream, configurations.Draft{Name: "baseline", AdjustName: true})
	require.NoError(a.t, err)
	return c.IRI
}

func (a *app) streamAs(caller access.Caller, baseline rdf.IRI) (c *configurations.Configuration, err error) {
	err = a.configurations.Write(a.t.Context(), caller, func(w *resource.Writer) (err error) {
		c, err = configurations.AddStream(w, baseline, configurations.Draft{Name: "stream", AdjustName: true})
		return err
	})
	return c, err
}

func (a *app) stream(baseline rdf.IRI) rdf.IRI {
	a.t.Helper()
	c, err := a.streamAs(access.Operator, baseline)
	require.NoError(a.t, err)
	return c.IRI
}

// branch starts a stream from the present state of another.
func (a *app) branch(stream rdf.IRI) rdf.IRI {
	a.t.Helper()
	return a.stream(a.baseline(stream))
}

func (a *app) describe(iri rdf.IRI) (c *configurations.Configuration) {
	a.t.Helper()
	var err error
	a.Read(func(r *resource.Reader) { c, err = configurations.Get(r, iri) })
	require.NoError(a.t, err)
	return c
}

func (a *app) try(request configurations.MergeRequest) (*configurations.MergeResult, error) {
	return a.configurations.Merge(a.t.Context(), access.Operator, request)
}

func (a *app) merge(from, into rdf.IRI) *configurations.MergeResult {
	a.t.Helper()
	result, err := a.try(configurations.MergeRequest{From: from, Into: into})
	require.NoError(a.t, err)
	return result
}

func (a *app) compare(from, to rdf.IRI, page configurations.Page) (c *configurations.Comparison) {
	a.t.Helper()
	before, after := a.resolve(from), a.resolve(to)
	var err error
	a.Read(func(r *resource.Reader) { c, err = configurations.Compare(r, before, after, page) })
	require.NoError(a.t, err)
	return c
}

func (a *app) commentAs(caller access.Caller, on rdf.IRI, text string) error {
	return a.WriteAs(caller, func(w *resource.Writer) error {
		_, err := comments.Add(w, on, comments.WithText(rdf.String(text)))
		return err
	})
}

func (a *app) comment(on rdf.IRI, text string) {
	a.t.Helper()
	require.NoError(a.t, a.commentAs(access.Operator, on, text))
}

func (a *app) exists(iri rdf.IRI) bool {
	a.t.Helper()
	_, err := a.GetAs(access.Operator, iri)
	require.True(a.t, err == nil || resource.IsAbsent(err), err)
	return err == nil
}
