package resource_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/literal"
	"oslcd/internal/testutil/apptest"
	"oslcd/internal/testutil/rdftest"
	"oslcd/rdf"
	"oslcd/vocab"
)

const titled = `dcterms:title "Leak" ; `

func TestWhoMayReadCreateUpdateAndDelete(t *testing.T) {
	for name, c := range map[string]struct {
		caller               access.Caller
		public               bool
		read, create, change error
	}{
		"writer":                     {apptest.Writer, false, nil, nil, nil},
		"reader":                     {apptest.Reader, false, nil, fault.NotPermitted, fault.NotPermitted},
		"member of another project":  {apptest.OtherWriter, false, fault.NoSuchResource, fault.NoSuchProject, fault.NoSuchResource},
		"anonymous":                  {apptest.Anonymous, false, fault.SignIn, fault.SignIn, fault.SignIn},
		"public, of another project": {apptest.OtherWriter, true, nil, fault.NotPermitted, fault.NotPermitted},
		"public, anonymous":          {apptest.Anonymous, true, nil, fault.SignIn, fault.SignIn},
	} {
		t.Run(name, func(t *testing.T) {
			a := apptest.New(t)
			a.Write(func(w *resource.Writer) error { return w.SetPublic("main", c.public) })
			iri, deleted := a.Create("main/changes", titled), a.Create("main/changes", titled)
			a.Delete(deleted)

			_, err := a.GetAs(c.caller, iri)
			assert.ErrorIs(t, err, c.read)
			_, err = a.GetAs(c.caller, deleted)
			if c.read == nil {
				assert.ErrorIs(t, err, fault.ResourceDeleted)
			} else {
				assert.ErrorIs(t, err, c.read, "a hidden resource does not reveal its deletion")
			}
			_, err = a.CreateAs(c.caller, "main/changes", titled)
			assert.ErrorIs(t, err, c.create)
			assert.ErrorIs(t, a.UpdateAs(c.caller, iri, apptest.Partial(t, `dcterms:title "Drip"`)), c.change)
			assert.ErrorIs(t, a.DeleteAs(c.caller, iri), c.change)
		})
	}
}

func TestPreconditions(t *testing.T) {
	a := apptest.New(t)
	iri := a.Create("main/changes", titled)
	stale := a.Get(iri).Tag()
	a.Set(iri, `dcterms:title "Drip"`)
	current := a.Get(iri)
	tag, second := current.Tag(), current.Changed.Truncate(time.Second)
	for name, c := range map[string]struct {
		condition resource.Precondition
		want      error
	}{
		"one of two tags":             {resource.Precondition{Match: []string{stale, tag}}, nil},
		"a stale tag":                 {resource.Precondition{Match: []string{stale}}, fault.ConcurrentChange},
		"no tag":                      {resource.Precondition{Match: []string{}}, fault.ConcurrentChange},
		"any tag":                     {resource.Precondition{Match: []string{"*"}}, nil},
		"a weak, compressed variant":  {resource.Precondition{Match: []string{`W/"` + tag + `.0123456789abcdef--gzip"`}}, nil},
		"must not exist":              {resource.Precondition{NoneMatch: []string{"*"}}, fault.ConcurrentChange},
		"must not have a stale tag":   {resource.Precondition{NoneMatch: []string{stale}}, nil},
		"unmodified since its second": {resource.Precondition{UnmodifiedSince: second}, nil},
		"unmodified since before":     {resource.Precondition{UnmodifiedSince: second.Add(-time.Second)}, fault.ConcurrentChange},
		"a tag overrides the date":    {resource.Precondition{Match: []string{tag}, UnmodifiedSince: second.Add(-time.Second)}, nil},
	} {
		u := apptest.Partial(t, `dcterms:title "Drip"`)
		u.If = c.condition
		assert.ErrorIs(t, a.UpdateAs(apptest.Writer, iri, u), c.want, name)
	}
	assert.Equal(t, current.Record, a.Get(iri).Record, "an update that changes nothing is not stored")
}

func TestTheServerSetsIdentifierCreatorAndDates(t *testing.T) {
	a := apptest.New(t)
	created, err := a.CreateAs(apptest.Writer, "main/changes", titled+`a oslc_cm:Defect ; dcterms:identifier "9" ; dcterms:creator <urn:x:mallory> ;
		dcterms:created "2001-01-01T00:00:00Z"^^xsd:dateTime ; oslc:serviceProvider </projects/other> ; oslc_cm:closed true`)
	require.NoError(t, err)
	for property, want := range map[rdf.IRI]string{
		vocab.DCIdentifier: "1", vocab.DCCreator: "/resources/user-walt", vocab.OSLCServiceProvider: "/projects/main",
		vocab.OSLCInstanceShape: "/projects/main/defects/shape", vocab.CMStatus: "Open", vocab.CMClosed: "false",
	} {
		assert.Equal(t, []string{want}, a.Values(created.IRI, property), property)
	}
	assert.Equal(t, literal.OfTime(created.Changed), created.Value(vocab.DCCreated))
}

func TestInvalidResourcesAreRefusedAndUseNoIdentifier(t *testing.T) {
	a := apptest.New(t)
	a.Create("main/teams", titled)
	a.Create("other/releases", titled)
	for body, want := range map[string]error{
		`dcterms:title "a", "b"`:                 fault.TooManyValues,
		titled + `a oslc_rm:Requirement`:         fault.WrongClass,
		titled + `a "text"`:                      fault.NotALink,
		titled + `oslcd:release </resources/1>`:  fault.LinkToWrongType,
		titled + `oslcd:release </resources/2>`:  fault.LinkTargetMissing,
		titled + `oslcd:release </resources/9>`:  fault.LinkTargetMissing,
		titled + `oslc_cm:parent </resources/1>`: fault.NoSuchParentOrChild,
		titled + `oslc_cm:parent <urn:body>`:     fault.ParentCycle,
		titled + `oslc_cm:priority "Soon"`:       fault.NotAllowed,
		titled + `oslc_cm:status "Dormant"`:      fault.NotAllowed,
		`dcterms:description "Without a title"`:  fault.PropertyRequired,
	} {
		_, err := a.CreateAs(apptest.Writer, "main/changes", body)
		assert.ErrorIs(t, err, want, body)
	}
	assert.Equal(t, rdf.IRI("/resources/3"), a.Create("main/changes", titled+`oslc_cm:relatedChangeRequest </resources/4>`))
	assert.Equal(t, rdf.IRI("/resources/5"), a.Create("main/changes", titled), "a dangling link reserves its target's identifier")
}

func TestWhatEachKindOfUpdateReplaces(t *testing.T) {
	const tag, size rdf.IRI = vocab.DCSubject, "urn:x:size"
	body := apptest.Body(t, titled+`dcterms:subject "c", "a"`)
	a := apptest.New(t)
	for name, c := range map[string]struct {
		update      resource.Update
		tags, sizes string
		err         error
	}{
		"whole":                        {resource.Update{}, "a c", "", nil},
		"whole and ordered":            {resource.Update{Ordered: true}, "c a", "", nil},
		"partial":                      {resource.Update{Partial: true, Named: []rdf.IRI{tag}}, "a c", "3", nil},
		"partial, and not in the body": {resource.Update{Partial: true, Named: []rdf.IRI{size}}, "a b", "", nil},
		"read-only":                    {resource.Update{Partial: true, Named: []rdf.IRI{tag, vocab.DCCreated}}, "a b", "3", fault.ReadOnlyProperty},
		"misspelled":                   {resource.Update{Partial: true, Named: []rdf.IRI{tag, vocab.DC + "titel"}}, "a b", "3", fault.UnknownProperty},
	} {
		iri := a.Create("main/changes", titled+`dcterms:subject "a", "b" ; <urn:x:size> 3`)
		c.update.Body = body
		assert.ErrorIs(t, a.UpdateAs(apptest.Writer, iri, c.update), c.err, name)
		assert.Equal(t, c.tags, strings.Join(a.Values(iri, tag), " "), name)
		assert.Equal(t, c.sizes, strings.Join(a.Values(iri, size), " "), name)
	}
}

func TestAPatchChangesSingleTriplesOfItsOwnResource(t *testing.T) {
	a := apptest.New(t)
	iri := a.Create("main/changes", titled+`dcterms:subject "a", "b"`)
	a.Create("main/changes", titled)
	patch := func(deleted, inserted string) error {
		changes := resource.Patch{Deleted: apptest.Turtle(t, deleted), Inserted: apptest.Turtle(t, inserted)}
		return a.WriteAs(apptest.Writer, func(w *resource.Writer) error {
			_, err := w.Patch(iri, resource.Update{}, changes)
			return err
		})
	}
	require.NoError(t, patch(`</resources/1> dcterms:subject "a", "absent" ; dcterms:title "Leak" .`, `</resources/1> dcterms:subject "c" ; dcterms:title "Drip" .`))
	require.ErrorIs(t, patch(``, `</resources/1> dcterms:title "A second one" .`), fault.TooManyValues)
	require.ErrorIs(t, patch(``, `</resources/2> dcterms:subject "d" .`), fault.PatchOfOtherSubject)
	assert.Equal(t, []string{"b", "c"}, a.Values(iri, vocab.DCSubject))
	assert.Equal(t, []string{"Drip"}, a.Values(iri, vocab.DCTitle))
}

func TestAMergePatchKeepsWhatItLeavesOutOfANode(t *testing.T) {
	a := apptest.New(t)
	iri := a.Create("main/changes", titled+`<urn:x:box> [ <urn:x:width> 1 ; <urn:x:height> 2 ; <urn:x:depth> 3 ]`)
	u := resource.Update{Body: apptest.Body(t, `<urn:x:box> [ <urn:x:width> 5 ]`)}
	a.Write(func(w *resource.Writer) error {
		_, err := w.Merge(iri, u, resource.Outline{"urn:x:box": {"urn:x:width": nil, "urn:x:depth": nil}})
		return err
	})
	inner := slices.DeleteFunc(a.Get(iri).Graph, func(t rdf.Triple) bool { return !t.Subject.IsBlank() })
	rdftest.Same(t, apptest.Turtle(t, `[] <urn:x:width> 5 ; <urn:x:height> 2 .`), inner)
}

func TestADryRunChecksButStoresNothing(t *testing.T) {
	a := apptest.New(t)
	in := a.Collection("main/changes")
	for properties, want := range map[string]error{titled: nil, titled + `oslcd:release </resources/9>`: fault.LinkTargetMissing} {
		body := apptest.Body(t, properties)
		assert.ErrorIs(t, a.Service.DryRun(t.Context(), access.Operator, func(w *resource.Writer) error {
			_, err := w.Create(in, body)
			return err
		}), want)
	}
	assert.Zero(t, a.Service.Store().Status().Version)
}
