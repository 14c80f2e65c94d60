package setup

import (
	"cmp"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/app/access"
	"oslcd/internal/app/accounts"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/customize"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
)

type projectsPage struct {
	outcome
	Projects []*catalog.Project // the archived ones last
	MayAdd   bool
}

var projectsTemplate = page.Parse[projectsPage](files, "templates/projects.html")

func administeredProjects(x *exchange.Exchange) (projects []*catalog.Project, err error) {
	if !accounts.Administers(x.Caller) {
		return nil, x.Caller.Require(access.CanAdminister, nil)
	}
	err = x.Read(func(r *resource.Reader) error {
		projects = slices.DeleteFunc(r.Projects(), func(p *catalog.Project) bool { return x.Caller.RoleIn(p) < access.CanAdminister })
		return nil
	})
	active, archived := catalog.SplitArchived(projects)
	return append(active, archived...), err
}

func getProjects(x *exchange.Exchange) error { return sendProjects(x, outcome{}) }

func sendProjects(x *exchange.Exchange, o outcome) error {
	projects, err := administeredProjects(x)
	if err != nil {
		return err
	}
	if !page.IsWanted(x) {
		list := []projectJSON{}
		for _, project := range projects {
			list = append(list, jsonOf(project))
		}
		return exchange.SendPlainJSON(x, http.StatusOK, list)
	}
	return projectsTemplate.Send(x, o.options("Projects", ""), projectsPage{o, projects, x.Caller.Role == access.CanAdminister})
}

func postProjects(x *exchange.Exchange) error {
	if err := x.Caller.Require(access.CanAdminister, nil); err != nil {
		return err
	}
	if x.ContentType() == jsonType {
		return postProjectJSON(x)
	}
	if err := x.ReadForm(); err != nil {
		return err
	}
	settings := catalog.ProjectSettings{Title: customize.OneLine(x.Parameter("title")), Description: customize.OneLine(x.Parameter("description"))}
	project, err := addProject(x, strings.TrimSpace(x.Parameter("key")), settings)
	return answer(x, err, string(cmp.Or(project, new(catalog.Project)).IRI()), sendProjects)
}

// addProject gives a project without a key one from its title.
func addProject(x *exchange.Exchange, key string, settings catalog.ProjectSettings) (project *catalog.Project, err error) {
	if key == "" && strings.TrimSpace(settings.Title) == "" {
		return nil, fault.NeedsName.With(strconv.Itoa(customize.MaxName))
	}
	err = x.Write(func(w *resource.Writer) error {
		key = cmp.Or(key, w.Catalog.FreeKey(settings.Title, "project"))
		err := w.AddProject(key, settings)
		project = w.Catalog.Project(key)
		return err
	})
	return project, err
}

type projectPage struct {
	outcome
	Project            *catalog.Project
	Title, Description string // in the form
	States             []page.Badge
}

var projectTemplate = page.Parse[projectPage](files, "templates/project.html")

// namedProject returns the project in the path, if the caller administers it.
func namedProject(x *exchange.Exchange) (project *catalog.Project, err error) {
	err = x.Read(func(r *resource.Reader) error {
		project, err = customize.AdministeredProject(r, x.Named.ByName("project"))
		return err
	})
	return project, err
}

func getProject(x *exchange.Exchange) error { return sendProject(x, doneBefore(x)) }

func sendProject(x *exchange.Exchange, o outcome) error {
	project, err := namedProject(x)
	if err != nil {
		return err
	}
	if !page.IsWanted(x) {
		return exchange.SendPlainJSON(x, http.StatusOK, jsonOf(project))
	}
	p := projectPage{o, project, project.Title, project.Description, badgesOf(project.Changes().Shape.Workflow)}
	if o.ErrorIn("rename") != "" {
		p.Title, _ = mergeField(x, "title", p.Title)
		p.Description, _ = mergeField(x, "description", p.Description)
	}
	return projectTemplate.Send(x, o.options(project.Title, ""), p)
}

func postProject(x *exchange.Exchange) error {
	project, err := namedProject(x)
	if err != nil {
		return err
	}
	if err := x.ReadForm(); err != nil {
		return err
	}
	action := x.Parameter("action")
	switch action {
	case "rename":
		err = x.Write(func(w *resource.Writer) error { return rename(x, w, w.Catalog.Project(project.Key)) })
	case "archive", "unarchive":
		err = x.Write(func(w *resource.Writer) error { return w.SetArchived(project.Key, action == "archive") })
	default:
		return unknownAction(x, "rename, archive, unarchive")
	}
	return answer(x, err, x.Path+"?done="+action, sendProject)
}

func rename(x *exchange.Exchange, w *resource.Writer, project *catalog.Project) (err error) {
	settings := project.ProjectSettings
	settings.Title, err = mergeField(x, "title", settings.Title)
	if err != nil {
		return err
	}
	settings.Description, err = mergeField(x, "description", settings.Description)
	if err != nil {
		return err
	}
	return w.ChangeProject(project, settings)
}

// mergeField returns what was typed into a field or, if that was left alone, its stored value.
// The error says that someone else has changed it too.
func mergeField(x *exchange.Exchange, name, stored string) (string, error) {
	sent, isSent := x.Lookup(name)
	was, hasWas := x.Lookup("was-" + name)
	typed, shown, now := customize.OneLine(sent), customize.OneLine(was), customize.OneLine(stored)
	switch {
	case !isSent || hasWas && typed == shown:
		return stored, nil
	case hasWas && now != shown && now != typed:
		return typed, fault.ProjectChanged.With(strconv.Quote(stored))
	}
	return typed, nil
}
