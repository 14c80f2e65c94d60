package change

import (
	"slices"
	"strconv"

	"oslcd/internal/app/bulk"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
)

// A form asks what to do to a selection. At most one of Picker to Delete is set.
type form struct {
	Heading, Subject string
	Path, Back       string
	Fields           []exchange.Parameter
	Refusal          *refusal

	Picker   *picker
	Typed    *input
	Steps    []step
	Asking   *asking
	Projects []*catalog.Project
	Delete   bool

	// AtOnce says that there is nothing to choose, so a script may send the form unseen.
	AtOnce bool

	*selection
	n *page.Namer
}

// newForm starts a form. One that follows a refusal takes the resources as they are now, since the user has been told.
func newForm(s *selection, n *page.Namer, refused bool) *form {
	f := &form{Heading: "Change", Subject: counted(s.count, s.in), Path: string(s.in.IRI()) + formPath, Back: s.back, selection: s, n: n}
	if res := s.only(); res != nil {
		f.Subject = page.ShortName(res.Identifier()) + " " + res.ShortTitle()
	} else if s.Query != nil {
		f.Subject += " that the list finds"
	}
	seen := s.Seen
	if seen == 0 || refused {
		seen = n.VisibleVersion()
	}
	f.Fields = append(s.fields(), exchange.Parameter{Name: seenParameter, Value: strconv.FormatUint(seen, 10)})
	return f
}

func (f *form) fill() error {
	switch x := f.x; {
	case f.count > bulk.Limit:
		return fault.BulkTooMany.With(page.Number(f.count), page.Number(bulk.Limit))
	case x.Parameter(fieldParameter) != "":
		return f.fillField()
	case x.Parameter(doParameter) == "delete":
		f.Heading, f.Delete = "Delete", true
		return nil
	case x.Parameter(doParameter) == "move":
		f.Heading, f.Projects = "Move to another project", MoveTargets(f.n.Reader, f.in.Project)
		return nil
	}
	return f.fillActions()
}

// MoveTargets returns the projects that the caller may move another's resources to. Only main streams have any.
func MoveTargets(r *resource.Reader, from *catalog.Project) []*catalog.Project {
	if r.Configuration != nil {
		return nil
	}
	return slices.DeleteFunc(r.Projects(), func(p *catalog.Project) bool { return p.Key == from.Key || r.MayWrite(p) != nil })
}
