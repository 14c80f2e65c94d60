package main

import (
	"errors"
	"log/slog"
	"os"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"oslcd/internal/app/access"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/store"
)

// A dataDirectory is the store that every command works on.
type dataDirectory struct {
	path      string
	postgres  string
	openStore *store.Store // set if the command runs inside the server that has the store open
	serving   bool         // other commands convert an earlier format only if they write
	servedAt  string       // that server's URL, if it is known
}

func (d *dataDirectory) addFlags(flags *pflag.FlagSet) {
	flags.StringVar(&d.path, "data", "./data", "the data `directory`")
	flags.StringVar(&d.postgres, "store", "", "the postgres:// `URL` of a store that several nodes share (default: a store in --data)")
}

// withStore opens the store, or creates it, calls work, and closes it.
func (d *dataDirectory) withStore(log *slog.Logger, work func(*store.Store) error) error {
	if d.openStore != nil {
		return work(d.openStore)
	}
	s, err := store.Open(d.path, store.Options{Logger: log, PostgresURL: d.postgres, DeferUpgrade: !d.serving})
	if err != nil {
		return err
	}
	err = work(s)
	return errors.Join(err, s.Close())
}

func serviceOf(s *store.Store) *resource.Service {
	return resource.New(s, resource.DefaultQueryTimeout)
}

// withService is withStore for a command that needs the resource service. Unlike a
// request, it waits for as long as a new node needs to catch up. If the command has a
// configurationFlag, its context is in that configuration from then on.
func (d *dataDirectory) withService(cmd *cobra.Command, work func(*resource.Service) error) error {
	return d.withStore(nil, func(s *store.Store) error {
		service := serviceOf(s)
		if err := service.CatchUp(cmd.Context()); err != nil {
			return err
		}
		if unfinished := s.Status().Unfinished; unfinished != nil && d.openStore != nil { // Open has logged it otherwise
			cmd.PrintErrln("warning:", unfinished)
		}
		if err := d.enterConfiguration(cmd, service); err != nil {
			return err
		}
		return work(service)
	})
}

// write is withService for one write.
func (d *dataDirectory) write(cmd *cobra.Command, write func(*resource.Writer) error) error {
	return d.withService(cmd, func(service *resource.Service) error { return service.Write(cmd.Context(), access.Operator, write) })
}

// read is withService for one read.
func (d *dataDirectory) read(cmd *cobra.Command, read func(*resource.Reader) error) error {
	return d.withService(cmd, func(service *resource.Service) error { return service.Read(cmd.Context(), access.Operator, read) })
}

// withStoreOrEmpty calls work on the store or, if there is none, on a temporary empty one.
func (d *dataDirectory) withStoreOrEmpty(work func() error) (err error) {
	if d.mustExist() != nil {
		d.path, err = os.MkdirTemp("", "oslcd-empty-")
		if err != nil {
			return err
		}
		defer os.RemoveAll(d.path)
	}
	return work()
}

// mustExist keeps a command that needs what is stored from making an empty store
// out of a mistyped path.
func (d *dataDirectory) mustExist() error {
	if d.postgres == "" && !store.Exists(d.path) {
		return fault.NoStore.With(d.path)
	}
	return nil
}
