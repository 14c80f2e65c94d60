package servers

import (
	"fmt"
	"os"
	"regexp"
	"strconv"
)

// Memory is the most that a process used, in bytes. Zero means unknown.
type Memory struct {
	// Heap is the greatest size in the garbage collector's trace. It is unknown
	// if no collection ran.
	Heap int64
	// Resident includes the pages of mapped files. It is known on Linux only.
	Resident int64
}

var (
	traceLine = regexp.MustCompile(`gc \d+ @.*\n`)
	// A collection's sizes are at its start, at its end, and of what is live.
	traceSizes   = regexp.MustCompile(`(\d+)->(\d+)->\d+ MB`)
	residentPeak = regexp.MustCompile(`VmHWM:\s*(\d+) kB`)
)

// traceCollections returns the setting that makes a Go program log each collection.
func traceCollections() string {
	if others := os.Getenv("GODEBUG"); others != "" {
		return "GODEBUG=" + others + ",gctrace=1"
	}
	return "GODEBUG=gctrace=1"
}

func greatestHeap(log []byte) int64 {
	return greatest(traceSizes, log) << 20
}

// peakResident must be called while the process runs. The figure that wait reports
// afterwards is at least this program's own peak, which a child inherits.
func (p *process) peakResident() int64 {
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", p.cmd.Process.Pid)) // unknown without it
	return greatest(residentPeak, status) << 10
}

// greatest returns the greatest number that a pattern's groups capture.
func greatest(pattern *regexp.Regexp, text []byte) (most int64) {
	for _, match := range pattern.FindAllSubmatch(text, -1) {
		for _, digits := range match[1:] {
			number, _ := strconv.ParseInt(string(digits), 10, 64) // the groups take only digits
			most = max(most, number)
		}
	}
	return most
}

// memory reads the trace of a process that has ended.
func (p *process) memory(resident int64) (Memory, error) {
	log, err := os.ReadFile(p.log)
	return Memory{Heap: greatestHeap(log), Resident: resident}, err
}
