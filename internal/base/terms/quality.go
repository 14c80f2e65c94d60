package terms

import (
	"oslcd/rdf"
	"oslcd/vocab"
)

// QM1 is the namespace of the property by which root services lead to the catalog of tests.
const QM1 = "http://open-services.net/xmlns/qm/1.0/"

// The terms of OSLC Quality Management that package vocab lacks.
const (
	QMTestPlanClass            rdf.IRI = vocab.QM + "TestPlan"
	QMTestScriptClass          rdf.IRI = vocab.QM + "TestScript"
	QMTestExecutionRecordClass rdf.IRI = vocab.QM + "TestExecutionRecord"
	QMTestResultClass          rdf.IRI = vocab.QM + "TestResult"

	QMUsesTestCase            rdf.IRI = vocab.QM + "usesTestCase"
	QMUsesTestScript          rdf.IRI = vocab.QM + "usesTestScript"
	QMExecutionInstructions   rdf.IRI = vocab.QM + "executionInstructions"
	QMStatus                  rdf.IRI = vocab.QM + "status"
	QMReportsOnTestCase       rdf.IRI = vocab.QM + "reportsOnTestCase"
	QMReportsOnTestPlan       rdf.IRI = vocab.QM + "reportsOnTestPlan"
	QMExecutesTestScript      rdf.IRI = vocab.QM + "executesTestScript"
	QMAffectedByChangeRequest rdf.IRI = vocab.QM + "affectedByChangeRequest"
)

// Terms by which a change request links to tests.
const (
	CMAffectsTestResult rdf.IRI = vocab.CM + "affectsTestResult"
	CMTestedByTestCase  rdf.IRI = vocab.CM + "testedByTestCase"
)

// What test cases and results say beyond OSLC's vocabulary.
const (
	OwnAutomatedTest    rdf.IRI = vocab.Own + "automatedTest" // a case's name in reports
	OwnBuild            rdf.IRI = vocab.Own + "build"
	OwnDuration         rdf.IRI = vocab.Own + "duration" // in seconds
	OwnEnvironment      rdf.IRI = vocab.Own + "environment"
	OwnEnvironmentClass rdf.IRI = vocab.Own + "Environment"
)
