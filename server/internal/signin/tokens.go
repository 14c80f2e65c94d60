package signin

import (
	"cmp"
	"net/http"

	"oslcd/internal/app/access"
	"oslcd/internal/app/accounts"
	"oslcd/server/internal/dialect"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
)

var tokensPage = &adminPage{
	path: tokensPath,
	send: func(x *exchange.Exchange, o outcome) error { return sendTokens(x, o, "") },
	actions: map[string]action{
		"add": {run: addToken},
		"revoke": {func(x *exchange.Exchange) error {
			return x.Accounts.RevokeToken(x.Context(), x.Caller, x.Parameter("id"))
		}, "The token was revoked."},
	},
}

type tokensView struct {
	outcome
	Tokens          []accounts.Token
	Users           []accounts.User // whom an administrator can make one for
	Self, New, Base string
	HasPassword     bool
}

var tokensTemplate = page.Parse[tokensView](templates, "templates/tokens.html")

func sendTokens(x *exchange.Exchange, o outcome, newToken string) (err error) {
	v := tokensView{outcome: o, Self: x.Caller.Name, New: newToken, Base: x.BaseURL.Base(), HasPassword: x.Accounts.HasPassword(x.Caller.Name)}
	v.Tokens, err = x.Accounts.Tokens(x.Caller)
	if err != nil {
		return err
	}
	if x.Caller.Role == access.CanAdminister {
		v.Users, err = x.Accounts.Users(x.Caller)
		if err != nil {
			return err
		}
	}
	return tokensTemplate.Send(x, o.options("Tokens"), v)
}

// addToken answers without a redirect, since the token's text must be in no URL and is not kept.
func addToken(x *exchange.Exchange) error {
	lifetime, err := accounts.ParseLifetime(x.Parameter("expires"))
	if err != nil {
		return err
	}
	text, err := x.Accounts.AddToken(x.Context(), x.Caller, cmp.Or(x.Parameter("name"), x.Caller.Name), x.Parameter("label"), lifetime)
	if err != nil {
		return err
	}
	if dialect.Of(x) != dialect.Browser {
		return x.SendBytes(http.StatusOK, "text/plain", []byte(text+"\n"))
	}
	return sendTokens(x, outcome{}, text)
}
