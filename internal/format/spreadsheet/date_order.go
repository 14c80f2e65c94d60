package spreadsheet

import (
	"regexp"
	"slices"
	"time"

	"oslcd/internal/base/fault"
	"oslcd/internal/base/lenient"
	"oslcd/internal/base/literal"
	"oslcd/internal/format/spreadsheet/tools"
	"oslcd/vocab"
)

// inferDateOrder is for a tool's export in which every date can be read both ways. It returns
// whether day first and month first fit, which is at most one of them, and notes that.
func (s *Sheet) inferDateOrder(now time.Time) (fits [2]bool) {
	columns := slices.DeleteFunc([]*Column{s.column(vocab.DCCreated), s.column(vocab.DCModified), s.column(vocab.CMCloseDate)}, func(c *Column) bool { return c == nil })
	var ambiguous []string
	for _, row := range s.Rows {
		for _, c := range columns {
			if _, err := c.date.value(row.Text(c)); err != nil {
				ambiguous = append(ambiguous, row.Text(c))
			}
		}
	}
	if ambiguous == nil {
		return fits
	}
	// The strongest evidence comes first.
	for _, fit := range [...]func(lenient.DateOrder) bool{
		func(order lenient.DateOrder) bool { return !s.hasImpossibleDate(order, columns, now) },
		func(order lenient.DateOrder) bool { return !s.hasOtherOrderInText(order) },
		func(order lenient.DateOrder) bool {
			return order == lenient.MonthFirst || s.tool.MonthFirst.Regexp == nil || !slices.ContainsFunc(ambiguous, s.tool.MonthFirst.MatchString)
		},
		func(order lenient.DateOrder) bool { return !areOnOneDayOfMonth(ambiguous, order) },
	} {
		fits = [2]bool{fit(lenient.DayFirst), fit(lenient.MonthFirst)}
		switch fits {
		case [2]bool{true, false}:
			s.note(DateOrderSetting, fault.NoteDayFirst)
			return fits
		case [2]bool{false, true}:
			s.note(DateOrderSetting, fault.NoteMonthFirst)
			return fits
		case [2]bool{}:
			return fits
		}
	}
	return [2]bool{}
}

// timeIn returns the zero time for a text that is no date.
func timeIn(text string, order lenient.DateOrder) time.Time {
	term, _ := lenient.Date(text, order)
	instant, _ := literal.ParseInstant(term.Value())
	return instant
}

// hasImpossibleDate reports whether, in an order, something has happened to a row in the future or before its creation.
func (s *Sheet) hasImpossibleDate(order lenient.DateOrder, columns []*Column, now time.Time) bool {
	const zones = 26 * time.Hour // the most by which two clocks differ
	createdColumn, commentColumns := s.column(vocab.DCCreated), s.withRole(tools.Comment)
	return slices.ContainsFunc(s.Rows, func(row *Row) bool {
		created := timeIn(row.Text(createdColumn), order)
		isImpossible := func(text string) bool {
			at := timeIn(text, order)
			return !at.IsZero() && (at.After(now.Add(zones)) || at.Add(zones).Before(created))
		}
		return slices.ContainsFunc(columns, func(c *Column) bool { return isImpossible(row.Text(c)) }) ||
			slices.ContainsFunc(commentColumns, func(c *Column) bool {
				return slices.ContainsFunc(commentsIn(row.Text(c)), func(found comment) bool { return isImpossible(found.time) })
			})
	})
}

// leadingTime matches the start of a cell such as an attachment's "time;author;name".
var leadingTime = regexp.MustCompile(`^(\d\d?/\d\d?/\d{2,4} [^;]{4,12});`)

// hasOtherOrderInText reports whether some cell starts with a time that does not fit an order.
func (s *Sheet) hasOtherOrderInText(order lenient.DateOrder) bool {
	for _, row := range s.Rows {
		for _, cell := range row.cells.Cells {
			if found := leadingTime.FindStringSubmatch(cell.Text); found != nil && isDate(found[1]) && timeIn(found[1], order).IsZero() {
				return true
			}
		}
	}
	return false
}

// areOnOneDayOfMonth reports whether, in an order, a team has worked at various hours in three
// months or more, but always on the same day of the month. Those are rather the days of one month.
func areOnOneDayOfMonth(dates []string, order lenient.DateOrder) bool {
	const enough = 3
	days, months, hours := map[int]bool{}, map[time.Month]bool{}, map[int]bool{}
	for _, text := range dates {
		at := timeIn(text, order)
		days[at.Day()], months[at.Month()], hours[at.Hour()] = true, true, true
	}
	return len(days) == 1 && len(months) >= enough && len(hours) >= enough
}
