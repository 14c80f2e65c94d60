package signin

import (
	"encoding/json"
	"net/http"
	"strings"

	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
)

// The form login of Java's servlets, as Jazz servers use it.
const (
	jazzMessageHeader = "X-com-ibm-team-repository-web-auth-msg"
	securityCheckPath = "/j_security_check"
	identityPath      = "/authenticated/identity"
)

// securityCheck signs a tool in. Tools look for it below the base URL, below a
// path's first segment and below the very path that challenged them, so Admit
// routes every path with this ending here.
func (g *Gate) securityCheck(x *exchange.Exchange) error {
	// Even a GET changes who the browser is signed in as.
	if err := RefuseCrossSite(x); err != nil {
		return err
	}
	_, inURL := x.Lookup("j_username")
	if err := readForm(x); err != nil {
		return err
	}
	if !isOpenServer(x) {
		who, err := x.Accounts.SignIn(x.Context(), g.Client(x), x.Parameter("j_username"), x.Parameter("j_password"))
		if err != nil {
			x.Set(jazzMessageHeader, "authfailed")
			return err
		}
		setLoginCookie(x, toolCookie, who)
	}
	// The tool that posts its password in the URL wants the resource next. The others repeat their request.
	next := strings.TrimPrefix(strings.TrimSuffix(x.Request.URL.EscapedPath(), securityCheckPath), x.BaseURL.Prefix())
	if !inURL || x.Request.Method != http.MethodPost || !strings.HasPrefix(next, "/") {
		next = identityPath
	}
	x.Set("Location", x.BaseURL.Base()+next)
	x.SendStatus(http.StatusFound) // one tool takes no other status
	return nil
}

// setIdentityCookie sets the tools' cookie even if the request has it, or needs none: rtcclient keeps only
// the cookie of its last call for the identity, and fails without one.
func setIdentityCookie(x *exchange.Exchange) {
	switch _, _, basic := x.Request.BasicAuth(); {
	case x.Response.Header().Get("Set-Cookie") != "":
	case isOpenServer(x):
		setCookie(x, toolCookie, "none", "")
	case basic:
		setCookie(x, toolCookie, x.Proof.Cookie(), "")
	}
}

// getIdentity describes the caller. Tools call it to have their password turned into a cookie.
func getIdentity(x *exchange.Exchange) error {
	if x.Caller.Name == "" && !isOpenServer(x) {
		return fault.SignIn
	}
	setIdentityCookie(x)
	identity := struct {
		UserID   string            `json:"userId"`
		Person   rdf.IRI           `json:"person,omitempty"`
		Role     string            `json:"role"`
		Projects map[string]string `json:"projects"`
	}{x.Caller.Name, x.BaseURL.Absolute(x.Caller.Person), x.Caller.Role.String(), map[string]string{}}
	for key, role := range x.Caller.Projects {
		identity.Projects[key] = role.String()
	}
	encoded, err := json.Marshal(identity)
	if err != nil {
		return err
	}
	return x.SendBytes(http.StatusOK, "application/json", encoded)
}
