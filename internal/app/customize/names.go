package customize

import (
	"cmp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"oslcd/internal/base/fault"
	"oslcd/internal/base/naming"
	"oslcd/rdf"
)

// The namespace of the classes, properties and values that this package names, and its prefix.
const (
	Namespace = "urn:oslcd:custom#"
	prefix    = "custom"
)

// MaxName is the most characters that a name may have.
const MaxName = 80

// OneLine returns a typed text with single spaces in the place of all white space and control characters.
func OneLine(text string) string {
	isGap := func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) || r == 0xFFFE || r == 0xFFFF }
	return strings.Join(strings.FieldsFunc(strings.ToValidUTF8(text, "\uFFFD"), isGap), " ")
}

// cleanName returns a typed name as it is stored.
func cleanName(typed string) (string, error) {
	switch name := OneLine(typed); {
	case name == "":
		return "", fault.NeedsName.With(strconv.Itoa(MaxName))
	case utf8.RuneCountInString(name) > MaxName:
		return "", fault.NameTooLong.With(strconv.Quote(name), strconv.Itoa(MaxName))
	default:
		return name, nil
	}
}

// upperCamel turns "Größe in mm" into "GrosseInMm", which fits URLs, XML names and queries. A name that
// would be empty or begin with a digit gets a fallback in front.
func upperCamel(name, fallback string) string {
	const longest = 40
	var letters []rune
	startsWord := true
	for _, r := range norm.NFD.String(strings.ReplaceAll(name, "ß", "ss")) {
		switch {
		case unicode.IsMark(r):
		case r >= utf8.RuneSelf || !unicode.IsLetter(r) && !unicode.IsDigit(r):
			startsWord = true
		case startsWord:
			letters, startsWord = append(letters, unicode.ToUpper(r)), false
		default:
			letters = append(letters, unicode.ToLower(r))
		}
	}
	camel := string(letters[:min(len(letters), longest)])
	if camel != "" && unicode.IsDigit(letters[0]) {
		return fallback + camel
	}
	return cmp.Or(camel, fallback)
}

func lowerCamel(name, fallback string) string {
	camel := upperCamel(name, fallback)
	return strings.ToLower(camel[:1]) + camel[1:]
}

// freeName returns a stem, with a number if it is taken.
func freeName(stem string, taken func(string) bool) string {
	name := stem
	for n := 2; taken(name); n++ {
		name = stem + strconv.Itoa(n)
	}
	return name
}

func custom(name string) rdf.IRI { return rdf.IRI(Namespace + name) }

// upperCamelOf is upperCamel for a class's local name, whose capitals stay.
func upperCamelOf(class rdf.IRI) string {
	if local := naming.LocalName(class); naming.IsURLName(local) && unicode.IsLetter(rune(local[0])) {
		return local
	}
	return upperCamel(naming.LocalName(class), "Type")
}
