package page

import (
	"cmp"
	"html/template"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"oslcd/internal/app/access"
	"oslcd/internal/app/accounts"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/notify"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/literal"
	"oslcd/server/internal/exchange"
)

type layout struct {
	Options
	Content       template.HTML
	Style, Script string
	Projects      []*catalog.Project
	Tabs          []Tab
	Tools, More   []Tab // in a menu: the project's other pages, and its minor types
	User          string
	SignIn        string // "" if the caller is signed in, or need not be
	Unread        int    // entries in the user's inbox
	Administrator bool
	Banner        *banner // nil in no configuration
	Switcher      *switcher
}

// A Tab is a link among its peers, for the component "tabs".
type Tab struct {
	Label, Path, Icon string
	Current           bool
}

func (t Tab) leadsTo(path string) bool { return strings.HasPrefix(path+"/", t.Path+"/") }

func newLayout(x *exchange.Exchange, options Options, content template.HTML) *layout {
	options.Title = literal.Truncate(options.Title, resource.MaxNameLength)
	l := &layout{Options: options, Content: content, Style: bundles().style, Script: bundles().script, User: x.Caller.Name}
	l.Banner = bannerOf(x)
	if options.Bare {
		return l
	}
	l.Administrator = accounts.Administers(x.Caller)
	if l.User == "" && !l.Administrator && x.Path != loginPath {
		l.SignIn = signInPath(x)
	}
	switch {
	case options.Admin:
		l.Tabs = adminTabs(x.Caller)
	case x.Caller.RoleIn(options.Project) < access.CanRead: // a colleague's person, in a project that is hidden otherwise
		l.Project = nil
	case options.Project != nil:
		l.Tabs, l.More = projectTabs(options.Project, cmp.Or(options.Tab, x.Path))
	}
	// The header works without its menus, so that a page can report a broken store.
	_ = x.Read(func(r *resource.Reader) error { return l.readMenus(x, r) })
	// Of the tabs that the path leads through, the last is the closest.
	for i := len(l.Tabs) - 1; i >= 0; i-- {
		if l.Tabs[i].leadsTo(cmp.Or(options.Tab, x.Path)) {
			l.Tabs[i].Current = true
			break
		}
	}
	return l
}

func (l *layout) readMenus(x *exchange.Exchange, r *resource.Reader) (err error) {
	l.Projects, _ = catalog.SplitArchived(r.Projects())
	if l.Projects == nil { // the header's search comes with its menu
		l.Projects = r.Projects()
	}
	l.Unread, err = notify.Unread(r)
	if err != nil {
		return err
	}
	if l.Project != nil && !l.Admin {
		l.addTools(x, r)
	}
	project := l.Project
	if l.Banner != nil {
		project = cmp.Or(project, l.Banner.complete(r, l.Project))
	}
	if project != nil {
		l.Switcher, err = switcherOf(x, r, project)
	}
	return err
}

// addTools lists the project's pages that are about no one type. The one that is shown becomes a tab.
func (l *layout) addTools(x *exchange.Exchange, r *resource.Reader) {
	key, role := l.Project.Key, x.Caller.RoleIn(l.Project)
	add := func(allowed bool, tool Tab, shownBelow ...string) {
		tool.Current = slices.ContainsFunc(shownBelow, func(path string) bool { return Tab{Path: path}.leadsTo(x.Path) })
		switch {
		case tool.Current:
			l.Tabs = append(l.Tabs, tool)
		case allowed:
			l.Tools = append(l.Tools, tool)
		}
	}
	mayWrite := r.MayWrite(l.Project) == nil
	add(true, Tab{Label: "Baselines", Path: "/components/" + key, Icon: "stream"}, "/components", "/configurations")
	add(mayWrite, Tab{Label: "Import a spreadsheet", Path: string(l.Project.Changes().IRI()) + "/import", Icon: "upload"})
	add(mayWrite, Tab{Label: "Import ReqIF", Path: string(l.Project.IRI()) + "/import", Icon: "upload"})
	add(role >= access.CanWrite, Tab{Label: "Deleted", Path: "/deleted?project=" + key, Icon: "trash"}, "/deleted")
	add(role == access.CanAdminister, Tab{Label: "Project settings", Path: "/admin/projects/" + key, Icon: "settings"})
}

// adminTabs returns those that a caller may open.
func adminTabs(caller access.Caller) (tabs []Tab) {
	add := func(allowed bool, label, icon string) {
		if allowed {
			tabs = append(tabs, Tab{Label: label, Path: "/admin/" + strings.ToLower(label), Icon: icon})
		}
	}
	add(accounts.Administers(caller), "Users", "person")
	add(accounts.Administers(caller), "Projects", "project")
	add(caller.Role == access.CanAdminister, "Types", "resource")
	add(true, "Tokens", "key")
	add(caller.Role == access.CanAdminister, "Friends", "link")
	add(caller.Role == access.CanAdminister, "Servers", "server")
	add(caller.Role == access.CanAdminister, "Backup", "history")
	add(caller.Role == access.CanAdminister, "Webhooks", "webhook")
	return tabs
}

// TracePath follows the IRI of whatever has a page of traceability.
const TracePath = "/traceability"

// projectTabs gives a minor type a tab only while a path leads through it.
func projectTabs(project *catalog.Project, path string) (tabs, more []Tab) {
	tabs = []Tab{{Label: "Overview", Path: string(project.IRI()), Icon: "home"}}
	last := []Tab{{Label: "Traceability", Path: string(project.IRI()) + TracePath, Icon: "trace"}}
	for _, shape := range Types(project) {
		switch tab := (Tab{Label: Plural(shape), Path: string(catalog.Collection{Project: project, Shape: shape}.IRI()), Icon: IconOf(shape)}); {
		case !IsMinor(shape):
			tabs = append(tabs, tab)
		case tab.leadsTo(path):
			last = append(last, tab)
		default:
			more = append(more, tab)
		}
	}
	return append(tabs, last...), more
}

const loginPath = "/login"

// signInPath leads to signing in, and from there back to the request's page. Its
// parameter next is a path below the base URL.
func signInPath(x *exchange.Exchange) string {
	if x.Request.Method != http.MethodGet {
		return loginPath
	}
	next := x.Path
	if query := x.Request.URL.RawQuery; query != "" {
		next += "?" + query
	}
	return loginPath + "?next=" + url.QueryEscape(next)
}
