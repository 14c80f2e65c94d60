package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"oslcd/store"
)

// withExistingStore is withStore for a command that works on the whole of a store that exists.
func (d *dataDirectory) withExistingStore(work func(*store.Store) error) error {
	if err := d.mustExist(); err != nil {
		return err
	}
	return d.withStore(nil, work)
}

func printCounts(cmd *cobra.Command, c store.CheckReport) error {
	var more string
	if c.Versions > 0 {
		more = ", " + pluralize(c.Versions, "version") + " outside the main streams"
	}
	if c.Blobs > 0 {
		more += ", " + pluralize(c.Blobs, "attached file")
	}
	_, err := fmt.Fprintf(cmd.OutOrStdout(), "ok: %s, %s, %d deleted, %s, %s%s\n", pluralize(c.Resources, "resource"),
		pluralize(c.Others, "other subject"), c.Deleted, pluralize(c.Triples, "triple"), pluralize(int(c.Changes), "change"), more)
	return err
}

func checkCommand(data *dataDirectory) *cobra.Command {
	cmd := &cobra.Command{Use: "check", Short: "Verify the store's pages, history, indexes and attached files", Args: cobra.NoArgs}
	rebuild := cmd.Flags().Bool("rebuild", false, "first make the indexes anew from the resources, or a node's whole copy from PostgreSQL")
	drop := cmd.Flags().Bool("drop-import", false, "first give up the rest of an import that cannot be finished, and keep the part that is stored")
	dropDamaged := cmd.Flags().Bool("drop-damaged", false, "first give up the content of attachments that is missing or damaged")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		var report store.CheckReport
		err := data.withExistingStore(func(db *store.Store) (err error) {
			report, err = db.CheckWith(cmd.Context(), store.CheckOptions{DropUnfinished: *drop, Rebuild: *rebuild, DropDamagedBlobs: *dropDamaged})
			for _, hash := range report.DroppedBlobs {
				fmt.Fprintln(cmd.OutOrStdout(), "gave up the content with the SHA-256", hash)
			}
			if err == nil && report.Dropped {
				_, err = fmt.Fprintln(cmd.OutOrStdout(), "gave up the rest of an import; run it again to complete it")
			}
			return err
		})
		if err != nil {
			return err
		}
		return printCounts(cmd, report)
	}
	return cmd
}

func compactCommand(data *dataDirectory) *cobra.Command {
	return &cobra.Command{
		Use: "compact", Short: "Rewrite the store's file without its unused space", Args: cobra.NoArgs,
		Long: "Compact rewrites the store's file without its unused space, and needs room for a second copy.\nIn a server, writes wait for it and reads go on.",
		RunE: func(cmd *cobra.Command, _ []string) error {
			return data.withExistingStore(func(db *store.Store) error {
				before := db.Status().Bytes
				if err := db.Compact(cmd.Context()); err != nil {
					return err
				}
				_, err := fmt.Fprintf(cmd.OutOrStdout(), "compacted from %.1f MB to %.1f MB\n", float64(before)/1e6, float64(db.Status().Bytes)/1e6)
				return err
			})
		},
	}
}
