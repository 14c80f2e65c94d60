package ops

import (
	"context"
	"math"
	"strconv"
	"strings"

	"github.com/cespare/xxhash/v2"

	"oslcd/internal/fault"
	"oslcd/internal/graphdb"
	"oslcd/internal/record"
	"oslcd/rdf"
)

const (
	// A stretch of the log ends where a block of versions does, so that followers
	// who start at different times come to ask for the same stretches.
	logBlock    = 500
	leastEvents = 100
	// logEffort is the most entries that are passed over for one stretch.
	logEffort = 4 << 20

	rosterSize = 1000
)

// Events returns changes of visible resources, newest first, from a version
// back. rest is the version to go on from, or 0 at the start of the log. For one
// set of visible projects, one version always gives the same.
func (r *Reader) Events(from uint64) (events []*graphdb.Change, rest uint64, err error) {
	if from > r.Version() {
		return nil, 0, fault.NoSuchFeedPage
	}
	return r.backlog(from, func(found int, version uint64) bool { return found >= leastEvents && version%logBlock == 0 })
}

func (r *Reader) backlog(from uint64, enough func(int, uint64) bool) (events []*graphdb.Change, rest uint64, err error) {
	err = r.timed(func(ctx context.Context) error {
		events, rest, err = r.view.Backlog(ctx, r.scope, graphdb.Backlog{From: from, Enough: enough, Effort: logEffort})
		return err
	})
	return events, rest, err
}

// A Roster is a page of the visible resources, newest first. Its pages, followed
// by the events after Cutoff, give exactly the resources that there are.
//
// It lists none that was deleted before the page was read, and later pages none
// that was created after the first.
type Roster struct {
	Members []rdf.IRI
	Cutoff  *graphdb.Change // nil for the start of the log
	Next    RosterPlace     // its Before is 0 on the last page
}

// A RosterPlace is where a page of a Roster begins. The zero one is the start.
type RosterPlace struct {
	Cutoff uint64
	Before uint32
}

// Roster returns a page of the visible resources.
func (r *Reader) Roster(at RosterPlace) (*Roster, error) {
	from := uint32(math.MaxUint32)
	if at.Before != 0 {
		from = at.Before - 1
	}
	roster := new(Roster)
	var rec record.Record
	var headerOnly record.Properties
	var newest uint64
	var last uint32
	err := r.timed(func(ctx context.Context) error {
		for hit, err := range r.view.Follow(ctx, r.scope, graphdb.Lead{Where: r.members(nil, nil)}, from, true) {
			if err == nil {
				err = r.view.Load(&rec, hit, &headerOnly)
			}
			switch {
			case err != nil:
				return err
			case !rec.Managed():
			case len(roster.Members) == rosterSize:
				roster.Next.Before = last
				return nil
			default:
				roster.Members, newest, last = append(roster.Members, rec.IRI), max(newest, rec.Version), hit.Number
			}
		}
		return nil
	})
	if err == nil && at.Before == 0 {
		at.Cutoff, err = r.latestEvent(newest)
	}
	if err != nil {
		return nil, err
	}
	roster.Next.Cutoff = at.Cutoff
	roster.Cutoff, err = r.event(at.Cutoff)
	return roster, err
}

// latestEvent returns the version of the latest event or, if that is too far back
// to find, the known one. An earlier cutoff only costs a follower more reading.
func (r *Reader) latestEvent(known uint64) (uint64, error) {
	latest, _, err := r.backlog(r.Version(), func(found int, _ uint64) bool { return found > 0 })
	if len(latest) == 0 {
		return known, err
	}
	return latest[0].Version, err
}

// event returns the change with a version, which must be a visible resource's, or nil for 0.
func (r *Reader) event(version uint64) (*graphdb.Change, error) {
	if version == 0 {
		return nil, nil
	} else if version > r.Version() {
		return nil, fault.NoSuchFeedPage
	}
	change, err := r.view.Change(version)
	if err == nil && (!change.Managed || !r.scope.Sees(change.Project, change.IRI)) {
		return nil, fault.NoSuchFeedPage
	}
	return change, err
}

// Outlook returns a short name for the projects and colleagues that the caller sees, which
// is "" for one who sees any there may be. No event tells of a change in them.
func (r *Reader) Outlook() string {
	if r.scope.All {
		return ""
	}
	seen := strings.Join(r.scope.Projects, " ")
	if r.colleagues != nil { // a new user's person has its event
		seen += " +" + strings.Join(r.colleagues.joined, " ")
	}
	return strconv.FormatUint(xxhash.Sum64String(seen), 36)
}
