// Command oslcd serves change requests, requirements and releases from one RDF
// graph, and maintains that graph's data directory.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"syscall"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"oslcd/cmd/oslcd/internal/console"
	"oslcd/internal/base/fault"
	"oslcd/store"
)

// version is set by the Makefile.
var version string

func main() {
	keepHeadroom()
	os.Exit(run())
}

func run() int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop) // a second signal ends the process at once
	_, status := execute(ctx, console.Local(ctx, func(name string) bool {
		return strings.HasPrefix(name, variablePrefix) || slices.Contains(localeVariables, name)
	}), nil)
	return status
}

const variablePrefix = "OSLCD_"

var localeVariables = []string{"LC_ALL", "LC_MESSAGES", "LANG"} // the first that is set counts

type consoleKey struct{}

// consoleOf returns the user's streams, files and environment. A command must not use
// those of its process, since it may run inside a server.
func consoleOf(cmd *cobra.Command) *console.Console {
	return cmd.Root().Context().Value(consoleKey{}).(*console.Console)
}

// execute runs a console's command, inside a server unless that is nil, and
// returns it with its exit status.
func execute(ctx context.Context, c *console.Console, server *runningServer) (*cobra.Command, int) {
	root := rootCommand(server)
	root.SetArgs(append([]string{}, c.Args...)) // nil would mean this process's own
	root.SetIn(c.In)
	root.SetOut(c.Out)
	root.SetErr(c.Err)
	cmd, err := root.ExecuteContextC(context.WithValue(ctx, consoleKey{}, c))
	if status, ok := errors.AsType[forwardedStatus](err); ok {
		return cmd, int(status)
	} else if err != nil {
		fmt.Fprintln(c.Err, "oslcd:", errorText(root, err))
		return cmd, 1
	}
	return cmd, 0
}

func rootCommand(server *runningServer) *cobra.Command {
	data := new(dataDirectory)
	root := &cobra.Command{
		Use:   "oslcd",
		Short: "An OSLC server for change requests, requirements and releases",
		Long: "oslcd keeps change requests, requirements and releases in one RDF graph and serves it to OSLC tools.\n\n" +
			"Every flag can also be set in the environment: --base-url as OSLCD_BASE_URL, and so on.",
		Example:       "  oslcd serve --demo    # then open http://" + defaultAddress,
		Version:       versionLine(),
		SilenceErrors: true,
		SilenceUsage:  true,
		PersistentPreRunE: func(cmd *cobra.Command, _ []string) error {
			if err := readEnvironment(cmd.Flags(), consoleOf(cmd).Env); err != nil {
				return err
			}
			return data.route(cmd, server)
		},
	}
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return fmt.Errorf("%w; see %s --help", err, cmd.CommandPath())
	})
	root.SetVersionTemplate("{{.Version}}\n")
	root.Flags().Bool("version", false, "print the version")
	data.addFlags(root.PersistentFlags())
	root.AddCommand(
		serveCommand(data),
		importCommand(data),
		exportCommand(data),
		sparqlCommand(data),
		baselineCommand(data),
		streamCommand(data),
		diffCommand(data),
		mergeCommand(data),
		projectCommand(data),
		userCommand(data),
		tokenCommand(data),
		friendCommand(data),
		shapesCommand(data),
		remoteCommand(data),
		webhookCommand(data),
		backupCommand(data),
		restoreCommand(data),
		checkCommand(data),
		compactCommand(data),
		versionCommand(),
	)
	showUsageOnWrongArgs(root)
	return root
}

// readEnvironment gives each flag that is not on the command line its OSLCD_ variable.
func readEnvironment(flags *pflag.FlagSet, variables map[string]string) (err error) {
	flags.VisitAll(func(flag *pflag.Flag) {
		name := variablePrefix + strings.ToUpper(strings.ReplaceAll(flag.Name, "-", "_"))
		if value := variables[name]; value != "" && !flag.Changed {
			if invalid := flags.Set(flag.Name, value); invalid != nil {
				err = errors.Join(err, fmt.Errorf("%s: %w", name, invalid))
			}
		}
	})
	return err
}

// errorText returns an error's text, in the language of the locale if the catalogue has it.
func errorText(cmd *cobra.Command, err error) string {
	if errors.Is(err, context.Canceled) {
		return "interrupted"
	}
	refusal := fault.Of(err)
	for _, variable := range localeVariables {
		if locale := consoleOf(cmd).Env[variable]; strings.HasPrefix(locale, "de") && !errors.Is(refusal, fault.Unexpected) {
			return refusal.In(fault.German)
		} else if locale != "" {
			break
		}
	}
	return fault.Detail(err)
}

func versionLine() string {
	name := version
	if info, ok := debug.ReadBuildInfo(); ok && name == "" {
		name = info.Main.Version
	}
	return fmt.Sprintf("oslcd %s (data format %d, %s)", name, store.FormatVersion, runtime.Version())
}

func versionCommand() *cobra.Command {
	return &cobra.Command{
		Use: "version", Short: "Print the version", Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			_, err := fmt.Fprintln(cmd.OutOrStdout(), versionLine())
			return err
		},
	}
}
