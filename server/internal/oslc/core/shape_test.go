package core_test

import (
	"net/http"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/terms"
	"oslcd/internal/shapes"
	"oslcd/internal/testutil/testenv"
	"oslcd/rdf"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

func TestOASISShapesOfQualityManagementNeedNoCode(t *testing.T) {
	s := servertest.Start(t)
	s.AddShapes("qm.ttl", testenv.ReadShared(t, "oslc/quality-management-shapes.ttl"))
	factory, queryBase := discover(t, s, terms.OSLCDraft+"serviceProviderCatalog", vocab.QMTestCaseClass)
	assert.Contains(t, messageOf(t, s.Turtle(http.MethodPost, factory, `<> dcterms:description "x" .`).Want(http.StatusBadRequest)), "dcterms:title")
	created := s.Turtle(http.MethodPost, factory, `<> a oslc_qm:TestCase ; dcterms:title "Flow test" .`).Want(http.StatusCreated)
	assert.Equal(t, []string{"1"}, servertest.Values(created.Graph(), vocab.OSLCShortID))
	assert.Equal(t, []string{created.Header.Get("Location")}, servertest.Values(s.Read(queryBase), vocab.RDFSMember))
}

func TestRootServicesLeadsToEveryTypeOfQualityManagement(t *testing.T) {
	s := servertest.Start(t)
	assert.Equal(t, []string{vocab.QM}, servertest.Values(s.Read("/catalog/qm"), vocab.OSLCDomain))
	for _, class := range []rdf.IRI{vocab.QMTestCaseClass, terms.QMTestPlanClass, terms.QMTestScriptClass, terms.QMTestExecutionRecordClass, terms.QMTestResultClass} {
		factory, queryBase := discover(t, s, terms.QM1+"qmServiceProviders", class)
		s.Turtle(http.MethodPost, factory, `<> dcterms:description "No title" .`).Want(http.StatusBadRequest)
		created := s.Turtle(http.MethodPost, factory, `<> dcterms:title "A" ;
			oslc_qm:runsTestCase <https://example.org/case> ; oslc_qm:reportsOnTestCase <https://example.org/case> .`).Want(http.StatusCreated)
		assert.Equal(t, []string{created.Header.Get("Location")}, servertest.Values(s.Read(queryBase), vocab.RDFSMember))
	}
	missing := s.Turtle(http.MethodPost, "/projects/main/testResults", `<> dcterms:title "Of no case" .`).Want(http.StatusBadRequest)
	assert.Contains(t, messageOf(t, missing), "oslc_qm:reportsOnTestCase")
}

func TestRootServicesLeadsToADomainOnceItHasShapes(t *testing.T) {
	s := servertest.Start(t)
	for class, catalogs := range map[rdf.IRI]rdf.IRI{
		"http://open-services.net/ns/am#LinkType":         "http://open-services.net/ns/am#amServiceProviders",
		"http://open-services.net/ns/auto#AutomationPlan": "http://open-services.net/ns/auto#autoServiceProviders",
	} {
		assert.Empty(t, servertest.Values(s.Read("/rootservices"), catalogs))
		s.AddShapes(string(class), `[] a oslc:ResourceShape ; oslc:describes <`+string(class)+`> .`)
		factory, _ := discover(t, s, catalogs, class)
		s.Turtle(http.MethodPost, factory, `<> dcterms:title "A" .`).Want(http.StatusCreated)
	}
}

func TestAQueryCapabilityLeadsToThePropertiesThatCanBeQueried(t *testing.T) {
	s := servertest.Start(t)
	provider := s.Read("/projects/main")
	capability := slices.Collect(provider.Subjects(vocab.OSLCQueryBase, rdf.IRI(s.URL+changesPath).Term()))[0]
	result := s.Read(provider.Object(capability, vocab.OSLCResourceShape).Value())
	assert.Equal(t, []string{"true"}, servertest.Values(result, vocab.OSLCIsMemberProperty))
	assert.Equal(t, []string{string(vocab.RDFSMember)}, servertest.Values(result, vocab.OSLCPropertyDefinition))
	require.Equal(t, []string{s.URL + changesPath + "/shape"}, servertest.Values(result, vocab.OSLCValueShape))

	shape := s.Read(changesPath + "/shape")
	require.NotEmpty(t, servertest.Values(shape, vocab.OSLCQueryable))
	for described := range shape.Subjects(vocab.RDFType, vocab.OSLCPropertyClass.Term()) {
		where := shape.Object(described, vocab.OSLCPropertyDefinition).String() + "{*=*}"
		refused := s.Get(servertest.With(changesPath, "oslc.where", where), asCore2...).Status == http.StatusBadRequest
		assert.Equal(t, shape.Object(described, vocab.OSLCQueryable).Value() == "false", refused, where)
	}
}

const riskShape = `
	[] a oslc:ResourceShape ; oslc:describes oslc_cm:ChangeRequest ; oslc:property
		[ oslc:propertyDefinition ex:risk ; oslc:occurs oslc:Exactly-one ; oslc:valueType xsd:integer ; oslc:allowedValue 1, 2, 3 ; oslc:defaultValue 2 ],
		[ oslc:propertyDefinition oslc_cm:severity ; oslc:allowedValue ex:Cosmetic ] .`

func TestTheShapeThatIsServedIsTheShapeThatValidates(t *testing.T) {
	s := servertest.Start(t)
	s.AddShapes("risk.ttl", riskShape)
	created := s.Read(s.Create("defects", `<> dcterms:title "a" .`))
	assert.Equal(t, []string{"2"}, servertest.Values(created, servertest.Example+"risk"))

	shape := s.Read(servertest.Values(created, vocab.OSLCInstanceShape)[0])
	limited := 0
	for _, described := range slices.Collect(shape.Subjects(vocab.RDFType, vocab.OSLCPropertyClass.Term())) {
		allowed := slices.Collect(shape.Objects(described, vocab.OSLCAllowedValue))
		if len(allowed) == 0 {
			continue
		}
		limited++
		body := `<> dcterms:title "a" ; ` + shape.Object(described, vocab.OSLCPropertyDefinition).String() + " "
		for _, value := range allowed {
			g := s.Read(s.Create("defects", body+value.String()+" ."))
			assert.Equal(t, []string{value.Value()}, servertest.Values(g, shape.Object(described, vocab.OSLCPropertyDefinition).IRI()))
		}
		s.Turtle(http.MethodPost, "/projects/main/defects", body+`"other" .`).Want(http.StatusConflict)
	}
	assert.Equal(t, 4, limited, "status, priority, severity and risk")
	assert.Contains(t, servertest.Values(shape, vocab.OSLCAllowedValue), servertest.Example+"Cosmetic")
}

func TestAStricterShapeDoesNotLockOldResources(t *testing.T) {
	s := servertest.Start(t)
	url := s.Create("changes", `<> dcterms:title "a" ; ex:risk "high" .`)
	s.AddShapes("risk.ttl", riskShape)
	s.Turtle(http.MethodPut, url, `<> dcterms:title "b" ; ex:risk "high" .`, "If-Match", "*").Want(http.StatusOK)
	s.Turtle(http.MethodPut, url, `<> dcterms:title "b" ; ex:risk "low" .`, "If-Match", "*").Want(http.StatusConflict)
}

func TestAFileOfShapesCannotTakeAwayATypeInUse(t *testing.T) {
	s := servertest.Start(t)
	s.AddShapes("own.ttl", `[] a oslc:ResourceShape ; oslc:describes ex:Hazard .`)
	url := s.Create("hazards", `<> ex:level 1 .`)
	replace := func() error {
		source := shapes.Source{Name: "own.ttl", Graph: s.Graph(`[] a oslc:ResourceShape ; oslc:describes ex:Risk .`)}
		return s.Service.Write(t.Context(), access.Operator, func(w *resource.Writer) error { return w.AddShapes(source) })
	}
	require.ErrorIs(t, replace(), fault.TypeInUse)
	assert.True(t, s.Read(url).Has(rdf.IRI(url).Term(), vocab.RDFType, rdf.IRI(servertest.Example+"Hazard").Term()))

	s.Turtle(http.MethodDelete, url, "").Want(http.StatusOK)
	require.NoError(t, replace())
	s.Turtle(http.MethodGet, "/projects/main/hazards", "").Want(http.StatusNotFound)
}
