package listing_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/comments"
	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/testutil/apptest"
	"oslcd/rdf"
	"oslcd/store/query"
	"oslcd/vocab"
)

// sample returns an App with these resources, whose identifiers count from 1.
func sample(t *testing.T) *apptest.App {
	t.Helper()
	a := apptest.New(t)
	a.Create("main/releases", `dcterms:title "Spring" ; oslcd:targetDate "2026-03-01T12:00:00Z"^^xsd:dateTime`)
	a.Create("main/changes", `dcterms:title "Pump leaks" ; oslc_cm:priority oslc_cm:High ; oslcd:release </resources/1> ;
		dcterms:contributor </resources/user-walt> ; <urn:x:size> 3`)
	a.Create("main/defects", `dcterms:title "Seal" ; oslc_cm:priority oslc_cm:Low ; oslc_cm:parent </resources/2> ; oslc_cm:status "Closed" ;
		dcterms:contributor [ foaf:name "Ada" ] ; <urn:x:size> true ; oslc_cm:relatedChangeRequest </resources/2>, </resources/4>`)
	a.Import("other/changes", "/resources/4", `dcterms:title "Hidden pump" ; oslc_cm:parent </resources/3> ; <urn:x:secret> 1`)
	a.Write(func(w *resource.Writer) error {
		_, err := comments.Add(w, "/resources/3", comments.WithText(rdf.String("Worn")))
		return err
	})
	return a
}

// find returns the identifiers of a listing's resources, separated by spaces.
func find(a *apptest.App, caller access.Caller, l listing.Listing) (identifiers string, err error) {
	a.ReadAs(caller, func(r *resource.Reader) {
		var found []*resource.Resource
		found, _, err = listing.Find(r, l)
		for _, each := range found {
			identifiers += " " + each.Identifier()
		}
	})
	return strings.TrimSpace(identifiers), err
}

func compare(property rdf.IRI, operator query.Operator, text string) query.Condition {
	return query.Compare{Property: property, Operator: operator, Values: []rdf.Term{rdf.String(text)}}
}

func is(property rdf.IRI, text string) query.Condition { return compare(property, query.Equal, text) }

func TestAValueInAQueryIsReadAsItsPropertysType(t *testing.T) {
	a := sample(t)
	const release, date rdf.IRI = vocab.Own + "release", vocab.Own + "targetDate"
	url := func(path rdf.IRI) rdf.Term { return (apptest.BaseURL + path).Term() }
	for name, c := range map[string]struct {
		where query.Condition
		want  string
		err   error
	}{
		"no comment and nothing hidden": {want: "1 2 3"},
		"a label of an allowed value":   {where: is(vocab.CMPriority, "High"), want: "2"},
		"a nested label":                {where: query.Nested{Property: vocab.CMPriority, Where: is(vocab.RDFSLabel, "Low")}, want: "3"},
		"an alias of a status":          {where: is(vocab.CMStatus, "New"), want: "2"},
		"a quoted boolean":              {where: is(vocab.CMClosed, "true"), want: "3"},
		"a date in another zone":        {where: is(date, "2026-03-01T13:00:00+01:00"), want: "1"},
		"a year beyond 9999":            {where: compare(date, query.Less, "12000-01-01T00:00:00Z"), want: "1"},
		"a negative year":               {where: compare(date, query.Less, "-0001-01-01T00:00:00Z")},
		"no date":                       {where: is(date, "soon"), err: fault.NotComparable},
		"a malformed date":              {where: query.Equals(date, rdf.Typed("soon", vocab.XSDDateTime)), err: fault.NotComparable},
		"a number for a text":           {where: query.Equals(vocab.DCIdentifier, rdf.Typed("3", vocab.XSDInteger)), want: "3"},
		"a link as an identifier":       {where: is(release, "1"), want: "2"},
		"a link as a quoted URL":        {where: is(release, apptest.BaseURL+"/resources/1"), want: "2"},
		"a link as an absolute IRI":     {where: query.Equals(release, url("/resources/1")), want: "2"},
		"a number without a shape":      {where: is("urn:x:size", "3.0"), want: "2"},
		"a boolean without a shape":     {where: is("urn:x:size", "true"), want: "3"},
		"the current user":              {where: is(vocab.DCContributor, listing.CurrentUser), want: "2"},
		"a person's name":               {where: is(vocab.DCContributor, "Ada"), want: "3"},
		"not a person's name":           {where: compare(vocab.DCContributor, query.NotEqual, "Ada"), want: "2"},
		"a wildcard":                    {where: query.Match{Property: vocab.DCTitle, Parts: []string{"", "PUMP", ""}}, want: "2"},
		"has a visible child":           {where: query.Has{Property: vocab.OwnChild}, want: "2"},
		"a given child":                 {where: query.Equals(vocab.OwnChild, url("/resources/3")), want: "2"},
		"a child's title":               {where: query.Nested{Property: vocab.OwnChild, Where: is(vocab.DCTitle, "Seal")}, want: "2"},
		"a join to a hidden resource":   {where: query.Nested{Property: vocab.CM + "relatedChangeRequest", Where: is(vocab.DCTitle, "Hidden pump")}},
		"a comment's text": {where: query.Nested{Property: vocab.OSLCDiscussedBy,
			Where: query.Nested{Property: vocab.OSLCComment, Where: is(vocab.DCDescription, "Worn")}}, want: "3"},
		"a computed property": {where: query.Has{Property: vocab.OwnHistory}, err: fault.ComputedInQuery},
	} {
		got, err := find(a, apptest.Writer, listing.Listing{Query: query.Query{Where: c.where}, BaseURL: apptest.Site(t)})
		assert.ErrorIs(t, err, c.err, name)
		assert.Equal(t, c.want, got, name)
	}
}

func TestACollectionIncludesSubclassesAndOnlyItsProject(t *testing.T) {
	a := sample(t)
	for collection, want := range map[string]string{"main/changes": "2 3", "main/defects": "3", "other/changes": "4", "main/tasks": ""} {
		l := listing.Listing{In: a.Collection(collection)}
		got, err := find(a, access.Operator, l)
		require.NoError(t, err)
		assert.Equal(t, want, got, collection)
		a.Read(func(r *resource.Reader) {
			count, err := listing.Count(r, l)
			require.NoError(t, err)
			assert.Len(t, strings.Fields(want), count, collection)
		})
	}
}

func TestPredefinedQueries(t *testing.T) {
	a := sample(t)
	a.Import("main/changes", "/resources/old", `dcterms:title "Old" ; dcterms:modified "2001-01-01T00:00:00Z"^^xsd:dateTime`)
	a.Import("main/changes", "/resources/new", `dcterms:title "New" ; oslc_cm:status "Closed" ; dcterms:modified "2999-01-01T00:00:00Z"^^xsd:dateTime`)
	a.Delete("/resources/3")
	for _, c := range []struct {
		caller                 access.Caller
		collection, name, want string
		err                    error
	}{
		{apptest.Reader, "main/changes", "open", "2 old", nil},
		{apptest.Reader, "main/changes", "recent", "new 2", nil},
		{apptest.Writer, "main/changes", "mine", "2", nil},
		{access.Operator, "main/changes", "mine", "", nil},
		{apptest.Anonymous, "main/changes", "mine", "", fault.SignIn},
		{apptest.Reader, "main/changes", "nothing", "", fault.NoSuchQuery},
		{apptest.Reader, "main/releases", "open", "", fault.NoSuchQuery},
	} {
		l := listing.Listing{In: a.Collection(c.collection)}
		a.ReadAs(c.caller, func(r *resource.Reader) { require.ErrorIs(t, listing.Narrow(r, &l, c.name), c.err) })
		if c.err == nil {
			got, err := find(a, c.caller, l)
			require.NoError(t, err)
			assert.Equal(t, c.want, got, c.name)
		}
	}
}

func TestIncomingLinksAreThoseOfVisibleResources(t *testing.T) {
	a := sample(t)
	a.ReadAs(apptest.Reader, func(r *resource.Reader) {
		for property, want := range map[rdf.IRI][]rdf.IRI{"": {vocab.CMParent, vocab.CM + "relatedChangeRequest"}, vocab.CMParent: {vocab.CMParent}} {
			referrers, _, err := listing.Incoming(r, "/resources/2", property, query.Page{})
			require.NoError(t, err)
			require.Len(t, referrers, 1)
			assert.Equal(t, "3", referrers[0].Identifier())
			assert.Equal(t, want, referrers[0].Properties)
		}
		_, result, err := listing.Incoming(r, "/resources/3", "", query.Page{})
		require.NoError(t, err)
		assert.Zero(t, result.Total, "only a hidden resource and a comment link to it")
	})
}

func TestAPageIsCappedAndAnUnpagedResultIsReadInBatches(t *testing.T) {
	a := apptest.New(t)
	a.CreateMany(listing.MaxPageSize+2, "main/releases", `dcterms:title "A"`)
	var paged, unpaged *listing.Results
	a.Read(func(r *resource.Reader) {
		var err error
		paged, err = listing.List(r, listing.Listing{Page: query.Page{Limit: 5000}})
		require.NoError(t, err)
		unpaged, err = listing.List(r, listing.Listing{})
		require.NoError(t, err)
	})
	a.Delete("/resources/1")    // in the batch that is already read
	a.Delete("/resources/1001") // in the next
	for results, want := range map[*listing.Results][]string{
		paged:   {"/resources/1000"},
		unpaged: {"/resources/1000", "/resources/1002"},
	} {
		var iris []string
		for member, err := range results.Members() {
			require.NoError(t, err)
			iris = append(iris, member.Subject.Value())
		}
		assert.Equal(t, want, iris[listing.MaxPageSize-1:])
		assert.Equal(t, listing.MaxPageSize+2, results.Total)
		assert.Equal(t, results == paged, results.More)
		results.Release()
	}
}

func TestNextSkipsWhatWasDeletedOrHiddenSinceTheMatch(t *testing.T) {
	a := sample(t)
	var matches *listing.Matches
	a.Read(func(r *resource.Reader) {
		var err error
		matches, err = listing.Match(r, listing.Listing{})
		require.NoError(t, err)
	})
	require.Equal(t, 4, matches.Unread())
	a.Delete("/resources/2")
	a.ReadAs(apptest.Reader, func(r *resource.Reader) {
		var identifiers []string
		for {
			next, err := listing.Next(r, matches)
			require.NoError(t, err)
			if next == nil {
				break
			}
			identifiers = append(identifiers, next.Identifier())
		}
		assert.Equal(t, []string{"1", "3"}, identifiers)
	})
}
