package framed

import (
	"encoding/json"
	"io"
	"net/http"

	"oslcd/internal/base/fault"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
)

// Below /login no friend's script may call, so none can obtain a token.
const popupPath = "/login/frame"

var (
	// Popup is the page that a frame opens in a window of its own. It refuses an anonymous user,
	// who is redirected to sign in and then back to it.
	Popup = exchange.Route{Method: http.MethodGet, Path: popupPath, Handle: getPopup, Unversioned: true}
	// Grant gives that page the token to pass on.
	Grant = exchange.Route{Method: http.MethodPost, Path: popupPath, Handle: grant, Unversioned: true}
)

type popup struct{ User, Silent string }

var popupTemplate = page.Parse[popup](files, "templates/popup.html")

func getPopup(x *exchange.Exchange) error {
	if x.Proof == nil {
		return fault.SignIn
	}
	return popupTemplate.Send(x, page.Options{Title: "Signed in", Narrow: true}, popup{x.Caller.Name, x.Message(fault.ServerNotResponding.With())})
}

func grant(x *exchange.Exchange) error {
	token, err := x.Accounts.FrameToken(x.Proof)
	if err != nil {
		return err
	}
	x.Set("Cache-Control", "no-store")
	return x.Send(http.StatusOK, "application/json", func(w io.Writer) error {
		return json.NewEncoder(w).Encode(map[string]string{"token": token})
	})
}
