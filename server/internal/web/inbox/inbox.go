// Package inbox serves a user's notifications, watches and mail preferences, as pages and as JSON.
package inbox

import (
	"embed"
	"errors"
	"net/http"
	"slices"
	"strconv"
	"time"

	"oslcd/internal/app/notify"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
)

const (
	inboxPath    = "/inbox"
	watchesPath  = inboxPath + "/watches"
	settingsPath = inboxPath + "/settings"
	watchRoute   = exchange.ResourcePath + "/watch"
)

// Protocol returns the routes. mails says whether the server has a mail server.
func Protocol(mails bool) exchange.Protocol {
	const get, post, put = http.MethodGet, http.MethodPost, http.MethodPut
	s := settings{mails}
	return page.OrJSON([]exchange.Route{
		{Method: get, Path: inboxPath, Handle: forUsers(getInbox), Unversioned: true},
		{Method: post, Path: inboxPath, Handle: postInbox, Unversioned: true},
		{Method: get, Path: watchesPath, Handle: forUsers(getWatches), Unversioned: true},
		{Method: get, Path: settingsPath, Handle: forUsers(s.get), Unversioned: true},
		{Method: post, Path: settingsPath, Handle: s.set, Unversioned: true},
		{Method: put, Path: settingsPath, Handle: s.set, Unversioned: true},
		{Method: get, Path: watchRoute, Handle: getWatch},
		{Method: post, Path: watchRoute, Handle: setWatch},
		{Method: put, Path: watchRoute, Handle: setWatch},
		{Method: http.MethodDelete, Path: watchRoute, Handle: resetWatch},
		{Method: get, Path: exchange.ResourcePath + "/mentions", Handle: getMentions},
	}...)
}

//go:embed *.html
var files embed.FS

var noUsersTemplate = page.Parse[string](files, "no_users.html")

// forUsers has a page say why a server without users has no inbox.
func forUsers(get func(*exchange.Exchange) error) func(*exchange.Exchange) error {
	return func(x *exchange.Exchange) error {
		err := get(x)
		if errors.Is(err, fault.InboxNeedsUser) && page.IsWanted(x) {
			return noUsersTemplate.Send(x, page.Options{Title: "Inbox"}, x.Message(fault.Of(err)))
		}
		return err
	}
}

func tabsAt(current string) []page.Tab {
	tabs := []page.Tab{{Label: "All", Path: inboxPath}, {Label: "Unread", Path: unreadPath}, {Label: "Watches", Path: watchesPath}, {Label: "E-mail", Path: settingsPath}}
	for i := range tabs {
		tabs[i].Current = tabs[i].Path == current
	}
	return tabs
}

const unreadPath = inboxPath + "?unread=true"

// An item is a notification in JSON and on the page.
type item struct {
	ID       uint64        `json:"id"`
	Reason   notify.Reason `json:"reason"`
	Read     bool          `json:"read"`
	Time     time.Time     `json:"time"`
	Actor    string        `json:"actor,omitempty"`
	Project  string        `json:"project"`
	Resource string        `json:"resource,omitempty"`
	About    string        `json:"about,omitempty"`
	Stream   string        `json:"stream,omitempty"`
	Summary  string        `json:"summary"`
	Text     string        `json:"text,omitempty"`
	URL      string        `json:"url"`

	By, Phrase, Icon string   `json:"-"`
	Ref              page.Ref `json:"-"`
}

var icons = map[notify.Reason]string{
	notify.Assigned: "person", notify.Mentioned: "mention", notify.ReviewAsked: "check", notify.Commented: "comment",
	notify.Suspect: "warning", notify.StateChanged: "flag", notify.Changed: "edit", notify.More: "more",
}

func itemOf(x *exchange.Exchange, n notify.Notification) item {
	url := func(iri rdf.IRI) string {
		if iri == "" {
			return ""
		}
		return x.URL(iri)
	}
	it := item{
		ID: n.ID, Reason: n.Reason, Read: n.Read, Time: n.Time, Actor: url(n.Actor), Project: n.In.Key, Resource: url(n.Resource), About: url(n.About), Stream: url(n.Stream),
		Summary: n.Sentence(), Text: n.Text, URL: n.URL(x.BaseURL), By: n.By, Phrase: n.Phrase(), Icon: icons[n.Reason], Ref: page.Ref{Title: n.In.Title},
	}
	if n.On != nil {
		it.Ref = page.RefOf(n.On)
	}
	return it
}

type listing struct {
	Unread int    `json:"unread"`
	Items  []item `json:"items"`

	Here string     `json:"-"`
	Tabs []page.Tab `json:"-"`
}

var inboxTemplate = page.Parse[listing](files, "inbox.html")

func hereOf(x *exchange.Exchange) string {
	if x.Parameter("unread") == "true" {
		return unreadPath
	}
	return inboxPath
}

func getInbox(x *exchange.Exchange) error {
	l := listing{Items: []item{}, Here: hereOf(x), Tabs: tabsAt(hereOf(x))}
	err := x.Read(func(r *resource.Reader) error {
		all, err := notify.List(r)
		for _, n := range all {
			if !n.Read {
				l.Unread++
			}
			if !n.Read || l.Here != unreadPath {
				l.Items = append(l.Items, itemOf(x, n))
			}
		}
		return err
	})
	switch {
	case err != nil:
		return err
	case page.IsWanted(x):
		return inboxTemplate.Send(x, page.Options{Title: "Inbox"}, l)
	}
	return exchange.SendPlainJSON(x, http.StatusOK, l)
}

// marks are the entries that a request marks.
type marks struct {
	Read     []uint64 `json:"read"`
	Unread   []uint64 `json:"unread"`
	ReadUpTo uint64   `json:"readUpTo"` // so that "all" leaves out what has come since the list was read
	open     uint64   // is marked read, and then shown
}

func readMarks(x *exchange.Exchange) (m marks, err error) {
	if x.ContentType() != exchange.FormType {
		err = exchange.ReadPlainJSON(x, &m)
		return m, err
	}
	if err := x.ReadForm(); err != nil {
		return m, err
	}
	var read, unread uint64
	for name, id := range map[string]*uint64{"read": &read, "keep": &unread, "readUpTo": &m.ReadUpTo, "open": &m.open} {
		text, given := x.Lookup(name)
		if !given {
			continue
		}
		*id, err = strconv.ParseUint(text, 10, 64)
		if err != nil {
			return m, fault.NoSuchNotification.With(strconv.Quote(text))
		}
	}
	m.Read, m.Unread = []uint64{read, m.open}, []uint64{unread}
	return m, nil
}

func postInbox(x *exchange.Exchange) error {
	m, err := readMarks(x)
	if err != nil {
		return err
	}
	next := hereOf(x)
	err = x.Write(func(w *resource.Writer) error {
		if m.open != 0 {
			n, err := notify.Get(w.Reader, m.open)
			if err != nil {
				return err
			}
			path, fragment := n.Path()
			next = page.LinkIn(x, string(path), n.Stream) + fragment
		}
		if err := notify.Mark(w, true, func(id uint64) bool { return id <= m.ReadUpTo || slices.Contains(m.Read, id) }); err != nil {
			return err
		}
		return notify.Mark(w, false, func(id uint64) bool { return slices.Contains(m.Unread, id) })
	})
	switch {
	case err != nil:
		return err
	case page.IsWanted(x):
		return page.Redirect(x, next)
	}
	return getInbox(x)
}
