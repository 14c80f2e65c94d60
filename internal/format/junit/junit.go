// Package junit reads the JUnit XML reports that test runners write.
//
// The format has no standard. Every testcase element counts once, at any depth, and the
// totals that a report states are ignored, since runners often get them wrong.
package junit

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/transform"

	"oslcd/internal/app/quality"
	"oslcd/internal/base/charset"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/xmltext"
)

const (
	maxDepth = 200
	// maxMessage is how many characters are kept of what a test says about its failure.
	maxMessage = 4000
)

// Read reads one report. encoding, which may be "", is that of a file which declares none.
func Read(content io.Reader, encoding string) (quality.Report, error) {
	digest := sha256.New()
	source := &recordingReader{Reader: io.TeeReader(content, digest)}
	text := charset.NewXMLSource(transform.NewReader(source, new(controlFilter)), encoding)
	r := &reader{decoder: xmltext.NewDecoder(text, maxDepth)}
	err := r.document()
	var syntax *charset.Error
	switch {
	case source.err != nil:
		return quality.Report{}, source.err
	case errors.As(err, &syntax):
		return quality.Report{}, fault.BrokenReport.With(strings.TrimSuffix(syntax.Error(), "."))
	case err != nil:
		return quality.Report{}, err
	}
	return quality.Report{Tests: r.tests, Digest: string(digest.Sum(nil))}, nil
}

// A recordingReader keeps the error of its source, which is no fault of the XML.
type recordingReader struct {
	io.Reader
	err error
}

func (r *recordingReader) Read(p []byte) (int, error) {
	n, err := r.Reader.Read(p)
	if err != nil && err != io.EOF { // only the bare one is the end
		r.err = err
	}
	return n, err
}

type reader struct {
	decoder *xmltext.Decoder
	tests   []quality.Test
}

func (r *reader) document() error {
	root, err := r.decoder.Next()
	if err != nil {
		return err
	}
	if err := r.suite(root, ""); err != nil {
		return err
	}
	// Some tools wrap their suites in an element of their own.
	if name := root.Name.Local; len(r.tests) == 0 && name != "testsuites" && name != "testsuite" {
		return fault.NotJUnit.With(literal.Truncate(name, 40))
	}
	if _, err := r.decoder.Next(); !errors.Is(err, io.EOF) {
		return err
	}
	return nil
}

// children calls visit for each child element of the open one, which must read it to its end, and returns its own text.
func (r *reader) children(visit func(xmltext.Token) error) (text string, err error) {
	for {
		token, err := r.decoder.Next()
		switch {
		case err != nil:
			return "", err
		case token.Kind == xmltext.EndElement:
			return text, nil
		case token.Kind == xmltext.StartElement:
			if err := visit(token); err != nil {
				return "", err
			}
		case len(text) < 4*maxMessage && strings.TrimSpace(token.Text) != "":
			text += withoutColours(token.Text)
		}
	}
}

func (r *reader) skip(xmltext.Token) error {
	_, err := r.children(r.skip)
	return err
}

func attribute(element xmltext.Token, name string) string {
	for _, a := range element.Attributes {
		if a.Local == name {
			return strings.TrimSpace(withoutColours(a.Value))
		}
	}
	return ""
}

// suite reads an element that may hold cases and further suites.
func (r *reader) suite(element xmltext.Token, outer string) error {
	name, first := outer, len(r.tests)
	if element.Name.Local == "testsuite" {
		name = cmp.Or(attribute(element, "name"), outer)
	}
	var properties []quality.Property
	_, err := r.children(func(child xmltext.Token) error {
		switch child.Name.Local {
		case "testcase":
			return r.testCase(child, name)
		case "properties":
			return r.properties(child, &properties)
		case "system-out", "system-err":
			return r.skip(child)
		}
		return r.suite(child, name)
	})
	// A suite's other properties describe the machine, and may be hundreds.
	properties = slices.DeleteFunc(properties, func(p quality.Property) bool { return !p.NamesRequirements() })
	for i := first; i < len(r.tests) && len(properties) > 0; i++ {
		r.tests[i].Inherited = append(r.tests[i].Inherited, properties)
	}
	return err
}

func (r *reader) properties(element xmltext.Token, into *[]quality.Property) error {
	isProperty, name, value := element.Name.Local == "property", attribute(element, "name"), attribute(element, "value")
	text, err := r.children(func(child xmltext.Token) error { return r.properties(child, into) })
	if isProperty {
		*into = append(*into, quality.Property{Name: name, Value: literal.Truncate(cmp.Or(value, strings.TrimSpace(text)), maxMessage)})
	}
	return err
}

// outcomes are the children that give a case its verdict, the strongest first. Those
// about earlier attempts, such as flakyFailure, give none.
var outcomes = [...]struct {
	element string
	verdict quality.Verdict
}{{"error", quality.Error}, {"failure", quality.Failed}, {"skipped", quality.Skipped}}

func (r *reader) testCase(element xmltext.Token, suite string) error {
	test := quality.Test{
		Class: cmp.Or(attribute(element, "classname"), attribute(element, "class"), suite), Name: attribute(element, "name"),
		Seconds: seconds(attribute(element, "time")), Verdict: statedVerdict(element),
	}
	switch {
	case test.Name == "" && test.Class == "":
		return fault.TestWithoutName.With(strconv.Itoa(element.Line))
	case len(r.tests) >= quality.MaxTests:
		return fault.TooManyTests.With(strconv.Itoa(quality.MaxTests))
	}
	for _, a := range element.Attributes { // where older versions of GoogleTest put properties
		if p := (quality.Property{Name: a.Local, Value: a.Value}); p.NamesRequirements() {
			test.Properties = append(test.Properties, p)
		}
	}
	at, strongest := len(r.tests), len(outcomes)
	r.tests = append(r.tests, test)
	_, err := r.children(func(child xmltext.Token) error {
		for rank, outcome := range outcomes {
			if child.Name.Local == outcome.element {
				strongest = min(strongest, rank)
				return r.message(child, &test)
			}
		}
		switch child.Name.Local {
		case "properties", "property":
			return r.properties(child, &test.Properties)
		case "testcase":
			return r.testCase(child, suite)
		case "testsuite":
			return r.suite(child, suite)
		}
		return r.skip(child)
	})
	if strongest < len(outcomes) {
		test.Verdict = outcomes[strongest].verdict
	}
	r.tests[at] = test
	return err
}

// statedVerdict returns the verdict of a case that has no child to say otherwise.
func statedVerdict(element xmltext.Token) quality.Verdict {
	for _, name := range [...]string{"status", "result"} {
		if verdict := quality.VerdictOf(attribute(element, name)); verdict != quality.Unknown {
			return verdict
		}
	}
	return quality.Passed
}

// message adds what an outcome says to a test's message.
func (r *reader) message(element xmltext.Token, test *quality.Test) error {
	summary := attribute(element, "message")
	text, err := r.children(r.skip)
	text = strings.TrimSpace(text)
	if !strings.Contains(strings.Join(strings.Fields(text), " "), strings.Join(strings.Fields(summary), " ")) {
		text = strings.TrimSpace(summary + "\n" + text)
	}
	test.Message = strings.Clone(literal.Truncate(strings.TrimSpace(test.Message+"\n\n"+text), maxMessage))
	return err
}

// seconds returns a duration as an xsd:decimal, or "" if it is none. Runners
// that follow their locale write 1,234.5 and 0,25.
func seconds(text string) string {
	if comma := strings.LastIndexByte(text, ','); comma > strings.LastIndexByte(text, '.') {
		text = strings.ReplaceAll(text[:comma], ".", "") + "." + text[comma+1:]
	}
	value, err := strconv.ParseFloat(strings.ReplaceAll(text, ",", ""), 64)
	if err != nil || math.IsNaN(value) || value < 0 || value > 1e9 {
		return ""
	}
	return strconv.FormatFloat(math.Abs(math.Round(value*1e6)/1e6), 'f', -1, 64)
}
