package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"oslcd/internal/graphdb"
	"oslcd/store"
)

// maintain is use for a command that works on the whole of a store that exists.
func (d *dataDirectory) maintain(work func(*graphdb.DB) error) error {
	if err := d.mustExist(); err != nil {
		return err
	}
	return d.use(nil, func(s *store.Store) error { return work((*graphdb.DB)(s)) })
}

func printCensus(cmd *cobra.Command, c graphdb.Census) error {
	_, err := fmt.Fprintf(cmd.OutOrStdout(), "ok: %s, %s, %d deleted, %s, %s\n", counted(c.Resources, "resource"),
		counted(c.Others, "other subject"), c.Deleted, counted(c.Triples, "triple"), counted(int(c.Changes), "change"))
	return err
}

func checkCommand(data *dataDirectory) *cobra.Command {
	cmd := &cobra.Command{Use: "check", Short: "Verify the store's pages, history and indexes", Args: cobra.NoArgs}
	rebuild := cmd.Flags().Bool("rebuild", false, "first make the indexes anew from the resources, or a node's whole copy from PostgreSQL")
	drop := cmd.Flags().Bool("drop-import", false, "first give up the rest of an import that cannot be finished, and keep the part that is stored")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		var census graphdb.Census
		err := data.maintain(func(db *graphdb.DB) (err error) {
			if *drop {
				err = dropImport(cmd, db)
			}
			if err == nil && *rebuild {
				err = db.Rebuild(cmd.Context())
			}
			if err == nil {
				census, err = db.CheckLatest(cmd.Context())
			}
			return err
		})
		if err != nil {
			return err
		}
		return printCensus(cmd, census)
	}
	return cmd
}

func dropImport(cmd *cobra.Command, db *graphdb.DB) error {
	dropped, err := db.DropJournal(cmd.Context())
	if dropped && err == nil {
		_, err = fmt.Fprintln(cmd.OutOrStdout(), "gave up the rest of an import; run it again to complete it")
	}
	return err
}

func compactCommand(data *dataDirectory) *cobra.Command {
	return &cobra.Command{
		Use: "compact", Short: "Rewrite the store's file without its unused space", Args: cobra.NoArgs,
		Long: "Compact rewrites the store's file without its unused space, and needs room for a second copy.\nIn a server, writes wait for it and reads go on.",
		RunE: func(cmd *cobra.Command, _ []string) error {
			return data.maintain(func(db *graphdb.DB) error {
				before, err := db.Size()
				if err == nil {
					err = db.Compact(cmd.Context())
				}
				if err != nil {
					return err
				}
				after, err := db.Size()
				if err == nil {
					_, err = fmt.Fprintf(cmd.OutOrStdout(), "compacted from %.1f MB to %.1f MB\n", float64(before)/1e6, float64(after)/1e6)
				}
				return err
			})
		},
	}
}
