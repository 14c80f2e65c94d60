package junit_test

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/quality"
	"oslcd/internal/base/fault"
	"oslcd/internal/format/junit"
)

const sample = `<testsuites tests="99"><testsuite name="outer">
	<properties><property name="java.version" value="21"/><property name="requirements" value="SYS-1"/></properties>
	<testcase name="plain" time="1,234.5"><system-out><testcase name="only output"/></system-out></testcase>
	<testsuite name="inner">
		<testcase classname="a.B" name="both" time="0,25"><failure message="one">two</failure><error message="three">three, at length</error></testcase>
		<testcase name="off" status="notrun" time="-1"/>
		<testcase name="unmet" status="run" result="skipped" requirement="7" time="NaN"/>
		<testcase name="flaky" time="1e-3"><flakyFailure message="once"><stackTrace>x</stackTrace></flakyFailure>
			<properties><property name="note">long text</property></properties></testcase>
	</testsuite></testsuite></testsuites>`

func TestEachCaseCountsOnceWithItsStrongestOutcome(t *testing.T) {
	report, err := junit.Read(strings.NewReader(sample), "")
	require.NoError(t, err)
	inherited := [][]quality.Property{{{Name: "requirements", Value: "SYS-1"}}}
	assert.Equal(t, []quality.Test{
		{Class: "outer", Name: "plain", Verdict: quality.Passed, Seconds: "1234.5", Inherited: inherited},
		{Class: "a.B", Name: "both", Verdict: quality.Error, Seconds: "0.25", Message: "one\ntwo\n\nthree, at length", Inherited: inherited},
		{Class: "inner", Name: "off", Verdict: quality.Skipped, Inherited: inherited},
		{Class: "inner", Name: "unmet", Verdict: quality.Skipped, Properties: []quality.Property{{Name: "requirement", Value: "7"}}, Inherited: inherited},
		{Class: "inner", Name: "flaky", Verdict: quality.Passed, Seconds: "0.001", Properties: []quality.Property{{Name: "note", Value: "long text"}}, Inherited: inherited},
	}, report.Tests)
}

func TestWhatIsNoWholeReportIsRefused(t *testing.T) {
	for text, want := range map[string]error{
		"": fault.BrokenReport, sample[:len(sample)-5]: fault.BrokenReport, sample + sample: fault.BrokenReport, `{"tests": 1}`: fault.BrokenReport,
		"<html><body/></html>": fault.NotJUnit, "<testsuite><testcase/></testsuite>": fault.TestWithoutName,
	} {
		_, err := junit.Read(strings.NewReader(text), "")
		assert.ErrorIs(t, err, want, text)
	}
	broken := errors.New("the disk failed")
	_, err := junit.Read(io.MultiReader(strings.NewReader(sample[:50]), iotest.ErrReader(broken)), "")
	assert.ErrorIs(t, err, broken)
}

func TestColouredOutputDoesNotLoseAReport(t *testing.T) {
	report, err := junit.Read(strings.NewReader("<testsuite><testcase name='a'><failure>\x1b[31mred\x1b[0m &#27;[1mbold&#x1B;[m&#0;</failure></testcase></testsuite>"), "")
	require.NoError(t, err)
	assert.Equal(t, "red bold", report.Tests[0].Message)
}

func FuzzRead(f *testing.F) {
	f.Add([]byte(sample))
	f.Add([]byte(`<?xml version="1.0" encoding="ISO-8859-1"?><testsuite><testcase name="&#228;"><skipped/><testcase name="b"/></testcase></testsuite>`))
	f.Fuzz(func(t *testing.T, content []byte) {
		report, err := junit.Read(bytes.NewReader(content), "")
		if err != nil {
			var refusal *fault.Error
			require.ErrorAs(t, err, &refusal)
			return
		}
		for _, test := range report.Tests {
			require.NotEmpty(t, test.Key())
			require.NotEqual(t, quality.Unknown, test.Verdict)
			require.True(t, utf8.ValidString(test.Key()+test.Message))
		}
		// Another parser must find no fewer cases, if it can read the file.
		decoder, cases := xml.NewDecoder(bytes.NewReader(content)), 0
		for {
			token, err := decoder.Token()
			if errors.Is(err, io.EOF) {
				require.GreaterOrEqual(t, cases, len(report.Tests))
			}
			if err != nil {
				return
			}
			if start, ok := token.(xml.StartElement); ok && start.Name.Local == "testcase" {
				cases++
			}
		}
	})
}
