package signin

import (
	"cmp"
	"encoding/json"
	"net/http"
	"net/url"
	"strings"
	"time"

	"oslcd/internal/app/accounts"
	"oslcd/internal/base/fault"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
)

// postConsumerKey takes a request to become a friend. It reads JSON whatever Content-Type says,
// since some consumers send a wrong one.
func (g *Gate) postConsumerKey(x *exchange.Exchange) error {
	limitBody(x)
	body, err := x.Body()
	if err != nil {
		return err
	}
	var request struct {
		Name, Secret, SecretType string
		Trusted                  json.RawMessage // true, or "true"
	}
	if json.Unmarshal(body, &request) != nil || request.Secret == "" || cmp.Or(request.SecretType, "string") != "string" {
		return fault.BadFriendRequest
	}
	client := g.Client(x)
	if err := g.keyRequests.Take(client, "", time.Now()); err != nil {
		return err
	}
	friend := accounts.Friend{Name: request.Name, Secret: request.Secret, AskTrust: strings.Trim(string(request.Trusted), `"`) == "true"}
	if client.IsValid() {
		friend.From = client.String()
	}
	key, err := x.Accounts.RequestFriend(x.Context(), friend)
	if err != nil {
		return err
	}
	return x.SendBytes(http.StatusOK, "application/json", []byte(`{"key":"`+key+`"}`)) // a UUID needs no escape
}

// issue answers a signed request at a token endpoint with what grant returns.
func (g *Gate) issue(x *exchange.Exchange, grant func(*signedRequest, url.Values) (accounts.TokenPair, error)) error {
	if err := g.handshakes.Take(g.Client(x), "", time.Now()); err != nil {
		return asProblem(err)
	}
	limitBody(x)
	r, err := g.readSigned(x)
	if err != nil {
		return asProblem(err)
	}
	reply := url.Values{}
	issued, err := grant(r, reply)
	if err != nil {
		return asProblem(err)
	}
	reply.Set("oauth_token", issued.Token)
	reply.Set("oauth_token_secret", issued.Secret)
	return sendForm(x, http.StatusOK, reply)
}

const outOfBand = "oob"

func isCallback(text string) bool {
	const maxLength = 4096
	u, err := url.Parse(text)
	return err == nil && (u.Scheme == "http" || u.Scheme == "https") && u.Host != "" && len(text) <= maxLength
}

func (g *Gate) requestToken(x *exchange.Exchange) error {
	return g.issue(x, func(r *signedRequest, reply url.Values) (accounts.TokenPair, error) {
		callback := r.protocol["oauth_callback"]
		switch {
		case callback == outOfBand || isCallback(callback):
			reply.Set("oauth_callback_confirmed", "true")
		case callback != "":
			return accounts.TokenPair{}, fault.OAuthParameterRejected.With("oauth_callback")
		case !g.PlainOAuth:
			return accounts.TokenPair{}, fault.OAuthNeedsCallback
		}
		return x.Accounts.RequestToken(x.Context(), r.Signed, callback)
	})
}

func (g *Gate) accessToken(x *exchange.Exchange) error {
	return g.issue(x, func(r *signedRequest, _ url.Values) (accounts.TokenPair, error) {
		return x.Accounts.AccessToken(x.Context(), r.Signed, r.protocol["oauth_verifier"])
	})
}

// A consent is the data of the page that asks whether a friend may act for a user, or shows the answer.
type consent struct {
	Friend, User, Token string
	Callback, Host      string // where the answer goes, if anywhere
	Answered, Allowed   bool
	Verifier            string // for the user to pass on
}

// anyFormTarget is the CSP form-action of the forms that lead to a callback. A browser applies
// it to each redirect after the form, and a callback may redirect again.
var anyFormTarget = []string{"*"}

var consentTemplate = page.Parse[consent](templates, "templates/consent.html")

func (g *Gate) authorize(x *exchange.Exchange) error {
	if err := requireLogin(x); err != nil {
		return err
	}
	if err := readForm(x); err != nil {
		return err
	}
	c := consent{User: x.Caller.Name, Token: x.Parameter("oauth_token")}
	if c.Token == "" {
		return fault.NeedsParameter.With("oauth_token")
	}
	if isOpenServer(x) {
		return fault.OAuthNeedsUsers
	}
	friend, signedCallback, err := x.Accounts.PendingRequestToken(c.Token)
	if err != nil {
		return err
	}
	c.Friend = friend.Name
	options := page.Options{Title: "Allow access", Narrow: true}
	if callback := cmp.Or(signedCallback, x.Parameter("oauth_callback")); isCallback(callback) {
		u, _ := url.Parse(callback) // as isCallback did
		c.Callback, c.Host, options.FormTargets = callback, u.Host, anyFormTarget
	}
	// In plain OAuth 1.0 whoever began the handshake can finish it, so a mere link
	// must not be enough to agree to it, however trusted the friend.
	if x.Request.Method != http.MethodPost && (!friend.Trusted || signedCallback == "") {
		return consentTemplate.Send(x, options, c)
	}
	c.Answered, c.Allowed = true, x.Parameter("authorize") != "false"
	verifier, err := x.Accounts.AuthorizeRequestToken(x.Context(), x.Proof, c.Token, c.Allowed)
	if err != nil {
		return err
	}
	if c.Allowed && c.Callback != "" {
		return redirectTo(x, withParameters(c.Callback, url.Values{"oauth_token": {c.Token}, "oauth_verifier": {verifier}}))
	}
	if c.Allowed && signedCallback == outOfBand {
		c.Verifier = verifier
	}
	return consentTemplate.Send(x, options, c)
}

// withParameters adds to a URL's query, and leaves its existing parameters as they are.
func withParameters(address string, more url.Values) string {
	u, _ := url.Parse(address) // it has passed isCallback
	u.RawQuery = strings.TrimPrefix(u.RawQuery+"&"+more.Encode(), "&")
	return u.String()
}
