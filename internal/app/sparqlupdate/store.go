package sparqlupdate

import (
	"context"
	"errors"
	"slices"
	"strings"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/comments"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/naming"
	"oslcd/rdf"
	"oslcd/vocab"
)

// A Result says what an update did. It counts resources, comments and foreign subjects alike.
type Result struct {
	Created []Created `json:"created"` // in the order in which they first were subjects
	Changed int       `json:"changed"`
	Deleted int       `json:"deleted"`
}

// Created is something new, with absolute IRIs.
type Created struct {
	IRI  rdf.IRI `json:"uri"`
	From rdf.IRI `json:"from,omitempty"` // what the update called it; "" for a blank node
}

// A storing writes the drafts of a plan.
type storing struct {
	*resource.Writer
	names    map[rdf.Term]rdf.Term // the IRIs of new records, by what the update calls them
	deleted  map[rdf.Term]bool     // resources
	projects map[string]bool       // of the resources that were created or changed
	result   Result
}

func store(ctx context.Context, w *resource.Writer, drafts []*draft) (Result, error) {
	s := &storing{Writer: w, names: map[rdf.Term]rdf.Term{}, deleted: map[rdf.Term]bool{}, projects: map[string]bool{}}
	s.nameResources(drafts)
	var steps [4][]*draft
	for _, d := range drafts {
		step := 0
		switch {
		case d.kind == resourceKind && d.record != nil && d.own == 0:
			s.deleted[d.name], step = true, 3
			w.WillDelete(d.resource)
		case d.kind == foreignKind: // which goes to the project of the resources
			step = 2
		case d.record != nil:
			step = 1
		}
		steps[step] = append(steps[step], d)
	}
	slices.Reverse(steps[3]) // what links to something is usually newer, and then needs no change first
	if err := s.storeAll(ctx, slices.Concat(steps[:]...)); err != nil {
		return Result{}, err
	}
	s.result.Created = []Created{}
	for _, d := range drafts {
		if d.record == nil {
			s.result.Created = append(s.result.Created, Created{w.BaseURL.Absolute(s.rename(d.name).IRI()), w.BaseURL.Absolute(d.name.IRI())})
		}
	}
	return s.result, nil
}

// dependent has the refusals that storing another draft first may put right.
var dependent = []error{
	fault.LinkTargetMissing, fault.NoSuchParentOrChild, fault.NotInHierarchy, fault.ReplyTargetMissing, fault.UpdateOfUnknownResource,
	fault.StillReferenced, fault.StillReferencedByHidden, fault.Overlaps, fault.OverlapsHidden,
}

// storeAll stores drafts in an order that works, since the order of triples means nothing. It tries the
// refused ones again, backwards, for as long as that helps.
func (s *storing) storeAll(ctx context.Context, drafts []*draft) error {
	for len(drafts) > 0 {
		var refused []*draft
		var first error
		for _, d := range drafts {
			if err := ctx.Err(); err != nil {
				return err
			}
			err := s.store(d)
			if err == nil {
				continue
			}
			err = withPlace(fault.AtSubject.With(s.Catalog.Schema.Show(s.BaseURL.AbsoluteTerm(d.name))), err)
			if !slices.ContainsFunc(dependent, func(cause error) bool { return errors.Is(err, cause) }) {
				return err
			}
			refused = append(refused, d)
			if first == nil {
				first = err
			}
		}
		if len(refused) == len(drafts) {
			return first
		}
		slices.Reverse(refused)
		drafts = refused
	}
	return nil
}

func (s *storing) store(d *draft) error {
	switch {
	case d.kind == resourceKind && d.record == nil:
		return s.create(d)
	case d.kind == resourceKind:
		return s.change(d)
	case d.kind == commentKind && d.record == nil:
		return s.addComment(d)
	case d.kind == commentKind:
		return s.deleteComment(d)
	case d.kind == partKind:
		return s.deletePart(d)
	}
	return s.storeForeign(d)
}

// nameResources gives each new resource its IRI. It keeps a free one of this server only for a caller
// who sees every project, since that would tell others which IRIs are hidden.
func (s *storing) nameResources(drafts []*draft) {
	mentioned := map[rdf.IRI]bool{}
	for _, d := range drafts {
		for iri := range resource.MentionedIRIs(d.touched) {
			if identifier, _, ok := resource.CutResourceIRI(iri); ok {
				mentioned[resource.IRIOf(identifier)] = true
			}
		}
	}
	for _, d := range drafts {
		if d.kind != resourceKind || d.record != nil {
			continue
		}
		if _, ok := resource.IdentifierOf(d.name.IRI()); ok && s.Caller.Role >= access.CanRead && s.CanAssign(d.name.IRI()) {
			continue
		}
		s.names[d.name] = s.NewIRI(func(iri rdf.IRI) bool { return mentioned[iri] }).Term()
	}
}

func (s *storing) rename(node rdf.Term) rdf.Term {
	if name, ok := s.names[node]; ok {
		return name
	}
	if document, fragment, ok := strings.Cut(string(node.IRI()), "#"); ok {
		if name, ok := s.names[rdf.IRI(document).Term()]; ok {
			return (name.IRI() + "#" + rdf.IRI(fragment)).Term()
		}
	}
	return node
}

// renamed changes a graph to have the IRIs of the new records.
func (s *storing) renamed(g rdf.Graph) rdf.Graph {
	for i := 0; i < len(g) && len(s.names) > 0; i++ {
		g[i].Subject, g[i].Object = s.rename(g[i].Subject), s.rename(g[i].Object)
	}
	return g
}

func (s *storing) create(d *draft) error {
	self, g := s.rename(d.name), s.renamed(d.inserted())
	project, err := s.projectNamed(slices.Collect(g.Objects(self, vocab.OSLCServiceProvider)))
	if err != nil {
		return err
	}
	origin := d.name.IRI()
	if origin != "" {
		taken, err := s.IsOrigin(origin)
		if err != nil {
			return err
		} else if taken || baseurl.IsLocal(origin) {
			origin = ""
		}
	}
	s.projects[project.Key] = true
	_, err = s.Insert(catalog.Collection{Project: project, Shape: shapeOf(s.Catalog.Schema, self, g)}, self.IRI(), origin, g)
	return err
}

// projectNamed returns the project of a new resource with some values of oslc:serviceProvider.
func (s *storing) projectNamed(providers []rdf.Term) (*catalog.Project, error) {
	if len(providers) == 0 {
		return s.defaultProject()
	}
	for _, project := range s.Projects() {
		if len(providers) == 1 && providers[0] == project.IRI().Term() {
			return project, nil
		}
	}
	return nil, s.needsProject()
}

// defaultProject returns the default project if the caller may write there, and else the only one where they may.
func (s *storing) defaultProject() (*catalog.Project, error) {
	writable := writableProjects(s.Reader)
	if i := slices.IndexFunc(writable, func(p *catalog.Project) bool { return p.Key == catalog.DefaultProject }); i >= 0 || len(writable) == 1 {
		return writable[max(i, 0)], nil
	}
	return nil, s.needsProject()
}

func (s *storing) needsProject() error {
	var names []string
	for _, project := range writableProjects(s.Reader) {
		names = append(names, project.IRI().Term().String())
	}
	return fault.UpdateNeedsProject.With(strings.Join(names, ", "))
}

func writableProjects(r *resource.Reader) []*catalog.Project {
	return slices.DeleteFunc(r.Projects(), func(p *catalog.Project) bool { return r.Caller.RoleIn(p) < access.CanWrite })
}

func (s *storing) change(d *draft) error {
	if s.deleted[d.name] {
		if err := s.Delete(d.record.IRI, resource.Precondition{}); err != nil {
			return err
		}
		s.result.Deleted++
		return nil
	}
	patch := d.patch(false)
	patch.Inserted = s.renamed(patch.Inserted)
	changed, err := s.Patch(d.record.IRI, resource.Update{}, patch)
	if err == nil && changed.Version != d.record.Version {
		s.projects[changed.Project.Key] = true
		s.result.Changed++
	}
	return err
}

func (s *storing) addComment(d *draft) error {
	g := s.renamed(d.inserted())
	for _, property := range [...]rdf.IRI{vocab.DCCreated, vocab.DCIdentifier, vocab.DCModified, vocab.OSLCServiceProvider, vocab.OSLCInstanceShape} {
		if !g.Object(d.name, property).IsZero() {
			return fault.ReadOnlyProperty.With(s.Catalog.Schema.Name(property))
		}
	}
	if creator := g.Object(d.name, vocab.DCCreator); !creator.IsZero() && s.Caller.Person != "" && creator.IRI() != s.Caller.Person {
		return fault.ReadOnlyProperty.With(s.Catalog.Schema.Name(vocab.DCCreator))
	}
	on := commentedResource(d.name, g)
	added, err := comments.Add(s.Writer, on.IRI(), rdf.Description{Subject: d.name, Graph: g})
	if resource.IsAbsent(err) {
		return fault.UpdateOfUnknownResource.With(on.String())
	} else if err == nil {
		s.names[d.name] = added.Subject()
	}
	return err
}

func (s *storing) deleteComment(d *draft) error {
	on, patch := d.record.Value(vocab.OwnCommentOn), d.patch(false)
	switch {
	case d.own > 0 && len(patch.Deleted)+len(graphs.Without(patch.Inserted, d.stored)) == 0:
		return nil
	case d.own > 0:
		return fault.UpdateOfComment
	case !s.deleted[on]: // which takes its comments with it, whoever wrote them
		if err := comments.Delete(s.Writer, on.IRI(), naming.LocalName(d.record.IRI), resource.Precondition{}); err != nil {
			return err
		}
	}
	s.result.Deleted++
	return nil
}

// deletePart refuses any change to a part, unless its resource is deleted and takes it along.
func (s *storing) deletePart(d *draft) error {
	of, _ := resource.OwnerOf(d.record.Description())
	switch patch := d.patch(false); {
	case len(patch.Deleted)+len(graphs.Without(patch.Inserted, d.stored)) == 0:
	case !s.deleted[of.Term()]:
		return fault.UpdateOfPart.With(string(s.BaseURL.Absolute(of)))
	default:
		s.result.Deleted++
	}
	return nil
}

func (s *storing) storeForeign(d *draft) error {
	patch := d.patch(false)
	patch.Inserted = s.renamed(graphs.Without(patch.Inserted, d.stored))
	if len(patch.Deleted)+len(patch.Inserted) == 0 {
		return nil
	}
	if iri := d.name.IRI(); baseurl.IsLocal(iri) && (d.record == nil || !isGenerated(iri)) {
		return fault.UpdateOfUnknownResource.With(d.name.String())
	}
	if i := slices.IndexFunc(patch.Inserted, isManagedLink); i >= 0 {
		return fault.UpdateNeedsType.With(s.Catalog.Schema.Name(patch.Inserted[i].Predicate))
	}
	if d.record == nil {
		return s.addForeign(rdf.Description{Subject: d.name, Graph: patch.Inserted})
	}
	if len(patch.Inserted) == 0 && len(patch.Deleted) == len(d.stored) {
		s.result.Deleted++
	} else {
		s.result.Changed++
	}
	return s.PatchForeign(d.record, patch)
}

// addForeign keeps a subject with the update's resources if those are in one project, as an import does.
func (s *storing) addForeign(d rdf.Description) error {
	project, err := s.defaultProject()
	if len(s.projects) == 1 {
		for key := range s.projects {
			project, err = s.Project(key)
		}
	}
	if err != nil {
		return err
	}
	_, err = s.AddForeignTriples(project, d)
	return err
}
