package main

import (
	"time"

	"oslcd/cmd/oslcbench/internal/report"
)

// The conditions that the targets are set for.
const (
	targetSize      = 100_000
	largeTargetSize = 1_000_000
	readers         = 8
	writers         = 16

	// minRoundRequests lengthens the rounds of slow reads. With fewer, too much of a round
	// would be spent waiting for the last responses, with idle connections.
	minRoundRequests = 5 * readers
)

// How many times the rate of release 1 is aimed at. everydayReads has more of these.
const (
	besideWriterGain = 1.1
	jsonPageGain     = 2.5
	importGain       = 1.3
)

var (
	readTarget        = report.AtLeast(5)
	meanTarget        = report.AtLeast(10)
	baselineTarget    = report.AtLeast(0.9)
	jsonPageTarget    = report.AtMost(3)
	importTimeTarget  = report.AtMost(0.25)
	importDiskTarget  = report.AtMost(0.5)
	createTarget      = report.AtLeast(1)
	readyTarget       = report.Under(report.Time(time.Second))
	servingHeapTarget = report.Under(report.Size(256e6))

	besideWriterTarget = report.AtLeast(0.85) // of the rate without one
	addedShapeTarget   = report.AtLeast(0.85) // of the rate for the title and the identifier

	sparqlReadTarget      = report.AtLeast(3)
	reportTarget          = report.AtLeast(0.5)
	reportMeanTarget      = report.AtLeast(2)
	largeReportTarget     = report.AtMost(12)
	largeReportHeapTarget = report.Under(report.Size(1e9))

	inBaselineTarget    = report.AtLeast(0.7)
	manyBaselinesTarget = report.AtLeast(0.9)
	makingTimeTarget    = report.Under(report.Time(50 * time.Millisecond))
	makingSizeTarget    = report.Under(report.Size(100e3))
	comparingTarget     = report.AtMost(2) // for the same changes in a store of ten times the size

	largeGetTarget    = report.AtMost(1.5)
	largeQueryTarget  = report.AtMost(3)
	largeImportTarget = report.AtMost(13)
	largeHeapTarget   = report.Under(report.Size(2e9))
)
