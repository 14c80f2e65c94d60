package page

import (
	"html"
	"regexp"
	"strings"

	"oslcd/rdf"
	"oslcd/server/internal/exchange"
)

// These patterns can be trusted, since the templates and Rich escape <, > and " in all text and attributes.
var (
	linkingTag = regexp.MustCompile(`<(?:a|form|button) [^>]*>`)
	attribute  = regexp.MustCompile(` [\w-]+="[^"]*"`)
	wholeForm  = regexp.MustCompile(`(?s)<form .*?</form>`)
	// unversioned matches the paths of administration and of signing in.
	unversioned = regexp.MustCompile(`^/(admin|login|logout|oauth)([/?#]|$)`)
)

const noContext = exchange.ContextParameter + "="

// LinkIn returns a path that leads into a configuration or, for "", into none, whichever the page is in.
func LinkIn(x *exchange.Exchange, path string, configuration rdf.IRI) string {
	switch {
	case configuration != "":
		return exchange.WithParameter(path, exchange.ContextParameter, "<"+x.URL(configuration)+">")
	case x.Configuration() != nil:
		return exchange.WithParameter(path, exchange.ContextParameter, "")
	}
	return path
}

// keepConfiguration makes a page's links to this server, its forms and its pickers lead into the request's
// configuration, unless they come from LinkIn. So no template needs to know of configurations.
func keepConfiguration(x *exchange.Exchange, markup string) string {
	c := x.Configuration()
	if c == nil || c.IRI == "" {
		return markup
	}
	markup = linkingTag.ReplaceAllStringFunc(markup, func(tag string) string {
		if isGetForm(tag) {
			return tag
		}
		return attribute.ReplaceAllStringFunc(tag, func(pair string) string {
			name, value, _ := strings.Cut(strings.TrimSuffix(pair, `"`), `="`)
			if name != " href" && name != " action" && name != " formaction" && name != " data-dialog" {
				return pair
			}
			return name + `="` + html.EscapeString(inConfiguration(x, html.UnescapeString(value))) + `"`
		})
	})
	const name = `name="` + exchange.ContextParameter + `"`
	field := `<input type="hidden" ` + name + ` value="` + html.EscapeString("<"+x.URL(c.IRI)+">") + `"/>`
	return wholeForm.ReplaceAllStringFunc(markup, func(form string) string {
		if !isGetForm(linkingTag.FindString(form)) || strings.Contains(form, name) {
			return form
		}
		return strings.TrimSuffix(form, "</form>") + field + "</form>"
	})
}

// isGetForm reports whether a tag starts a form whose fields replace the query of its action.
func isGetForm(tag string) bool {
	return strings.HasPrefix(tag, "<form ") && !strings.Contains(tag, ` method="post"`)
}

func inConfiguration(x *exchange.Exchange, link string) string {
	path, isOwn := strings.CutPrefix(link, x.BaseURL.Base()+"/")
	if !isOwn {
		path, isOwn = strings.CutPrefix(link, x.BaseURL.Prefix()+"/")
	}
	switch {
	case !isOwn && !strings.HasPrefix(link, "?") || unversioned.MatchString("/"+path):
		return link
	case strings.HasSuffix(link, "?"+noContext) || strings.HasSuffix(link, "&"+noContext):
		return link[:len(link)-len(noContext)-1]
	}
	return x.InConfiguration(link)
}
