package main

import (
	"context"
	"fmt"
	"runtime/debug"
	"slices"

	"github.com/spf13/cobra"

	"oslcd/cmd/oslcd/internal/console"
	"oslcd/internal/base/fault"
	"oslcd/store"
)

// A forwardedStatus ends a command that a server has run in its place.
type forwardedStatus int

func (s forwardedStatus) Error() string { return fmt.Sprint("exit status ", int(s)) }

// A host is a server that runs the commands for its data directory.
type host struct {
	dataDirectory
	baseURL string
}

// route settles where a command runs. It returns nil to go on in this process.
func (d *dataDirectory) route(cmd *cobra.Command, in *host) error {
	first := cmd
	for first.HasParent() && first.Parent().HasParent() {
		first = first.Parent()
	}
	storeless := slices.Contains([]string{"serve", "version", "help", "completion", cobra.ShellCompRequestCmd}, first.Name())
	switch {
	case in != nil && storeless:
		return fmt.Errorf("%s does not run inside a server", cmd.CommandPath())
	case in != nil && d.postgres != "" && d.postgres != in.postgres:
		return fault.OtherStoreServed.With(d.path)
	case in != nil:
		d.path, d.postgres, d.held = in.path, in.postgres, in.held
		if flag := cmd.Flags().Lookup("base-url"); flag != nil && !flag.Changed && in.baseURL != "" {
			return flag.Value.Set(in.baseURL)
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

// takeCommands runs the commands that are given for the server's data directory,
// until stop is called. A server that cannot have a socket there serves without.
func (s *serving) takeCommands(data dataDirectory, st *store.Store) (stop func()) {
	in, log := &host{data, s.options.BaseURL}, s.options.Logger
	in.held = st
	stop, err := console.Listen(data.path, func(ctx context.Context, c *console.Console) (status int) {
		defer func() {
			if cause := recover(); cause != nil {
				log.Error("a command failed", "panic", cause, "stack", string(debug.Stack()))
				fmt.Fprintln(c.Err, "oslcd:", fault.Unexpected)
				status = 1
			}
		}()
		cmd, status := execute(ctx, c, in)
		log.Info("command", "name", cmd.CommandPath(), "status", status) // its arguments may hold secrets
		return status
	})
	if err != nil {
		log.Warn("commands cannot reach this server, so they work only while it is stopped", "error", err)
		return func() {}
	}
	return stop
}
