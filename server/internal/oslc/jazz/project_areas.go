package jazz

import (
	"encoding/xml"
	"io"
	"net/http"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
)

type projectArea struct {
	XMLName   xml.Name `xml:"jp06:project-area"`
	Namespace string   `xml:"xmlns:jp06,attr"`
	Name      string   `xml:"jp06:name,attr"`
	Summary   string   `xml:"jp06:summary"`
	URL       string   `xml:"jp06:url"`
	// Without this IBM's Python client ignores the configuration that it is asked to query in.
	Configured *configured
}

type configured struct {
	XMLName   xml.Name `xml:"jp:configuration-management-enabled"`
	Namespace string   `xml:"xmlns:jp,attr"`
	Enabled   bool     `xml:",chardata"`
}

type projectAreas struct {
	XMLName   xml.Name `xml:"jp06:project-areas"`
	Namespace string   `xml:"xmlns:jp06,attr"`
	Areas     []projectArea
}

// projectsInPath returns the project that the path names, or else all.
func projectsInPath(x *exchange.Exchange) (projects []*catalog.Project, err error) {
	key := x.Named.ByName("project")
	err = x.Read(func(r *resource.Reader) (err error) {
		if key == "" {
			projects, err = r.RequireProjects()
			return err
		}
		project, err := r.Project(key)
		projects = []*catalog.Project{project}
		return err
	})
	return projects, err
}

// getProjectAreas lists the projects, or shows one, as Jazz's process service does.
func getProjectAreas(x *exchange.Exchange) error {
	projects, err := projectsInPath(x)
	if err != nil {
		return err
	}
	list := projectAreas{Namespace: terms.JazzProcess}
	for _, p := range projects {
		url := x.URL(rdf.IRI(exchange.ProjectAreasPath + "/" + p.Key))
		area := projectArea{Namespace: terms.JazzProcess, Name: p.Title, Summary: p.Description, URL: url}
		if x.Domain == rm.domain {
			area.Configured = &configured{Namespace: "http://jazz.net/xmlns/prod/jazz/process/1.0/", Enabled: true}
		}
		list.Areas = append(list.Areas, area)
	}
	return x.Send(http.StatusOK, "application/xml", func(w io.Writer) error {
		if _, err := io.WriteString(w, xml.Header); err != nil {
			return err
		}
		encoder := xml.NewEncoder(w)
		encoder.Indent("", "  ")
		if x.Named.ByName("project") != "" {
			return encoder.Encode(list.Areas[0])
		}
		return encoder.Encode(list)
	})
}
