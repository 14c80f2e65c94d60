package page

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/quality"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/naming"
	"oslcd/internal/base/terms"
	"oslcd/internal/shapes"
	"oslcd/vocab"
)

// A Badge is a word on a coloured background, for the component "badge". Its Tone is
// "open", "progress", "done", "closed", "good", "warn", "bad" or "".
type Badge struct{ Text, Tone string }

// stateOf returns the badge of a resource's state or of a result's verdict, which is zero if it has neither.
func stateOf(res *resource.Resource) Badge {
	if res.Shape.Workflow == nil && res.Shape.Is(terms.QMTestResultClass) {
		return VerdictBadge(quality.VerdictIn(res.Record))
	}
	if res.Shape.Workflow == nil {
		return Badge{}
	}
	return StateBadge(res.Shape.Workflow, res.Position().State)
}

// StateBadge returns a state's badge. The predicates choose its colour, so that
// it suits any workflow. In one that has none, the first and the last state stand out.
func StateBadge(workflow *shapes.Workflow, state *shapes.State) Badge {
	// A project's workflow has predicates, even if no state holds one.
	hasPredicates := workflow.PerProject || slices.ContainsFunc(workflow.States, func(s *shapes.State) bool { return s.Holds != 0 })
	switch {
	case !hasPredicates && state == workflow.Initial:
		return Badge{state.Status, "open"}
	case !hasPredicates && state == workflow.States[len(workflow.States)-1]:
		return Badge{state.Status, "closed"}
	case !hasPredicates && slices.ContainsFunc(workflow.Actions, func(a *shapes.Action) bool { return a.Approves && slices.Contains(a.From, state) }):
		return Badge{state.Status, "progress"}
	case state.Holds&shapes.Closed != 0:
		return Badge{state.Status, "closed"}
	case state.Holds&shapes.InProgress != 0:
		return Badge{state.Status, "progress"}
	case state.Holds&shapes.Open != 0:
		return Badge{state.Status, "open"}
	}
	return Badge{state.Status, "done"}
}

// IconOf returns the name of a type's icon: that of its class or the nearest superclass.
func IconOf(shape *shapes.Shape) string {
	for ; shape != nil; shape = shape.Base {
		if name := strings.ToLower(naming.LocalName(shape.Class)); icons[name] != "" {
			return name
		} else if shape.Base == nil && shape.Domain() == vocab.QM {
			return "testcase"
		}
	}
	return "resource"
}

// Types returns a project's shapes that extend no other, OSLC's first.
func Types(project *catalog.Project) []*shapes.Shape {
	var standard, others []*shapes.Shape
	for _, shape := range project.Schema.Shapes {
		if domain := shape.Domain(); shape.Base == nil && (domain == vocab.CM || domain == vocab.RM) {
			standard = append(standard, shape)
		} else if shape.Base == nil {
			others = append(others, shape)
		}
	}
	return append(standard, others...)
}

// IsMinor reports whether a type is one of the built-in ones that only support
// the work, such as people and teams.
func IsMinor(shape *shapes.Shape) bool {
	if shape.Domain() == vocab.QM {
		return !shape.Is(vocab.QMTestCaseClass) && !shape.Is(terms.QMTestPlanClass)
	}
	return shape.Is(vocab.FOAFPersonClass) || shape.Domain() == vocab.Own && !shape.Is(vocab.OwnReleaseClass)
}

// Plural returns what several resources of a type are called.
func Plural(shape *shapes.Shape) string {
	switch title := cmp.Or(shape.Title, shape.Collection); {
	case title == "Person":
		return "People"
	case title == "Requirement collection":
		return "Documents"
	case strings.HasSuffix(title, "ss") || strings.HasSuffix(title, "x") || strings.HasSuffix(title, "ch") || strings.HasSuffix(title, "sh"):
		return title + "es"
	case strings.HasSuffix(title, "s") || strings.TrimRightFunc(title, isLatin) == title: // the latter is no English word
		return title
	case len(title) > 1 && strings.HasSuffix(title, "y") && !strings.ContainsAny(title[len(title)-2:], "aeiou"):
		return title[:len(title)-1] + "ies"
	default:
		return title + "s"
	}
}

func isLatin(r rune) bool { return unicode.Is(unicode.Latin, r) }

// MidSentence returns a type's name for use inside a sentence: in lower case, unless it has capitals of its own.
func MidSentence(name string) string {
	if _, first := utf8.DecodeRuneInString(name); first == len(name) || strings.ContainsFunc(name[first:], unicode.IsUpper) {
		return name
	}
	return strings.ToLower(name)
}
