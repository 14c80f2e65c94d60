package setup

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"oslcd/internal/app/access"
	"oslcd/internal/app/accounts"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/customize"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
)

// WithWelcome makes a protocol's home page the first run's, while the server has no users and is empty.
func WithWelcome(gate Gate, p exchange.Protocol) exchange.Protocol {
	home := &p.Routes[slices.IndexFunc(p.Routes, func(r exchange.Route) bool { return r.Path == "/" })]
	usual, h := home.Handle, handler{gate}
	home.Handle = func(x *exchange.Exchange) error {
		if !gate.HasNoUsers(x) {
			return usual(x)
		}
		var empty bool
		err := x.Read(func(r *resource.Reader) error {
			empty = r.Version() == 0 && r.Catalog.IsNew()
			return nil
		})
		if err != nil || !empty {
			return usual(x)
		}
		return h.sendSetup(x, outcome{})
	}
	return p
}

type firstRun struct {
	outcome
	Step        string
	NoUsers     bool
	Project     *catalog.Project
	NewDocument string
}

var firstRunTemplate = page.Parse[firstRun](files, "templates/first_run.html")

func (h handler) requireAdministrator(x *exchange.Exchange) error {
	if err := h.gate.RequireLogin(x); err != nil {
		return err
	}
	return x.Caller.Require(access.CanAdminister, nil)
}

func (h handler) getSetup(x *exchange.Exchange) error {
	if err := h.requireAdministrator(x); err != nil {
		return err
	}
	return h.sendSetup(x, outcome{})
}

func (h handler) sendSetup(x *exchange.Exchange, o outcome) error {
	p := firstRun{outcome: o, Step: cmp.Or(o.typed.Get("action"), x.Parameter("step")), NoUsers: h.gate.HasNoUsers(x)}
	switch {
	case p.Step == "project" || p.Step == "start":
	case p.NoUsers:
		p.Step = "administrator"
	default:
		p.Step = "project"
	}
	err := x.Read(func(r *resource.Reader) (err error) {
		p.Project, err = r.Project(catalog.DefaultProject)
		return err
	})
	if err != nil {
		return err
	}
	p.NewDocument = page.NewDocumentPath(p.Project)
	return firstRunTemplate.Send(x, page.Options{Title: "Welcome", Status: o.status, Narrow: true}, p)
}

func (h handler) postSetup(x *exchange.Exchange) error {
	if err := h.requireAdministrator(x); err != nil {
		return err
	}
	if err := x.ReadForm(); err != nil {
		return err
	}
	switch x.Parameter("action") {
	case "administrator":
		err := h.addAdministrator(x)
		if errors.Is(err, fault.AlreadySetUp) { // the form is of no use any more
			return err
		}
		return answer(x, err, afterAdministrator(x), h.sendSetup)
	case "project":
		err := x.Write(func(w *resource.Writer) error {
			return w.EditProject(catalog.DefaultProject, func(s *catalog.ProjectSettings) {
				s.Title, s.Description = customize.OneLine(x.Parameter("title")), customize.OneLine(x.Parameter("description"))
			})
		})
		return answer(x, err, setupPath+"?step=start", h.sendSetup)
	}
	return unknownAction(x, "administrator, project")
}

// afterAdministrator returns the next step, which a server that has been in use can do without.
func afterAdministrator(x *exchange.Exchange) string {
	next := "/"
	_ = x.Read(func(r *resource.Reader) error { // the next page reports an error
		if r.Catalog.IsNew() {
			next = setupPath + "?step=project"
		}
		return nil
	})
	return next
}

func (h handler) addAdministrator(x *exchange.Exchange) error {
	n := accounts.NewUser{
		Name: strings.TrimSpace(x.Parameter("name")), FullName: customize.OneLine(x.Parameter("fullName")),
		Password: x.Parameter("password"), Role: access.CanAdminister,
	}
	if n.Password != x.Parameter("again") {
		return fault.PasswordsDiffer
	}
	if err := x.Accounts.AddFirstUser(x.Context(), x.Caller, n); err != nil {
		return err
	}
	return h.gate.LogIn(x, n.Name, n.Password)
}
