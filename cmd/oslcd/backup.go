package main

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"oslcd/internal/base/fault"
	"oslcd/internal/base/tempfile"
	"oslcd/store"
)

// backupName is the only command that runs partly in the server and partly in the
// user's process. The server only sends its pages. The user's process stores and
// verifies them, which then costs the server neither memory nor disk space.
const backupName = "backup"

func backupCommand(data *dataDirectory) *cobra.Command {
	return &cobra.Command{
		Use: backupName + " FILE", Short: "Write a verified copy of the whole store, with its history and users", Args: cobra.ExactArgs(1),
		Long: "Backup writes one state of the store to FILE, or to standard output for \"-\". A server goes on meanwhile.\n" +
			"The copy is verified first, beside FILE or in the temporary directory, and a damaged one replaces nothing.\n" +
			"The file holds secrets, so only its owner may read it.",
		RunE: func(cmd *cobra.Command, args []string) error {
			switch {
			case data.openStore != nil:
				return data.copyPages(cmd, timeoutWriter{cmd.OutOrStdout(), time.Minute})
			case args[0] == "-":
				return data.backUpToOutput(cmd)
			}
			err := data.backUpToFile(cmd, args[0])
			if err == nil {
				_, err = fmt.Fprintf(cmd.OutOrStdout(), "backed up to %s\n", args[0])
			}
			return err
		},
	}
}

func (d *dataDirectory) copyPages(cmd *cobra.Command, out io.Writer) error {
	return d.withExistingStore(func(db *store.Store) error {
		buffered := bufio.NewWriterSize(out, 1<<20)
		if err := db.Backup(cmd.Context(), buffered); err != nil {
			return err
		}
		return buffered.Flush()
	})
}

// copyVerified fills an empty file with a backup, and verifies it.
func (d *dataDirectory) copyVerified(cmd *cobra.Command, file *os.File) error {
	intoFile := *consoleOf(cmd)
	intoFile.Out = file
	status, forwarded, err := intoFile.Forward(cmd.Context(), d.path)
	switch {
	case !forwarded:
		err = d.copyPages(cmd, file)
	case err == nil && status != 0:
		err = forwardedStatus(status)
	}
	if err != nil {
		return err
	}
	return store.VerifyBackup(cmd.Context(), file.Name())
}

func (d *dataDirectory) backUpToOutput(cmd *cobra.Command) error {
	created, err := os.CreateTemp("", "oslcd-backup-*")
	if err != nil {
		return fault.UnverifiedBackup.With(os.TempDir(), err.Error())
	}
	file := tempfile.File{File: created}
	defer file.Close()
	if err := d.copyVerified(cmd, created); err != nil {
		return err
	}
	_ = os.Remove(file.Name()) // now, since SIGPIPE ends this process if the reader exits
	if _, err := file.Seek(0, io.SeekStart); err != nil {
		return err
	}
	_, err = io.Copy(cmd.OutOrStdout(), file)
	return err
}

// backUpToFile replaces an older file only by one that is verified and on disk.
func (d *dataDirectory) backUpToFile(cmd *cobra.Command, name string) error {
	if store.OwnsFile(d.path, name) {
		return fault.BackupOverStore.With(name)
	} else if info, err := os.Lstat(name); err == nil && !info.Mode().IsRegular() {
		return fault.BackupOverSpecial.With(name)
	}
	file, err := os.CreateTemp(filepath.Dir(name), filepath.Base(name)+".*.part")
	if err != nil {
		return err
	}
	err = d.copyVerified(cmd, file)
	if err == nil {
		err = file.Sync()
	}
	err = errors.Join(err, file.Close())
	if err == nil {
		err = os.Rename(file.Name(), name)
	}
	if err != nil {
		return errors.Join(err, os.Remove(file.Name()))
	}
	return syncFolder(filepath.Dir(name))
}

// syncFolder makes a new name in a folder durable. A backup may go anywhere, so
// it is no error if the system cannot do that, or the user may not read the folder.
func syncFolder(path string) error {
	folder, err := os.Open(path)
	if err == nil {
		defer folder.Close()
		err = folder.Sync()
	}
	if runtime.GOOS == "windows" || errors.Is(err, os.ErrPermission) || errors.Is(err, errors.ErrUnsupported) || errors.Is(err, syscall.EINVAL) {
		return nil
	}
	return err
}

// A timeoutWriter fails a write that the user does not read in time. Until a backup
// ends, the store cannot reuse its pages.
type timeoutWriter struct {
	io.Writer
	timeout time.Duration
}

func (w timeoutWriter) Write(p []byte) (int, error) {
	written, content := make(chan error, 1), bytes.Clone(p) // which may outlive the call
	go func() {
		_, err := w.Writer.Write(content)
		written <- err
	}()
	select {
	case err := <-written:
		if err != nil {
			return 0, err
		}
		return len(p), nil
	case <-time.After(w.timeout):
		return 0, fault.BackupStalled.With(w.timeout.String())
	}
}
