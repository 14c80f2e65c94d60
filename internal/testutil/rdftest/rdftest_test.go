package rdftest_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"oslcd/internal/testutil/rdftest"
	"oslcd/rdf"
)

func TestDiff(t *testing.T) {
	diff := func(want, got string) string {
		return rdftest.Diff(rdftest.Read(t, rdf.Turtle, want), rdftest.Read(t, rdf.Turtle, got))
	}
	require.Empty(t, diff("_:a <a:p> 'x' .", "[] <a:p> 'x' ."))
	require.Equal(t, "- [] <a:p> \"x\"\n+ [] <a:p> \"y\"", diff("_:a <a:p> 'x', 'z' .", "_:b <a:p> 'y', 'z' ."))
	require.Equal(t, "the blank nodes are linked differently\n- _:a <a:p> _:a\n+ _:a <a:p> _:b", diff("_:a <a:p> _:a .", "_:a <a:p> _:b ."))
}
