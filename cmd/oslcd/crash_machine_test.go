package main

import (
	"sync/atomic"
	"testing"
)

// A machine is where a crash test keeps its files. A crash there kills a process
// and, if the machine has a disk of its own, first cuts that disk's power.
type machine struct {
	dir  string
	disk disk // nil if a crash only kills
	// off is set while the power is cut. The process outlives its disk by a moment,
	// which on a real machine it does not, so what it reports then does not count.
	off atomic.Bool
}

// A disk is a file system that can lose its power.
type disk interface {
	// cutPower drops all that has not been written to the device, and fails all further writes.
	cutPower(t *testing.T)
	// remount writes what is cached, unless the power was cut, and mounts the disk again.
	remount(t *testing.T)
}

// forEachCrash runs a scenario with kills, and again with power cuts.
func forEachCrash(t *testing.T, scenario func(*testing.T, *machine)) {
	t.Run("kill", func(t *testing.T) { scenario(t, &machine{dir: t.TempDir()}) })
	t.Run("power cut", func(t *testing.T) { scenario(t, machineWithDisk(t)) })
}

// crash returns when the files can be used again. kill must wait for the end of the process.
func (m *machine) crash(t *testing.T, kill func()) {
	t.Helper()
	if m.disk == nil {
		kill()
		return
	}
	m.off.Store(true)
	m.disk.cutPower(t)
	kill()
	m.disk.remount(t)
	m.off.Store(false)
}

// sync makes the files that a test has prepared durable.
func (m *machine) sync(t *testing.T) {
	t.Helper()
	if m.disk != nil {
		m.disk.remount(t)
	}
}
