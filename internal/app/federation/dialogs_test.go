package federation_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/federation"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/vocab"
)

const rootServices = `<> <` + terms.RM1 + `rmServiceProviders> <catalog> .`

func TestDialogsAreFoundThroughNestedCatalogs(t *testing.T) {
	h, m, outside := startHome(t), startMock(t), startMock(t)
	m.Handle("/rm/rootservices", turtle(rootServices))
	m.Handle("/rm/catalog", turtle(`<> oslc:serviceProviderCatalog <inner>, <>, <`+outside.URL+`/catalog>, </ccm/catalog> .`))
	m.Handle("/rm/inner", turtle(`<> oslc:serviceProvider <p1>, <gone>, <p2> . <p2> dcterms:title "Listed" .`))
	m.Handle("/rm/p1", turtle(`<> dcterms:title "Pumps &amp; <b>valves</b>"^^rdf:XMLLiteral; oslc:service [
		oslc:creationDialog [ oslc:dialog <create> ];
		oslc:selectionDialog
			[ dcterms:title "Pick\none"; oslc:label "Requirement"; oslc:resourceType oslc_rm:Requirement;
			  oslc:dialog <pick?p=1#old>; oslc:hintWidth "600"; oslc:hintHeight "30em" ],
			[ dcterms:title "Script"; oslc:dialog <javascript:void(0)> ],
			[ dcterms:title "Elsewhere"; oslc:dialog <`+outside.URL+`/pick> ] ] .`))
	m.Handle("/rm/p2", turtle(`<> oslc:service [ oslc:selectionDialog [ oslc:dialog <pick?p=2>; oslc:hintWidth "1px; color: red" ] ] .`))
	h.add("doors", m.URL+"/rm/rootservices", federation.Credentials{})

	offers := h.offers()
	require.Len(t, offers, 1)
	assert.Equal(t, []federation.Dialog{{
		Server: "doors", Origin: m.URL, Provider: "Pumps & valves", Title: "Pick one", Label: "Requirement",
		ResourceTypes: []rdf.IRI{vocab.RM + "Requirement"}, Frame: federation.Frame{URL: m.URL + "/rm/pick?p=1", Width: "600px", Height: "30em"},
	}, {
		Server: "doors", Origin: m.URL, Provider: "Listed", Title: "Listed",
		ResourceTypes: []rdf.IRI{}, Frame: federation.Frame{URL: m.URL + "/rm/pick?p=2"},
	}}, offers[0].Dialogs)
	assert.ErrorIs(t, offers[0].Err, fault.ServerFailed, "one provider is gone")
	assert.Empty(t, outside.received())
	assert.Len(t, m.received(), 6, "each document within the scope, once")
}

func TestAServerThatIsDownLeavesTheOthersDialogs(t *testing.T) {
	h, up, down := startHome(t), startMock(t), startMock(t)
	up.Handle("/rootservices", turtle(rootServices))
	up.Handle("/catalog", turtle(`<> oslc:service [ oslc:selectionDialog [ oslc:dialog <pick> ] ] .`))
	down.HandleFunc("/", hangUp)
	h.add("a-down", down.URL+"/rootservices", federation.Credentials{})
	h.add("b-up", up.URL+"/rootservices", federation.Credentials{})

	offers := h.offers()
	require.Len(t, offers, 2)
	assert.ErrorIs(t, offers[0].Err, fault.ServerUnreachable)
	require.NoError(t, offers[1].Err)
	assert.Len(t, offers[1].Dialogs, 1)
}

func TestRootServicesWithoutACatalogInScopeAreReported(t *testing.T) {
	h, m := startHome(t), startMock(t)
	m.Handle("/a/rootservices", turtle(`<> <`+terms.RM1+`rmServiceProviders> </b/catalog> .`))
	h.add("a", m.URL+"/a/rootservices", federation.Credentials{})
	assert.ErrorIs(t, h.offers()[0].Err, fault.ServerHasNoCatalog)
}

func TestDiscoveryReadsABoundedNumberOfDocuments(t *testing.T) {
	h, m := startHome(t), startMock(t)
	var catalog strings.Builder
	for i := range 600 {
		fmt.Fprintf(&catalog, "<> oslc:serviceProvider <p/%d> .\n", i)
	}
	m.Handle("/rootservices", turtle(rootServices))
	m.Handle("/catalog", turtle(catalog.String()))
	m.Handle("/p/", turtle(`<> oslc:service [ oslc:selectionDialog [ oslc:dialog <?pick> ] ] .`))
	h.add("many", m.URL+"/rootservices", federation.Credentials{})

	offer := h.offers()[0]
	assert.ErrorIs(t, offer.Err, fault.ServerHasTooManyProjects)
	assert.Len(t, m.received(), 500)
	assert.Len(t, offer.Dialogs, 498)
}
