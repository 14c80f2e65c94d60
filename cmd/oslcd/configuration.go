package main

import (
	"cmp"
	"fmt"
	"net"
	"net/netip"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"oslcd/internal/app/access"
	"oslcd/internal/app/configurations"
	"oslcd/internal/app/federation"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/naming"
	"oslcd/rdf"
)

const configurationFlagName = "configuration"

// configurationFlag adds --configuration, which withService applies.
func configurationFlag(flags *pflag.FlagSet, what string) {
	flags.String(configurationFlagName, "", "the `name` or URI of "+what+" (default: every project's stream main)")
}

// nameFlags adds the flags by which a command finds the configurations that it is given.
func nameFlags(flags *pflag.FlagSet) {
	flags.String("project", "", "the `key` of the project whose configurations are meant (default: the one that has the name)")
	baseURLFlag(flags)
}

// flagValue returns "" for a flag that the command does not have.
func flagValue(cmd *cobra.Command, name string) string {
	if flag := cmd.Flags().Lookup(name); flag != nil {
		return flag.Value.String()
	}
	return ""
}

// listenerURL returns the URL by which this machine reaches a listener.
func listenerURL(scheme string, address net.Addr) string {
	if parsed, err := netip.ParseAddrPort(address.String()); err == nil && parsed.Addr().IsUnspecified() {
		return fmt.Sprint(scheme, "://127.0.0.1:", parsed.Port())
	}
	return scheme + "://" + address.String()
}

// A configurationCall is one run of a command that names configurations.
type configurationCall struct {
	*configurations.Service
	cmd       *cobra.Command
	resources *resource.Service
	base      *baseurl.Base
	project   string // the key that --project gives, or ""
}

func (d *dataDirectory) callWith(cmd *cobra.Command, service *resource.Service, work func(*configurationCall) error) error {
	url := cmp.Or(flagValue(cmd, "base-url"), "http://"+defaultAddress)
	if !cmd.Flags().Changed("base-url") {
		url = cmp.Or(d.servedAt, url)
	}
	base, err := baseurl.Parse(url)
	if err != nil {
		return err
	}
	client := federation.NewClient(federation.DefaultLimits())
	defer client.Close()
	return work(&configurationCall{configurations.New(service, client), cmd, service, base, flagValue(cmd, "project")})
}

// withConfigurations is withService for a command with nameFlags, on a store that must exist.
func (d *dataDirectory) withConfigurations(cmd *cobra.Command, work func(*configurationCall) error) error {
	if err := d.mustExist(); err != nil {
		return err
	}
	return d.withService(cmd, func(service *resource.Service) error { return d.callWith(cmd, service, work) })
}

// enterConfiguration puts a command's context into the configuration that its configurationFlag names, if any.
func (d *dataDirectory) enterConfiguration(cmd *cobra.Command, service *resource.Service) error {
	name := flagValue(cmd, configurationFlagName)
	if name == "" {
		return nil
	}
	return d.callWith(cmd, service, func(c *configurationCall) error {
		iri, err := c.find(name, c.project)
		if err != nil {
			return err
		}
		in, err := c.resolve(iri)
		cmd.SetContext(resource.WithConfiguration(cmd.Context(), in))
		return err
	})
}

func (c *configurationCall) read(read func(*resource.Reader) error) error {
	return c.resources.Read(c.cmd.Context(), access.Operator, read)
}

func (c *configurationCall) resolve(iri rdf.IRI) (*resource.ConfigurationContext, error) {
	return c.Resolve(c.cmd.Context(), access.Operator, c.base, iri)
}

// find returns the IRI for a URI, for its path, or for a name in a project, which may be "".
func (c *configurationCall) find(text, project string) (iri rdf.IRI, err error) {
	if strings.HasPrefix(text, "/") || naming.IsURI(text) {
		return c.base.Local(rdf.IRI(text)), nil
	}
	err = c.read(func(r *resource.Reader) error {
		found, err := configurations.ByName(r, project, text)
		if err == nil {
			iri = found.IRI
		}
		return err
	})
	return iri, err
}

// findPair is find for two configurations. Without --project, the name main means that of the other's project.
func (c *configurationCall) findPair(texts []string) (iris [2]rdf.IRI, err error) {
	first, project := 0, c.project
	if texts[0] == configurations.MainName {
		first = 1
	}
	iris[first], err = c.find(texts[first], project)
	if err != nil {
		return iris, err
	}
	if project == "" && texts[1-first] == configurations.MainName && baseurl.IsLocal(iris[first]) {
		err = c.read(func(r *resource.Reader) error {
			found, err := configurations.Get(r, iris[first])
			if err == nil {
				project = found.Project.Key
			}
			return err
		})
		if err != nil {
			return iris, err
		}
	}
	iris[1-first], err = c.find(texts[1-first], project)
	return iris, err
}

// draftFlags adds the flags that describe a new configuration.
func draftFlags(flags *pflag.FlagSet) *configurations.Draft {
	d := new(configurations.Draft)
	flags.StringVar(&d.Title, "title", "", "what tools and pages call it (default: its name)")
	flags.StringVar(&d.Description, "description", "", "a line about it")
	flags.StringArrayVar(&d.Tags, "tag", nil, "a `tag` to find it by (repeatable)")
	return d
}

// printAdded reports a new configuration, with its URI last.
func (c *configurationCall) printAdded(kind string, added *configurations.Configuration) error {
	_, err := fmt.Fprintf(c.cmd.OutOrStdout(), "added the %s %s to the project %s\n%s\n", kind, added.Name, added.Project.Key, c.base.Absolute(added.IRI))
	return err
}

// listConfigurationsCommand lists what a filter picks. The column with a heading names where each came from.
func listConfigurationsCommand(data *dataDirectory, short, heading string, filter configurations.Filter) *cobra.Command {
	cmd := &cobra.Command{Use: "list", Short: short, Args: cobra.NoArgs}
	cmd.Flags().StringVar(&filter.Project, "project", "", "the `key` of the only project to list")
	cmd.Flags().BoolVar(&filter.Archived, "archived", false, "list the archived ones too")
	baseURLFlag(cmd.Flags())
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		var rows [][]string
		err := data.withConfigurations(cmd, func(c *configurationCall) error {
			return c.read(func(r *resource.Reader) (err error) {
				rows, err = configurationRows(r, filter, c.base)
				return err
			})
		})
		if err != nil {
			return err
		}
		return printTable(cmd, "NAME\tPROJECT\t"+heading+"\tCREATED\tURI", rows)
	}
	return cmd
}

func configurationRows(r *resource.Reader, filter configurations.Filter, base *baseurl.Base) (rows [][]string, err error) {
	if filter.Project != "" {
		if _, err := r.Project(filter.Project); err != nil {
			return nil, err
		}
	}
	found, err := configurations.List(r, filter)
	for _, c := range found {
		name, from, created := c.Name, "-", "-"
		if c.Global {
			name += " [global]"
		}
		if c.Archived {
			name += " [archived]"
		}
		if iri := cmp.Or(c.Stream, c.DerivedFrom); iri != "" {
			origin, err := configurations.Get(r, iri)
			if err != nil {
				return nil, err
			}
			from = origin.Name
		}
		if !c.Created.IsZero() {
			created = c.Created.UTC().Format(time.RFC3339)
		}
		rows = append(rows, []string{name, c.Project.Key, from, created, string(base.Absolute(c.IRI))})
	}
	return rows, err
}
