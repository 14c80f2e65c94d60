package signin

import (
	"net/http"
	"net/url"
	"strings"

	"oslcd/internal/base/fault"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
)

// maxAnonymousBody limits the body of a request that may be anonymous.
const maxAnonymousBody = 64 << 10

// limitBody lowers the limit on a request's body to maxAnonymousBody.
func limitBody(x *exchange.Exchange) {
	settings := *x.Settings
	settings.MaxBody = min(settings.MaxBody, maxAnonymousBody)
	x.Settings = &settings
}

func readForm(x *exchange.Exchange) error {
	if x.Request.Method != http.MethodPost {
		return nil
	}
	limitBody(x)
	return x.ReadForm()
}

// localPath returns a path below the base URL as it is, and "/" for any other
// text, so that no link to the login page can redirect to another site.
func localPath(next string) string {
	if _, err := url.Parse(next); err != nil || !strings.HasPrefix(next, "/") || strings.HasPrefix(next, "//") || strings.HasPrefix(next, `/\`) {
		return "/"
	}
	return next
}

type loginForm struct {
	Next, Name, Error string
	Open              bool   // the server has no users
	Provider          string // the issuer's host, if there is one
}

var loginTemplate = page.Parse[loginForm](templates, "templates/login.html")

// sendLogin sends the login page, with the message of refused if that is not nil.
func (g *Gate) sendLogin(x *exchange.Exchange, next string, refused error) error {
	form, options := loginForm{Next: localPath(next), Name: x.Parameter("username"), Open: isOpenServer(x)}, page.Options{Title: "Sign in", Narrow: true}
	if g.Provider != nil {
		form.Provider = g.Provider.host
	}
	if strings.HasPrefix(form.Next, exchange.AuthorizePath) {
		options.FormTargets = anyFormTarget
	}
	if refused != nil {
		refusal := fault.Of(refused)
		if refusal.Kind() == fault.Internal {
			return refused
		}
		if refusal.Kind() == fault.Unavailable { // which is not the client's fault
			x.Log.Warn("sign-in unavailable", "error", fault.Detail(refusal))
			x.Set("Retry-After", "1")
		} else {
			x.Log.Warn("sign-in refused", "client", g.Client(x), "error", fault.Detail(refusal))
		}
		setRetryAfter(x, refusal)
		form.Error, options.Status = x.Message(refusal), exchange.StatusOf(refusal.Kind())
		if refusal.Kind() == fault.Unauthenticated {
			x.Set("WWW-Authenticate", bearerChallenge)
		}
	}
	return loginTemplate.Send(x, options, form)
}

func (g *Gate) getLogin(x *exchange.Exchange) error {
	next, hasNext := x.Lookup("next")
	if hasNext && (x.Proof.IsDirectLogin() || isOpenServer(x)) {
		return page.Redirect(x, localPath(next))
	}
	return g.sendLogin(x, next, nil)
}

func (g *Gate) postLogin(x *exchange.Exchange) error {
	if err := readForm(x); err != nil {
		return err
	}
	who, err := x.Accounts.SignIn(x.Context(), g.Client(x), x.Parameter("username"), x.Parameter("password"))
	if err != nil {
		return g.sendLogin(x, x.Parameter("next"), err)
	}
	setLoginCookie(x, browserCookie(x), who)
	return page.Redirect(x, localPath(x.Parameter("next")))
}

func postLogout(x *exchange.Exchange) error {
	if err := x.Accounts.SignOut(x.Context(), x.Proof); err != nil {
		return err
	}
	setCookie(x, browserCookie(x), "", "; Max-Age=0")
	if _, err := x.Request.Cookie(toolCookie); err == nil {
		setCookie(x, toolCookie, "", "; Max-Age=0")
	}
	return page.Redirect(x, loginPath)
}
