package main

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"oslcd/internal/fault"
	"oslcd/internal/graphdb"
	"oslcd/internal/scratch"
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
		// A pipe may keep its reader waiting, so a refusal comes before it is opened.
		if !*force && data.mustExist() == nil {
			if err := data.maintain((*graphdb.DB).MustBeEmpty); isUnusable(err) {
				return errors.Join(err, fault.ForceReplaces)
			} else if err != nil {
				return err
			}
		}
		backup, err := openInput(cmd, args[0], nil)
		if err != nil {
			return err
		}
		defer backup.Close()
		if err = data.restore(cmd, backupReader{backup}, *force); err == nil {
			_, err = fmt.Fprintf(cmd.OutOrStdout(), "restored from %s\n", args[0])
		}
		return err
	}
	return cmd
}

// A backupReader says of a backup that cannot be read to its end that it is not whole.
type backupReader struct{ from io.Reader }

func (r backupReader) Read(p []byte) (int, error) {
	n, err := r.from.Read(p)
	if err != nil && !errors.Is(err, io.EOF) && !errors.Is(err, context.Canceled) {
		err = fault.BadBackup.With(err.Error())
	}
	return n, err
}

func (d *dataDirectory) restore(cmd *cobra.Command, backup io.Reader, force bool) error {
	opened := false
	err := d.use(nil, func(s *store.Store) error {
		opened = true
		restore := func(backup io.Reader) error { return (*graphdb.DB)(s).Restore(cmd.Context(), backup, force) }
		if d.held == nil {
			return restore(backup)
		}
		// Writes wait for a restore, so it must not wait for its user.
		return scratch.Relay(d.path, func(w io.Writer) error {
			_, err := io.Copy(w, backup)
			return err
		}, restore)
	})
	if opened || !force || !isUnusable(err) {
		return err
	}
	return graphdb.Replace(cmd.Context(), d.path, backup)
}

// isUnusable reports whether a store did not open because of what its file holds.
func isUnusable(err error) bool {
	return errors.Is(err, fault.ForeignFile) || errors.Is(err, fault.TruncatedFile) || errors.Is(err, fault.DamagedFile) || errors.Is(err, fault.NewerFormat)
}
