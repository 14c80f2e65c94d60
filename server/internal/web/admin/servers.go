package admin

import (
	"embed"
	"net/http"
	"slices"
	"strings"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/federation"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
)

const adminPath = "/admin/servers"

//go:embed templates
var files embed.FS

var serversTemplate = page.Parse[serversPage](files, "templates/servers.html")

type serversPage struct {
	Servers  []*federation.Server
	Projects []projectChoice
	// Typed is what the form held when it was refused, without its secrets.
	Typed   federation.Registration
	Refusal string

	Checked      *federation.Offer // if one server was asked for its dialogs
	CheckFailure string
	Origin       string // of this server
}

type projectChoice struct {
	*catalog.Project
	Chosen bool
}

// getServers lists the servers. It contacts one only when asked to check it, so
// that the page still loads when they are down.
func (h handler) getServers(x *exchange.Exchange) error {
	if err := x.Caller.Require(access.CanAdminister, nil); err != nil {
		return err
	}
	return h.show(x, http.StatusOK, serversPage{}, x.Parameter("check"))
}

func (h handler) show(x *exchange.Exchange, status int, p serversPage, check string) error {
	servers, err := federation.Registered(x.Context(), x.Service, x.Caller)
	if err != nil {
		return err
	}
	p.Servers, p.Origin = servers.All(), strings.TrimSuffix(x.BaseURL.Base(), x.BaseURL.Prefix())
	if i := slices.IndexFunc(p.Servers, func(s *federation.Server) bool { return s.Name == check }); i >= 0 {
		p.Checked = new(h.client.Offer(x.Context(), servers, p.Servers[i]))
		if p.Checked.Err != nil {
			p.CheckFailure = x.Message(fault.Of(p.Checked.Err))
		}
	}
	err = x.Read(func(r *resource.Reader) error {
		for _, project := range r.Projects() {
			p.Projects = append(p.Projects, projectChoice{project, slices.Contains(p.Typed.Projects, project.Key)})
		}
		return nil
	})
	if err != nil {
		return err
	}
	return serversTemplate.Send(x, page.Options{Title: "Registered servers", Status: status, Admin: true}, p)
}

// postServers removes the server that the form names, or registers the one that it describes.
func (h handler) postServers(x *exchange.Exchange) error {
	if err := x.Caller.Require(access.CanAdminister, nil); err != nil {
		return err
	}
	if err := x.ReadForm(); err != nil {
		return err
	}
	var err error
	var typed federation.Registration
	next := adminPath
	if name, removing := x.Lookup("remove"); removing {
		err = federation.Remove(x.Context(), x.Service, x.Caller, name)
	} else {
		typed = readRegistration(x)
		_, err = federation.Add(x.Context(), x.Service, x.Caller, typed)
		next += "?check=" + typed.Name
	}
	if err == nil {
		return page.Redirect(x, next)
	}
	refusal := fault.Of(err)
	if refusal.Kind() == fault.Internal {
		return err
	}
	return h.show(x, exchange.StatusOf(refusal.Kind()), serversPage{Typed: typed.WithoutSecrets(), Refusal: x.Message(refusal)}, "")
}

func readRegistration(x *exchange.Exchange) federation.Registration {
	field := func(name string) string { return strings.TrimSpace(x.Parameter(name)) }
	return federation.Registration{
		Name: field("name"), RootServices: field("rootservices"), Scope: field("scope"), Projects: parameterValues(x, "project"),
		Credentials: federation.Credentials{User: field("user"), Password: x.Parameter("password"), Token: field("token")},
	}
}

// parameterValues returns what a parameter that may be repeated holds, leaving out blanks.
func parameterValues(x *exchange.Exchange, name string) (all []string) {
	for _, p := range x.Parameters() {
		if p.Name == name && p.Value != "" {
			all = append(all, p.Value)
		}
	}
	return all
}
