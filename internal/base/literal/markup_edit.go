package literal

import (
	"regexp"
	"strings"

	"github.com/aymanbagabas/go-udiff/lcs"
	"golang.org/x/net/html"

	"oslcd/rdf"
)

// withPlainText returns a literal of old's datatype whose PlainText is text. It
// changes only the words that differ, so the markup around the others stays.
// Where that does not give the text, the result has no markup.
func withPlainText(old rdf.Term, text string) rdf.Term {
	parts, oldText := splitMarkup(old.Value())
	edited := rdf.Typed(applyEdits(parts, oldText, diffWords(oldText, text)), old.Datatype())
	if PlainText(edited) == text {
		return edited
	}
	return rdf.Typed(escape(text), old.Datatype())
}

// A markupPart is a tag, a comment or a run of text.
type markupPart struct {
	source     string
	start, end int // of a run of text, in the plain text; equal for any other part
}

// splitMarkup returns the parts of XML or HTML, and its plain text.
func splitMarkup(markup string) (parts []markupPart, plain string) {
	tokens := html.NewTokenizer(strings.NewReader(markup))
	tokens.AllowCDATA(true)
	var v visible
	for kind := tokens.Next(); kind != html.ErrorToken; kind = tokens.Next() {
		part := markupPart{source: string(tokens.Raw())}
		switch {
		case kind == html.TextToken && !v.hidden:
			text := tokens.Text()
			v.write(text)
			part.start, part.end = v.text.Len()-len(text), v.text.Len()
		case kind == html.StartTagToken || kind == html.SelfClosingTagToken || kind == html.EndTagToken:
			name, _ := tokens.TagName()
			v.tag(string(name[strings.IndexByte(string(name), ':')+1:]), kind != html.EndTagToken)
		}
		parts = append(parts, part)
	}
	return parts, v.text.String()
}

// A textEdit replaces the bytes of a text from start to end.
type textEdit struct {
	start, end  int
	replacement string
}

var wordOrSign = regexp.MustCompile(`(?s)[\pL\pN\pM]+|.`)

// diffWords returns the edits, in order, that turn one text into another.
func diffWords(before, after string) (edits []textEdit) {
	a, b := wordOrSign.FindAllString(before, -1), wordOrSign.FindAllString(after, -1)
	offsets := make([]int, len(a)+1)
	for i, word := range a {
		offsets[i+1] = offsets[i] + len(word)
	}
	for _, d := range lcs.DiffLines(a, b) {
		edits = append(edits, textEdit{offsets[d.Start], offsets[d.End], strings.Join(b[d.ReplStart:d.ReplEnd], "")})
	}
	return edits
}

// applyEdits returns the parts as markup again, with edits to their plain text.
// A replacement goes into the run of text in which its edit begins.
func applyEdits(parts []markupPart, plain string, edits []textEdit) string {
	var out strings.Builder
	done := 0 // in plain
	for _, part := range parts {
		if part.start == part.end {
			out.WriteString(part.source)
			continue
		}
		done = max(done, part.start)
		touched := done > part.start
		for ; len(edits) > 0 && edits[0].beginsBy(part.end); edits = edits[1:] {
			out.WriteString(escape(plain[done:max(done, edits[0].start)] + edits[0].replacement))
			done, touched = max(done, edits[0].end), true
		}
		switch {
		case !touched:
			out.WriteString(part.source)
		case done < part.end:
			out.WriteString(escape(plain[done:part.end]))
		}
	}
	return out.String()
}

// beginsBy reports whether the edit belongs to a run of text that ends at an offset, or to an earlier one.
func (e textEdit) beginsBy(end int) bool { return e.start < end || e.end == end }
