package main

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"oslcd/internal/base/fault"
	"oslcd/store"
)

func restoreCommand(data *dataDirectory) *cobra.Command {
	cmd := &cobra.Command{
		Use: "restore FILE", Short: "Make the store what it was in a backup", Args: cobra.ExactArgs(1),
		Long: "Restore checks the backup in FILE, or on standard input for \"-\", and then puts it in place whole.\n" +
			"It takes a backup of either kind of store, gzipped or not.",
	}
	force := cmd.Flags().Bool("force", false, "replace a store that holds data, or that is damaged")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		backup := &backupReader{open: func() (io.ReadCloser, error) { return openDecompressed(cmd, args[0]) }}
		defer backup.close()
		// A mistyped name must not leave a new, empty store behind.
		if data.mustExist() != nil {
			if err := backup.start(); err != nil {
				return err
			}
		}
		err := data.restore(cmd, backup, *force)
		if err == nil {
			_, err = fmt.Fprintf(cmd.OutOrStdout(), "restored from %s\n", args[0])
		}
		return err
	}
	return cmd
}

// A backupReader opens a backup when it is first read: opening a pipe may block, so
// a restore that is refused should fail before that. A read error means that the backup is incomplete.
type backupReader struct {
	open func() (io.ReadCloser, error)
	from io.ReadCloser
}

func (r *backupReader) start() error {
	if r.from != nil {
		return nil
	}
	from, err := r.open()
	if err == nil {
		r.from = from
	}
	return err
}

func (r *backupReader) close() {
	if r.from != nil {
		_ = r.from.Close() // it was only read
	}
}

func (r *backupReader) Read(p []byte) (int, error) {
	if err := r.start(); err != nil {
		return 0, err
	}
	n, err := r.from.Read(p)
	if err != nil && !errors.Is(err, io.EOF) && !errors.Is(err, context.Canceled) {
		err = fault.BadBackup.With(err.Error())
	}
	return n, err
}

func (d *dataDirectory) restore(cmd *cobra.Command, backup io.Reader, force bool) error {
	opened := false
	err := d.withStore(nil, func(s *store.Store) error {
		opened = true
		return s.Restore(cmd.Context(), backup, store.RestoreOptions{Force: force})
	})
	switch unusable := errors.Is(err, store.ErrDamaged) || errors.Is(err, store.ErrNewerFormat); {
	case opened || !unusable:
		return err
	case !force:
		return errors.Join(err, fault.ForceReplaces)
	}
	return store.Replace(cmd.Context(), d.path, backup)
}
