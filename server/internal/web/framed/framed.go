// Package framed holds what dialogs and previews share as pages inside another
// site's frame. The sign-in page cannot be framed, and the browser may keep the
// session's cookie from the frame, so a popup signs in and hands the frame a
// short-lived token. The frame's side of that is page/assets/dialog-frame.js.
package framed

import (
	"embed"
	"html/template"
	"strings"

	"oslcd/internal/base/fault"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
)

//go:embed templates
var files embed.FS

type refusalView struct {
	SignIn           bool
	Heading, Message string
	PopupBlocked     string
}

var refusalTemplate = page.Parse[refusalView](files, "templates/refusal.html")

func viewOf(x *exchange.Exchange, refusal *fault.Error) refusalView {
	signIn, heading := refusal.Kind() == fault.Unauthenticated, "This cannot be shown"
	if signIn { // in a frame, nothing else tells which server asks
		_, server, _ := strings.Cut(x.BaseURL.Base(), "://")
		heading = "Sign in to " + server
	}
	return refusalView{
		SignIn:  signIn,
		Heading: heading, Message: x.Message(refusal),
		PopupBlocked: x.Message(fault.PopupBlocked.With()),
	}
}

// Refusal returns the markup that shows an error, or offers to sign in if that would help.
func Refusal(x *exchange.Exchange, refusal *fault.Error) (template.HTML, error) {
	return refusalTemplate.Render(x, viewOf(x, refusal))
}

// Fail answers with a page that holds only the Refusal.
func Fail(x *exchange.Exchange, refusal *fault.Error) {
	view := viewOf(x, refusal)
	// This fails only if the client has disconnected.
	_ = refusalTemplate.Send(x, page.Options{Title: view.Heading, Status: exchange.StatusOf(refusal.Kind()), Bare: true}, view)
}
