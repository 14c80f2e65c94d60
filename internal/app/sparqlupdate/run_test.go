package sparqlupdate_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/resource"
	"oslcd/internal/app/sparqlquery"
	"oslcd/internal/app/sparqlupdate"
	"oslcd/internal/base/fault"
	"oslcd/internal/testutil/apptest"
	"oslcd/rdf"
)

const increment = `DELETE { ?s :count ?old } INSERT { ?s :count ?new } WHERE { ?s :count ?old BIND (?old + 1 AS ?new) }`

func TestAnUpdateSeesAWriteThatCameAfterItsReading(t *testing.T) {
	f := start(t)
	f.Create("main/changes", leak+`<urn:x:count> 0`)
	f.beforeWrite = func() { f.update(increment) }
	f.update(increment)
	f.has(`[] :count ?count`, "2")
}

func TestAPatchSeesAWriteThatCameAfterItsReading(t *testing.T) {
	f := start(t)
	iri := f.Create("main/changes", leak+`<urn:x:count> 0`)
	request, err := sparqlupdate.ParsePatch([]byte(prefix+increment), rdf.ReadOptions{})
	require.NoError(t, err)
	patch, err := request.Patch(t.Context(), f.Get(iri), apptest.Site(t))
	require.NoError(t, err)
	f.update(increment)
	f.Write(func(w *resource.Writer) error {
		_, err := patch.Store(w, resource.Update{})
		return err
	})
	f.has(`[] :count ?count`, "2")
}

func TestAnUpdateOverALimitIsRefusedBeforeItWrites(t *testing.T) {
	f := start(t)
	f.Create("main/changes", leak)
	f.beforeWrite = func() { t.Error("the update began a write") }
	var digits strings.Builder
	for i := range 10 {
		fmt.Fprintf(&digits, "VALUES ?d%d { 0 1 2 3 4 5 6 7 8 9 } ", i)
	}
	five := digits.String()[:digits.Len()/2]
	_ = f.refuses(access.Operator, `INSERT { [] a oslc_cm:Task } WHERE {`+five+`FILTER (?d0 < 6) }`, fault.UpdateTooLarge)

	f.runner = sparqlquery.New(f.Service, nil, sparqlquery.Limits{Time: 50 * time.Millisecond})
	_ = f.refuses(access.Operator, `INSERT {`+one+`:p 1 } WHERE {`+digits.String()+`}`, fault.UpdateTooSlow)
}

func TestAnUpdateHoldsUpOtherWritesForALimitedTime(t *testing.T) {
	f := start(t)
	var product strings.Builder
	for i := range 12 {
		fmt.Fprintf(&product, ":a :digit ?d%d . ", i)
	}
	f.beforeWrite = func() { // so that it is only slow inside the write
		f.runner = sparqlquery.New(f.Service, nil, sparqlquery.Limits{})
		f.update(`INSERT DATA { :a :digit 0, 1, 2, 3, 4, 5, 6, 7, 8, 9 }`)
	}
	f.runner = sparqlquery.New(f.Service, nil, sparqlquery.Limits{Time: 300 * time.Millisecond})
	_, err := f.updateAs(access.Operator, `INSERT DATA { :a :p 1 } ; INSERT { :a :p 2 } WHERE {`+product.String()+`}`)
	require.ErrorIs(t, err, fault.UpdateTooSlow)
	f.has(`:a :p ?o`)
}

// allocations returns how many an update needs for each of some resources.
func allocations(t *testing.T, resources int, update func(int) string) float64 {
	f := start(t)
	f.CreateMany(resources, "main/changes", leak+`<urn:x:count> 0 ; <urn:x:part> [ <urn:x:count> 0 ]`)
	text := update(resources)
	return testing.AllocsPerRun(1, func() { assert.Equal(t, resources, f.update(text).Changed) }) / float64(resources)
}

func TestAnUpdateCostsTheSameForEachResource(t *testing.T) {
	for name, update := range map[string]func(int) string{
		"one operation": func(int) string { return increment },
		"an operation for each": func(resources int) string {
			var text strings.Builder
			for i := range resources {
				fmt.Fprintf(&text, strings.Replace(increment, "WHERE {", `WHERE { BIND (</resources/%d> AS ?s)`, 1)+";", i+1)
			}
			return text.String()
		},
	} {
		assert.Less(t, allocations(t, 500, update), 1.5*allocations(t, 50, update), name)
	}
}
