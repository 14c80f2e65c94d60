package main

import (
	"io"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"oslcd/internal/base/fault"
)

func TestABackupThatNobodyTakesIsGivenUp(t *testing.T) {
	unread, out := io.Pipe()
	defer unread.Close()
	_, err := impatientWriter{out, time.Millisecond}.Write([]byte("page"))
	require.ErrorIs(t, err, fault.BackupStalled)
}
