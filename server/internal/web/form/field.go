package form

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/base/literal"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/server/internal/web/page"
	"oslcd/vocab"
)

// A control is a way to edit a property. Its value is what the template calls it.
type control string

const (
	inputs     control = "inputs"    // a line for each value
	textareas  control = "textareas" // a box for each value
	lines      control = "lines"     // one box with a value on each line
	commas     control = "commas"    // one line with commas between the values
	dropDown   control = "select"
	checkboxes control = "ticks"
	links      control = "links" // a checkbox for each that stays, and a box for new ones
	oneLink    control = "link"  // a drop-down of the targets or, if they are many, a line
)

type field struct {
	*shapes.Property
	Control control
	Input   string // the type of an input
	Choices []shapes.Choice
	Invalid bool
	Digest  string // of what the user began with

	choices     map[entry]rdf.Term // the values of Choices, by how they are shown
	of          rdf.IRI            // the resource, unless it is new
	stored      []rdf.Term
	shown       []entry  // one for each stored value
	entries     []entry  // as they are now; of links, those that stay
	added       []string // links
	removed     []string // links that were typed rather than unticked
	touched     bool
	conflicting bool // someone else changed it too, and to something else
}

func newField(p *shapes.Property, stored []rdf.Term, isTitle bool) *field {
	f := &field{Property: p, stored: stored, Input: inputType(p, stored)}
	for _, term := range stored {
		f.shown = append(f.shown, f.show(term))
	}
	f.Control, f.entries, f.Digest = f.chooseControl(isTitle), f.shown, digest(f.shown)
	return f
}

// Label is what the form calls the field.
func (f *field) Label() string { return cmp.Or(f.Title, f.Name) }

func (f *field) chooseControl(isTitle bool) control {
	holds := func(characters string) bool {
		return slices.ContainsFunc(f.shown, func(e entry) bool { return strings.ContainsAny(e.Text, characters) })
	}
	f.Choices = f.Allowed
	if len(f.Choices) == 0 && f.ValueType == vocab.XSDBoolean {
		f.Choices = []shapes.Choice{{Value: literal.OfBool(true), Label: "Yes"}, {Value: literal.OfBool(false), Label: "No"}}
	}
	// The specification lets a change have many priorities and severities, but people give one.
	many := f.Many && f.Definition != vocab.CMPriority && f.Definition != vocab.CMSeverity
	switch {
	case len(f.Choices) > 0:
		f.Choices, f.choices = slices.Clip(f.Choices), map[entry]rdf.Term{}
		for _, c := range slices.Backward(f.Choices) { // so that the first of equal ones counts
			f.choices[f.show(c.Value)] = c.Value
		}
		for i, term := range f.stored {
			if _, offered := f.choices[f.shown[i]]; !offered {
				f.choices[f.shown[i]] = term
				f.Choices = append(f.Choices, shapes.Choice{Value: term, Label: literal.PlainText(term)})
			}
		}
		if many || len(f.stored) > 1 {
			return checkboxes
		}
		return dropDown
	case page.IsCategoryLink(f.Property) && len(f.stored) <= 1 && !slices.ContainsFunc(f.stored, rdf.Term.IsBlank):
		return oneLink
	case f.IsLink() || slices.ContainsFunc(f.stored, rdf.Term.IsBlank):
		return links
	case holds("\n") || f.isProse() && !isTitle:
		return textareas
	case !many || isTitle || f.Input != "text" || slices.ContainsFunc(f.shown, func(e entry) bool { return e.Markup }):
		return inputs
	case f.Definition == vocab.DCSubject && !holds(","):
		return commas
	}
	return lines
}

func (f *field) isProse() bool {
	return f.Definition == vocab.DCDescription || f.ValueType == vocab.RDFXMLLiteral && f.Definition != vocab.OSLCShortTitle
}

// read takes in what was sent for the field, if it was part of the form.
func (f *field) read(sent url.Values) {
	texts, was := sent[f.Name], sent.Get(digestPrefix+f.Name)
	if texts == nil && was == "" {
		return
	}
	var entries []entry
	switch f.Control {
	case links:
		f.readLinks(sent, was)
		return
	case lines:
		entries = entriesOf(split(texts, "\n"))
	case commas:
		entries = entriesOf(split(texts, ","))
	default:
		isMarkup := map[string]bool{}
		for _, number := range sent[markupPrefix+f.Name] {
			isMarkup[number] = true
		}
		for i, text := range texts {
			entries = append(entries, entry{f.normalize(text), isMarkup[strconv.Itoa(i)]})
		}
	}
	now, theirs := digest(entries), f.Digest
	was = cmp.Or(was, theirs)
	f.touched = now != was && now != theirs
	if !f.touched {
		return
	}
	f.entries, f.conflicting = entries, was != theirs
	if !f.conflicting {
		f.Digest = was
	}
}

// normalize returns a text as it comes back from a browser that showed it.
func (f *field) normalize(text string) string {
	const toTheMinute = len("2006-01-02T15:04")
	if f.Input == dateTimeInput && len(text) == toTheMinute {
		return text + ":00"
	}
	return normalized(text)
}

var lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n")

func split(texts []string, separator string) (parts []string) {
	for part := range strings.SplitSeq(lineEnds.Replace(strings.Join(texts, separator)), separator) {
		part = strings.TrimSpace(part)
		if part != "" {
			parts = append(parts, part)
		}
	}
	return parts
}

func entriesOf(texts []string) []entry {
	entries := make([]entry, len(texts))
	for i, text := range texts {
		entries[i].Text = text
	}
	return entries
}

// digest ignores order, blank entries and the space around a text, none of which
// every control gives back.
func digest(entries []entry) string {
	var keys []string
	for _, e := range entries {
		if text := strings.TrimSpace(e.Text); text != "" {
			keys = append(keys, fmt.Sprintf("%q%t", text, e.Markup))
		}
	}
	slices.Sort(keys)
	sum := sha256.Sum256([]byte(strings.Join(keys, "")))
	return hex.EncodeToString(sum[:8])
}
