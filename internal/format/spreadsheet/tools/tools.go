// Package tools holds what is known of other tools' exports: how to recognize one, what its
// columns mean, and what its states, priorities and types usually mean. All of that is in tools.json.
package tools

import (
	"bytes"
	_ "embed"
	"encoding/json"
	"iter"
	"maps"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"

	"oslcd/internal/base/lenient"
	"oslcd/internal/format/markup"
	"oslcd/rdf"
	"oslcd/vocab"
)

//go:embed tools.json
var source []byte

// Knowledge is the content of tools.json.
type Knowledge struct {
	// Aliases are headings that hold in any sheet, even in an export of an oslcd.
	Aliases map[Name]Words
	// Common holds in any other sheet, where its tool says nothing else.
	Common Tool
	// Blanks are what tools write for no value.
	Blanks Words
	// Codes are the headings of columns whose cells are text even if they look like numbers, as the version 1.10 does.
	Codes Words
	// PlainStates mean what they say, whichever of its open categories a tool has put them in.
	PlainStates Words
	// Parts has, for a property or a Role, the words that give a phrase each of its values. Those under "" leave it unclear.
	Parts map[string]map[string]Words
	// The keys that have the name of a record in a cell, and the parts of a comment.
	NameKeys, AuthorKeys, TimeKeys, TextKeys []string
	Tools                                    []*Tool
}

// Known returns the content of tools.json.
var Known = sync.OnceValue(func() *Knowledge {
	known := new(Knowledge)
	decoder := json.NewDecoder(bytes.NewReader(source))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(known); err != nil {
		panic("tools.json: " + err.Error())
	}
	return known
})

// A Tool describes one kind of export.
type Tool struct {
	Name string
	// A sheet is the tool's if, for one of the Marks, it has a heading out of each of its lists, or if a row meets Cells.
	Marks [][]Words
	Cells Condition
	// EachHeading, if there is one, must also match all of the sheet's headings.
	EachHeading Pattern
	// Columns are in the order of preference.
	Columns []*Rule
	// Values has, for a property or a Role, the words for each of its values.
	Values map[string]map[string]Words
	// Kinds give a row its type by its cells. The first that it meets counts.
	Kinds []struct {
		When Condition
		Type string
	}
	// Syntax is the markup of descriptions and comments, if that is not HTML.
	Syntax markup.Syntax
	// MonthFirst matches a date that the tool writes only with the month first.
	MonthFirst Pattern
	// StateAndResolution matches a status that has both, as its two groups.
	StateAndResolution Pattern

	AnyPrefix   Words   // headings that mean the same after any prefix, such as rp35:priority
	Markup      bool    // a description may be HTML
	ListsPeople bool    // commas in a cell separate people
	Untitled    bool    // an export may have neither titles nor texts
	Unordered   bool    // the order of the rows is not that of a document
	Link        Pattern // finds each target in a cell of links, as its first group that is not empty
	LinkPrefix  string  // begins the heading of a column of links
	Relation    Pattern // finds each name and target in a cell of Relations
	Copy        Pattern // matches the URI of a row that repeats another with the same identifier
	End         string  // the first cell of the row that follows the table
}

// A Rule says what the columns with some headings hold.
type Rule struct {
	Headings Words
	// Remarks, if there are any, are what must follow the heading in brackets. * stands for anything, also as their heading.
	Remarks Words
	// Target is the property. Without one, the heading finds it as usual.
	Target Name
	Role   Role
	// Custom keeps the column as a custom property, whatever its heading seems to name.
	Custom bool
	// Link says that the cells name rows. Such columns can share a property.
	Link bool
}

// A Role is a meaning that a column has besides its property.
type Role string

// The roles.
const (
	Account       Role = "account"       // the user names of the people in the column before it
	Address       Role = "address"       // the URL of the row's page, which ends with its number
	ByInternalID  Role = "byInternalID"  // links that may give an InternalID
	Category      Role = "category"      // the tool's own grouping of its states
	ClosedFlag    Role = "closedFlag"    // true if the row is closed
	Comment       Role = "comment"       // a comment, or a list of them
	Depth         Role = "depth"         // 1 for the top level of an outline, and so on
	FixedFlag     Role = "fixedFlag"     // true if the change was made
	IndentedTitle Role = "indentedTitle" // the title of the rows at one level of a tree
	InternalID    Role = "internalID"    // a second identifier
	Kind          Role = "kind"          // the row's type
	Level         Role = "level"         // a number in an outline, such as 1.2
	Named         Role = "named"         // a record, of which the name is kept
	OtherText     Role = "otherText"     // the description of the rows that have none
	ParentPlace   Role = "parentPlace"   // the identifier of the row above it in an outline
	Relations     Role = "relations"     // links, each with the name of its kind
	Resolution    Role = "resolution"    // why the row was closed
	Review        Role = "review"        // how far a requirement's review has come
)

// A Name is a property, which the file gives by its prefixed name.
type Name rdf.IRI

// UnmarshalText expands the prefix.
func (n *Name) UnmarshalText(text []byte) error {
	*n = Name(text)
	if prefix, local, ok := strings.Cut(string(text), ":"); ok {
		*n = Name(vocab.Prefixes()[prefix] + local)
	}
	return nil
}

// Words is a list that the file gives as one text, with commas. Case, spacing and punctuation do not count.
type Words struct{ positions map[string]int }

func keyOf(word string) string {
	if key := lenient.Fold(word); key != "" {
		return key
	}
	return strings.TrimSpace(word)
}

// UnmarshalText splits the text.
func (w *Words) UnmarshalText(text []byte) error {
	w.positions = map[string]int{}
	for i, word := range slices.Backward(strings.Split(string(text), ",")) {
		w.positions[keyOf(word)] = i
	}
	return nil
}

// Has reports whether a word is in the list.
func (w Words) Has(word string) bool { return w.hasKey(keyOf(word)) }

func (w Words) hasKey(key string) bool {
	_, ok := w.positions[key]
	return ok
}

// All returns the words, folded.
func (w Words) All() iter.Seq[string] { return maps.Keys(w.positions) }

// A Pattern is a regular expression, or nil.
type Pattern struct{ *regexp.Regexp }

// UnmarshalText compiles the text.
func (p *Pattern) UnmarshalText(text []byte) (err error) {
	p.Regexp, err = regexp.Compile(string(text))
	return err
}

// A Condition has the patterns that a row's cells must all match, by their headings. A missing column is an empty one.
type Condition map[string]Pattern

// IsMetBy reports whether a row meets the condition. No row meets an empty one.
func (c Condition) IsMetBy(cell func(heading string) string) bool {
	for heading, pattern := range c {
		if !pattern.MatchString(cell(heading)) {
			return false
		}
	}
	return len(c) > 0
}

// Recognize returns the tool that has written a sheet, or nil. cell gives the cells of one of its rows.
func Recognize(headings []string, cell func(heading string) string) *Tool {
	keys := make([]string, len(headings))
	for i, heading := range headings {
		keys[i] = keyOf(heading)
	}
	lacks := func(words Words) bool { return !slices.ContainsFunc(keys, words.hasKey) }
	for _, tool := range Known().Tools {
		if pattern := tool.EachHeading.Regexp; pattern != nil && slices.ContainsFunc(headings, func(h string) bool { return !pattern.MatchString(h) }) {
			continue
		}
		if tool.Cells.IsMetBy(cell) || slices.ContainsFunc(tool.Marks, func(mark []Words) bool { return !slices.ContainsFunc(mark, lacks) }) {
			return tool
		}
	}
	return nil
}

var withRemark = regexp.MustCompile(`^(.*?)\s*[(（](.*)[)）]$`)

// Rules yields the rules for a heading, each after a number that is lower for a heading that is preferred. t may be nil.
func (t *Tool) Rules(heading string) iter.Seq2[int, *Rule] {
	const perRule = 1000
	return func(yield func(int, *Rule) bool) {
		if t == nil || heading == "" {
			return
		}
		whole, stem, remark := keyOf(heading), "", ""
		if parts := withRemark.FindStringSubmatch(heading); parts != nil {
			stem, remark = keyOf(parts[1]), keyOf(parts[2])
		}
		for i, rule := range t.Columns {
			position, ok := rule.Headings.positions[whole]
			if rule.Remarks.positions != nil {
				position, ok = rule.Headings.positions[stem]
				ok = (ok || stem != "" && rule.Headings.hasKey("*")) && (rule.Remarks.hasKey(remark) || rule.Remarks.hasKey("*"))
			}
			if ok && !yield(i*perRule+position, rule) {
				return
			}
		}
	}
}

// ordinal is the number before a value such as "2 - High".
var ordinal = regexp.MustCompile(`^[Pp]?\d+\s*[-–.:)_ ]\s*`)

// Meaning returns the value that a word usually means, or "". of is a key of Values. t may be nil.
func (t *Tool) Meaning(of, word string) string {
	for _, key := range [...]string{keyOf(word), keyOf(ordinal.ReplaceAllString(word, "")), keyOf(ordinal.FindString(word))} {
		for _, tool := range [...]*Tool{t, &Known().Common} {
			if tool == nil || key == "" {
				continue
			}
			for value, words := range tool.Values[of] {
				if words.hasKey(key) || keyOf(value) == key {
					return value
				}
			}
		}
	}
	return ""
}

// CutResolution splits a status such as RESOLVED FIXED. Most have no resolution. t may be nil.
func (t *Tool) CutResolution(status string) (state, resolution string) {
	if t != nil && t.StateAndResolution.Regexp != nil {
		if parts := t.StateAndResolution.FindStringSubmatch(status); parts != nil {
			return parts[1], parts[2]
		}
	}
	return status, ""
}

// MeaningOfParts returns the value that the words of a phrase such as "Test in UAT" agree on, or "". of is a key of Parts.
func MeaningOfParts(of, phrase string) string {
	found := ""
	for part := range strings.FieldsFuncSeq(phrase, func(r rune) bool { return !unicode.IsLetter(r) }) {
		for value, words := range Known().Parts[of] {
			if !words.Has(part) {
				continue
			} else if value == "" || found != "" && found != value {
				return ""
			}
			found = value
		}
	}
	return found
}

// Knows reports whether a tool, which may be nil, has a rule for a heading. The common rules count as
// well, except for a heading that is also the name of a state, and so may be a cell of any row.
func (t *Tool) Knows(heading string) bool {
	for range t.Rules(heading) {
		return true
	}
	for range Known().Common.Rules(heading) {
		return t != nil || t.Meaning("oslc_cm:status", heading) == ""
	}
	return false
}
