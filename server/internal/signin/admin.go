package signin

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/app/accounts"
	"oslcd/internal/base/fault"
	"oslcd/server/internal/dialect"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
)

// An adminPage is a page of settings, with the forms that change them.
type adminPage struct {
	path string
	// send sends the page, or refuses a caller who may not see it.
	send    func(*exchange.Exchange, outcome) error
	actions map[string]action // by the value of a form's field "action"
}

type action struct {
	run  func(*exchange.Exchange) error
	done string // what the page then says
}

// An outcome is the result of the last form that was posted.
type outcome struct {
	Error, Done string
	status      int
	typed       func(name string) string
}

// Typed returns what a refused form of an action had in a field.
func (o outcome) Typed(action, name string) string {
	if o.typed == nil || o.typed("action") != action {
		return ""
	}
	return o.typed(name)
}

func (o outcome) options(title string) page.Options {
	return page.Options{Title: title, Status: o.status, Admin: true}
}

// requireLogin keeps a token, which may have been delegated or leaked, from being
// turned into further credentials or rights.
func requireLogin(x *exchange.Exchange) error {
	switch {
	case x.Proof.IsDirectLogin() || isOpenServer(x):
		return nil
	case x.Proof == nil:
		return fault.SignIn
	}
	return fault.NeedsLogin
}

func getAdmin(x *exchange.Exchange) error {
	if err := requireLogin(x); err != nil {
		return err
	}
	if accounts.Administers(x.Caller) {
		return page.Redirect(x, usersPath)
	}
	return page.Redirect(x, tokensPath)
}

func (p *adminPage) get(x *exchange.Exchange) error {
	if err := requireLogin(x); err != nil {
		return err
	}
	return p.send(x, outcome{Done: p.actions[x.Parameter("done")].done})
}

func (p *adminPage) post(x *exchange.Exchange) error {
	if err := requireLogin(x); err != nil {
		return err
	}
	if err := readForm(x); err != nil {
		return err
	}
	if err := checkStillOpen(x); err != nil {
		return err
	}
	var err error
	name := x.Parameter("action")
	if a, ok := p.actions[name]; ok {
		err = a.run(x)
	} else {
		err = fault.BadParameter.With("action", strconv.Quote(name), strings.Join(slices.Sorted(maps.Keys(p.actions)), ", "))
	}
	if err == nil {
		x.Log.Info("accounts changed", "by", x.Caller.Name, "page", p.path, "action", name,
			"subject", cmp.Or(x.Parameter("name"), x.Parameter("key"), x.Parameter("id"), x.Parameter("project")))
		if x.Status != 0 { // the action has answered
			return nil
		}
		return page.Redirect(x, p.path+"?done="+name)
	}
	refusal := fault.Of(err)
	if x.Status != 0 || refusal.Kind() == fault.Internal || dialect.Of(x) != dialect.Browser {
		return err
	}
	return p.send(x, outcome{Error: x.Message(refusal), status: exchange.StatusOf(refusal.Kind()), typed: x.Parameter})
}
