package engine

import (
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"

	"oslcd/internal/base/fault"
)

func TestAnUnfinishedBulkWriteDoesNotSayThatNothingWasChanged(t *testing.T) {
	db, cause := new(DB), asDiskFull(syscall.ENOSPC)
	db.unfinished.Store(&cause)
	err := db.Unfinished()
	assert.ErrorIs(t, err, fault.Unfinished)
	assert.NotErrorIs(t, err, fault.DiskFull)
	assert.Contains(t, fault.Detail(err), syscall.ENOSPC.Error())
	assert.NotContains(t, fault.Detail(err), "nothing was changed")
}
