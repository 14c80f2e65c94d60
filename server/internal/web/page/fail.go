package page

import (
	"net/http"

	"oslcd/internal/base/fault"
	"oslcd/server/internal/dialect"
	"oslcd/server/internal/exchange"
)

type failure struct {
	Status           int
	Heading, Message string
}

var failureTemplate = Parse[failure](ownFiles, "templates/failure.html")

// Fail answers a refusal with the error page, or by redirecting to /login if the
// caller is a browser that must sign in. It serves as a Protocol's Fail.
func Fail(x *exchange.Exchange, refusal *fault.Error) {
	if refusal.Kind() == fault.Unauthenticated && x.Path != loginPath && dialect.Of(x) == dialect.Browser {
		_ = Redirect(x, signInPath(x))
		return
	}
	status := exchange.StatusOf(refusal.Kind())
	f := failure{status, http.StatusText(status), x.Message(refusal)}
	// If this fails the client has gone, and there is nobody left to tell.
	_ = failureTemplate.Send(x, Options{Title: f.Heading, Status: status}, f)
}
