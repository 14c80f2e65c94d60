package baseurl

import "net/url"

// IsPublic reports whether a base URL is given, and names a host other than loopback.
func IsPublic(baseURL string) bool {
	u, err := url.Parse(baseURL)
	return err == nil && baseURL != "" && !IsLoopbackHost(u.Host)
}
