package tracing

import (
	"errors"
	"html/template"
	"net/http"
	"reflect"
	"slices"
	"strconv"
	"time"

	"oslcd/internal/app/history"
	"oslcd/internal/app/resource"
	"oslcd/internal/app/trace"
	"oslcd/internal/base/fault"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
	"oslcd/store"
)

// The parameters of a confirmation.
const (
	versionParameter = "version" // of the latest change that the caller has seen
	linkParameter    = "link"    // the URIs of its upstream and its downstream end, with a space between them
	allParameter     = "all"
)

const suspectRows = 50

type suspects struct {
	Groups  []suspectGroup
	Action  string
	Version uint64
	Mine    int // of all pages, those that the caller may confirm
}

// A suspectGroup is the links that one resource's same changes have made suspect.
type suspectGroup struct {
	Upstream page.Ref
	Changed  time.Time
	Edits    template.HTML
	Links    []suspectLink
}

type suspectLink struct {
	end
	Key string // "" unless the caller may confirm it
}

func keyOf(x *exchange.Exchange, l trace.Link) string {
	return x.URL(l.Upstream.IRI) + " " + x.URL(l.Downstream.IRI)
}

// latestChange returns the version of the latest change that has made one of a scope's links suspect, or 0.
func latestChange(links []trace.Link) uint64 {
	if len(links) == 0 {
		return 0
	}
	return links[0].Suspect().Changed
}

// whatChanged returns the upstream end of a suspect link with its edits. It is nil if the index is ahead of the Reader.
func whatChanged(r *resource.Reader, l trace.Link) (*resource.Resource, []history.Edit, error) {
	rec, err := r.View.Get(l.Upstream.IRI)
	if errors.Is(err, store.ErrNotFound) {
		return nil, nil, nil
	} else if err != nil {
		return nil, nil, err
	}
	upstream := r.VersionOf(rec)
	edits, err := trace.WhatChanged(r, upstream, l.Suspect().Since)
	return upstream, edits, err
}

func (p *tracePage) fillSuspects(x *exchange.Exchange, n *namer, q *request, parts Parts) error {
	all := q.shown.Suspects()
	links, pager, err := pageOf(x, q, all, suspectRows)
	if err != nil {
		return err
	}
	s := &suspects{Action: q.String(), Version: latestChange(all), Mine: len(trace.Confirmable(n.Reader, all))}
	p.Pager, p.Suspects = pager, s
	var shown []history.Edit
	for i, l := range links {
		upstream, edits, err := whatChanged(n.Reader, l)
		if err != nil {
			return err
		}
		if i == 0 || l.Upstream != links[i-1].Upstream || !reflect.DeepEqual(edits, shown) {
			g := suspectGroup{Upstream: n.ref(l.Upstream, nil), Changed: l.Upstream.Changed()}
			if len(edits) > 0 {
				g.Edits, err = parts.Edits(x, n.Namer, upstream, slices.Clone(edits))
			}
			if err != nil {
				return err
			}
			s.Groups, shown = append(s.Groups, g), edits
		}
		link := suspectLink{end: n.endOf(l)}
		if n.mayWrite(l.Upstream) {
			link.Key = keyOf(x, l)
		}
		g := &s.Groups[len(s.Groups)-1]
		g.Links = append(g.Links, link)
	}
	return nil
}

// postConfirmations confirms some or all of a scope's suspect links, except those that have changed since the caller saw them.
func postConfirmations(x *exchange.Exchange) error {
	if err := x.ReadForm(); err != nil {
		return err
	}
	var q *request
	var chosen []trace.Suspect
	err := x.Read(func(r *resource.Reader) (err error) {
		q, err = readRequest(x, r)
		if err == nil {
			chosen, err = chooseLinks(x, r, q)
		}
		return err
	})
	if err != nil {
		return err
	}
	if err := x.Write(func(w *resource.Writer) error { return trace.ConfirmAll(w, chosen) }); err != nil {
		return err
	}
	if wantsJSON(x) {
		return sendEncoded(x, http.StatusOK, confirmed{len(chosen)})
	}
	return page.Redirect(x, q.with(viewParameter, suspectView).String())
}

func chooseLinks(x *exchange.Exchange, r *resource.Reader, q *request) (chosen []trace.Suspect, err error) {
	links, named := q.shown.Suspects(), map[string]bool{}
	mine := trace.Confirmable(r, links)
	if err := r.MayWrite(q.project); err != nil && len(mine) == 0 {
		return nil, err
	}
	if _, err := x.Required(versionParameter); err != nil {
		return nil, err
	}
	seen, err := x.Number(versionParameter, 0, 0)
	if err != nil {
		return nil, err
	}
	for _, value := range x.Values(linkParameter) {
		named[value] = true
	}
	isAll, _ := strconv.ParseBool(x.Parameter(allParameter))
	switch {
	case isAll:
		links = mine
	case len(named) == 0:
		return nil, fault.NoLinkChosen
	}
	for _, l := range links {
		if s := l.Suspect(); s.Changed <= uint64(seen) && (isAll || named[keyOf(x, l)]) {
			chosen = append(chosen, s)
		}
	}
	return chosen, nil
}
