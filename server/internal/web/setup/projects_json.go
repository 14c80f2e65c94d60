package setup

import (
	"cmp"
	"net/http"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/customize"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/server/internal/exchange"
)

// projectJSON is a project for programs. In a request, what is absent stays as it is.
type projectJSON struct {
	Key         string  `json:"key"`
	Title       *string `json:"title"`
	Description *string `json:"description"`
	Archived    *bool   `json:"archived"`
}

func jsonOf(p *catalog.Project) projectJSON {
	return projectJSON{p.Key, &p.Title, &p.Description, &p.Archived}
}

func (p projectJSON) applyTo(s *catalog.ProjectSettings) {
	if p.Title != nil && *p.Title != s.Title { // as the form takes it, so that no two titles look the same
		s.Title = customize.OneLine(*p.Title)
	}
	s.Description, s.Archived = *cmp.Or(p.Description, &s.Description), *cmp.Or(p.Archived, &s.Archived)
}

func readProject(x *exchange.Exchange) (p projectJSON, err error) {
	if mediaType := x.ContentType(); mediaType != jsonType && mediaType != "application/merge-patch+json" {
		return p, x.Unreadable([]string{jsonType})
	}
	err = exchange.DecodePlainJSON(x, &p, fault.BadProjectBody)
	return p, err
}

func postProjectJSON(x *exchange.Exchange) error {
	sent, err := readProject(x)
	if err != nil {
		return err
	}
	var settings catalog.ProjectSettings
	sent.applyTo(&settings)
	project, err := addProject(x, sent.Key, settings)
	if err != nil {
		return err
	}
	x.Set("Location", x.BaseURL.Base()+projectsPath+"/"+project.Key)
	return exchange.SendPlainJSON(x, http.StatusCreated, jsonOf(project))
}

func patchProject(x *exchange.Exchange) error {
	project, err := namedProject(x)
	if err != nil {
		return err
	}
	sent, err := readProject(x)
	if err != nil {
		return err
	}
	key := project.Key
	if sent.Key != "" && sent.Key != key {
		return fault.ProjectKeyStays
	}
	err = x.Write(func(w *resource.Writer) error {
		err := w.EditProject(key, sent.applyTo)
		project = w.Catalog.Project(key)
		return err
	})
	if err != nil {
		return err
	}
	return exchange.SendPlainJSON(x, http.StatusOK, jsonOf(project))
}
