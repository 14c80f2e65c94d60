// Package page is what all HTML pages share: the layout, the components, the
// assets, the content security policy and the allow-list for rich text.
//
// A package keeps its own html/template files and renders them with Parse and
// Send. They must be well-formed XML, since a page is also served as XHTML, and
// hold no inline script or style, which the policy forbids. Scripts and styles
// go into the folder assets. Templates can call
//
//	href PART…   the link to a path or a stored IRI, with the base URL's prefix
//	icon NAME    an inline icon; see icons
//	rich TERM    a literal as safe markup, up to DefaultTextLimit; see Rich and Text
//	when TIME    a time, in words if it is recent
//	date TIME    a time, to the minute
//	number N     a number with its thousands set apart
//
// and the components in templates/components.html. Send makes every link and form keep the
// request's configuration; LinkIn gives a link into another.
package page

import (
	"cmp"
	"context"
	"embed"
	"html/template"
	"io/fs"
	"net/http"
	"path"
	"strings"
	"sync"

	"oslcd/internal/app/catalog"
	"oslcd/internal/base/xmltext"
	"oslcd/server/internal/exchange"
)

//go:embed templates
var ownFiles embed.FS

// Options say how a page is framed by the layout.
type Options struct {
	Title  string
	Status int // 0 is 200

	// Bare leaves out the header, and lets the server's friends frame the page.
	// It is for dialogs and previews.
	Bare bool
	// Narrow sets the page in a small centred column, as for signing in.
	Narrow bool
	// Project, if set, puts the project's tabs below the header.
	Project *catalog.Project
	// Admin puts the tabs of the administration there.
	Admin bool
	// Tab is the path of the current tab, if the request's path does not lead to it.
	Tab string
	// Search is the text in the header's search box.
	Search string

	// Frames are other origins whose pages and images this one may embed.
	Frames []string
	// FormTargets are other origins that a form may lead to, also by a redirect.
	FormTargets []string

	// AsOf, unless it is 0, is the version of the log as of which the pictures in texts are shown.
	AsOf uint64
}

// A Template renders data of one type.
type Template[T any] struct { //nolint:forbidigo // a template takes data of whatever type its package chooses
	files    fs.FS
	names    []string
	byPrefix sync.Map // a process has few base URLs, and nearly always one
}

// Parse returns the page's template that is in the first file named, with the templates that it calls
// in the others. They are read on first use, since a command needs none of them and should start at once.
func Parse[T any](files fs.FS, names ...string) *Template[T] { //nolint:forbidigo // as for Template
	return &Template[T]{files: files, names: names}
}

func (t *Template[T]) parse(prefix string) (*template.Template, error) {
	parsed, err := template.New(path.Base(t.names[0])).Funcs(functions(prefix)).ParseFS(ownFiles, "templates/components.html")
	if err != nil {
		return nil, err
	}
	return parsed.ParseFS(t.files, t.names...)
}

// Render returns the template's markup without the layout, to be part of a page.
func (t *Template[T]) Render(x *exchange.Exchange, data T) (template.HTML, error) {
	if rendered := watcher.Load(); rendered != nil {
		(*rendered)(t.files, t.names)
	}
	prefix := x.BaseURL.Prefix()
	bound, ok := t.byPrefix.Load(prefix)
	if !ok {
		parsed, err := t.parse(prefix)
		if err != nil {
			return "", err
		}
		bound, _ = t.byPrefix.LoadOrStore(prefix, parsed)
	}
	out := &output{ctx: x.Context()}
	if err := bound.(*template.Template).Execute(out, data); err != nil {
		return "", err
	}
	return template.HTML(xmltext.Clean(out.text.String())), nil
}

// An output collects a template's markup. It fails once the client has left,
// which stops the template.
type output struct {
	ctx  context.Context
	text strings.Builder
}

func (o *output) Write(p []byte) (int, error) {
	if err := o.ctx.Err(); err != nil {
		return 0, err
	}
	return o.text.Write(p)
}

var layoutTemplate = Parse[*layout](ownFiles, "templates/layout.html")

// MediaTypes lists the types that a page is served as, the usual one first.
var MediaTypes = []string{"text/html", "application/xhtml+xml"}

// Send sends the template inside the layout. It must not be called inside a transaction.
func (t *Template[T]) Send(x *exchange.Exchange, options Options, data T) error {
	content, err := t.Render(x, data)
	if err != nil {
		return err
	}
	located, err := LocateAttachments(x, string(content), options.AsOf)
	if err != nil {
		return err
	}
	whole, err := layoutTemplate.Render(x, newLayout(x, options, template.HTML(located)))
	if err != nil {
		return err
	}
	mediaType, _ := x.Negotiate(MediaTypes) // an address that has only a page sends it to anyone
	x.Set("Content-Security-Policy", policy(x, options))
	x.Set("Referrer-Policy", "same-origin")
	return x.SendBytes(cmp.Or(options.Status, http.StatusOK), cmp.Or(mediaType, MediaTypes[0]), []byte(keepConfiguration(x, string(whole))))
}

// Redirect sends the browser on to a path of this server, as after a form.
func Redirect(x *exchange.Exchange, path string) error {
	x.Set("Location", Href(x, path))
	x.SendStatus(http.StatusSeeOther)
	return nil
}
