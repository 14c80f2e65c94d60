package signin

import (
	"oslcd/internal/base/fault"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
)

var passwordTemplate = page.Parse[outcome](templates, "templates/password.html")

func (g *Gate) passwordPage() *adminPage {
	return &adminPage{
		path: passwordPath,
		send: func(x *exchange.Exchange, o outcome) error {
			return passwordTemplate.Send(x, page.Options{Title: "Change your password", Status: o.status, Narrow: true}, o)
		},
		actions: map[string]action{"change": {g.changePassword, "Your password was changed, and you were signed out everywhere else."}},
	}
}

func (g *Gate) changePassword(x *exchange.Exchange) error {
	ctx, name, password := x.Context(), x.Caller.Name, x.Parameter("password")
	if password != x.Parameter("again") {
		return fault.PasswordsDiffer
	}
	who, err := x.Accounts.SignIn(ctx, g.Client(x), name, x.Parameter("current"))
	if err != nil && fault.Of(err).Kind() != fault.Unauthenticated {
		return err
	}
	if !who.Proof.IsDirectLogin() {
		return fault.WrongCurrentPassword
	}
	if err := x.Accounts.SetPassword(ctx, x.Caller, name, password); err != nil {
		return err
	}
	who, err = x.Accounts.SignIn(ctx, g.Client(x), name, password)
	if err != nil {
		return err
	}
	setLoginCookie(x, browserCookie(x), who)
	return nil
}
