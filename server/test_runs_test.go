package server_test

import "net/http"

const aReport = `<testsuite><testcase name="Sent"/></testsuite>`

// recordingTests changes none of the fixture's resources, though its case and defect link to some.
var recordingTests = writePath{name: "recording test results", write: func(s *writeFixture) {
	testCase := s.Create("testCases", s.fill(`<> dcterms:title "Sent" ; oslcd:automatedTest "Sent" ; oslc_qm:validatesRequirement </resources/{requirement}> .`))
	result := s.Create("testResults", s.fill(`<> dcterms:title "Sent" ; oslcd:release </resources/{release}> ; oslc_qm:reportsOnTestCase <`+testCase+`> .`))
	s.Form(testCase+"/run", "verdict", "defect").Want(http.StatusSeeOther)
	s.Form(result + "/defect").Want(http.StatusSeeOther)
	s.must(generic, "POST /projects/main/testResults/junit?build={requirement} "+aReport)
}}
