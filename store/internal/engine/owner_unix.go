//go:build unix

package engine

import (
	"os"
	"path/filepath"
	"syscall"
)

// chownToDirOwner gives a file that root created to the owner of its directory, whose server could
// otherwise not open it.
func chownToDirOwner(path string) {
	dir, err := os.Stat(filepath.Dir(path))
	if err != nil || os.Geteuid() != 0 {
		return
	}
	if owner, ok := dir.Sys().(*syscall.Stat_t); ok && owner.Uid != 0 {
		_ = os.Lchown(path, int(owner.Uid), int(owner.Gid)) // not every file system has owners
	}
}
