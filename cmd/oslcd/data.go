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
	path     string
	postgres string
	held     *store.Store // if the command runs inside the server that has it open
}

func (d *dataDirectory) addFlags(flags *pflag.FlagSet) {
	flags.StringVar(&d.path, "data", "./data", "the data `directory`")
	flags.StringVar(&d.postgres, "store", "", "the postgres:// `URL` of a store that several nodes share (default: a store in --data)")
}

// use opens the store, creating it if need be, for the length of a call.
func (d *dataDirectory) use(log *slog.Logger, work func(*store.Store) error) error {
	if d.held != nil {
		return work(d.held)
	}
	s, err := store.Open(d.path, store.Options{Logger: log, PostgresURL: d.postgres})
	if err != nil {
		return err
	}
	return errors.Join(work(s), s.Close())
}

func serviceOf(s *store.Store) *resource.Service {
	return resource.New(s, resource.DefaultQueryTimeout)
}

// operate is use for a command that works through the operations. Unlike a
// request, it waits for as long as a new node needs to catch up.
func (d *dataDirectory) operate(cmd *cobra.Command, work func(*resource.Service) error) error {
	return d.use(nil, func(s *store.Store) error {
		service := serviceOf(s)
		if err := service.CatchUp(cmd.Context()); err != nil {
			return err
		}
		if unfinished := s.Status().Unfinished; unfinished != nil && d.held != nil { // Open has logged it otherwise
			cmd.PrintErrln("warning:", unfinished)
		}
		return work(service)
	})
}

// write is operate for one write.
func (d *dataDirectory) write(cmd *cobra.Command, write func(*resource.Writer) error) error {
	return d.operate(cmd, func(service *resource.Service) error { return service.Write(cmd.Context(), access.Operator, write) })
}

// read is operate for one read.
func (d *dataDirectory) read(cmd *cobra.Command, read func(*resource.Reader) error) error {
	return d.operate(cmd, func(service *resource.Service) error { return service.Read(cmd.Context(), access.Operator, read) })
}

// orEmpty calls work on the store or, if there is none, on an empty one that is not left behind.
func (d *dataDirectory) orEmpty(work func() error) (err error) {
	if d.mustExist() != nil {
		if d.path, err = os.MkdirTemp("", "oslcd-empty-"); err != nil {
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
