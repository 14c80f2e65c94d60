package jazz

import (
	"net/http"
	"strconv"
	"strings"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/comments"
	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/oslc/params"
	v1 "oslcd/server/internal/oslc/v1"
	"oslcd/store/query"
	"oslcd/vocab"
)

// The addresses of EWM that rtcclient reads without any discovery.
const (
	workItemProjectsPath = "/oslc/projectareas"
	workItemsPath        = "/oslc/workitems/"

	commentsLink = "rtc_cm:comments"
	parentLink   = "rtc_cm:com.ibm.team.workitem.linktype.parentworkitem.parent"
	childrenLink = "rtc_cm:com.ibm.team.workitem.linktype.parentworkitem.children"
)

func sendXML(x *exchange.Exchange, root v1.Element) error {
	return root.Declaring("rdf", "dc", "oslc_cm", "rtc_cm").With("xmlns:rtc_ext", extensions).Send(x, http.StatusOK, "text/xml")
}

func collectionOf(total int, next string, members []v1.Element) v1.Element {
	return v1.Tree("oslc_cm:Collection", members...).With("oslc_cm:totalCount", strconv.Itoa(total), "oslc_cm:next", next)
}

func getWorkItemProjects(x *exchange.Exchange) error {
	projects, err := projectsInPath(x)
	if err != nil {
		return err
	}
	var members []v1.Element
	for _, p := range projects {
		project := v1.Tree("rtc_cm:Project", v1.Text("dc:title", p.Title), v1.Text("dc:description", p.Description), v1.Text("rtc_cm:archived", "false"))
		members = append(members, project.With("rdf:resource", x.URL(rdf.IRI(workItemProjectsPath+"/"+p.Key))))
	}
	if x.Named.ByName("project") != "" {
		return sendXML(x, members[0])
	}
	return sendXML(x, collectionOf(len(members), "", members))
}

// workItemInPath returns the change request that the path names.
func workItemInPath(x *exchange.Exchange, r *resource.Reader) (*resource.Resource, error) {
	res, err := r.Get(x.ResourceIRI())
	if err == nil && !res.Shape.Is(vocab.CMChangeRequestClass) {
		return nil, fault.NoSuchResource.With(x.Path)
	}
	return res, err
}

func getWorkItem(x *exchange.Exchange) error {
	var item v1.Element
	err := x.Read(func(r *resource.Reader) error {
		res, err := workItemInPath(x, r)
		if err == nil {
			item = newProjection(x, r).workItem(res)
		}
		return err
	})
	if err != nil {
		return err
	}
	return sendXML(x, item)
}

// sendPage answers with a page of the members that find returns.
func sendPage(x *exchange.Exchange, find func(*resource.Reader, query.Page) ([]v1.Element, *query.Result, error)) error {
	size, err := params.CMPageSize(x, exchange.DefaultPageSize)
	if err != nil {
		return err
	}
	paging, err := x.Paging(min(size, listing.MaxPageSize))
	if err != nil {
		return err
	}
	var members []v1.Element
	var result *query.Result
	err = x.Read(func(r *resource.Reader) (err error) {
		members, result, err = find(r, paging.Page)
		return err
	})
	if err != nil {
		return err
	}
	_, next := x.PageLinks(rdf.IRI(x.Path), paging, result)
	return sendXML(x, collectionOf(result.Total, next, members))
}

func findWorkItems(x *exchange.Exchange, r *resource.Reader, l listing.Listing) (members []v1.Element, result *query.Result, err error) {
	l.BaseURL = x.BaseURL
	found, result, err := listing.Find(r, l)
	p := newProjection(x, r)
	for _, res := range found {
		members = append(members, p.workItem(res))
	}
	return members, result, err
}

func (read QueryReader) getWorkItems(x *exchange.Exchange) error {
	return sendPage(x, func(r *resource.Reader, page query.Page) ([]v1.Element, *query.Result, error) {
		project, err := r.Project(x.Named.ByName("project"))
		if err != nil {
			return nil, nil, err
		}
		q, err := read(x, r, project.Changes(), namesIn(project))
		if err != nil {
			return nil, nil, err
		}
		return findWorkItems(x, r, listing.Listing{In: project.Changes(), Query: q, Page: page})
	})
}

// getWorkItemLinks lists a work item's comments, its parent or its children.
func getWorkItemLinks(x *exchange.Exchange) error {
	return sendPage(x, func(r *resource.Reader, page query.Page) ([]v1.Element, *query.Result, error) {
		res, err := workItemInPath(x, r)
		if err != nil {
			return nil, nil, err
		}
		l := listing.Listing{In: catalog.Collection{Shape: res.Shape.Root()}, Page: page}
		switch x.Named.ByName("link") {
		case commentsLink:
			return findComments(x, r, res, page)
		case parentLink:
			l.Query.Where = query.Inverse{Property: vocab.CMParent, Where: query.Is{res.IRI}}
		case childrenLink:
			l.Query.Where = resource.ChildrenOf(res)
		default:
			return nil, nil, fault.NoSuchAddress.With(x.Path, x.URL("/rootservices"))
		}
		return findWorkItems(x, r, l)
	})
}

func findComments(x *exchange.Exchange, r *resource.Reader, of *resource.Resource, page query.Page) (members []v1.Element, result *query.Result, err error) {
	found, result, err := comments.List(r, of, page)
	p := newProjection(x, r)
	for _, c := range found {
		comment := v1.Tree("rtc_cm:Comment",
			v1.Text("dc:description", strings.TrimSpace(literal.PlainText(c.Text()))),
			v1.Text("dc:creator", p.nameOf(c.Graph, c.Creator())),
			v1.Text("dc:created", literal.OfTime(c.Created()).Value()))
		members = append(members, comment.With("rdf:resource", x.URL(c.IRI)))
	}
	return members, result, err
}
