package main

import (
	"context"
	"fmt"
	"runtime/debug"
	"slices"
	"sync/atomic"

	"github.com/spf13/cobra"

	"oslcd/cmd/oslcd/internal/console"
	"oslcd/internal/base/fault"
	"oslcd/store"
)

// A forwardedStatus is the exit status of a command that was forwarded to a server.
type forwardedStatus int

func (s forwardedStatus) Error() string { return fmt.Sprint("exit status ", int(s)) }

// A runningServer is a server that runs the commands for its data directory.
type runningServer struct {
	dataDirectory
	baseURL     string
	listeningAt *atomic.Pointer[string] // holds the URL of its socket, once it has one
}

// route decides where a command runs. It returns nil if that is this process.
func (d *dataDirectory) route(cmd *cobra.Command, server *runningServer) error {
	first := cmd
	for first.HasParent() && first.Parent().HasParent() {
		first = first.Parent()
	}
	storeless := slices.Contains([]string{"serve", "version", "help", "completion", cobra.ShellCompRequestCmd}, first.Name())
	switch {
	case server != nil && storeless:
		return fmt.Errorf("%s does not run inside a server", cmd.CommandPath())
	case server != nil && d.postgres != "" && d.postgres != server.postgres:
		return fault.OtherStoreServed.With(d.path)
	case server != nil:
		d.path, d.postgres, d.openStore = server.path, server.postgres, server.openStore
		if url := server.listeningAt.Load(); url != nil && server.baseURL == "" {
			d.servedAt = *url
		}
		if flag := cmd.Flags().Lookup("base-url"); flag != nil && !flag.Changed && server.baseURL != "" {
			return flag.Value.Set(server.baseURL)
		}
		return nil
	case storeless || first.Name() == backupName:
		return nil
	}
	status, forwarded, err := consoleOf(cmd).Forward(cmd.Context(), d.path)
	if forwarded && err == nil {
		return forwardedStatus(status)
	}
	return err
}

// listenForCommands runs the commands that are given for the server's data directory,
// until stop is called. If the socket cannot be created, it only logs a warning.
func (s *serveConfig) listenForCommands(data dataDirectory, st *store.Store) (stop func()) {
	server, log := &runningServer{data, s.options.BaseURL, &s.listeningAt}, s.options.Logger
	server.openStore = st
	stop, err := console.Listen(data.path, func(ctx context.Context, c *console.Console) (status int) {
		defer func() {
			if cause := recover(); cause != nil {
				log.Error("a command failed", "panic", cause, "stack", string(debug.Stack()))
				fmt.Fprintln(c.Err, "oslcd:", fault.Unexpected)
				status = 1
			}
		}()
		cmd, status := execute(ctx, c, server)
		log.Info("command", "name", cmd.CommandPath(), "status", status) // its arguments may hold secrets
		return status
	})
	if err != nil {
		log.Warn("commands cannot reach this server, so they work only while it is stopped", "error", err)
		return func() {}
	}
	return stop
}
