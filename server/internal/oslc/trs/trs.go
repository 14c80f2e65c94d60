// Package trs serves the Tracked Resource Set (OSLC TRS 3.0), by which other servers
// replicate the resources that the caller may read.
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

const (
	trsPath  = exchange.FeedPath
	basePath = trsPath + "/base"
	logPath  = trsPath + "/log"
)

// Protocol returns the feed. It shares no path with another protocol, and leaves
// error responses to the protocol that claims the request.
func Protocol() exchange.Protocol {
	return exchange.Protocol{Announce: announce, Routes: []exchange.Route{
		{Method: http.MethodGet, Path: trsPath, Handle: getTrackedResourceSet},
		{Method: http.MethodGet, Path: basePath, Handle: getBase},
		{Method: http.MethodGet, Path: basePath + "/:page", Handle: getBase},
		{Method: http.MethodGet, Path: logPath + "/:page", Handle: getLog},
	}}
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
func eventIRI(event *record.Change, scopeKey string) rdf.IRI {
	name := trsPath + "#event-" + strconv.FormatUint(event.Version, 10)
	if event != initialEvent {
		name += "-" + strconv.FormatInt(event.Time.UnixMilli(), 36)
	}
	if scopeKey != "" {
		name += "-" + scopeKey
	}
	return rdf.IRI(name)
}

// addLog describes, as a node, the segment of the log that goes back from a version.
func addLog(p *response.Part, log rdf.Term, r *resource.Reader, from uint64) error {
	events, rest, err := feed.Events(r, from)
	if err != nil {
		return err
	}
	p.Link(log, vocab.RDFType, terms.TRSChangeLogClass)
	if rest == 0 {
		events = append(events, initialEvent)
	} else {
		p.Link(log, terms.TRSPrevious, rdf.IRI(logPath+"/"+strconv.FormatUint(rest, 10)))
	}
	scopeKey := r.ScopeKey()
	for _, event := range events {
		node := eventIRI(event, scopeKey).Term()
		p.Graph.Add(log, terms.TRSChange, node)
		p.Link(node, vocab.RDFType, eventClasses[event.Kind])
		p.Link(node, terms.TRSChanged, event.IRI)
		p.Graph.Add(node, terms.TRSOrder, rdf.Typed(strconv.FormatUint(event.Version, 10), vocab.XSDInteger))
	}
	return nil
}

func getTrackedResourceSet(x *exchange.Exchange) error {
	set, log := response.About(trsPath), rdf.Blank("log")
	set.Link(set.Subject, vocab.RDFType, terms.TRSTrackedResourceSetClass)
	set.Link(set.Subject, terms.TRSBase, basePath)
	set.Add(terms.TRSChangeLog, log)
	reply, err := response.Begin(x, exchange.RDFTypes, func(r *resource.Reader) error { return addLog(set, log, r, r.Version()) })
	if err != nil {
		return err
	}
	return reply.SendCore(set)
}

func getLog(x *exchange.Exchange) error {
	log := response.About(rdf.IRI(x.Path))
	reply, err := response.Begin(x, exchange.RDFTypes, func(r *resource.Reader) error {
		from, err := strconv.ParseUint(x.Named.ByName("page"), 10, 64)
		if err != nil {
			return fault.NoSuchFeedPage
		}
		return addLog(log, log.Subject, r, from)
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
	before, otherErr := strconv.ParseUint(second, 10, 32)
	if err != nil || otherErr != nil || before == 0 {
		return feed.BasePosition{}, fault.NoSuchFeedPage
	}
	return feed.BasePosition{Cutoff: cutoff, Before: uint32(before)}, nil
}

// getBase serves a page of the base in both dialects at once: Lyo's, with
// rdfs:member and paging in the body, and the specification's, with ldp:member
// and paging in the header.
func getBase(x *exchange.Exchange) error {
	var members *feed.BasePage
	var scopeKey string
	reply, err := response.Begin(x, exchange.RDFTypes, func(r *resource.Reader) error {
		position, err := parseBasePosition(x.Named.ByName("page"))
		if err == nil {
			members, err = feed.ReadBase(r, position)
		}
		scopeKey = r.ScopeKey()
		return err
	})
	if err != nil {
		return err
	}
	if members.Cutoff == nil {
		members.Cutoff = initialEvent
	}
	base := response.About(basePath)
	base.Link(base.Subject, vocab.RDFType, vocab.LDPDirectContainerClass, vocab.LDPContainerClass, terms.TRSBaseClass)
	base.Link(base.Subject, vocab.LDPMembershipResource, basePath)
	base.Link(base.Subject, vocab.LDPHasMemberRelation, terms.LDPMember)
	base.Link(base.Subject, terms.TRSCutoffEvent, eventIRI(members.Cutoff, scopeKey))
	base.Link(base.Subject, terms.LDPMember, members.Members...)
	base.Link(base.Subject, vocab.RDFSMember, members.Members...)

	// One header, since one client reads only so, and only with these separators.
	links, next := `<`+string(terms.LDPPageClass)+`>; rel="type"`, vocab.RDFNil
	if members.Next.Before != 0 {
		next = rdf.IRI(fmt.Sprintf("%s/%d-%d", basePath, members.Next.Cutoff, members.Next.Before))
		links += `, <` + x.URL(next) + `>; rel="next"`
	}
	x.Set("Link", links)
	page := rdf.IRI(x.Path).Term()
	if x.Path == basePath {
		page = rdf.IRI(basePath + "#first-page").Term() // a node of its own, which Lyo reads into another class
	}
	base.Link(page, vocab.RDFType, terms.LDPPageClass)
	base.Link(page, terms.LDPPageOf, basePath)
	base.Link(page, terms.LDPNextPage, next)
	return reply.SendCore(base)
}

// announce adds LDP's headers to the feed's responses. The types join the base's
// own Link header, since one client reads only the first.
func announce(x *exchange.Exchange, status int) {
	if !strings.HasPrefix(x.Route, trsPath) || !ldp.Exists(status) {
		return
	}
	links := ldp.SourceLinks
	if x.Route == basePath {
		links = ldp.ContainerLinks
	}
	if paging := x.Response.Header().Get("Link"); paging != "" {
		links = paging + ", " + links
	}
	x.Set("Link", links)
	x.Set("Allow", x.Allow)
}
