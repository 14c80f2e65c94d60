package notify

import (
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/configurations"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/vocab"
)

// A Notification is an Entry with what it names, as its user may read that now.
type Notification struct {
	Entry
	On       *resource.Resource // nil for More
	In       *catalog.Project
	Upstream *resource.Resource // for Suspect
	By       string             // the actor's name, or "Someone"
	Text     string             // the start of the comment, the review's title, or the Detail
}

// Phrase says what the actor did. The resource's name can follow it.
func (n Notification) Phrase() string {
	switch n.Reason {
	case Assigned:
		return "assigned you to"
	case Mentioned:
		return "mentioned you in"
	case ReviewAsked:
		return "asked you to review"
	case Commented:
		return "commented on"
	case Suspect:
		return "made a link suspect on"
	case StateChanged:
		return "changed the state of"
	case More:
		if n.Count == 1 {
			return "made 1 more change for you in"
		}
		return "made " + strconv.Itoa(n.Count) + " more changes for you in"
	}
	return "edited"
}

// Title names the resource or, for More, the project.
func (n Notification) Title() string {
	if n.On == nil {
		return n.In.Title
	}
	return n.On.Caption()
}

// Path returns the page that shows what happened, in the entry's Stream, and the fragment of the place there.
func (n Notification) Path() (path rdf.IRI, fragment string) {
	switch {
	case n.On == nil:
		return n.In.IRI(), ""
	case n.Reason == ReviewAsked:
		return n.About, ""
	case n.Reason == Changed:
		return n.On.HistoryIRI(), ""
	case n.Reason != Suspect && n.About != "":
		return n.Resource, "#comment-" + string(n.About[strings.LastIndex(string(n.About), "/")+1:])
	}
	return n.Resource, ""
}

// List returns the caller's notifications, newest first.
func List(r *resource.Reader) ([]Notification, error) {
	return list(r, func(Entry) bool { return true })
}

// Unread counts the caller's unread notifications. It is 0 for a caller who is no user.
func Unread(r *resource.Reader) (int, error) {
	if r.Caller.Person == "" {
		return 0, nil
	}
	count := 0
	err := eachVisible(r, func(e Entry) bool { return !e.Read }, func(*resource.Reader, Notification) error {
		count++
		return nil
	})
	return count, err
}

// Get returns one of the caller's notifications.
func Get(r *resource.Reader, id uint64) (Notification, error) {
	found, err := list(r, func(e Entry) bool { return e.ID == id })
	if err != nil {
		return Notification{}, err
	}
	if len(found) == 0 {
		return Notification{}, fault.NoSuchNotification.With(strconv.FormatUint(id, 10))
	}
	return found[0], nil
}

func list(r *resource.Reader, pick func(Entry) bool) (all []Notification, err error) {
	err = eachVisible(r, pick, func(in *resource.Reader, n Notification) error {
		n.By, n.Text = "Someone", oneLine(n.Text, 200)
		person, err := in.Get(n.Actor)
		if err == nil {
			n.By = person.Caption()
		} else if !resource.IsAbsent(err) {
			return err
		}
		all = append(all, n)
		return nil
	})
	return all, err
}

func oneLine(text string, characters int) string {
	return literal.Truncate(strings.Join(strings.Fields(literal.Truncate(text, 8*characters)), " "), characters)
}

// eachVisible is the one place that decides what a user is told. It leaves out an entry if
// anything that it names is deleted or is hidden from the caller.
func eachVisible(r *resource.Reader, pick func(Entry) bool, visit func(*resource.Reader, Notification) error) error {
	in, err := inboxOf(r)
	if err != nil {
		return err
	}
	readers := map[rdf.IRI]*resource.Reader{}
	for _, e := range slices.Backward(in.Entries) {
		if !pick(e) {
			continue
		}
		var n Notification
		var err error
		if readers[e.Stream] == nil {
			readers[e.Stream], err = readerIn(r, e.Stream)
		}
		if err == nil {
			n, err = resolve(readers[e.Stream], e)
		}
		if err == nil {
			err = visit(readers[e.Stream], n)
		}
		if err != nil && !resource.IsAbsent(err) && fault.Of(err).Kind() != fault.NotFound {
			return err
		}
	}
	return nil
}

func readerIn(r *resource.Reader, stream rdf.IRI) (*resource.Reader, error) {
	main, err := r.In(nil)
	if err != nil || stream == "" {
		return main, err
	}
	c, err := configurations.Get(main, stream)
	if err != nil {
		return nil, err
	}
	return main.In(c.Context())
}

// readable returns a resource of a project in which the caller has a role. A user's person is visible without one.
func readable(r *resource.Reader, iri rdf.IRI) (*resource.Resource, error) {
	res, err := r.Get(iri)
	if err == nil && r.Caller.RoleIn(res.Project) < access.CanRead {
		return nil, fault.NoSuchResource.With(string(iri))
	}
	return res, err
}

func resolve(r *resource.Reader, e Entry) (n Notification, err error) {
	n = Notification{Entry: e, Text: e.Detail}
	if e.Reason == More {
		n.In, err = r.Project(e.Project)
		return n, err
	}
	n.On, err = readable(r, e.Resource)
	if err != nil {
		return n, err
	}
	n.In = n.On.Project
	switch {
	case e.Reason == Suspect:
		n.Upstream, err = readable(r, e.About)
		if err != nil {
			return n, err
		}
		n.Text = oneLine(n.Upstream.Title(), 120) + " (" + n.Upstream.Identifier() + ") has changed"
	case e.About != "":
		part, err := r.Part(n.On, e.About)
		if err != nil {
			return n, err
		}
		property := vocab.DCDescription
		if e.Reason == ReviewAsked {
			property = vocab.DCTitle
		}
		n.Text = literal.PlainText(part.Value(property))
	}
	return n, nil
}
