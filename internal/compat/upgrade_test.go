//go:build !race

package compat

import (
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.etcd.io/bbolt"
)

// testReadOnlyCommands requires that the release can still open a store that today's build has
// read, and restore the backup that it has made.
func testReadOnlyCommands(t *testing.T, tm *team, today build) {
	s, backup := tm.copyStore(t, filepath.Join(t.TempDir(), "data")), filepath.Join(t.TempDir(), "backup")
	tm.old.run(t, s.args("check")...)
	today.run(t, s.args("backup", backup)...)
	if s.url == "" {
		assert.True(t, readFile(t, tm.store.dir, "oslcd.db") == readFile(t, s.dir, "oslcd.db"), "a backup changed the file")
	}
	checkOutputs(t, tm, today, s)
	checkOutputs(t, tm, tm.old, s)

	restored := store{dir: t.TempDir()}
	tm.old.run(t, restored.args("restore", backup)...)
	assert.Equal(t, tm.outputs["check"], tm.old.run(t, restored.args("check")...))

	today.run(t, s.args("project", "add", "later")...)
	assert.Contains(t, tm.old.refused(t, s.args("check")...), "Use a newer oslcd")
	assert.Equal(t, tm.outputs["check"], today.run(t, s.args("check")...))
}

// testNodes starts two of today's nodes at once, one on a replica of the release, while a node of the release runs.
func testNodes(t *testing.T, tm *team, today build) {
	const titled = `<> <http://purl.org/dc/terms/title> "Beside an upgrade" .`
	first := tm.copyStore(t, t.TempDir())
	stopped := store{t.TempDir(), first.url}
	tm.old.run(t, stopped.args("check")...)
	old, defect := tm.old.serve(t, store{t.TempDir(), first.url}), tm.saved(t, "first")
	old.get(t, http.StatusOK, defect, nil)

	awaitFirst, awaitSecond := today.start(t, first), today.start(t, store{t.TempDir(), first.url})
	nodes := []server{awaitFirst(), awaitSecond()}
	for _, node := range nodes {
		checkSameResponse(t, defect, tm.responses[defect].graph(t), node.get(t, http.StatusOK, defect, nil).graph(t))
	}
	checkWrites(t, tm, nodes[0])
	assert.Contains(t, nodes[1].get(t, http.StatusOK, defect, nil).body, "After the upgrade")

	counts := today.run(t, first.args("check")...)
	const refusal = "PostgreSQL has format version"
	assert.Contains(t, old.request(t, http.StatusInternalServerError, http.MethodPost, "/projects/hw/defects", titled, nil).body, refusal)
	assert.Contains(t, old.get(t, http.StatusInternalServerError, defect, nil).body, refusal)
	old.get(t, http.StatusInternalServerError, "/readyz", nil)
	assert.Equal(t, counts, today.run(t, stopped.args("check")...), "by a replica of the release that has missed the upgrade")
}

// testUnfinishedImport kills the release between accepting an import's journal and storing all of it.
func testUnfinishedImport(t *testing.T, old, today build) {
	const resources = 60
	var text strings.Builder
	for i := range resources { // more than one commit takes
		fmt.Fprintf(&text, "<urn:example:%d> a <http://open-services.net/ns/rm#Requirement>; <http://purl.org/dc/terms/title> \"%[1]d\"; <urn:example:bytes> %q^^<urn:example:opaque> .\n",
			i, strings.Repeat("x", 1<<20))
	}
	dir := t.TempDir()
	writeFiles(t, dir, map[string]string{"large.ttl": text.String()})
	s := killDuringJournal(t, old, filepath.Join(dir, "large.ttl"))

	// This is how the release backs it up when the disk has no room to finish.
	file := readFile(t, s.dir, "oslcd.db")
	writeFiles(t, dir, map[string]string{"backup": file[:usedSize(t, filepath.Join(s.dir, "oslcd.db"))] + readFile(t, s.dir, "bulk.journal")})
	restored := store{dir: t.TempDir()}
	today.run(t, restored.args("restore", filepath.Join(dir, "backup"))...)

	read := store{dir: filepath.Join(dir, "read")}
	require.NoError(t, os.CopyFS(read.dir, os.DirFS(s.dir)))
	today.serve(t, s).stop()
	whole := fmt.Sprintf("ok: %d resources", resources)
	for _, s := range []store{restored, s, read} {
		assert.Contains(t, today.run(t, s.args("check")...), whole)
		assert.NoFileExists(t, filepath.Join(s.dir, "bulk.journal"))
	}
	assert.Contains(t, old.run(t, read.args("check")...), whole, "check finishes the import in the old format")
}

// killDuringJournal returns a store whose file has accepted the journal of an import.
func killDuringJournal(t *testing.T, b build, input string) store {
	t.Helper()
	for range 5 {
		s := store{dir: t.TempDir()}
		path := filepath.Join(s.dir, "oslcd.db")
		cmd := b.command(s.args("import", input)...)
		require.NoError(t, cmd.Start())
		require.Eventually(t, func() bool { // the file grows for the first chunk of the journal
			info, err := os.Stat(path)
			return err == nil && info.Size() > 32<<20
		}, 2*time.Minute, time.Millisecond)
		_ = cmd.Process.Kill() // it may have ended
		_ = cmd.Wait()
		if usedSize(t, path) < 56<<20 {
			return s
		}
	}
	require.FailNow(t, "the import was finished each time")
	return store{}
}

// usedSize returns the size of the pages that a store's file has committed.
func usedSize(t *testing.T, path string) (size int64) {
	t.Helper()
	db, err := bbolt.Open(path, 0o600, &bbolt.Options{ReadOnly: true})
	require.NoError(t, err)
	defer db.Close()
	require.NoError(t, db.View(func(tx *bbolt.Tx) error {
		size = tx.Size()
		return nil
	}))
	return size
}
