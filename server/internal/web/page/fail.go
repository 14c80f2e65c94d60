package page

import (
	"errors"
	"net/http"
	"strings"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/server/internal/dialect"
	"oslcd/server/internal/exchange"
)

type failure struct {
	Status           int
	Heading, Message string
	InMain           string // the link to a resource that the configuration lacks
}

var failureTemplate = Parse[failure](ownFiles, "templates/failure.html")

// Fail answers a refusal with the error page, or by redirecting to /login if the
// caller is a browser that must sign in. It serves as a Protocol's Fail.
func Fail(x *exchange.Exchange, refusal *fault.Error) {
	var f failure
	var options Options
	if res := onlyInMain(x, refusal); res != nil {
		f.InMain, options.Project = LinkIn(x, string(res.IRI), ""), res.Project
		if !errors.Is(refusal, fault.ResourceDeleted) {
			refusal = fault.Of(fault.NotInConfiguration.With(ShortName(res.Identifier()), ContextRefOf(x.Configuration()).Name))
		}
	}
	if refusal.Kind() == fault.Unauthenticated && x.Path != loginPath && dialect.Of(x) == dialect.Browser {
		_ = Redirect(x, signInPath(x))
		return
	}
	f.Status, f.Message = exchange.StatusOf(refusal.Kind()), x.Message(refusal)
	f.Heading = http.StatusText(f.Status)
	if f.InMain != "" {
		f.Heading = "Not in this " + strings.ToLower(ContextRefOf(x.Configuration()).Kind)
	}
	options.Title, options.Status = f.Heading, f.Status
	// If this fails the client has gone, and there is nobody left to tell.
	_ = failureTemplate.Send(x, options, f)
}

// onlyInMain returns the resource of a refused request as main has it, if the request's configuration does not.
func onlyInMain(x *exchange.Exchange, refusal *fault.Error) (res *resource.Resource) {
	if x.Configuration() == nil || !strings.HasPrefix(x.Route, exchange.ResourcePath) || !resource.IsAbsent(refusal) {
		return nil
	}
	_ = x.Read(func(r *resource.Reader) error { // an error leaves the refusal as it is
		if _, err := r.Get(x.ResourceIRI()); !resource.IsAbsent(err) {
			return err
		}
		main, err := r.In(nil)
		if err != nil {
			return err
		}
		res, err = main.Get(x.ResourceIRI())
		return err
	})
	return res
}
