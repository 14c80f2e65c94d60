// Package trs serves the Tracked Resource Sets (OSLC TRS 3.0), by which other servers replicate
// what the caller may read: one of the resources, and one of the configurations and versions.
package trs

import (
	"fmt"
	"net/http"
	"strconv"
	"strings"

	"oslcd/internal/app/feed"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/ldp"
	"oslcd/server/internal/oslc/response"
	"oslcd/store/record"
	"oslcd/vocab"
)

// These follow the path of a set.
const (
	basePath = "/base"
	logPath  = "/log/"
)

// A trackedSet is a feed at a path.
type trackedSet struct {
	feed.Set
	path rdf.IRI
}

// Protocol returns the feeds. It shares no path with another protocol, and leaves
// error responses to the protocol that claims the request.
func Protocol() exchange.Protocol {
	p := exchange.Protocol{Announce: announce}
	for _, s := range []trackedSet{{feed.Resources, exchange.FeedPath}, {feed.Configurations, exchange.ConfigurationFeedPath}} {
		p.Routes = append(p.Routes,
			exchange.Route{Method: http.MethodGet, Path: string(s.path), Handle: s.get},
			exchange.Route{Method: http.MethodGet, Path: string(s.path) + basePath, Handle: s.getBase},
			exchange.Route{Method: http.MethodGet, Path: string(s.path) + basePath + "/:page", Handle: s.getBase},
			exchange.Route{Method: http.MethodGet, Path: string(s.path) + logPath + ":page", Handle: s.getLog})
	}
	return p
}

var eventClasses = map[record.ChangeKind]rdf.IRI{
	record.Created: terms.TRSCreationClass, record.Modified: terms.TRSModificationClass, record.Deleted: terms.TRSDeletionClass,
}

// initialEvent is the first event of every log, so that even an empty store has a real
// cutoff event. It deletes a resource that never existed, which a follower can ignore.
var initialEvent = &record.Change{Kind: record.Deleted, IRI: "urn:oslcd:nothing"}

// eventIRI names an event. A follower that cannot find its last event starts again from the
// base. It must do so after a restore, so the name includes the event's time, and when its
// readable projects change, so the name includes the scope.
func (s trackedSet) eventIRI(event *record.Change, scopeKey string) rdf.IRI {
	name := string(s.path) + "#event-" + strconv.FormatUint(event.Version, 10)
	if event != initialEvent {
		name += "-" + strconv.FormatInt(event.Time.UnixMilli(), 36)
	}
	if scopeKey != "" {
		name += "-" + scopeKey
	}
	return rdf.IRI(name)
}

// addLog describes, as a node, the segment of the log that goes back from a version.
func (s trackedSet) addLog(p *response.Part, log rdf.Term, r *resource.Reader, from uint64) error {
	events, rest, err := s.Events(r, from)
	if err != nil {
		return err
	}
	p.Link(log, vocab.RDFType, terms.TRSChangeLogClass)
	if rest == 0 {
		events = append(events, initialEvent)
	} else {
		p.Link(log, terms.TRSPrevious, s.path+logPath+rdf.IRI(strconv.FormatUint(rest, 10)))
	}
	scopeKey := s.Key(r)
	for _, event := range events {
		node := s.eventIRI(event, scopeKey).Term()
		p.Graph.Add(log, terms.TRSChange, node)
		p.Link(node, vocab.RDFType, eventClasses[event.Kind])
		p.Link(node, terms.TRSChanged, event.IRI)
		p.Graph.Add(node, terms.TRSOrder, rdf.Typed(strconv.FormatUint(event.Version, 10), vocab.XSDInteger))
	}
	return nil
}

func (s trackedSet) get(x *exchange.Exchange) error {
	set, log := response.About(s.path), rdf.Blank("log")
	set.Link(set.Subject, vocab.RDFType, terms.TRSTrackedResourceSetClass)
	set.Link(set.Subject, terms.TRSBase, s.path+basePath)
	set.Add(terms.TRSChangeLog, log)
	reply, err := response.Begin(x, exchange.RDFTypes, func(r *resource.Reader) error { return s.addLog(set, log, r, r.Version()) })
	if err != nil {
		return err
	}
	return reply.SendCore(set)
}

func (s trackedSet) getLog(x *exchange.Exchange) error {
	log := response.About(rdf.IRI(x.Path))
	reply, err := response.Begin(x, exchange.RDFTypes, func(r *resource.Reader) error {
		from, err := strconv.ParseUint(x.Named.ByName("page"), 10, 64)
		if err != nil {
			return fault.NoSuchFeedPage
		}
		return s.addLog(log, log.Subject, r, from)
	})
	if err != nil {
		return err
	}
	return reply.SendCore(log)
}

// parseBasePosition reads the name of a page of the base, which is "" for the first.
func parseBasePosition(name string) (feed.BasePosition, error) {
	if name == "" {
		return feed.BasePosition{}, nil
	}
	first, second, _ := strings.Cut(name, "-")
	cutoff, err := strconv.ParseUint(first, 10, 64)
	before, otherErr := strconv.ParseUint(second, 10, 64)
	if err != nil || otherErr != nil || before == 0 {
		return feed.BasePosition{}, fault.NoSuchFeedPage
	}
	return feed.BasePosition{Cutoff: cutoff, Before: before}, nil
}

// getBase serves a page of the base in both dialects at once: Lyo's, with
// rdfs:member and paging in the body, and the specification's, with ldp:member
// and paging in the header.
func (s trackedSet) getBase(x *exchange.Exchange) error {
	var members *feed.BasePage
	var scopeKey string
	reply, err := response.Begin(x, exchange.RDFTypes, func(r *resource.Reader) error {
		position, err := parseBasePosition(x.Named.ByName("page"))
		if err == nil {
			members, err = s.ReadBase(r, position)
		}
		scopeKey = s.Key(r)
		return err
	})
	if err != nil {
		return err
	}
	if members.Cutoff == nil {
		members.Cutoff = initialEvent
	}
	first := s.path + basePath
	base := response.About(first)
	base.Link(base.Subject, vocab.RDFType, vocab.LDPDirectContainerClass, vocab.LDPContainerClass, terms.TRSBaseClass)
	base.Link(base.Subject, vocab.LDPMembershipResource, first)
	base.Link(base.Subject, vocab.LDPHasMemberRelation, terms.LDPMember)
	base.Link(base.Subject, terms.TRSCutoffEvent, s.eventIRI(members.Cutoff, scopeKey))
	base.Link(base.Subject, terms.LDPMember, members.Members...)
	base.Link(base.Subject, vocab.RDFSMember, members.Members...)

	// One header, since one client reads only so, and only with these separators.
	links, next := `<`+string(terms.LDPPageClass)+`>; rel="type"`, vocab.RDFNil
	if members.Next.Before != 0 {
		next = rdf.IRI(fmt.Sprintf("%s/%d-%d", first, members.Next.Cutoff, members.Next.Before))
		links += `, <` + x.URL(next) + `>; rel="next"`
	}
	x.Set("Link", links)
	page := rdf.IRI(x.Path).Term()
	if x.Path == string(first) {
		page = (first + "#first-page").Term() // a node of its own, which Lyo reads into another class
	}
	base.Link(page, vocab.RDFType, terms.LDPPageClass)
	base.Link(page, terms.LDPPageOf, first)
	base.Link(page, terms.LDPNextPage, next)
	return reply.SendCore(base)
}

// announce adds LDP's headers to the feed's responses. The types join the base's
// own Link header, since one client reads only the first.
func announce(x *exchange.Exchange, status int) {
	if !strings.HasPrefix(x.Route, exchange.FeedPath) || !ldp.Exists(status) {
		return
	}
	links := ldp.SourceLinks
	if strings.HasSuffix(x.Route, basePath) {
		links = ldp.ContainerLinks
	}
	if paging := x.Response.Header().Get("Link"); paging != "" {
		links = paging + ", " + links
	}
	x.Set("Link", links)
	x.Set("Allow", x.Allow)
}
