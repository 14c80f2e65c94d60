package main

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/spf13/cobra"

	"oslcd/cmd/oslcd/internal/console"
	"oslcd/internal/app/access"
	"oslcd/internal/app/accounts"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
)

func userCommand(data *dataDirectory) *cobra.Command {
	list := &cobra.Command{
		Use: "list", Short: "List the users", Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			return data.withAccounts(cmd, "", func(a *accounts.Service) error {
				users, err := a.Users(access.Operator)
				if err != nil {
					return err
				}
				return printUsers(cmd, users)
			})
		},
	}
	remove := &cobra.Command{
		Use: "remove NAME", Short: "Remove a user and their tokens; what they wrote stays", Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			return data.withAccounts(cmd, "removed the user "+args[0], func(a *accounts.Service) error {
				if err := a.RemoveUser(cmd.Context(), access.Operator, args[0]); err != nil {
					return err
				}
				others, err := a.HasUsers()
				if err == nil && !others {
					fmt.Fprintln(cmd.ErrOrStderr(), "oslcd: warning: that was the last user, so a server without an issuer now asks nobody to sign in; oslcd user add closes it again")
				}
				return err
			})
		},
	}
	return group("user", "Add users, and set their passwords and roles", userAddCommand(data), list, remove, passwordCommand(data), roleCommand(data), mailCommand(data))
}

// printUsers has a column for the roles by groups only if somebody has one.
func printUsers(cmd *cobra.Command, users []accounts.User) error {
	heading := "NAME\tROLE\tIN PROJECTS\tISSUER"
	withGroups := slices.ContainsFunc(users, func(u accounts.User) bool { return len(u.Membership.Roles) > 0 })
	if withGroups {
		heading += "\tBY GROUPS"
	}
	var rows [][]string
	for _, u := range users {
		var roles, byGroups []string
		for _, key := range slices.Sorted(maps.Keys(u.Projects)) {
			roles = append(roles, key+"="+u.Projects[key].String())
		}
		for _, g := range u.Membership.Roles {
			byGroups = append(byGroups, g.String())
		}
		row := []string{u.Name, u.Role.String(), cmp.Or(strings.Join(roles, ","), "-"), cmp.Or(u.Issuer, "-")}
		if withGroups {
			row = append(row, cmp.Or(strings.Join(byGroups, ";"), "-"))
		}
		rows = append(rows, row)
	}
	return printTable(cmd, heading, rows)
}

const projectUsage = "the `key` of the one project where the role holds (default: the whole server)"

func userAddCommand(data *dataDirectory) *cobra.Command {
	var n accounts.NewUser
	var role string
	var fromStdin, noPassword bool
	cmd := &cobra.Command{
		Use: "add NAME", Short: "Add a user; the first one closes the server to strangers", Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			n.Name = args[0]
			n.Role, err = accounts.ParseRole(role)
			if err == nil && !noPassword {
				n.Password, err = readPassword(cmd, fromStdin)
			}
			if err != nil {
				return err
			}
			err = data.withService(cmd, func(service *resource.Service) error {
				return accounts.New(service).AddUser(cmd.Context(), access.Operator, n)
			})
			if err == nil {
				_, err = fmt.Fprintln(cmd.OutOrStdout(), "added the user", n.Name)
			}
			return err
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&role, "role", access.CanRead.String(), "reader, writer, admin or none")
	flags.StringVar(&n.Project, "project", "", projectUsage)
	flags.StringVar(&n.FullName, "full-name", "", "the `name` that others see (default: NAME)")
	flags.BoolVar(&fromStdin, "password-stdin", false, "read the password from standard input, rather than ask for it")
	flags.BoolVar(&noPassword, "no-password", false, "for a user that signs in by tokens only")
	cmd.MarkFlagsMutuallyExclusive("password-stdin", "no-password")
	return cmd
}

func passwordCommand(data *dataDirectory) *cobra.Command {
	var fromStdin bool
	cmd := &cobra.Command{
		Use: "password NAME", Short: "Set a user's password, and sign them out everywhere", Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			password, err := readPassword(cmd, fromStdin)
			if err != nil {
				return err
			}
			return data.withAccounts(cmd, "set the password of "+args[0], func(a *accounts.Service) error {
				return a.SetPassword(cmd.Context(), access.Operator, args[0], password)
			})
		},
	}
	cmd.Flags().BoolVar(&fromStdin, "password-stdin", false, "read the password from standard input, rather than ask for it")
	return cmd
}

func roleCommand(data *dataDirectory) *cobra.Command {
	var project string
	cmd := &cobra.Command{
		Use: "role NAME reader|writer|admin|none", Short: "Set a user's role on the server or in one project", Args: cobra.ExactArgs(2),
		RunE: func(cmd *cobra.Command, args []string) error {
			role, err := accounts.ParseRole(args[1])
			if err != nil {
				return err
			}
			done := fmt.Sprintf("the role of %s on the server is %s", args[0], role)
			if project != "" {
				done = fmt.Sprintf("the role of %s in %s is %s", args[0], project, role)
			}
			return data.withAccounts(cmd, done, func(a *accounts.Service) error {
				return a.SetRole(cmd.Context(), access.Operator, args[0], project, role)
			})
		},
	}
	cmd.Flags().StringVar(&project, "project", "", projectUsage)
	return cmd
}

// readPassword never takes a password from an argument, which other users of the machine can see.
func readPassword(cmd *cobra.Command, fromStdin bool) (string, error) {
	var typed []byte
	var err error
	if fromStdin {
		const maxBytes = 4096 // to be refused as too long
		typed, err = io.ReadAll(io.LimitReader(cmd.InOrStdin(), maxBytes))
	} else {
		typed, err = askPassword(consoleOf(cmd))
	}
	password := strings.TrimRight(string(typed), "\r\n")
	const minAdvisedLength = 8
	switch {
	case err != nil:
		return "", err
	case password == "":
		return "", fault.BadPassword
	case utf8.RuneCountInString(password) < minAdvisedLength:
		fmt.Fprintf(cmd.ErrOrStderr(), "oslcd: warning: a password of fewer than %d characters is easy to guess\n", minAdvisedLength)
	}
	return password, nil
}

func askPassword(user console.User) ([]byte, error) {
	var typed [2]string
	for i, prompt := range [...]string{"Password: ", "Again: "} {
		var err error
		typed[i], err = user.AskSecret(prompt)
		if err != nil {
			return nil, fmt.Errorf("%w; pipe the password in, with --password-stdin", err)
		}
	}
	if typed[0] != typed[1] {
		return nil, fault.PasswordsDiffer
	}
	return []byte(typed[0]), nil
}
