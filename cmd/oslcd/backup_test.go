package main

import (
	"io"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"oslcd/internal/base/fault"
)

func TestABackupThatNobodyReadsTimesOut(t *testing.T) {
	unread, out := io.Pipe()
	defer unread.Close()
	_, err := timeoutWriter{out, time.Millisecond}.Write([]byte("page"))
	require.ErrorIs(t, err, fault.BackupStalled)
}
