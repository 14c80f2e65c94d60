package notify

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"time"

	"oslcd/internal/app/access"
	"oslcd/internal/app/accounts"
	"oslcd/internal/app/configurations"
	"oslcd/internal/app/follow"
	"oslcd/internal/app/resource"
	"oslcd/internal/app/review"
	"oslcd/internal/app/trace"
	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/record"
	"oslcd/vocab"
)

// A deriver turns the changes of one transaction into entries.
type deriver struct {
	main    *resource.Reader // of the operator
	members []accounts.Member
	byName  map[string]rdf.IRI
	choices map[rdf.IRI]choices // by person
	streams map[store.ConfigurationID]*resource.Reader

	derived []addressed
}

// An addressed is an entry for a user's inbox.
type addressed struct {
	Entry
	to      rdf.IRI
	project string
}

// An occasion is one change, of which each user is told once, for the first reason that applies.
type occasion struct {
	*deriver
	r      *resource.Reader // in the change's stream
	change *record.Change
	told   map[rdf.IRI]bool
}

func mayRead(m accounts.Member, res *resource.Resource) bool {
	return m.RoleIn(res.Project) >= access.CanRead
}

// derive takes a change without its triples, and reads those only if somebody could be told.
func (d *deriver) derive(change *record.Change) error {
	owner, kind := resource.CutPartIRI(change.IRI)
	project := d.main.Catalog.Project(change.Project)
	isNews := change.Kind == record.Modified || change.Kind == record.Created && change.Previous == 0
	if !isNews || project == nil || change.Stream == store.Metadata || kind != nil && kind != resource.CommentParts && kind != resource.ReviewParts ||
		!slices.ContainsFunc(d.members, func(m accounts.Member) bool { return m.Person != change.Actor }) {
		return nil
	}
	r, err := d.readerOf(change)
	if err != nil || r == nil {
		return err
	}
	res, err := r.Get(cmp.Or(owner, change.IRI))
	if resource.IsAbsent(err) {
		return nil
	} else if err != nil {
		return err
	}
	o := &occasion{deriver: d, r: r, told: map[rdf.IRI]bool{change.Actor: true}}
	o.change, err = follow.WithTriples(r.Context, d.main.View, change)
	switch {
	case err != nil:
		return err
	case kind == resource.CommentParts:
		return o.comment(res)
	case kind == resource.ReviewParts:
		request, _ := review.RequestIn(o.change)
		o.tell(res, Entry{Reason: ReviewAsked, About: request.Review}, func(m accounts.Member) bool { return slices.Contains(request.Reviewers, m.Person) })
		return nil
	}
	return o.edit(res)
}

// readerOf returns nil for a stream that no configuration describes.
func (d *deriver) readerOf(change *record.Change) (*resource.Reader, error) {
	if change.Stream == store.Main {
		return d.main, nil
	}
	if r, ok := d.streams[change.Stream]; ok {
		return r, nil
	}
	streams, err := configurations.List(d.main, configurations.Filter{Project: change.Project, Streams: true, Archived: true})
	d.streams[change.Stream] = nil
	for _, c := range streams {
		if p, ok := c.Context().Of(change.Project); ok && !c.Global && p.ID == change.Stream {
			d.streams[change.Stream], err = d.main.In(c.Context())
			break
		}
	}
	return d.streams[change.Stream], err
}

func (o *occasion) tell(res *resource.Resource, e Entry, wanted func(accounts.Member) bool) {
	e.Resource, e.Time, e.Actor = res.IRI, o.change.Time.UTC(), o.change.Actor
	if o.r.Configuration != nil {
		e.Stream = o.r.Configuration.IRI
	}
	for _, m := range o.members {
		if !o.told[m.Person] && wanted(m) && mayRead(m, res) && !o.change.Time.Before(m.Created) {
			o.told[m.Person] = true
			o.derived = append(o.derived, addressed{e, m.Person, res.Project.Key})
		}
	}
}

// watchers returns the test of whether a user watched a resource when the change was made.
func (o *occasion) watchers(res *resource.Resource) (func(accounts.Member) bool, error) {
	byDefault, err := involved(o.r, res, o.change.Version)
	if err == nil && res.Version > o.change.Version { // a later assignee is not told of what came before
		var then record.Record
		if o.r.View.Load(&then, store.Key{IRI: res.IRI, AsOf: o.change.Version}, nil) == nil {
			byDefault, err = involved(o.r, &resource.Resource{Record: &then, Project: res.Project, Shape: res.Shape}, o.change.Version)
		}
	}
	return func(m accounts.Member) bool {
		if c, ok := o.choices[m.Person][res.IRI]; ok && (!c.Watching || c.Since < o.change.Version) {
			return c.Watching
		}
		return byDefault[m.Person]
	}, err
}

// tellMentioned tells those whom the change's text mentions, unless the text before it did too.
func (o *occasion) tellMentioned(res *resource.Resource, comment rdf.IRI) {
	now, before := mentionedIn(o.change.Added, o.change.IRI, o.byName), mentionedIn(o.change.Removed, o.change.IRI, o.byName)
	o.tell(res, Entry{Reason: Mentioned, About: comment}, func(m accounts.Member) bool { return now[m.Person] && !before[m.Person] })
}

// isOld reports whether a creation brings something that was written earlier, as an import or a merge does.
func (o *occasion) isOld() bool {
	created, ok := literal.ParseInstant(o.change.Added.Object(o.change.IRI.Term(), vocab.DCCreated).Value())
	return ok && o.change.Kind == record.Created && o.change.Time.Sub(created) > time.Minute
}

func (o *occasion) comment(res *resource.Resource) error {
	if o.isOld() {
		return nil
	}
	o.told[o.change.Added.Object(o.change.IRI.Term(), vocab.DCCreator).IRI()] = true
	if o.change.Kind != record.Created {
		err := o.skipMentionedBefore()
		o.tellMentioned(res, o.change.IRI)
		return err
	}
	o.tellMentioned(res, o.change.IRI)
	watches, err := o.watchers(res)
	o.tell(res, Entry{Reason: Commented, About: o.change.IRI}, watches)
	return err
}

// skipMentionedBefore counts as told those whom any earlier version of a comment has mentioned.
func (o *occasion) skipMentionedBefore() error {
	if len(mentionedIn(o.change.Added, o.change.IRI, o.byName)) == 0 {
		return nil
	}
	for earlier, err := range o.r.View.Changes(o.r.Context, store.ChangeRange{Of: o.change.IRI, UpTo: o.change.Previous, Reverse: true}) {
		if err != nil {
			return err
		}
		maps.Copy(o.told, mentionedIn(earlier.Added, earlier.IRI, o.byName))
	}
	return nil
}

func (o *occasion) edit(res *resource.Resource) error {
	o.tell(res, Entry{Reason: Assigned}, func(m accounts.Member) bool {
		return o.change.Added.Has(res.Subject(), vocab.DCContributor, m.Person.Term())
	})
	if !o.isOld() {
		o.tellMentioned(res, "")
	}
	if o.change.Kind != record.Modified || o.isMigration(res) {
		return nil
	}
	if e := o.describeEdit(res); e.Detail != "" {
		watches, err := o.watchers(res)
		if err != nil {
			return err
		}
		o.tell(res, e, watches)
	}
	return o.suspects(res)
}

// describeEdit names the new state, or else the properties that changed. It names no value, which could be a hidden resource.
func (o *occasion) describeEdit(res *resource.Resource) Entry {
	if workflow := res.Shape.Workflow; workflow != nil {
		state := o.change.Added.Object(res.Subject(), workflow.Property).Value()
		if before := cmp.Or(o.change.Removed.Object(res.Subject(), workflow.Property).Value(), workflow.Initial.Status); state != "" && state != before {
			return Entry{Reason: StateChanged, Detail: oneLine(before+" → "+state, 120)}
		}
	}
	var names []string
	for _, t := range slices.Concat(o.change.Added, o.change.Removed) {
		if t.Subject != res.Subject() || t.Predicate == vocab.DCModified {
			continue
		}
		if p := res.Shape.Property(t.Predicate); p != nil && (p.ReadOnly || p.Hidden) && t.Predicate != vocab.OSLCServiceProvider {
			continue
		}
		name := res.Project.Schema.TitleOf(res.Shape, t.Predicate)
		if len(names) < 10 && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return Entry{Reason: Changed, Detail: oneLine(strings.Join(names, ", "), 120)}
}

// suspects tells the watchers of each downstream end whose link the change has made suspect.
func (o *occasion) suspects(upstream *resource.Resource) error {
	suspects, err := trace.MadeSuspect(o.r, o.change)
	if err != nil {
		return err
	}
	for _, s := range suspects {
		downstream, err := o.r.Get(s.Downstream)
		if resource.IsAbsent(err) {
			continue
		} else if err != nil {
			return err
		}
		watches, err := o.watchers(downstream)
		if err != nil {
			return err
		}
		o.told = map[rdf.IRI]bool{o.change.Actor: true} // this is news about another resource
		o.tell(downstream, Entry{Reason: Suspect, About: upstream.IRI}, func(m accounts.Member) bool { return watches(m) && mayRead(m, upstream) })
	}
	return nil
}
