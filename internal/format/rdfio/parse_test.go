package rdfio

import (
	"context"
	"fmt"
	"io"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/rdf"
)

// numberedTriples returns a document whose subjects have so many triples each. An object is its line's number.
func numberedTriples(sizes []int, tail string) Quads {
	var text strings.Builder
	line := 0
	for subject, size := range sizes {
		for range size {
			line++
			fmt.Fprintf(&text, "<urn:s:%d> <urn:p> \"%d\" .\n", subject, line)
		}
	}
	return rdf.NewReader(strings.NewReader(text.String()+tail), rdf.NTriples, rdf.ReadOptions{})
}

func TestRunsArriveWholeAndInOrderAcrossBatches(t *testing.T) {
	var sizes []int
	line := 0
	quads := numberedTriples([]int{batchTriples - 1, 3, longestRun + 5, batchTriples, 1}, "")
	require.NoError(t, parseRuns(t.Context(), quads, func(r parsedRun) error {
		sizes = append(sizes, len(r.triples))
		assert.Equal(t, line+1, r.line)
		for _, triple := range r.triples {
			line++
			assert.Equal(t, strconv.Itoa(line), triple.Object.Value())
		}
		return nil
	}))
	assert.Equal(t, []int{batchTriples - 1, 3, longestRun, 5, batchTriples, 1}, sizes)
}

func TestParsingRunsStopsAtAnError(t *testing.T) {
	sizes, accept := []int{batchTriples, batchTriples, batchTriples, 1}, func(parsedRun) error { return nil }
	require.ErrorContains(t, parseRuns(t.Context(), numberedTriples(sizes, "<"), accept), strconv.Itoa(3*batchTriples+2))
	require.ErrorIs(t, parseRuns(t.Context(), numberedTriples(sizes, ""), func(parsedRun) error { return io.ErrShortWrite }), io.ErrShortWrite)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	require.ErrorIs(t, parseRuns(ctx, numberedTriples(sizes, ""), accept), context.Canceled)
}
