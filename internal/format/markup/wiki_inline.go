package markup

import (
	"cmp"
	"html"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"
)

var (
	wikiLink      = regexp.MustCompile(`^\[(?:([^\[\]|]*)\|)?((?:https?://|mailto:)[^\s\[\]|]+)(?:\|smart-\w+)?\]`)
	wikiMonospace = regexp.MustCompile(`^\{\{([^{}]+)\}\}`)
	bareAddress   = regexp.MustCompile(`^https?://[^\s<>"\[\]{}|]*[^\s<>"\[\]{}|.,;:!?)']`)
	emphases      = map[byte]string{'*': "strong", '_': "em"}
)

// inline returns a line as XHTML.
func (w *wikiWriter) inline(line string) string {
	var out strings.Builder
	written := 0
	for at := 0; at < len(line); at++ {
		if converted, length := w.span(line[:at], line[at:]); length > 0 {
			out.WriteString(html.EscapeString(line[written:at]) + converted)
			written = at + length
			at = written - 1
		}
	}
	return out.String() + html.EscapeString(line[written:])
}

// span converts the markup that a text starts with, and returns its length, or 0.
func (w *wikiWriter) span(before, text string) (converted string, length int) {
	link := func(label, address string) string {
		return `<a href="` + html.EscapeString(address) + `">` + html.EscapeString(cmp.Or(label, address)) + "</a>"
	}
	switch text[0] {
	case 'h': // plain text shows an address as a link too, so this alone is no reason to convert
		address := bareAddress.FindString(text)
		return link("", address), len(address)
	case '[':
		if found := wikiLink.FindStringSubmatch(text); found != nil {
			converted, length = link(found[1], found[2]), len(found[0])
		}
	case '{':
		if found := wikiMonospace.FindStringSubmatch(text); found != nil {
			converted, length = "<code>"+html.EscapeString(found[1])+"</code>", len(found[0])
		}
	case '*', '_':
		if inner := emphasized(before, text); inner != "" {
			converted, length = "<"+emphases[text[0]]+">"+w.inline(inner)+"</"+emphases[text[0]]+">", len(inner)+2
		}
	}
	w.hasMarkup = w.hasMarkup || length > 0
	return converted, length
}

// emphasized returns the words between the mark that a text starts with and the next. It
// returns "" if the marks may mean something else, as in 2*3*4, count(*) and __init__.
func emphasized(before, text string) string {
	mark := text[:1]
	inner, after, isClosed := strings.Cut(text[1:], mark)
	previous, _ := utf8.DecodeLastRuneInString(" " + before[max(0, len(before)-utf8.UTFMax):])
	first, _ := utf8.DecodeRuneInString(inner)
	last, _ := utf8.DecodeLastRuneInString(inner)
	next, _ := utf8.DecodeRuneInString(after)
	opens := (unicode.IsSpace(previous) || strings.ContainsRune(`("'“«`, previous)) && !unicode.IsSpace(first) && !strings.ContainsRune(").,;/", first)
	closes := isClosed && !unicode.IsSpace(last) && last != '\\' && !unicode.IsLetter(next) && !unicode.IsDigit(next) && !strings.HasPrefix(after, mark)
	if !opens || !closes {
		return ""
	}
	return inner
}
