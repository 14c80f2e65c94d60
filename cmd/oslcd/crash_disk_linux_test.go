package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"

	"oslcd/internal/testutil/testenv"
)

// A loopDisk is an ext4 image that is mounted through a loop device. The kernel
// frees the device when the image is unmounted.
type loopDisk struct{ image, mountPoint string }

func machineWithDisk(t *testing.T) *machine {
	t.Helper()
	d := newLoopDisk(t)
	return &machine{dir: d.mountPoint, disk: d}
}

func newLoopDisk(t *testing.T) loopDisk {
	t.Helper()
	if os.Geteuid() != 0 {
		testenv.Missing(t, "needs root to mount an ext4 image")
	}
	mkfs, dir := testenv.Program(t, "mkfs.ext4"), t.TempDir()
	d := loopDisk{image: filepath.Join(dir, "image"), mountPoint: filepath.Join(dir, "mount")}
	require.NoError(t, os.Mkdir(d.mountPoint, 0o700))
	require.NoError(t, os.WriteFile(d.image, nil, 0o600))
	require.NoError(t, os.Truncate(d.image, 1<<30))
	output, err := exec.CommandContext(t.Context(), mkfs, "-q", "-F", "-b", "4096", "-E", "lazy_itable_init,lazy_journal_init", d.image).CombinedOutput()
	require.NoError(t, err, "%s", output)
	d.unmountAtEnd(t)
	if err := d.mount(); err != nil {
		testenv.Missing(t, "needs a loop device and the right to mount it: "+err.Error())
	}
	return d
}

// unmountAtEnd leaves the unmounting to a process that waits for its input to end.
// So it also happens after Ctrl-C or a timeout, when no cleanup function runs.
func (d loopDisk) unmountAtEnd(t *testing.T) {
	t.Helper()
	waiter := exec.Command("sh", "-c", `read -r _; if mountpoint -q "$0"; then umount --lazy "$0"; fi`, d.mountPoint)
	waiter.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	input, err := waiter.StdinPipe()
	require.NoError(t, err)
	require.NoError(t, waiter.Start())
	t.Cleanup(func() {
		assert.NoError(t, input.Close())
		assert.NoError(t, waiter.Wait(), "unmounting %s", d.mountPoint)
	})
}

// mount turns off what ext4 does for programs that forget fsync: the commit every
// five seconds, and the flush before a rename.
func (d loopDisk) mount() error {
	output, err := exec.Command("mount", "-t", "ext4", "-o", "loop,commit=600,noauto_da_alloc,noinit_itable", d.image, d.mountPoint).CombinedOutput()
	if err != nil {
		return fmt.Errorf("mount: %w: %s", err, output)
	}
	return nil
}

func (d loopDisk) remount(t *testing.T) {
	t.Helper()
	require.NoError(t, unix.Unmount(d.mountPoint, 0))
	require.NoError(t, d.mount())
}

// open opens the mount point, unless the file system there is any other than the
// image's. It asks the open directory, so the answer holds for as long as that is open.
func (d loopDisk) open() (*os.File, error) {
	root, err := os.Open(d.mountPoint)
	if err != nil {
		return nil, err
	}
	if err := d.checkHolds(root); err != nil {
		_ = root.Close() // it was only read
		return nil, fmt.Errorf("%s is not on the test's own image: %w", d.mountPoint, err)
	}
	return root, nil
}

func (d loopDisk) checkHolds(file *os.File) error {
	var status unix.Stat_t
	if err := unix.Fstat(int(file.Fd()), &status); err != nil {
		return err
	}
	backing, err := os.ReadFile(fmt.Sprintf("/sys/dev/block/%d:%d/loop/backing_file", unix.Major(status.Dev), unix.Minor(status.Dev)))
	if err != nil {
		return err
	}
	image, err := filepath.EvalSymlinks(d.image)
	if err != nil {
		return err
	}
	if found := strings.TrimSuffix(string(backing), "\n"); found != image {
		return fmt.Errorf("it is on %s", found)
	}
	return nil
}

func (d loopDisk) cutPower(t *testing.T) {
	t.Helper()
	const (
		shutdown   = 0x8004587d // EXT4_IOC_SHUTDOWN
		noLogFlush = 2          // EXT4_GOING_FLAGS_NOLOGFLUSH
	)
	root, err := d.open()
	require.NoError(t, err)
	defer root.Close()
	require.NoError(t, unix.IoctlSetPointerInt(int(root.Fd()), shutdown, noLogFlush))
}

// Both file systems are the test's own, and neither is shut down.
func TestALoopDiskOpensOnlyItsOwnImage(t *testing.T) {
	own, other := newLoopDisk(t), newLoopDisk(t)
	root, err := own.open()
	require.NoError(t, err)
	require.NoError(t, root.Close())

	_, err = loopDisk{image: own.image, mountPoint: other.mountPoint}.open()
	assert.ErrorContains(t, err, "not on the test's own image")

	inMemory := filepath.Join(other.mountPoint, "tmpfs") // so it is unmounted with that disk
	require.NoError(t, os.Mkdir(inMemory, 0o700))
	require.NoError(t, unix.Mount("tmpfs", inMemory, "tmpfs", 0, "size=1m"))
	_, err = loopDisk{image: own.image, mountPoint: inMemory}.open()
	assert.ErrorContains(t, err, "not on the test's own image")
}

func TestABackupFolderThatFailsToSyncIsAnError(t *testing.T) {
	d := newLoopDisk(t)
	require.NoError(t, syncFolder(d.mountPoint))
	d.cutPower(t)
	assert.Error(t, syncFolder(d.mountPoint))
}
