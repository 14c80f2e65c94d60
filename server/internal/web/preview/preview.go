// Package preview tells other tools how to show a link to a resource: its Compact
// in the forms of OSLC Core 2.0, Core 3.0 and Jazz, the icon of its type, and the
// small and large pages that are shown on hover.
package preview

import (
	"net/http"
	"slices"
	"strings"

	"oslcd/internal/base/fault"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/ldp"
	"oslcd/server/internal/oslc/response"
	"oslcd/server/internal/web/framed"
	"oslcd/vocab"
)

const hoverPath = "/hover"

// Protocol returns resource preview.
func Protocol() exchange.Protocol {
	return exchange.Protocol{
		Claims: claims,
		Fail:   fail,
		Routes: append([]exchange.Route{
			{Method: http.MethodGet, Path: exchange.ResourcePath, Handle: getResource},
			{Method: http.MethodGet, Path: exchange.ResourcePath + exchange.CompactSuffix, Handle: getCompact},
			{Method: http.MethodGet, Path: exchange.ResourcePath + hoverPath, Handle: getHover},
			{Method: http.MethodGet, Path: iconsPath + ":file", Handle: getIcon, Unversioned: true},
		}, configurationRoutes()...),
	}
}

// claims is asked about every GET of a resource, so it looks for a word before it parses anything.
func claims(x *exchange.Exchange) bool {
	hinted := slices.ContainsFunc(x.Request.Header["Accept"], mentionsCompact) || mentionsCompact(x.Request.URL.RawQuery)
	return hinted && x.Names(isCompactType) || ldp.Includes(x, vocab.OSLCPreferCompact) || isHover(x)
}

func mentionsCompact(text string) bool {
	return strings.Contains(text, "ompact") || strings.Contains(text, "OMPACT")
}

func isHover(x *exchange.Exchange) bool {
	return strings.HasSuffix(x.Route, hoverPath)
}

func fail(x *exchange.Exchange, refusal *fault.Error) {
	if isHover(x) {
		framed.Fail(x, refusal)
	} else {
		response.Fail(x, refusal)
	}
}
