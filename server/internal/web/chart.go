package web

import (
	"fmt"
	"slices"

	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/rdf"
	"oslcd/server/internal/web/page"
	"oslcd/store/query"
)

// A chart is a bar of parts that make a whole, for the template "chart".
type chart []segment

type segment struct {
	choice
	X, Width string // as percentages
}

func chartOf(parts []choice) (c chart) {
	total, before := 0, 0
	for _, part := range parts {
		total += part.Count
	}
	share := func(n int) string { return fmt.Sprintf("%.2f%%", 100*float64(n)/float64(max(total, 1))) }
	for _, part := range parts {
		c = append(c, segment{part, share(before), share(part.Count)})
		before += part.Count
	}
	return c
}

// countStates returns a link to all of a listing, and one to its part in each state.
func countStates(r *resource.Reader, l listing.Listing, f filters) ([]choice, error) {
	workflow := l.In.Shape.Workflow
	states := []choice{f.noFilter("All", workflow.Property)}
	where := slices.DeleteFunc(query.And{l.Query.Where}, func(c query.Condition) bool { return c == nil })
	l.Query.OrderBy, l.Page = nil, query.Page{Limit: 1}
	for _, state := range workflow.States {
		status := rdf.String(state.Status)
		l.Query.Where = append(slices.Clip(where), query.Equals(workflow.Property, status))
		c := f.choice(state.Status, workflow.Property, status)
		c.Tone = page.StateBadge(workflow, state).Tone
		var err error
		if c.Count, err = count(r, l); err != nil {
			return nil, err
		}
		states[0].Count += c.Count
		states = append(states, c)
	}
	return states, nil
}

// count is listing.Count, for a search too.
func count(r *resource.Reader, l listing.Listing) (int, error) {
	if len(l.Query.Search) == 0 {
		return listing.Count(r, l)
	}
	_, result, err := listing.Find(r, l)
	if err != nil {
		return 0, err
	}
	return result.Total, nil
}
