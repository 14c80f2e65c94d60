package documents_test

import (
	"bytes"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/configurations"
	"oslcd/internal/app/documents"
	"oslcd/internal/app/federation"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/terms"
	"oslcd/internal/format/rdfio"
	"oslcd/internal/testutil/apptest"
	"oslcd/rdf"
	"oslcd/vocab"
)

const doc rdf.IRI = "/resources/1"

var mainStream = configurations.MainIRI("main")

// An app has one document, and works in one configuration.
type app struct {
	*apptest.App
	t              *testing.T
	configurations *configurations.Service
	context        *resource.ConfigurationContext
}

func emptyApp(t *testing.T) *app {
	t.Helper()
	a, client := apptest.New(t), federation.NewClient(federation.DefaultLimits())
	t.Cleanup(client.Close)
	return &app{App: a, t: t, configurations: configurations.New(a.Service, client)}
}

// newApp makes a document without an outline, whose members are new requirements with some titles.
func newApp(t *testing.T, titles ...string) *app {
	t.Helper()
	a := emptyApp(t)
	a.Create("main/requirementCollections", `dcterms:title "Pump"`)
	var members []rdf.IRI
	for _, title := range titles {
		members = append(members, a.requirement(title))
	}
	require.NoError(t, a.setUses(members, true))
	return a
}

func (a *app) requirement(title string) rdf.IRI {
	a.t.Helper()
	return a.Create("main/requirements", `dcterms:title "`+title+`"`)
}

func (a *app) setUses(members []rdf.IRI, ordered bool) error {
	u := resource.Update{Body: rdf.Description{Subject: doc.Term()}, Partial: true, Named: []rdf.IRI{vocab.RMUses}, Ordered: ordered}
	for _, member := range members {
		u.Body.Graph.Add(doc.Term(), vocab.RMUses, member.Term())
	}
	return a.UpdateAs(access.Operator, doc, u)
}

func (a *app) uses() []rdf.IRI { return resource.MembersOf(a.Get(doc).Record) }

func (a *app) tryAs(caller access.Caller, change func(*documents.Editor) error) error {
	return a.WriteAs(caller, func(w *resource.Writer) error {
		e, err := documents.Edit(w, doc, resource.Precondition{})
		if err != nil {
			return err
		}
		return change(e)
	})
}

func (a *app) try(change func(*documents.Editor) error) error {
	return a.tryAs(access.Operator, change)
}

func (a *app) edit(change func(*documents.Editor) error) {
	a.t.Helper()
	require.NoError(a.t, a.try(change))
}

// add makes a heading of a title that begins with H, a note of one with N, and else a requirement.
func (a *app) add(relation documents.Relation, place, title string) (key string) {
	a.t.Helper()
	class, body := vocab.RMRequirementClass, apptest.Body(a.t, `dcterms:title "`+title+`"`)
	switch title[0] {
	case 'H':
		class = terms.OwnHeadingClass
	case 'N':
		class = terms.OwnNoteClass
	}
	a.edit(func(e *documents.Editor) (err error) {
		key, _, err = e.Add(documents.Where{Relation: relation, Place: place}, class, body)
		return err
	})
	return key
}

func (a *app) move(title string, relation documents.Relation, to string) {
	a.t.Helper()
	key, at := a.entry(title).Key, documents.Where{Relation: relation, Place: a.entry(to).Key}
	a.edit(func(e *documents.Editor) error { return e.Move(key, at) })
}

func (a *app) remove(title string) {
	a.t.Helper()
	key := a.entry(title).Key
	a.edit(func(e *documents.Editor) error { return e.Remove(key) })
}

func (a *app) entriesAs(caller access.Caller) []documents.Entry {
	a.t.Helper()
	var o *documents.Outline
	var err error
	a.ReadAs(caller, func(r *resource.Reader) { o, err = documents.Read(r, doc) })
	require.NoError(a.t, err)
	return o.Entries
}

func (a *app) entries() []documents.Entry { return a.entriesAs(access.Operator) }

// entry returns the first entry with a title or, for "", the zero one.
func (a *app) entry(title string) documents.Entry {
	a.t.Helper()
	for _, e := range a.entries() {
		if literal.PlainText(e.Title) == title && title != "" {
			return e
		}
	}
	require.Empty(a.t, title, "no entry has this title")
	return documents.Entry{}
}

// text writes the outline as "H1(a b) c".
func (a *app) text() string { return textOf(a.entries()) }

func textOf(entries []documents.Entry) string {
	var parts []string
	for i := 0; i < len(entries); i += 1 + entries[i].Below {
		e := entries[i]
		part := literal.PlainText(e.Title)
		if !e.Kind.IsResource() {
			part = string(e.Kind)
		}
		if e.Below > 0 {
			part += "(" + textOf(entries[i+1:i+1+e.Below]) + ")"
		}
		parts = append(parts, part)
	}
	return strings.Join(parts, " ")
}

func (a *app) version() (version uint64) {
	a.Read(func(r *resource.Reader) { version = r.Version() })
	return version
}

func (a *app) in(iri rdf.IRI) *app {
	a.t.Helper()
	c, err := a.configurations.Resolve(a.t.Context(), access.Operator, apptest.Site(a.t), iri)
	require.NoError(a.t, err)
	return &app{a.In(c), a.t, a.configurations, c}
}

func (a *app) iri() rdf.IRI {
	if a.context == nil {
		return mainStream
	}
	return a.context.IRI
}

func (a *app) baseline() *app {
	a.t.Helper()
	c, err := a.configurations.AddBaseline(a.t.Context(), access.Operator, apptest.Site(a.t), a.iri(), configurations.Draft{Name: "baseline", AdjustName: true})
	require.NoError(a.t, err)
	return a.in(c.IRI)
}

func (a *app) branch() *app {
	a.t.Helper()
	baseline := a.baseline().iri()
	var c *configurations.Configuration
	require.NoError(a.t, a.configurations.Write(a.t.Context(), access.Operator, func(w *resource.Writer) (err error) {
		c, err = configurations.AddStream(w, baseline, configurations.Draft{Name: "stream", AdjustName: true})
		return err
	}))
	return a.in(c.IRI)
}

// merge merges another stream into this one. Without a preferred side there must be no conflict.
func (a *app) merge(from *app, prefer configurations.Side) *configurations.MergeResult {
	a.t.Helper()
	result, err := a.configurations.Merge(a.t.Context(), access.Operator, configurations.MergeRequest{From: from.iri(), Into: a.iri(), Prefer: prefer})
	require.NoError(a.t, err)
	return result
}

func (a *app) export() string {
	a.t.Helper()
	var out bytes.Buffer
	_, err := rdfio.Export(resource.WithConfiguration(a.t.Context(), a.context), a.Service, access.Operator, &out, rdf.NQuads, apptest.Site(a.t))
	require.NoError(a.t, err)
	return out.String()
}

func (a *app) tryImport(syntax rdf.Syntax, text string) (rdfio.Report, error) {
	source := rdfio.Source{Name: "file", Syntax: syntax, Quads: rdf.NewReader(strings.NewReader(text), syntax, rdf.ReadOptions{Base: apptest.BaseURL + "/"})}
	return rdfio.Import(resource.WithConfiguration(a.t.Context(), a.context), a.Service, access.Operator, []rdfio.Source{source}, rdfio.Options{BaseURL: apptest.Site(a.t)})
}

func (a *app) importQuads(quads string) rdfio.Report {
	a.t.Helper()
	report, err := a.tryImport(rdf.NQuads, quads)
	require.NoError(a.t, err)
	return report
}
