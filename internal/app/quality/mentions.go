package quality

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/store/query"
	"oslcd/store/record"
	"oslcd/vocab"
)

var requirementProperty = regexp.MustCompile(`(?i)^(.*[-_.: ])?(reqs?|requirements?|verifies|validates|covers)[-_. ]?(ids?)?$`)

// NamesRequirements reports whether the property is there to list requirements, going by its name.
func (p Property) NamesRequirements() bool {
	switch p.Name {
	case "name", "classname", "time", "status", "file", "line": // which every case has, and the pattern is slow
		return false
	}
	return requirementProperty.MatchString(p.Name)
}

// A word is a run of digits or of letters in a name. Capitals begin words too: TestSYS12Stops has four.
type word struct {
	text   string
	before string // what stands between it and the word before
}

func wordsOf(text string) (words []word) {
	const other, digit, upper, lower = 0, 1, 2, 3
	start, end, previous := 0, 0, other
	for i, c := range text + " " {
		class := other
		switch {
		case c >= '0' && c <= '9':
			class = digit
		case unicode.IsUpper(c):
			class = upper
		case unicode.IsLetter(c):
			class = lower
		}
		if class != previous && (previous != upper || class != lower) {
			if previous != other {
				words, end = append(words, word{text[start:i], text[end:start]}), i
			}
			start = i
		}
		previous = class
	}
	return words
}

// keyOf returns the form in which the spellings of an identifier are the same: SYS-1.2, sys_1_2 and SYS1_2.
func keyOf(words []word) string {
	var key strings.Builder
	for _, w := range words {
		key.WriteString(strings.ToUpper(w.text))
		key.WriteByte('-')
	}
	return key.String()
}

// requirements finds the requirements that tests mention, among those that the caller may see.
type requirements struct {
	base    *baseurl.Base
	exact   map[string]rdf.IRI // by identifier
	spelled map[string]rdf.IRI // by keyOf; "" if several share the key
	longest int                // the most words in a key
	// unknown has what properties list as requirements, and is none.
	unknown map[string]bool
}

func readRequirements(w *resource.Writer, project *catalog.Project) (*requirements, error) {
	rs := &requirements{base: w.BaseURL, exact: map[string]rdf.IRI{}, spelled: map[string]rdf.IRI{}, unknown: map[string]bool{}}
	former := map[string]rdf.IRI{}
	where := w.Members(nil, project.Schema.ByClass(vocab.RMRequirementClass))
	err := each(w.Reader, query.Query{Where: where}, query.Page{}, []rdf.IRI{vocab.OwnFormerIdentifier}, func(rec *record.Record) {
		identifier, _ := resource.IdentifierOf(rec.IRI)
		rs.exact[identifier] = rec.IRI
		rs.addSpelling(rs.spelled, identifier, rec.IRI)
		for name := range rec.Graph.Objects(rec.Subject(), vocab.OwnFormerIdentifier) {
			if rec.Project == project.Key {
				rs.addSpelling(former, literal.PlainText(name), rec.IRI)
			}
		}
	})
	for key, iri := range former {
		if _, taken := rs.spelled[key]; !taken {
			rs.spelled[key] = iri
		}
	}
	return rs, err
}

// addSpelling adds an identifier if it has both letters and digits. Any other could be in a name by chance.
func (rs *requirements) addSpelling(to map[string]rdf.IRI, identifier string, iri rdf.IRI) {
	const mostWords = 12
	words := wordsOf(identifier)
	if len(words) > mostWords || !strings.ContainsFunc(identifier, unicode.IsLetter) || !strings.ContainsFunc(identifier, unicode.IsDigit) {
		return
	}
	key := keyOf(words)
	if other, taken := to[key]; taken && other != iri {
		iri = ""
	}
	to[key], rs.longest = iri, max(rs.longest, len(words))
}

// mentionedBy returns the requirements that a test's name or properties mention. Some may repeat.
func (rs *requirements) mentionedBy(t *Test) []rdf.IRI {
	found := append(rs.inText(t.Class), rs.inText(t.Name)...)
	for _, p := range slices.Concat(t.Properties, slices.Concat(t.Inherited...)) {
		isList := p.NamesRequirements()
		if !isList {
			found = append(found, rs.inText(p.Value)...)
		}
		for item := range strings.FieldsFuncSeq(p.Value, func(c rune) bool { return unicode.IsSpace(c) || strings.ContainsRune(`,;[]"'`, c) }) {
			found = append(found, rs.inItem(item, isList)...)
		}
	}
	return found
}

// inItem reads one item of a property's value. Only in a list of requirements does a
// bare number count, or the URI of another server's resource.
func (rs *requirements) inItem(item string, isList bool) (found []rdf.IRI) {
	if strings.HasPrefix(item, "http://") || strings.HasPrefix(item, "https://") {
		iri := rs.base.Local(rdf.IRI(item))
		if identifier, _ := resource.IdentifierOf(iri); baseurl.IsLocal(iri) && rs.exact[identifier] != "" || isList && isRemote(iri) {
			return []rdf.IRI{iri}
		}
	} else if !isList {
		return nil
	} else if iri := rs.exact[strings.TrimPrefix(item, "#")]; iri != "" {
		return []rdf.IRI{iri}
	} else {
		found = rs.inText(item)
	}
	if isList && found == nil {
		rs.unknown[literal.Truncate(item, 80)] = true
	}
	return found
}

// inText returns the requirements whose identifiers stand in a text as whole words.
func (rs *requirements) inText(text string) (found []rdf.IRI) {
	if len(rs.exact) == 0 || !strings.ContainsAny(text, "0123456789") {
		return nil
	}
	words := wordsOf(text)
	for i := 0; i < len(words); i++ {
		if iri, length := rs.longestAt(words[i:]); iri != "" {
			found, i = append(found, iri), i+length-1
		} else if iri := rs.exact[words[i].text]; iri != "" && isNumberMention(words, i) {
			found = append(found, iri)
		}
	}
	return found
}

// longestAt returns the requirement with the longest identifier that some words begin with.
func (rs *requirements) longestAt(words []word) (found rdf.IRI, length int) {
	written := words[0].text
	for n := 2; n <= min(len(words), rs.longest); n++ {
		last := words[n-1]
		if len(last.before) > 1 || strings.Trim(last.before, "-_.") != "" {
			break
		}
		written += last.before + last.text
		iri := cmp.Or(rs.exact[written], rs.spelled[keyOf(words[:n])])
		// Without a separator, h1 and utf8 are words of their own, unless they are written in capitals.
		isClear := rs.exact[written] != "" || strings.ContainsAny(written, "-_.") || written == strings.ToUpper(written)
		if iri != "" && isClear && endsAt(words, n) {
			found, length = iri, n
		}
	}
	return found, length
}

// endsAt reports whether an identifier can end before the nth word, as SYS-1 cannot in SYS-1.2 or SYS-1a.
func endsAt(words []word, n int) bool {
	if n == len(words) {
		return true
	}
	next := words[n]
	continues := next.before == "." && literal.IsDigits(next.text) || next.before == "" && next.text == strings.ToLower(next.text)
	return !continues
}

// isNumberMention reports whether the ith word is a number as in #12, req_12 or "requirement 12".
// Runners number their own repetitions too: name#12, name/#12, "data set #12" and [a: 1, #12].
func isNumberMention(words []word, i int) bool {
	before, previous := words[i].before, ""
	if i > 0 {
		previous = strings.ToLower(words[i-1].text)
	}
	switch {
	case !literal.IsDigits(words[i].text) || !endsAt(words, i+1):
		return false
	case previous == "req" || previous == "requirement":
		return strings.Trim(before, "-_ #:") == ""
	case !strings.HasSuffix(before, "#"):
		return false
	case before == ", #":
		return i > 0 && strings.HasSuffix(words[i-1].before, "#")
	}
	return i == 0 || before != "#" && before != "/#" && !slices.Contains(repetitionWords, previous)
}

var repetitionWords = []string{"set", "case", "test", "row", "run", "example", "examples", "attempt", "retry", "iteration", "repetition", "invocation", "issue", "bug"}
