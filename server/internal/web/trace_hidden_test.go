package web_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/server/internal/servertest"
)

func TestAReleaseClaimsNoMoreThanItsReaderCanKnow(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	s.Import("main", `
		</resources/v> a oslcd:Release ; dcterms:title "First" .
		</resources/r> a oslc_rm:Requirement ; dcterms:title "Stops" .
		</resources/c> a oslc_cm:Task ; dcterms:title "Stop" ; oslc_cm:status "Closed" ; oslcd:release </resources/v> ; oslc_cm:implementsRequirement </resources/r> .
		</resources/t> a oslc_qm:TestCase ; dcterms:title "Seen" ; oslc_qm:validatesRequirement </resources/r> .
		</resources/x> a oslc_qm:TestResult ; dcterms:title "Run" ; oslc_qm:reportsOnTestCase </resources/t> ; oslc_qm:status "passed" .`)
	member, all := s.AddUser("member", access.CanRead, "main"), s.AddUser("all", access.CanRead)
	answers := func() []string {
		return append(visit(t, member.Server, "/resources/v").texts("#readiness .answer"), visit(t, all.Server, "/resources/v").texts("#readiness .answer")...)
	}
	assert.Equal(t, []string{"Ready to ship", "Ready to ship"}, answers())

	s.AddProject("lab", catalog.ProjectSettings{Title: "Lab"})
	s.Import("lab", `
		</resources/hidden> a oslc_qm:TestCase ; dcterms:title "Hidden" ; oslc_qm:validatesRequirement </resources/r> .
		</resources/y> a oslc_qm:TestResult ; dcterms:title "Run" ; oslc_qm:reportsOnTestCase </resources/hidden> ; oslc_qm:status "failed" .`)
	assert.Equal(t, []string{"Ready as far as you can see", "Not yet"}, answers())

	s.Import("main", `</resources/p> a oslc_qm:TestPlan ; dcterms:title "Plan" ; oslcd:release </resources/v> ; oslc_qm:usesTestCase </resources/t>, </resources/hidden> .`)
	assert.Equal(t, []string{"Not known", "Not yet"}, answers())
	assert.Equal(t, []string{"Passed 1", "Not known here 1"}, visit(t, member.Server, "/resources/p").texts("#progress .legend span"))
}
