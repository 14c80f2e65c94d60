package signin

import (
	"net/http"
	"net/netip"
	"slices"
	"strings"

	"oslcd/internal/app/access"
	"oslcd/internal/app/accounts"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/fault"
	"oslcd/server/internal/exchange"
)

// Admit authenticates a request and sets its caller, or returns why it is refused.
func (g *Gate) Admit(x *exchange.Exchange) error {
	if strings.HasSuffix(x.Path, securityCheckPath) {
		x.Path = securityCheckPath
	}
	// The request's only round trip to PostgreSQL, for the accounts and for all that it reads.
	ctx, err := x.Service.Store().Sync(x.Context())
	if err != nil {
		return err
	}
	if ctx != x.Context() {
		x.Request = x.Request.WithContext(ctx)
	}
	setCORSHeaders(x)
	hasUsers, err := x.Accounts.HasUsers()
	if err != nil {
		return err
	}
	if !hasUsers && g.Provider == nil {
		return g.admitWithoutUsers(x)
	}
	who, ambient, err := g.identify(x)
	if err != nil {
		return err
	}
	if ambient && !isSafe(x.Request.Method) {
		if err := RefuseCrossSite(x); err != nil && !x.PostsSPARQLQuery() {
			return err
		}
	}
	x.Caller, x.Proof = who.Caller, who.Proof
	return nil
}

func isSafe(method string) bool {
	return method == http.MethodGet || method == http.MethodHead || method == http.MethodOptions
}

// identify authenticates a request. ambient reports whether a browser could have sent
// it on its own, with a cookie, Basic or no credentials, so that it needs a CSRF check.
func (g *Gate) identify(x *exchange.Exchange) (who accounts.Identity, ambient bool, err error) {
	scheme, credentials, _ := strings.Cut(x.Header("Authorization"), " ")
	credentials = strings.TrimSpace(credentials)
	switch {
	case x.Path == exchange.RequestTokenPath || x.Path == exchange.AccessTokenPath: // which check their own signatures
		return who, false, nil
	case strings.HasPrefix(x.Path, "/assets/") || strings.HasPrefix(x.Path, "/icons/"):
		// Shared caches keep these, so they must carry nobody's cookie.
		return who, false, nil
	case strings.EqualFold(scheme, "Basic"):
		who, err = x.Accounts.ByBasic(x.Context(), g.Client(x), credentials)
		// Some clients give their password once, and count on a cookie for their writes.
		if err == nil && x.Request.Method == http.MethodGet && !strings.Contains(x.Header("Cookie"), who.Proof.Cookie()) {
			setCookie(x, toolCookie, who.Proof.Cookie(), "")
		}
		return who, true, err
	case strings.EqualFold(scheme, "Bearer"):
		who, err = g.byBearer(x, credentials)
		return who, false, err
	case strings.EqualFold(scheme, "OAuth") || scheme == "" && hasSignature(x.Request.URL.RawQuery):
		who, err = g.bySignature(x)
		return who, false, err
	case scheme != "":
		return who, false, fault.BadAuthorization
	}
	who, err = byCookie(x)
	if err != nil || who.Proof != nil {
		return who, true, err
	}
	if length := x.Request.ContentLength; length <= 0 || length > maxAnonymousBody {
		return who, true, nil
	}
	if form, err := formOf(x); err != nil || !hasSignature(form) {
		return who, true, err
	}
	who, err = g.bySignature(x)
	return who, false, err
}

// admitWithoutUsers lets local programs do everything. It refuses web pages in a
// local browser, whether they call from their own origin or by DNS rebinding.
func (g *Gate) admitWithoutUsers(x *exchange.Exchange) error {
	if !g.OpenWithoutUsers {
		switch r := x.Request; {
		case !peerOf(r).IsLoopback():
			return fault.LoopbackOnly.With(r.RemoteAddr)
		case !baseurl.IsLoopbackHost(r.Host):
			return fault.LoopbackOnly.With("Host: " + r.Host)
		case g.PublicBaseURL != "":
			return fault.LoopbackOnly.With(g.PublicBaseURL)
		case x.Header("X-Forwarded-For") != "" || x.Header("Forwarded") != "" || x.Header("X-Real-Ip") != "":
			return fault.LoopbackOnly.With("Forwarded")
		}
	}
	if x.Header("Origin") != "" || !isSafe(x.Request.Method) {
		if err := RefuseCrossSite(x); err != nil {
			return err
		}
	}
	x.Caller = access.Operator
	return nil
}

// isOpenServer reports whether the server has no users, and has let the request in.
func isOpenServer(x *exchange.Exchange) bool {
	return x.Caller.Name == "" && x.Caller.Role == access.CanAdminister
}

// peerOf returns the other end of the connection, or the zero address.
func peerOf(r *http.Request) netip.Addr {
	peer, _ := netip.ParseAddrPort(r.RemoteAddr)
	return peer.Addr().Unmap()
}

// Client returns the address that a request came from: the nearest one that is
// no trusted proxy's. Whatever X-Forwarded-For has before that may be made up.
func (g *Gate) Client(x *exchange.Exchange) netip.Addr {
	client := peerOf(x.Request)
	if len(g.TrustedProxies) == 0 {
		return client
	}
	for _, hop := range slices.Backward(strings.Split(strings.Join(x.Request.Header["X-Forwarded-For"], ","), ",")) {
		earlier, err := netip.ParseAddr(strings.TrimSpace(hop))
		if err != nil || !slices.ContainsFunc(g.TrustedProxies, func(p netip.Prefix) bool { return p.Contains(client) }) {
			break
		}
		client = earlier.Unmap()
	}
	return client
}
