package baseurl

import (
	"net/netip"
	"net/url"
	"strings"
)

// IsLoopbackHost reports whether a host, with a port or without, can only mean
// the machine itself.
func IsLoopbackHost(host string) bool {
	if i := strings.LastIndexByte(host, ':'); i > strings.LastIndexByte(host, ']') {
		host = host[:i]
	}
	host = strings.ToLower(host)
	if host == "localhost" || strings.HasSuffix(host, ".localhost") {
		return true
	}
	address, err := netip.ParseAddr(strings.TrimSuffix(strings.TrimPrefix(host, "["), "]"))
	return err == nil && address.IsLoopback()
}

// IsPublic reports whether a base URL is given, and names a host other than loopback.
func IsPublic(baseURL string) bool {
	u, err := url.Parse(baseURL)
	return err == nil && baseURL != "" && !IsLoopbackHost(u.Host)
}
