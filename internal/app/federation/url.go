package federation

import (
	"net/url"
	"regexp"
	"strings"
)

const maxURLLength = 4096

// hostPattern allows no character with a special meaning in a header or a policy.
var hostPattern = regexp.MustCompile(`^([a-z0-9_.-]+|\[[0-9a-f:.]+\])(:[0-9]{1,5})?$`)

var defaultPorts = map[string]string{"http": ":80", "https": ":443"}

// parseURL returns an http or https URL with its origin and path normalised.
// It refuses one that a browser, a proxy or a server might take to lead
// elsewhere than it seems to.
func parseURL(text string) (*url.URL, bool) {
	u, err := url.Parse(text)
	if err != nil || len(text) > maxURLLength || defaultPorts[u.Scheme] == "" || u.User != nil {
		return nil, false
	}
	u.Host = strings.TrimSuffix(strings.ToLower(u.Host), defaultPorts[u.Scheme])
	if !hostPattern.MatchString(u.Host) || strings.Contains(u.Path, `\`) {
		return nil, false
	}
	for segment := range strings.SplitSeq(u.Path, "/") {
		// Servlet containers drop what follows a semicolon.
		if name, _, _ := strings.Cut(segment, ";"); name == "." || name == ".." {
			return nil, false
		}
	}
	if u.Path == "" {
		u.Path = "/"
	}
	return u, true
}

// within reports whether a parsed URL is a scope, with or without its slash, or below it.
func within(u *url.URL, scope string) bool {
	return strings.HasPrefix(u.Scheme+"://"+u.Host+u.EscapedPath()+"/", scope)
}
