package signin

import (
	"errors"
	"fmt"
	"net/http"
	"path"
	"strconv"
	"strings"

	"oslcd/internal/app/accounts"
	"oslcd/internal/base/fault"
	"oslcd/server/internal/dialect"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
)

const (
	oauthChallenge  = `OAuth realm="` + exchange.Realm + `"`
	basicChallenge  = `Basic realm="` + exchange.Realm + `", charset="UTF-8"`
	bearerChallenge = `Bearer realm="` + exchange.Realm + `"`
)

// Refuse adds the authentication challenges to an error response, and reports
// whether it has sent the whole response.
func Refuse(x *exchange.Exchange, refusal *fault.Error) bool {
	setRetryAfter(x, refusal)
	if code, ok := errors.AsType[oauthProblem](refusal); ok {
		sendProblem(x, refusal, code)
		return true
	}
	if refusal.Kind() != fault.Unauthenticated {
		return false
	}
	if isBrowser(x) || x.Path == securityCheckPath {
		// No Basic, for which a browser shows its own password prompt and caches the answer,
		// and no challenge that would make a tool retry a login form that was just refused.
		x.Set("WWW-Authenticate", bearerChallengeFor(refusal))
		if redirectsToLogin(x) {
			page.Fail(x, refusal)
		}
		return x.Status != 0
	}
	return challengeTool(x, refusal)
}

// bearerChallengeFor says what is wrong with a token, in the characters that RFC 6750 allows.
func bearerChallengeFor(refusal *fault.Error) string {
	const invalid = bearerChallenge + `, error="invalid_token"`
	switch {
	case errors.Is(refusal, fault.BadToken):
		return invalid
	case !errors.Is(refusal, fault.JWTRefused):
		return bearerChallenge
	}
	description := strings.Map(func(r rune) rune {
		switch {
		case r == '"':
			return '\''
		case r < ' ' || r > '~' || r == '\\':
			return '?'
		}
		return r
	}, refusal.In(fault.English))
	return fmt.Sprintf(`%s, error_description="%.1000s"`, invalid, description)
}

func setRetryAfter(x *exchange.Exchange, refusal *fault.Error) {
	if wait, ok := errors.AsType[accounts.RetryAfter](refusal); ok {
		x.Set("Retry-After", strconv.Itoa(int(wait)))
	}
}

func isBrowser(x *exchange.Exchange) bool {
	return x.Header("Sec-Fetch-Site") != "" || dialect.Of(x) == dialect.Browser && x.Header("Authorization") == "" ||
		x.Header("X-Requested-With") != "" && strings.HasPrefix(x.Header("User-Agent"), "Mozilla/")
}

// redirectsToLogin reports whether a request is for a page that the login page can
// take the place of. Dialogs and previews sign in by a window of their own.
func redirectsToLogin(x *exchange.Exchange) bool {
	destination, last := x.Header("Sec-Fetch-Dest"), path.Base(x.Path)
	return x.Request.Method == http.MethodGet && dialect.Of(x) == dialect.Browser && x.Header("Authorization") == "" &&
		(destination == "" || destination == "document") && last != "select" && last != "create" && last != "hover" &&
		!strings.HasPrefix(x.Path, loginPath) && x.Path != securityCheckPath
}

// challengeTool offers a program each authentication scheme that it might support.
func challengeTool(x *exchange.Exchange, refusal *fault.Error) bool {
	challenges, tried := []string{oauthChallenge, basicChallenge, bearerChallengeFor(refusal)}, x.Header("Authorization") != ""
	switch {
	case x.Header("User-Agent") == "":
		// oslc-client 1.x, which reads the first challenge only. Offered the form, it
		// would put the password in a URL and lose the query that it was asking.
		challenges[0], challenges[1] = challenges[1], challenges[0]
	case tried:
	case x.Header("X-Requested-With") != "" && x.Request.Method == http.MethodGet:
		// IBM's Python client sees the header only on a success. No other client may
		// get one, nor any write, where it would be taken for a real success.
		x.Set(jazzMessageHeader, "authrequired")
		x.Set("Cache-Control", "no-store")
		sendText(x, http.StatusOK, refusal)
		return true
	default:
		x.Set(jazzMessageHeader, "authrequired")
	}
	x.Response.Header()["WWW-Authenticate"] = challenges
	return false
}

// fail sends the error of one of this package's routes.
func fail(x *exchange.Exchange, refusal *fault.Error) {
	if dialect.Of(x) == dialect.Browser && x.Header("Authorization") == "" {
		page.Fail(x, refusal)
	} else {
		sendText(x, exchange.StatusOf(refusal.Kind()), refusal)
	}
}

func sendText(x *exchange.Exchange, status int, refusal *fault.Error) {
	// If this fails the client has gone, and there is nobody left to tell.
	_ = x.SendBytes(status, "text/plain", []byte(x.Message(refusal)+"\n"))
}
