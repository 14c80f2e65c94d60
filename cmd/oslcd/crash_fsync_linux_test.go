package main

import (
	"os"
	"os/exec"
	"runtime"
	"strings"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"

	"oslcd/internal/testutil/testenv"
)

// startWithoutFsync starts a command under a seccomp filter, by which fsync and
// fdatasync succeed without doing anything, for it and for all that it starts.
func startWithoutFsync(command *exec.Cmd) error {
	filter := []unix.SockFilter{
		{Code: unix.BPF_LD | unix.BPF_W | unix.BPF_ABS}, // the number of the system call
		{Code: unix.BPF_JMP | unix.BPF_JEQ | unix.BPF_K, K: unix.SYS_FSYNC, Jt: 2},
		{Code: unix.BPF_JMP | unix.BPF_JEQ | unix.BPF_K, K: unix.SYS_FDATASYNC, Jt: 1},
		{Code: unix.BPF_RET | unix.BPF_K, K: unix.SECCOMP_RET_ALLOW},
		{Code: unix.BPF_RET | unix.BPF_K, K: unix.SECCOMP_RET_ERRNO}, // with the error number 0
	}
	program := unix.SockFprog{Len: uint16(len(filter)), Filter: &filter[0]}
	started := make(chan error)
	go func() {
		runtime.LockOSThread() // The filter is on this thread alone, which no other goroutine will get.
		_, _, errno := unix.Syscall(unix.SYS_PRCTL, unix.PR_SET_SECCOMP, unix.SECCOMP_MODE_FILTER, uintptr(unsafe.Pointer(&program)))
		if errno != 0 {
			started <- errno
			return
		}
		started <- command.Start()
	}()
	return <-started
}

func TestThePowerCutTestsFailWithoutFsync(t *testing.T) {
	newLoopDisk(t) // to skip where they skip
	self, err := os.Executable()
	require.NoError(t, err)
	for _, c := range []struct{ name, tests, failure string }{
		{"server", "^TestACrashOfTheServerLosesNoAcknowledgedWrite$/^power_cut$", lostWrite},
		{"commands", "^TestAPowerCutAfterACommandUndoesNothing$", lostResult},
	} {
		t.Run(c.name, func(t *testing.T) {
			var output strings.Builder
			command := exec.CommandContext(t.Context(), self, "-test.v", "-test.short", "-test.run", c.tests)
			command.Stdout, command.Stderr = &output, &output
			if err := startWithoutFsync(command); err != nil {
				testenv.Missing(t, "needs seccomp: "+err.Error())
			}
			require.Error(t, command.Wait(), output.String())
			assert.NotContains(t, output.String(), "--- PASS")
			// Each subtest has failed, and for this reason.
			assert.Contains(t, output.String(), c.failure)
			assert.Equal(t, strings.Count(output.String(), "    --- FAIL"), strings.Count(output.String(), c.failure), output.String())
		})
	}
}
