package jsonapi

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"oslcd/internal/app/listing"
	"oslcd/internal/base/fault"
	"oslcd/store/query"
	"oslcd/vocab"
)

// page returns the part of a list that is asked for. The parameters win over Range.
func (c *call) page() (query.Page, error) {
	rows, err := c.Number("rowsPerPage", 1, 0)
	if err != nil {
		return query.Page{}, err
	}
	number, err := c.Number("pageNumber", 1, 0)
	switch {
	case err != nil:
		return query.Page{}, err
	case rows > 0:
		rows = min(rows, listing.MaxPageSize) // first, so that a walk over the pages misses nothing
		return query.Page{Skip: min(max(number-1, 0), math.MaxInt32/rows) * rows, Limit: rows}, nil
	case number > 0:
		return query.Page{}, fault.NeedsParameter.With("rowsPerPage")
	}
	return parseRange(c.Header("Range"))
}

// parseRange ignores a unit other than items, as HTTP says.
func parseRange(header string) (query.Page, error) {
	unit, span, _ := strings.Cut(header, "=")
	if !strings.EqualFold(strings.TrimSpace(unit), "items") {
		return query.Page{}, nil
	}
	position := func(text string) (int, bool) {
		n, err := strconv.ParseUint(strings.TrimSpace(text), 10, 31)
		return int(n), err == nil || n == math.MaxInt32 // a huge number is clamped
	}
	from, to, found := strings.Cut(span, "-")
	first, firstOK := position(from)
	last, lastOK := position(cmp.Or(strings.TrimSpace(to), strconv.Itoa(math.MaxInt32)))
	if !found || !firstOK || !lastOK || last < first {
		return query.Page{}, fault.BadRange.With(quote(header))
	}
	return query.Page{Skip: first, Limit: min(last-first, listing.MaxPageSize-1) + 1}, nil
}

// announcePage says which part of a list the response holds, if a part was asked for.
func (c *call) announcePage(page query.Page, matches *listing.Matches) {
	c.announceRange(page, matches.Unread(), matches.Total)
}

func (c *call) announceRange(page query.Page, count, total int) {
	c.Add("Vary", "Range")
	c.Set("Accept-Ranges", "items")
	if page.Limit == 0 {
		return
	}
	span := "*"
	if count > 0 {
		span = strconv.Itoa(page.Skip) + "-" + strconv.Itoa(page.Skip+count-1)
	}
	c.Set("Content-Range", span+"/"+strconv.Itoa(total))
}

// order returns the sort key that orderField and sortType ask for, if any.
func (c *call) order(k *kind) ([]query.SortKey, error) {
	if err := c.CheckUnique("orderField", "sortType"); err != nil {
		return nil, err
	}
	path, direction := c.Parameter("orderField"), c.Parameter("sortType")
	key := query.SortKey{Descending: strings.EqualFold(direction, "desc")}
	if direction != "" && !key.Descending && !strings.EqualFold(direction, "asc") {
		return nil, fault.BadParameter.With("sortType", quote(direction), "asc, desc")
	}
	if path == "" {
		return nil, nil
	}
	steps, err := c.steps(k, path)
	if err != nil {
		return nil, err
	}
	// A reference sorts by the name that it shows, and so reveals nothing that it does not show.
	if last := steps[len(steps)-1]; last.form == linkForm {
		name := anyName
		if last.target != nil {
			name = cmp.Or(last.target.byName[nameName], last.target.byName[idName])
		}
		steps = append(steps, name)
	}
	for _, f := range steps {
		switch {
		case f.isStored():
			key.Path = append(key.Path, f.property.Definition)
		case f.form == idForm:
			key.Path = append(key.Path, query.UUID)
		case f.form == uriForm:
			key.Path = append(key.Path, vocab.DCIdentifier)
		case f.form == projectForm:
			key.Path = append(key.Path, vocab.OSLCServiceProvider)
		default:
			return nil, fault.NotQueryable.With(f.name)
		}
	}
	return []query.SortKey{key}, nil
}

// steps returns the fields along a path that is within the limit on a query's depth.
func (c *call) steps(k *kind, path string) ([]*field, error) {
	steps, err := k.resolve(path)
	if overLimit := c.QueryLimits.Check(path, len(path), 0, len(steps)-1); overLimit != nil {
		return nil, overLimit
	}
	return steps, err
}
