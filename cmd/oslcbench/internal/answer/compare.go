package answer

import (
	"errors"
	"fmt"
	"slices"

	"oslcd/cmd/oslcbench/internal/workload"
	"oslcd/vocab"
)

// A Peer answers a SPARQL query.
type Peer func(sparql string) ([]Row, error)

// Compare sends a request to the peer, and returns an error that names the first
// difference from oslcd's answer.
func Compare(request workload.Request, ours Answer, peer Peer) error {
	theirs, err := peer(request.SPARQL)
	if err != nil {
		return err
	}
	switch request.Form {
	case workload.Resource:
		return sameProperties(ours.Rows, theirs)
	case workload.Table:
		return sameRows(sorted(ours.Rows), sorted(theirs))
	case workload.SortedTable:
		return sameRows(ours.Rows, theirs)
	}

	total, err := peer.Count(request.CountSPARQL)
	if err != nil {
		return err
	}
	if err := sameSize(ours, Answer{Rows: theirs, Total: total}); err != nil {
		return err
	}
	if request.Form == workload.Sorted {
		return sameOrder(ours.Rows, theirs)
	}

	// Each server may choose its own page, so both are checked against all the matches.
	all, err := peer(request.AllSPARQL)
	if err != nil {
		return err
	}
	if len(all) != total {
		return fmt.Errorf("the peer counts %d matches but lists %d", total, len(all))
	}
	return errors.Join(allAmong(all, ours.Rows, "oslcd's"), allAmong(all, theirs, "the peer's"))
}

// CompareBuilds returns an error that names the first difference between the
// answers of two builds of oslcd. Pages must have the same members in the same order.
func CompareBuilds(request workload.Request, ours, theirs Answer) error {
	if request.Form == workload.Resource {
		// The data has no closing dates, but release 1 makes them up when it imports.
		isCloseDate := func(row Row) bool { return row[0] == string(vocab.CMCloseDate) }
		return sameProperties(ours.Rows, slices.DeleteFunc(slices.Clone(theirs.Rows), isCloseDate))
	}
	if err := sameSize(ours, theirs); err != nil {
		return err
	}
	return sameOrder(ours.Rows, theirs.Rows)
}

func sameSize(ours, theirs Answer) error {
	if ours.Total != theirs.Total {
		return fmt.Errorf("oslcd counts %d matches, the peer %d", ours.Total, theirs.Total)
	}
	if len(ours.Rows) != len(theirs.Rows) {
		return fmt.Errorf("oslcd's page has %d members, the peer's %d", len(ours.Rows), len(theirs.Rows))
	}
	return nil
}

// sameProperties lets oslcd add properties of its own, but no values to the peer's.
func sameProperties(ours, theirs []Row) error {
	if len(theirs) == 0 {
		return errors.New("the peer knows nothing of the resource")
	}
	for _, row := range theirs {
		if !slices.ContainsFunc(ours, row.equal) {
			return fmt.Errorf("only the peer has %q", row)
		}
	}
	for _, row := range ours {
		if slices.ContainsFunc(theirs, row.sameKey) && !slices.ContainsFunc(theirs, row.equal) {
			return fmt.Errorf("only oslcd has %q", row)
		}
	}
	return nil
}

func sameRows(ours, theirs []Row) error {
	if len(ours) != len(theirs) {
		return fmt.Errorf("oslcd gives %d rows, the peer %d", len(ours), len(theirs))
	}
	return sameOrder(ours, theirs)
}

func sorted(rows []Row) []Row { return slices.SortedFunc(slices.Values(rows), slices.Compare) }

func sameOrder(ours, theirs []Row) error {
	for i, row := range ours {
		if !row.equal(theirs[i]) {
			return fmt.Errorf("member %d is %q from oslcd, but %q from the peer", i+1, row, theirs[i])
		}
	}
	return nil
}

func allAmong(all, page []Row, whose string) error {
	for _, row := range page {
		match := slices.IndexFunc(all, row.sameKey)
		if match < 0 {
			return fmt.Errorf("%s page has %q, which is not among the peer's %d matches", whose, row, len(all))
		}
		if !row.equal(all[match]) {
			return fmt.Errorf("%s page has %q where the peer's matches have %q", whose, row, all[match])
		}
	}
	return nil
}

func (r Row) equal(other Row) bool { return slices.Equal(r, other) }

func (r Row) sameKey(other Row) bool { return r[0] == other[0] }
