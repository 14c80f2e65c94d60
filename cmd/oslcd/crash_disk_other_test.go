//go:build !linux

package main

import (
	"testing"

	"oslcd/internal/testenv"
)

func machineWithDisk(t *testing.T) *machine {
	t.Helper()
	testenv.Missing(t, "needs Linux to cut a file system's power")
	return nil
}
