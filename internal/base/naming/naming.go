// Package naming splits IRIs, and checks which texts can be names.
package naming

import (
	"cmp"
	"strings"

	"oslcd/rdf"
)

// Namespace returns an IRI up to its local name.
func Namespace(iri rdf.IRI) string { return string(iri[:strings.LastIndexAny(string(iri), "#/:")+1]) }

// LocalName returns what follows an IRI's last '#', '/' or ':'.
func LocalName(iri rdf.IRI) string { return string(iri[len(Namespace(iri)):]) }

// SameName reports whether two names differ at most in case, spaces, hyphens
// and underscores.
func SameName(a, b string) bool { return a == b || strings.EqualFold(bare(a), bare(b)) }

var spacing = strings.NewReplacer(" ", "", "\t", "", "\n", "", "\r", "", "\u00a0", "", "-", "", "_", "")

func bare(name string) string { return cmp.Or(spacing.Replace(name), name) }

// IsURLName reports whether name can stand in a URL for a project, a type or an action.
func IsURLName(name string) bool {
	for i := range len(name) {
		c := name[i]
		alphanumeric := 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' || '0' <= c && c <= '9'
		if !alphanumeric && (i == 0 || c != '-' && c != '_') {
			return false
		}
	}
	return name != "" && len(name) <= 64
}

// IsURI reports whether a text is clearly meant as an absolute URI.
func IsURI(text string) bool {
	scheme, rest, _ := strings.Cut(text, ":")
	return (strings.HasPrefix(rest, "//") && IsURLName(scheme) || (scheme == "urn" || scheme == "mailto") && rest != "") &&
		!strings.ContainsFunc(text, func(r rune) bool { return r <= ' ' || strings.ContainsRune("<>\"{}|\\^`", r) })
}
