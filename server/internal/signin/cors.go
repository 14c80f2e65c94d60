package signin

import (
	"cmp"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/app/accounts"
	"oslcd/internal/base/fault"
	"oslcd/server/internal/exchange"
)

// isFriend reports whether pages of an origin may call a path. The paths that
// hand out credentials or rights are for the server's own pages alone.
func isFriend(x *exchange.Exchange, origin string) bool {
	first, _, _ := strings.Cut(strings.TrimPrefix(x.Path, "/"), "/")
	return first != "admin" && first != "oauth" && first != "login" && slices.Contains(x.FriendOrigins(), origin)
}

// ownOrigin returns the base URL's origin, in lower case and without a default port.
func ownOrigin(x *exchange.Exchange) string {
	written := strings.TrimSuffix(x.BaseURL.Base(), x.BaseURL.Prefix())
	if origin, err := accounts.ParseOrigin(written); err == nil {
		return origin
	}
	return written
}

// RefuseCrossSite returns an error for a request that a browser makes for a
// page which is neither the server's nor a friend's. Other programs send neither header.
func RefuseCrossSite(x *exchange.Exchange) error {
	origin, site := x.Header("Origin"), x.Header("Sec-Fetch-Site")
	if site == "same-origin" || site == "none" || site == "" && (origin == "" || origin == ownOrigin(x)) || isFriend(x, origin) {
		return nil
	}
	return fault.CrossSite.With(strconv.Quote(cmp.Or(origin, site)))
}

// setCORSHeaders lets a friend's page read the response, by CORS.
func setCORSHeaders(x *exchange.Exchange) {
	origin := x.Header("Origin")
	if origin == "" {
		return
	}
	x.Add("Vary", "Origin")
	if !isFriend(x, origin) {
		return
	}
	x.Set("Access-Control-Allow-Origin", origin)
	x.Set("Access-Control-Allow-Credentials", "true")
	x.Set("Access-Control-Expose-Headers", "Accept-Patch, Accept-Post, Allow, Content-Disposition, Content-Location, Content-Range, ETag, Link, Location, "+
		"OSLC-Core-Version, Preference-Applied, Retry-After, WWW-Authenticate, X-Request-Id, "+jazzMessageHeader)
}

// Preflight answers the CORS preflight request of a friend's page, and
// reports whether it did. Such a request never has credentials.
func Preflight(x *exchange.Exchange) bool {
	if x.Request.Method != http.MethodOptions || x.Header("Access-Control-Request-Method") == "" || !isFriend(x, x.Header("Origin")) {
		return false
	}
	x.Set("Access-Control-Allow-Methods", "GET, HEAD, POST, PUT, PATCH, DELETE, OPTIONS")
	x.Set("Access-Control-Allow-Headers", "Accept, Accept-Language, Authorization, Configuration-Context, Content-Encoding, Content-Type, "+
		"If-Match, If-Modified-Since, If-None-Match, If-Range, If-Unmodified-Since, Link, OSLC-Core-Version, Prefer, Range, Slug, "+
		"MCP-Method, MCP-Name, MCP-Protocol-Version, X-HTTP-Method-Override, X-Jazz-CSRF-Prevent, X-Requested-With")
	x.Set("Access-Control-Max-Age", "600")
	x.SendStatus(http.StatusOK)
	return true
}
