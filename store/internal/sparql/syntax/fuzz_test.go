package syntax_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"oslcd/rdf"
	"oslcd/store/internal/sparql/syntax"
)

// FuzzParse checks that any text gives either an error inside it or an algebra that can be walked,
// and that the text of SERVICE stands on its own.
func FuzzParse(f *testing.F) {
	for _, c := range patternCases {
		f.Add("ASK {" + c[0] + "}")
		f.Add("ASK { SERVICE :s {" + c[0] + "}}")
	}
	for _, c := range slices.Concat(queryCases, updateCases, errorCases) {
		f.Add(strings.Replace(c[0], "‸", "", 1))
	}
	f.Fuzz(func(t *testing.T, text string) {
		q, queryErr := syntax.ParseQuery(text, options)
		operations, updateErr := syntax.ParseUpdate(text, options)
		for _, err := range []error{queryErr, updateErr} {
			at, ok := errors.AsType[*rdf.SyntaxError](err)
			if err != nil && (!ok || at.Line < 1 || at.Column < 1 || at.Line+at.Column > len(text)+2 || at.Reason == "") {
				t.Fatalf("the error %v has no place in the text, or no reason", err)
			}
		}
		if isUpdate := syntax.IsUpdate(text); queryErr == nil && isUpdate || len(operations) > 0 && !isUpdate {
			t.Fatalf("IsUpdate is %t", isUpdate)
		}
		each(operations, formatOperation)
		if queryErr != nil {
			return
		}
		formatQuery(q)
		if s, ok := q.Select.Where.(*syntax.Service); ok {
			alone := s.Prologue + "SELECT * " + s.Text + " VALUES () { () }"
			if _, err := syntax.ParseQuery(alone, syntax.Options{}); err != nil {
				t.Fatalf("%s: %v", alone, err)
			}
		}
	})
}
