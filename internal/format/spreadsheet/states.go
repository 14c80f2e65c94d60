package spreadsheet

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/base/fault"
	"oslcd/internal/base/lenient"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/terms"
	"oslcd/internal/format/spreadsheet/tools"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/vocab"
)

// The meanings that tools.json gives states, which are the states of the built-in workflow.
const (
	meansOpen       = "Open"
	meansInProgress = "In Progress"
	meansResolved   = "Resolved"
	meansClosed     = "Closed"
)

const (
	statusWords = "oslc_cm:status"
	progress    = shapes.Open | shapes.InProgress | shapes.Closed
)

// meanings has the predicates of progress that hold in a state of each meaning.
var meanings = map[string]shapes.Predicates{
	meansOpen: shapes.Open, meansInProgress: shapes.Open | shapes.InProgress, meansResolved: 0, meansClosed: shapes.Closed,
}

// workflowOf returns the workflow of the change requests among a sheet's types, or nil.
func workflowOf(n *headingMatcher) *shapes.Workflow {
	for _, shape := range n.shapes {
		if shape.Workflow != nil && shape.Workflow.PerProject && shape.Workflow.Property == vocab.CMStatus {
			return shape.Workflow
		}
	}
	return nil
}

// findStatus derives a status from other columns if no heading names it, so that what is closed does not come in open.
func (s *Sheet) findStatus(n *headingMatcher) {
	status := s.column(vocab.CMStatus)
	if workflowOf(n) == nil || status != nil && status.filled > 0 {
		return
	}
	from := s.fullest(tools.Category)
	for _, c := range s.Columns {
		if from == nil && c.IsCustom() && c.role == "" && !c.isAssigned && s.holdsStates(c) {
			from = c
		}
	}
	if from != nil {
		if status == nil {
			status = s.derive(from, vocab.CMStatus)
		}
		for _, row := range s.Rows {
			row.set(status, row.Text(from))
		}
		s.note(MapSetting, fault.NoteStatusColumn, from.Name())
		return
	}
	if sign := cmp.Or(s.column(vocab.CMCloseDate), s.fullest(tools.ClosedFlag, tools.Resolution)); sign != nil && status == nil {
		s.derive(sign, vocab.CMStatus)
		s.note(MapSetting, fault.NoteClosedBy, sign.Name())
	} else if status == nil && s.tool != nil {
		s.note(MapSetting, fault.NoteNoStatus)
	}
}

// holdsStates reports whether most rows have the name of a state in a column, and some of those are not open.
func (s *Sheet) holdsStates(c *Column) bool {
	const mostWords = 30
	counts, known, done := map[string]int{}, 0, false
	for i := 0; i < len(s.Rows) && len(counts) <= mostWords && 2*c.filled > len(s.Rows); i++ {
		counts[s.Rows[i].Text(c)]++
	}
	for word, count := range counts {
		if meaning := s.tool.Meaning(statusWords, word); meaning != "" {
			known, done = known+count, done || meanings[meaning]&shapes.Open == 0
		}
	}
	return done && 3*known >= 2*len(s.Rows)
}

// A stateTranslator gives the rows of one sheet their states.
type stateTranslator struct {
	*importer
	sheet    *Sheet
	property *shapes.Property
	workflow *shapes.Workflow

	// These may be nil.
	category, closedFlag, fixedFlag, resolution, closeDate *Column
	keptDate                                               *Column
	predicates                                             map[shapes.Predicates]*Column
	unresolved                                             map[string]bool // see hasUnresolved
}

func (im *importer) translateStates(s *Sheet, table *valueTable, p *shapes.Property, workflow *shapes.Workflow, original *Column) {
	c := table.column
	t := &stateTranslator{
		importer: im, sheet: s, property: p, workflow: workflow, predicates: map[shapes.Predicates]*Column{},
		category: s.fullest(tools.Category), closedFlag: s.fullest(tools.ClosedFlag), fixedFlag: s.fullest(tools.FixedFlag),
		resolution: s.fullest(tools.Resolution), closeDate: s.column(vocab.CMCloseDate),
	}
	if !s.exported {
		t.deriveColumns(c)
	}
	s.HasStates = true
	for _, row := range s.Rows {
		word := row.Text(c)
		if row.in.Shape == nil || !row.in.Shape.IsState(vocab.CMStatus) {
			continue
		}
		var state *shapes.State
		if word == "" {
			state = t.stateMeaning(t.meaningOfEmpty(row))
		} else {
			v := table.valueOf(word, func(v *Value) { t.resolve(row, v) })
			state = workflow.State(v.To)
			if v.IsOwnState {
				state = im.ownState(v.From)
			}
			if v.Given && state == nil {
				row.set(c, v.To)
			}
			if state != nil && v.IsChanged() && !v.IsOwnState {
				row.set(original, word)
			}
		}
		if state != nil {
			row.set(c, state.Status)
			t.complete(row, state, word)
		}
	}
}

// deriveColumns adds those for the predicates that a resolution decides, and for a date that a state would lose.
func (t *stateTranslator) deriveColumns(status *Column) {
	for _, property := range [...]rdf.IRI{vocab.CMFixed, vocab.CMDuplicate, vocab.CMVerified} {
		if t.sheet.column(property) == nil && slices.Contains(t.workflow.Derived, property) {
			t.predicates[shapes.PredicateOf(property)] = t.sheet.derive(cmp.Or(t.resolution, status), property)
		}
	}
	if t.closeDate != nil {
		t.keptDate = t.sheet.deriveCustom(t.closeDate, t.closeDate.Heading)
	}
}

// resolve finds the state that a word means. row is the first that has it.
func (t *stateTranslator) resolve(row *Row, v *Value) {
	v.Choices = labelsOf(t.property)
	name, _ := t.sheet.tool.CutResolution(cmp.Or(v.To, v.From))
	state := t.workflow.State(labelOf(t.property, name))
	meaning := t.sheet.tool.Meaning(statusWords, name)
	if !v.Given {
		meaning = t.meaningInSheet(row, v, meaning)
	}
	switch {
	case v.Given && (v.To == "" || state == nil):
	case t.options.OwnStates:
		own := t.addOwnState(t.sheet, t.workflow, v, state, meaning)
		if like := cmp.Or(state, t.stateLike(own)); like != nil && (v.Given || meaning != "" || state != nil) {
			v.To = like.Status
		}
		v.IsOwnState = true
	case state != nil:
		v.To = state.Status
	case !v.Given && t.stateMeaning(meaning) != nil:
		v.To = t.stateMeaning(meaning).Status
	}
}

// meaningInSheet returns what a word means in this sheet, given its usual meaning. Both may be "".
func (t *stateTranslator) meaningInSheet(row *Row, v *Value, usual string) string {
	// The tool's category places a word that may mean anything, but one that says "to do" or "done" is believed.
	grouped := t.meaningInFile(row)
	isVague := t.category != nil && meanings[usual]&shapes.Open != 0 && (grouped == meansClosed || !tools.Known().PlainStates.Has(v.From))
	switch {
	case grouped != "" && (usual == "" || isVague):
		return grouped
	case usual != "" || t.sheet.tool == nil:
		return usual
	case t.resolution != nil && !t.hasUnresolved(v):
		return meansResolved
	}
	return tools.MeaningOfParts(statusWords, v.From)
}

// hasUnresolved reports whether some row in a state has no resolution.
func (t *stateTranslator) hasUnresolved(v *Value) bool {
	if t.unresolved == nil {
		t.unresolved = map[string]bool{}
		for _, row := range t.sheet.Rows {
			if t.sheet.tool.Meaning(string(tools.Resolution), row.Text(t.resolution)) == "" {
				t.unresolved[strings.ToLower(row.Text(v.Column))] = true
			}
		}
	}
	return t.unresolved[strings.ToLower(v.From)]
}

// meaningInFile returns what a row's other cells say of its state, or "".
func (t *stateTranslator) meaningInFile(row *Row) string {
	if closed, _ := lenient.YesOrNo(row.Text(t.closedFlag)); literal.IsTrue(closed) {
		return meansClosed
	}
	return t.sheet.tool.Meaning(statusWords, row.Text(t.category))
}

// meaningOfEmpty is meaningInFile for a row without a status, of which a date or a resolution says that it is closed.
func (t *stateTranslator) meaningOfEmpty(row *Row) string {
	resolution := t.sheet.tool.Meaning(string(tools.Resolution), row.Text(t.resolution))
	if !t.sheet.exported && (isDate(row.Text(t.closeDate)) || resolution != "") {
		return meansClosed
	}
	return t.meaningInFile(row)
}

// stateLike returns the workflow's first state that has come as far as another, or nil.
func (t *stateTranslator) stateLike(other *shapes.State) *shapes.State {
	for _, state := range t.workflow.States {
		if state.Holds&progress == other.Holds&progress {
			return state
		}
	}
	return nil
}

// stateMeaning returns the workflow's first state of a meaning, or nil.
func (t *stateTranslator) stateMeaning(meaning string) *shapes.State {
	holds, ok := meanings[meaning]
	for _, state := range slices.Concat(t.ownStates, []*shapes.State{t.workflow.Initial}, t.workflow.States) {
		if ok && state.Holds&progress == holds {
			return state
		}
	}
	return nil
}

// complete sets the predicates that a row's resolution decides. A state that is
// not closed has no close date, so such a row's is kept as a custom property.
func (t *stateTranslator) complete(row *Row, state *shapes.State, word string) {
	set := func(predicate shapes.Predicates, holds bool) {
		if state.Keeps&predicate != 0 {
			row.set(t.predicates[predicate], strconv.FormatBool(holds))
		}
	}
	word, inStatus := t.sheet.tool.CutResolution(word)
	ofStatus := t.sheet.tool.Meaning(string(tools.Resolution), word)
	resolution := t.sheet.tool.Meaning(string(tools.Resolution), cmp.Or(row.Text(t.resolution), inStatus))
	if resolution == "" && ofStatus == "duplicate" {
		resolution = ofStatus
	}
	if fixed, ok := lenient.YesOrNo(row.Text(t.fixedFlag)); ok {
		set(shapes.Fixed, literal.IsTrue(fixed))
	} else if resolution != "" {
		set(shapes.Fixed, resolution == "fixed" || resolution == "verified")
		set(shapes.Duplicate, resolution == "duplicate")
	}
	if ofStatus == "verified" || resolution == "verified" {
		set(shapes.Verified, true)
	}
	if state.Holds&shapes.Closed == 0 && t.keptDate != nil {
		row.set(t.keptDate, row.Text(t.closeDate))
		row.set(t.closeDate, "")
	}
}

// deriveReviewStates gives requirements the review state that their tool's status means. The status stays a
// custom property, and as long as that is unchanged, so is the state, which may have moved on here.
func (s *Sheet) deriveReviewStates(n *headingMatcher) {
	from, p := s.fullest(tools.Review), n.property(terms.OwnReviewState)
	if from == nil || !from.IsCustom() || !n.has(terms.OwnReviewState) || s.column(terms.OwnReviewState) != nil {
		return
	}
	state := s.derive(from, terms.OwnReviewState)
	state.skips = func(row *Row) bool {
		return row.Text(state) == "" || !row.in.Shape.IsState(terms.OwnReviewState) ||
			row.stored != nil && strings.EqualFold(row.stored.Value(from.property).Value(), row.Text(from))
	}
	from.Reading = "gives the review state"
	for _, row := range s.Rows {
		row.set(state, labelOf(p, s.tool.Meaning(s.schema.Name(terms.OwnReviewState), row.Text(from))))
	}
}
