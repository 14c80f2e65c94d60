// Package federation keeps the other OSLC servers that an administrator has
// registered, and reads their selection dialogs, previews and configurations.
//
// All requests to them go through it, and it sends none elsewhere.
// A server is all URLs below its scope. A URL outside that scope, in a document or
// a redirect, is neither fetched nor passed to a page, so no other host gets the credentials.
package federation

import (
	"net/url"
	"slices"
	"strings"

	"oslcd/internal/app/access"
	"oslcd/internal/base/baseurl"
)

// A Server is a registered server. Its credentials are unexported, so it may be
// passed to a template.
type Server struct {
	Name         string
	RootServices string
	// Scope is what all its URLs begin with. It ends in a slash.
	Scope string
	// Projects are those whose members may use it, beside the users who have a
	// role on the whole of this server.
	Projects []string

	credentials Credentials
}

// Origin returns the server's scheme, host and port, as a browser spells them.
func (s *Server) Origin() string {
	scheme, rest, _ := strings.Cut(s.Scope, "://")
	host, _, _ := strings.Cut(rest, "/")
	return scheme + "://" + host
}

// SignIn describes the kind of credentials, for display.
func (s *Server) SignIn() string {
	switch {
	case s.credentials.User != "":
		return "as " + s.credentials.User
	case s.credentials.Token != "":
		return "by token"
	}
	return "none"
}

// Exposed reports whether the server's credentials cross a network unencrypted.
func (s *Server) Exposed() bool {
	u, err := url.Parse(s.Scope)
	return err == nil && s.credentials != Credentials{} && u.Scheme == "http" && !baseurl.IsLoopbackHost(u.Host)
}

// usableBy reports whether a caller may see what is fetched from the server.
// That a project is public gives nobody the right: even without credentials,
// this server may reach what its visitors cannot.
func (s *Server) usableBy(caller access.Caller) bool {
	return caller.Role >= access.CanRead || slices.ContainsFunc(s.Projects, func(key string) bool { return caller.Projects[key] >= access.CanRead })
}

// Servers is the registered servers, as one caller may use them.
type Servers struct {
	all      []*Server // usable or not, since a scope may lie inside another
	caller   access.Caller
	revision string
}

// All returns the servers that the caller may use, in order of name.
func (ss Servers) All() []*Server {
	return slices.DeleteFunc(slices.Clone(ss.all), func(s *Server) bool { return !s.usableBy(ss.caller) })
}

// Origins returns the origins of All, each once. They are safe to put in a
// content security policy.
func (ss Servers) Origins() (origins []string) {
	for _, s := range ss.All() {
		origins = append(origins, s.Origin())
	}
	slices.Sort(origins)
	return slices.Compact(origins)
}

// ServerFor returns the server that a link leads into, or nil if that is none
// that the caller may use.
func (ss Servers) ServerFor(link string) *Server {
	if s, _ := ss.locate(link); s != nil && s.usableBy(ss.caller) {
		return s
	}
	return nil
}

// locate returns the server with the longest scope that holds a link, and the
// link in the normalised form that was checked.
func (ss Servers) locate(link string) (found *Server, checked string) {
	u, ok := parseURL(link)
	if !ok {
		return nil, ""
	}
	for _, s := range ss.all {
		if within(u, s.Scope) && (found == nil || len(s.Scope) > len(found.Scope)) {
			found = s
		}
	}
	return found, u.String()
}

// urlWithin returns a link in its normalised form if it leads into s, and else "".
func (ss Servers) urlWithin(s *Server, link string) string {
	if found, checked := ss.locate(link); found == s {
		return checked
	}
	return ""
}

// scopeOf returns the scope that a rootservices URL suggests: its folder.
func scopeOf(rootServices string) string {
	base, _, wellKnown := strings.Cut(rootServices, "/.well-known/")
	if !wellKnown {
		base = rootServices[:strings.LastIndexByte(rootServices, '/')]
	}
	return base + "/"
}

func folder(u *url.URL) string { return strings.TrimRight(u.String(), "/") + "/" }
