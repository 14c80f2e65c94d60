// Package dialog serves the delegated dialogs, by which another tool lets its
// user pick or create resources here. The pages are the same for all protocols:
// the tool names its protocol in the URL's fragment, which only the script
// page/assets/dialog-protocol.js sees.
package dialog

import (
	"embed"
	"html/template"
	"net/http"
	"slices"
	"strings"

	"oslcd/internal/app/catalog"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/oslc/response"
	v1 "oslcd/server/internal/oslc/v1"
	"oslcd/server/internal/web/framed"
	"oslcd/server/internal/web/page"
	"oslcd/vocab"
)

const (
	selectPath = exchange.CollectionPath + "/select"
	createPath = exchange.CollectionPath + "/create"
)

// OSLC is what the dialogs need from the protocols of OSLC.
type OSLC struct {
	// PrefillReaders are tried in order.
	PrefillReaders []PrefillReader
	// SendDescriptor sends the oslc:Dialog that describes the dialog at the request's
	// path. The kind is oslc:selectionDialog or oslc:creationDialog.
	SendDescriptor func(x *exchange.Exchange, kind rdf.IRI) error
}

// A PrefillReader reads a body that is posted to a dialog's address. It returns
// exchange.ErrPass for a body in another protocol.
type PrefillReader func(x *exchange.Exchange, c catalog.Collection, address rdf.IRI) (rdf.Description, error)

// Protocol returns the delegated dialogs.
func Protocol(o OSLC) exchange.Protocol {
	return exchange.Protocol{
		Claims: func(x *exchange.Exchange) bool { return actionOf(x) != "" || x.Path == framed.Popup.Path },
		Fail:   fail,
		Routes: []exchange.Route{
			{Method: http.MethodGet, Path: selectPath, Handle: o.pageOrDescriptor(getSelection, vocab.OSLCSelectionDialog)},
			{Method: http.MethodPost, Path: selectPath, Handle: o.prefillSelection},
			{Method: http.MethodGet, Path: createPath, Handle: o.pageOrDescriptor(getCreation, vocab.OSLCCreationDialog)},
			{Method: http.MethodPost, Path: createPath, Handle: o.postCreation},
			framed.Popup, framed.Grant,
		},
	}
}

// actionOf returns "select" or "create" for the path of a dialog, and else "".
func actionOf(x *exchange.Exchange) string {
	action := x.Path[strings.LastIndexByte(x.Path, '/')+1:]
	ofCollection := (action == "select" || action == "create") && strings.HasPrefix(x.Path, "/projects/") && strings.Count(x.Path, "/") == 4
	if ofCollection || x.Path == exchange.ConfigurationSelectionPath || x.Path == exchange.ConfigurationCreationPath {
		return action
	}
	return ""
}

var offers = slices.Concat(page.MediaTypes, exchange.RDFTypes)

// wantsPage distinguishes a browser's frame from a program. A dialog's URL is also that of
// its descriptor, and a client that accepts anything gets the page.
func wantsPage(x *exchange.Exchange) bool {
	if x.Request.Method == http.MethodPost && x.ContentType() != exchange.FormType {
		return false
	}
	mediaType, err := x.Negotiate(offers)
	return err != nil || slices.Contains(page.MediaTypes, mediaType)
}

func (o OSLC) pageOrDescriptor(getPage func(*exchange.Exchange) error, kind rdf.IRI) func(*exchange.Exchange) error {
	return func(x *exchange.Exchange) error {
		if wantsPage(x) {
			return getPage(x)
		}
		return o.SendDescriptor(x, kind)
	}
}

//go:embed templates
var files embed.FS

// A shell is what surrounds each dialog, and tells the script how to answer.
type shell struct {
	Action    string
	Domain    string // "cm" or "rm", whose 1.0 names the answer has; "" if that is not known
	Friends   string
	Heading   string
	Icon      string
	Place     string
	Anonymous bool
	Messages  map[string]string // messages that the script may show
	Refusal   template.HTML
	Created   *hit
}

// shellOf takes a zero collection where the caller may not learn which it is.
func shellOf(x *exchange.Exchange, c catalog.Collection) shell {
	const blank = "{}"
	s := shell{
		Action: actionOf(x), Friends: strings.Join(x.FriendOrigins(), " "), Anonymous: x.Caller.IsAnonymous(),
		Messages: map[string]string{
			"stranger": x.Message(fault.NotAFriend.With(blank)), "return": x.Message(fault.NoReturnURL.With()),
			"protocol": x.Message(fault.UnknownDialogProtocol.With(blank)), "silent": x.Message(fault.ServerNotResponding.With()),
			"popup": x.Message(fault.PopupBlocked.With()),
		},
	}
	if c.Shape != nil {
		s.Domain, s.Icon, s.Place = "cm", page.IconOf(c.Shape), c.Project.Title
		if c.Shape.Domain() == vocab.RM {
			s.Domain = "rm"
		}
	}
	return s
}

var refusedTemplate = page.Parse[shell](files, "templates/refused.html", "templates/shell.html")

func fail(x *exchange.Exchange, refusal *fault.Error) {
	switch {
	case v1.IsMediaType(x.ContentType()):
		v1.Fail(x, refusal)
	case !wantsPage(x):
		response.Fail(x, refusal)
	case x.Path == framed.Popup.Path:
		page.Fail(x, refusal)
	default:
		sendRefused(x, refusal)
	}
}

// sendRefused keeps the shell around a refusal, so that the user can still cancel.
func sendRefused(x *exchange.Exchange, refusal *fault.Error) {
	s := shellOf(x, catalog.Collection{})
	options := page.Options{Status: exchange.StatusOf(refusal.Kind()), Bare: true}
	if s.Anonymous && s.Action == "create" {
		// The form will come into this page and under its policy, and an anonymous user must not
		// learn which servers the form's pickers may show.
		options.Frames = []string{"*"}
	}
	var err error
	if s.Refusal, err = framed.Refusal(x, refusal); err == nil {
		// This fails only if the client has disconnected.
		_ = refusedTemplate.Send(x, options, s)
	}
}
