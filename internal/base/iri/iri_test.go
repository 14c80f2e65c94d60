package iri_test

import (
	"testing"

	"oslcd/internal/base/iri"
)

func TestResolve(t *testing.T) {
	for relative, want := range map[string]string{
		"":            "http://host/a/b?q",
		"#f":          "http://host/a/b?q#f",
		"?r":          "http://host/a/b?r",
		"c":           "http://host/a/c",
		"./c/../d/.":  "http://host/a/d/",
		"../../../c":  "http://host/c",
		"/c":          "http://host/c",
		"//other/./c": "http://other/c",
		"1:c":         "http://host/a/1:c",
		"urn:a/../b":  "urn:a/../b",
	} {
		if got := iri.Resolve("http://host/a/b?q#old", relative); got != want {
			t.Errorf("%q gives %q, want %q", relative, got, want)
		}
	}
}
