package signin

import (
	"cmp"
	"errors"
	"strconv"
	"strings"
	"time"

	"oslcd/internal/app/accounts"
	"oslcd/internal/base/fault"
	"oslcd/server/internal/exchange"
)

// toolCookie has the name that tools look for.
const toolCookie = "JSESSIONID"

// browserCookie returns the name of a browser's login cookie. A host's ports share
// their cookies, so two servers there would sign each other's users out if they
// shared the name.
func browserCookie(x *exchange.Exchange) string {
	const name = "oslcd-login"
	origin := strings.TrimSuffix(x.BaseURL.Base(), x.BaseURL.Prefix())
	port := origin[strings.LastIndexByte(origin, ':')+1:]
	if _, err := strconv.ParseUint(port, 10, 16); err != nil {
		return name
	}
	return name + "-" + port
}

// byCookie authenticates a login cookie. It skips one that has expired, or that
// another application on the same host has set under the same name.
func byCookie(x *exchange.Exchange) (accounts.Identity, error) {
	lines := x.Request.Header["Cookie"]
	if len(lines) == 0 {
		return accounts.Identity{}, nil
	}
	const maxTries = 4 // so that one request cannot ask for thousands of checks
	tried := 0
	for _, wanted := range [...]string{browserCookie(x), toolCookie} {
		for pair := range strings.SplitSeq(strings.Join(lines, ";"), ";") {
			if name, value, _ := strings.Cut(strings.TrimSpace(pair), "="); name == wanted && tried < maxTries {
				tried++
				if who, err := x.Accounts.ByCookie(value); !errors.Is(err, fault.BadToken) {
					return who, err
				}
			}
		}
	}
	return accounts.Identity{}, nil
}

func isHTTPS(x *exchange.Exchange) bool { return strings.HasPrefix(x.BaseURL.Base(), "https:") }

// setCookie takes further attributes, each with "; " before it. The cookie is
// also sent from other sites' frames, which browsers allow over HTTPS only.
func setCookie(x *exchange.Exchange, name, value, attributes string) {
	flags := "; HttpOnly; SameSite=Lax"
	if isHTTPS(x) {
		flags = "; HttpOnly; Secure; SameSite=None"
	}
	x.Add("Set-Cookie", name+"="+value+"; Path="+cmp.Or(x.BaseURL.Prefix(), "/")+flags+attributes)
}

// setLoginCookie gives the client a new login, in the cookie with a name.
func setLoginCookie(x *exchange.Exchange, cookie string, who accounts.Identity) {
	x.Caller, x.Proof = who.Caller, who.Proof
	x.Response.Header().Del("Set-Cookie") // set for Basic credentials in the same request
	setCookie(x, cookie, who.Proof.Cookie(), "; Max-Age="+strconv.Itoa(int(accounts.LoginLifetime/time.Second)))
}
