package signin

import (
	"oslcd/internal/base/fault"
	"oslcd/server/internal/exchange"
)

// HasNoUsers reports whether a request was let in because the server has no users.
func (*Gate) HasNoUsers(x *exchange.Exchange) bool { return isOpenServer(x) }

// RequireLogin refuses a token where a request could gain credentials or rights.
func (*Gate) RequireLogin(x *exchange.Exchange) error { return requireLogin(x) }

// LogIn signs a browser in, as the login page does.
func (g *Gate) LogIn(x *exchange.Exchange, name, password string) error {
	who, err := x.Accounts.SignIn(x.Context(), g.Client(x), name, password)
	if err == nil {
		setLoginCookie(x, browserCookie(x), who)
	}
	return err
}

// checkStillOpen refuses a form that was let in without users, if the first was added while its body arrived.
func checkStillOpen(x *exchange.Exchange) error {
	if !isOpenServer(x) {
		return nil
	}
	hasUsers, err := x.Accounts.HasUsers()
	if hasUsers {
		return fault.AlreadySetUp
	}
	return err
}
