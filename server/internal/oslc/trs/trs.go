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

// inception is the first event of every log, so that even an empty store has a
// real cutoff event. It deletes what never was, which costs a follower nothing.
var inception = &record.Change{Kind: record.Deleted, IRI: "urn:oslcd:nothing"}

// eventIRI names an event. A follower that cannot find its last event starts
// over, which is what it must do after a backup was restored, hence the time,
// and once it sees other projects than before, hence the outlook.
func eventIRI(event *record.Change, outlook string) rdf.IRI {
	name := trsPath + "#event-" + strconv.FormatUint(event.Version, 10)
	if event != inception {
		name += "-" + strconv.FormatInt(event.Time.UnixMilli(), 36)
	}
	if outlook != "" {
		name += "-" + outlook
	}
	return rdf.IRI(name)
}

// addLog describes the stretch of the log from a version back as a node.
func addLog(p *response.Part, log rdf.Term, r *resource.Reader, from uint64) error {
	events, rest, err := feed.Events(r, from)
	if err != nil {
		return err
	}
	p.Link(log, vocab.RDFType, terms.TRSChangeLogClass)
	if rest == 0 {
		events = append(events, inception)
	} else {
		p.Link(log, terms.TRSPrevious, rdf.IRI(logPath+"/"+strconv.FormatUint(rest, 10)))
	}
	outlook := r.ScopeKey()
	for _, event := range events {
		node := eventIRI(event, outlook).Term()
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

// basePlace reads the name of a page of the base, which is "" for the first.
func basePlace(name string) (feed.BasePosition, error) {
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
	var roster *feed.BasePage
	var outlook string
	reply, err := response.Begin(x, exchange.RDFTypes, func(r *resource.Reader) error {
		place, err := basePlace(x.Named.ByName("page"))
		if err == nil {
			roster, err = feed.ReadBase(r, place)
		}
		outlook = r.ScopeKey()
		return err
	})
	if err != nil {
		return err
	}
	if roster.Cutoff == nil {
		roster.Cutoff = inception
	}
	base := response.About(basePath)
	base.Link(base.Subject, vocab.RDFType, vocab.LDPDirectContainerClass, vocab.LDPContainerClass, terms.TRSBaseClass)
	base.Link(base.Subject, vocab.LDPMembershipResource, basePath)
	base.Link(base.Subject, vocab.LDPHasMemberRelation, terms.LDPMember)
	base.Link(base.Subject, terms.TRSCutoffEvent, eventIRI(roster.Cutoff, outlook))
	base.Link(base.Subject, terms.LDPMember, roster.Members...)
	base.Link(base.Subject, vocab.RDFSMember, roster.Members...)

	// One header, since one client reads only so, and only with these separators.
	links, next := `<`+string(terms.LDPPageClass)+`>; rel="type"`, vocab.RDFNil
	if roster.Next.Before != 0 {
		next = rdf.IRI(fmt.Sprintf("%s/%d-%d", basePath, roster.Next.Cutoff, roster.Next.Before))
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
