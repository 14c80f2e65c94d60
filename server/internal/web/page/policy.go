package page

import (
	"net/url"
	"regexp"
	"strings"

	"oslcd/server/internal/exchange"
)

// policy returns a page's content security policy.
func policy(x *exchange.Exchange, options Options) string {
	ancestors := "'none'"
	if options.Bare {
		ancestors = sources(x.FriendOrigins())
	}
	return "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; base-uri 'none'" +
		"; img-src " + sources(options.Frames) + " data:" +
		"; frame-src " + sources(options.Frames) +
		"; form-action " + sources(options.FormTargets) +
		"; frame-ancestors " + ancestors
}

var origin = regexp.MustCompile(`^https?://[\w.:*\[\]-]+$`)

// sources returns this server and the origins of some URLs as a policy lists
// them. It leaves out any that could say more than an origin.
func sources(urls []string) string {
	list := []string{"'self'"}
	for _, text := range urls {
		if u, err := url.Parse(text); text == "*" {
			list = append(list, text)
		} else if err == nil && origin.MatchString(u.Scheme+"://"+u.Host) {
			list = append(list, u.Scheme+"://"+u.Host)
		}
	}
	return strings.Join(list, " ")
}
