package core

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
}

type projectAreas struct {
	XMLName   xml.Name `xml:"jp06:project-areas"`
	Namespace string   `xml:"xmlns:jp06,attr"`
	Areas     []projectArea
}

// getProjectAreas lists the projects, or shows one, as Jazz's process service does.
func getProjectAreas(x *exchange.Exchange) error {
	var projects []*catalog.Project
	key := x.Named.ByName("project")
	err := x.Read(func(r *resource.Reader) (err error) {
		if key == "" {
			projects, err = r.RequireProjects()
			return err
		}
		project, err := r.Project(key)
		projects = []*catalog.Project{project}
		return err
	})
	if err != nil {
		return err
	}
	list := projectAreas{Namespace: terms.JazzProcess}
	for _, p := range projects {
		url := x.URL(rdf.IRI(projectAreasPath + "/" + p.Key))
		list.Areas = append(list.Areas, projectArea{Namespace: terms.JazzProcess, Name: p.Title, Summary: p.Description, URL: url})
	}
	return x.Send(http.StatusOK, "application/xml", func(w io.Writer) error {
		if _, err := io.WriteString(w, xml.Header); err != nil {
			return err
		}
		encoder := xml.NewEncoder(w)
		encoder.Indent("", "  ")
		if key != "" {
			return encoder.Encode(list.Areas[0])
		}
		return encoder.Encode(list)
	})
}
