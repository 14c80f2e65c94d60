package page

import (
	"fmt"
	"html/template"
	"net/url"
	"reflect"
	"strconv"
	"strings"
	"time"

	"oslcd/internal/base/literal"
	"oslcd/internal/format/richtext"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/vocab"
)

func functions(prefix string) template.FuncMap {
	return template.FuncMap{
		// By reflect.Value a template can pass strings and IRIs alike.
		"href": func(parts ...reflect.Value) string {
			var target strings.Builder
			for _, part := range parts {
				fmt.Fprint(&target, part)
			}
			return href(prefix, target.String())
		},
		"icon":   Icon,
		"rich":   richStart,
		"when":   func(t time.Time) template.HTML { return when(t, time.Now()) },
		"date":   FormatTime,
		"number": Number,
		"count":  Count,
	}
}

// richStart is the component "text" for a page that has no link to the whole.
func richStart(term rdf.Term) template.HTML {
	e := richtext.Start(term, DefaultTextLimit)
	if e.Truncated {
		return e.HTML + `<p class="omitted">The rest of this text is left out.</p>`
	}
	return e.HTML
}

// Href returns the link to a path below the base URL, or to a stored IRI. One
// that is not linkable leads to what the graph says of it.
func Href(x *exchange.Exchange, target string) string { return href(x.BaseURL.Prefix(), target) }

func href(prefix, target string) string {
	switch {
	case strings.HasPrefix(target, "//") || strings.HasPrefix(target, `/\`):
		return prefix + "/." + target // or a browser would read a host
	case strings.HasPrefix(target, "/"):
		return prefix + target
	case IsLinkable(target):
		return target
	}
	return prefix + "/describe?uri=" + url.QueryEscape(target)
}

// IsLinkable reports whether a page may link to an absolute URI: one with the scheme http, https or mailto.
func IsLinkable(uri string) bool {
	scheme, _, ok := strings.Cut(uri, ":")
	scheme = strings.ToLower(scheme)
	return ok && (scheme == "http" || scheme == "https" || scheme == "mailto")
}

// Number returns a count with commas between its thousands.
func Number(n int) string {
	text := strconv.Itoa(n)
	for i := len(text) - 3; i > 0 && text[i-1] != '-'; i -= 3 {
		text = text[:i] + "," + text[i:]
	}
	return text
}

// Noun returns a regular noun as it follows a number.
func Noun(n int, noun string) string {
	if n == 1 {
		return noun
	}
	return noun + "s"
}

// Count returns a number with its noun, such as "1 row".
func Count(n int, noun string) string { return Number(n) + " " + Noun(n, noun) }

// FormatLiteral returns a boolean or a date as pages show it, or the time that a
// literal is. Both are zero for any other term.
func FormatLiteral(term rdf.Term) (text string, instant time.Time) {
	switch datatype := term.Datatype(); {
	case literal.KindOf(datatype) == literal.Text || !literal.Valid(term.Value(), datatype):
	case datatype == vocab.XSDBoolean && literal.IsTrue(term):
		text = "Yes"
	case datatype == vocab.XSDBoolean:
		text = "No"
	case datatype == vocab.XSDDate:
		day, _ := literal.ParseInstant(term.Value())
		text = day.Format(dayLayout)
	case literal.KindOf(datatype) == literal.Instant:
		instant, _ = literal.ParseInstant(term.Value())
	}
	return text, instant
}

const dayLayout = "2 Jan 2006"

// FormatTime returns a time to the minute, in UTC.
func FormatTime(t time.Time) string { return t.UTC().Format(dayLayout + ", 15:04 MST") }

func when(t, now time.Time) template.HTML {
	if t.IsZero() {
		return ""
	}
	t = t.UTC()
	ago := func(n time.Duration, unit string) string { return Count(int(n), unit) + " ago" }
	const day = 24 * time.Hour
	text := t.Format(dayLayout)
	switch age := now.Sub(t); {
	case age < -time.Minute || age >= 7*day:
	case age < time.Minute:
		text = "just now"
	case age < time.Hour:
		text = ago(age/time.Minute, "minute")
	case age < day:
		text = ago(age/time.Hour, "hour")
	default:
		text = ago(age/day, "day")
	}
	return template.HTML(`<time datetime="` + t.Format(time.RFC3339) + `" title="` + FormatTime(t) + `">` + text + `</time>`)
}
