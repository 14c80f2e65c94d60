package signin

import (
	"slices"

	"oslcd/internal/app/access"
	"oslcd/internal/app/accounts"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
)

var usersPage = &adminPage{path: usersPath, send: sendUsers, actions: map[string]action{
	"add":  {addUser, "The user was added."},
	"role": {setRole, "The role was set."},
	"password": {func(x *exchange.Exchange) error {
		// Otherwise users could change their own here, without giving the old one.
		if err := x.Caller.Require(access.CanAdminister, nil); err != nil {
			return err
		}
		return x.Accounts.SetPassword(x.Context(), x.Caller, x.Parameter("name"), x.Parameter("password"))
	}, "The password was set, and the user was signed out everywhere."},
	"remove": {func(x *exchange.Exchange) error {
		return x.Accounts.RemoveUser(x.Context(), x.Caller, x.Parameter("name"))
	}, "The user was removed."},
	"public": {func(x *exchange.Exchange) error {
		return x.Write(func(w *resource.Writer) error {
			return w.SetPublic(x.Parameter("project"), x.Parameter("public") == "true")
		})
	}, "The project's visibility was changed."},
}}

type usersView struct {
	outcome
	Users       []accounts.User
	Projects    []*catalog.Project // that the caller administers
	Roles       []string
	Self        string
	ServerAdmin bool // the caller administers the whole server
	Open        bool // the server has no users
}

var usersTemplate = page.Parse[usersView](templates, "templates/users.html")

func sendUsers(x *exchange.Exchange, o outcome) (err error) {
	v := usersView{outcome: o, Self: x.Caller.Name, ServerAdmin: x.Caller.Role == access.CanAdminister, Open: isOpenServer(x)}
	for _, role := range [...]access.Role{access.CanRead, access.CanWrite, access.CanAdminister, access.NoRole} {
		v.Roles = append(v.Roles, role.String())
	}
	if v.Users, err = x.Accounts.Users(x.Caller); err != nil {
		return err
	}
	err = x.Read(func(r *resource.Reader) error {
		v.Projects = slices.DeleteFunc(r.Projects(), func(p *catalog.Project) bool { return x.Caller.RoleIn(p) < access.CanAdminister })
		return nil
	})
	if err != nil {
		return err
	}
	return usersTemplate.Send(x, o.options("Users"), v)
}

func addUser(x *exchange.Exchange) (err error) {
	n := accounts.NewUser{Name: x.Parameter("name"), FullName: x.Parameter("fullName"), Password: x.Parameter("password"), Project: x.Parameter("project")}
	if n.Role, err = accounts.ParseRole(x.Parameter("role")); err != nil {
		return err
	}
	if isOpenServer(x) {
		return x.Accounts.AddFirstUser(x.Context(), x.Caller, n)
	}
	return x.Accounts.AddUser(x.Context(), x.Caller, n)
}

func setRole(x *exchange.Exchange) error {
	role, err := accounts.ParseRole(x.Parameter("role"))
	if err != nil {
		return err
	}
	return x.Accounts.SetRole(x.Context(), x.Caller, x.Parameter("name"), x.Parameter("project"), role)
}
