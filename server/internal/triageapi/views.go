package triageapi

import (
	"cmp"
	"net/http"
	"slices"
	"strings"
	"time"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/app/views"
	"oslcd/internal/base/fault"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/oslc/params"
)

// A view is a saved view as it is read and written. A write ignores its first three members.
type view struct {
	URI       string    `json:"uri"`
	QueryBase string    `json:"queryBase"`
	Modified  time.Time `json:"modified"`

	Project    string `json:"project"`
	Collection string `json:"collection"`
	Title      string `json:"title"`
	Shared     bool   `json:"shared"`
	views.Query
	Columns []string     `json:"columns,omitempty"`
	GroupBy string       `json:"groupBy,omitempty"`
	Layout  views.Layout `json:"layout"`
}

func viewOf(x *exchange.Exchange, v *views.View) view {
	name := func(property rdf.IRI) string {
		return strings.Trim(v.In.Project.Schema.Name(x.BaseURL.Absolute(property)), "<>")
	}
	shown := view{
		URI: x.URL(rdf.IRI(viewsPath + "/" + v.Key)), QueryBase: x.URL(v.QueryIRI()), Modified: v.Modified,
		Project: v.In.Project.Key, Collection: v.In.Shape.Collection, Title: v.Title, Shared: v.Shared, Query: v.Query, Layout: v.Layout,
	}
	for _, property := range v.Columns {
		shown.Columns = append(shown.Columns, name(property))
	}
	if v.GroupBy != "" {
		shown.GroupBy = name(v.GroupBy)
	}
	return shown
}

func (v view) definition(x *exchange.Exchange, in catalog.Collection) (d views.Definition, err error) {
	d = views.Definition{Title: v.Title, Shared: v.Shared, Query: v.Query, Layout: v.Layout, Columns: make([]rdf.IRI, len(v.Columns))}
	s, among := in.Project.Schema, subclassesOf(in)
	for i, name := range v.Columns {
		d.Columns[i], err = propertyNamed(x, s, among, v.Prefix, name)
		if err != nil {
			return d, err
		}
	}
	if v.GroupBy != "" {
		d.GroupBy, err = propertyNamed(x, s, among, v.Prefix, v.GroupBy)
	}
	return d, err
}

// subclassesOf returns the shapes of a collection's resources.
func subclassesOf(in catalog.Collection) []*shapes.Shape {
	return slices.DeleteFunc(slices.Clone(in.Project.Schema.Shapes), func(shape *shapes.Shape) bool { return !shape.Is(in.Shape.Class) })
}

func sendView(x *exchange.Exchange, status int, v *views.View) error {
	x.SetValidators(v.Validators())
	return exchange.SendPlainJSON(x, status, viewOf(x, v))
}

func getViews(x *exchange.Exchange) error {
	var list []*views.View
	err := x.Read(func(r *resource.Reader) error {
		if key := x.Parameter("project"); key != "" {
			project, err := r.Project(key)
			if err == nil {
				list, err = views.List(r, x.BaseURL, project)
			}
			return err
		}
		_, err := r.RequireProjects()
		if err == nil {
			list, err = views.All(r, x.BaseURL)
		}
		return err
	})
	if err != nil {
		return err
	}
	shown := []view{}
	for _, v := range list {
		shown = append(shown, viewOf(x, v))
	}
	return exchange.SendPlainJSON(x, http.StatusOK, shown)
}

func getView(x *exchange.Exchange) error {
	var v *views.View
	err := x.Read(func(r *resource.Reader) (err error) {
		v, err = views.Get(r, x.BaseURL, x.Named.ByName("view"))
		return err
	})
	if err != nil {
		return err
	}
	return sendView(x, http.StatusOK, v)
}

func postView(x *exchange.Exchange) error {
	sent, err := readBody[view](x)
	if err != nil {
		return err
	}
	var v *views.View
	err = x.Write(func(w *resource.Writer) error {
		in, err := w.Collection(cmp.Or(sent.Project, catalog.DefaultProject), sent.Collection)
		if err != nil {
			return err
		}
		d, err := sent.definition(x, in)
		if err == nil {
			v, err = views.Add(w, in, d, params.ViewParser(x))
		}
		return err
	})
	if err != nil {
		return err
	}
	x.Set("Location", viewOf(x, v).URI)
	return sendView(x, http.StatusCreated, v)
}

func putView(x *exchange.Exchange) error {
	sent, err := readBody[view](x)
	if err != nil {
		return err
	}
	var v *views.View
	err = x.Write(func(w *resource.Writer) error {
		old, err := views.Get(w.Reader, x.BaseURL, x.Named.ByName("view"))
		if err != nil {
			return err
		}
		if in := old.In; cmp.Or(sent.Project, in.Project.Key) != in.Project.Key || cmp.Or(sent.Collection, in.Shape.Collection) != in.Shape.Collection {
			return fault.ViewStaysInCollection.With(string(in.IRI()))
		}
		d, err := sent.definition(x, old.In)
		if err == nil {
			v, err = views.Change(w, old.Key, x.Precondition(), d, params.ViewParser(x))
		}
		return err
	})
	if err != nil {
		return err
	}
	return sendView(x, http.StatusOK, v)
}

func deleteView(x *exchange.Exchange) error {
	err := x.Write(func(w *resource.Writer) error { return views.Delete(w, x.Named.ByName("view"), x.Precondition()) })
	if err == nil {
		x.SendStatus(http.StatusNoContent)
	}
	return err
}
