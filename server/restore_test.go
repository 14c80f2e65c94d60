package server_test

import (
	"bytes"
	"net/http"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/server/internal/servertest"
	"oslcd/store"
)

func TestADateFromBeforeARestoreGetsNo304(t *testing.T) {
	t.Parallel()
	nextSecond := func() { time.Sleep(time.Until(time.Now().Truncate(time.Second).Add(time.Second))) }
	s := servertest.Start(t)
	s.Create("changes", `<> dcterms:title "Backed up" .`)
	const target = "/resources/1"
	restoredDate := s.Get(target).Header.Get("Last-Modified")
	var backup bytes.Buffer
	require.NoError(t, s.Service.Store().Backup(t.Context(), &backup))
	s.Turtle(http.MethodPut, target, `<> dcterms:title "Discarded" .`, "If-Match", "*").Want(http.StatusOK)
	discardedDate := s.Get(target).Header.Get("Last-Modified")

	require.NoError(t, s.Service.Store().Restore(t.Context(), &backup, store.RestoreOptions{Force: true}))
	for _, date := range []string{restoredDate, discardedDate} {
		assert.Contains(t, s.Get(target, "If-Modified-Since", date).Want(http.StatusOK).Body, "Backed up")
	}
	nextSecond()
	s.Get(target, "If-Modified-Since", s.Get(target).Header.Get("Last-Modified")).Want(http.StatusNotModified)
	fetchTime := time.Now().UTC().Format(http.TimeFormat)
	s.Get(target, "If-Modified-Since", fetchTime).Want(http.StatusNotModified)
}
