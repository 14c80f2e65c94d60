package markup

import (
	"cmp"
	"html"
	"regexp"
	"strings"
)

var (
	wikiHeading = regexp.MustCompile(`^(h[1-6]|bq)\.\s+(.*)`)
	wikiItem    = regexp.MustCompile(`^\s*([*#]+|-) +(\S.*)`)
	wikiCode    = regexp.MustCompile(`(?s)\{code(?::(\w+))?\}(.*?)\{code\}|\{noformat\}(.*?)\{noformat\}`)
	wikiCell    = regexp.MustCompile(`(\|\|?)((?:\[[^\[\]]*\]|![^\s!|]+\|[^!|]*!|[^|])+)`)
	// notWiki matches Markdown, and code that wikiCode has not found.
	notWiki = regexp.MustCompile("```|\\*\\*\\pL|\\]\\(http|\\{code|\\{noformat")
)

// A wikiWriter writes the blocks of a text.
type wikiWriter struct {
	strings.Builder
	block     string // the paragraph or table that is open, or ""
	lists     string // the marks of the lists that are open
	hasMarkup bool
}

// fromWiki returns "" for a text without markup, and for one whose layout is unclear.
// Macros, pictures and mentions stay as they are written.
func fromWiki(source string) string {
	w, at := new(wikiWriter), 0
	for _, found := range wikiCode.FindAllStringSubmatchIndex(source, -1) {
		if !w.lines(source[at:found[0]]) {
			return ""
		}
		parts, class := wikiCode.FindStringSubmatch(source[found[0]:found[1]]), ""
		if parts[1] != "" {
			class = ` class="language-` + parts[1] + `"`
		}
		w.WriteString("<pre><code" + class + ">" + html.EscapeString(strings.Trim(cmp.Or(parts[2], parts[3]), "\n")) + "</code></pre>")
		w.hasMarkup, at = true, found[1]
	}
	if !w.lines(source[at:]) || !w.hasMarkup {
		return ""
	}
	return w.String()
}

// lines writes a text that has no code, and reports whether its layout is clear.
func (w *wikiWriter) lines(text string) bool {
	if notWiki.MatchString(text) {
		return false
	}
	for line := range strings.SplitSeq(text, "\n") {
		if !w.line(strings.TrimRight(line, " \t\u00a0")) {
			return false
		}
	}
	w.begin("")
	return true
}

func (w *wikiWriter) line(line string) bool {
	heading, item := wikiHeading.FindStringSubmatch(line), wikiItem.FindStringSubmatch(line)
	switch {
	case line == "":
		w.begin("")
		return true
	case item != nil:
		return w.item(strings.Replace(item[1], "-", "*", 1), item[2])
	case strings.HasPrefix(line, "  ") || strings.Contains(line, "\t"): // XHTML would lose the alignment
		return false
	case line[0] == '|':
		return w.row(line)
	case heading != nil:
		element := strings.Replace(heading[1], "bq", "blockquote", 1)
		w.begin("")
		w.WriteString("<" + element + ">" + w.inline(heading[2]) + "</" + element + ">")
		w.hasMarkup = true
	case line == "----":
		w.begin("")
		w.WriteString("<hr/>")
		w.hasMarkup = true
	case w.block == "p" || w.lists != "":
		w.WriteString("<br/>" + w.inline(line))
	default:
		w.begin("p")
		w.WriteString(w.inline(line))
	}
	return true
}

// begin closes what is open, and opens a block unless that is "".
func (w *wikiWriter) begin(block string) {
	w.closeLists(0)
	if w.block != "" {
		w.WriteString("</" + w.block + ">")
	}
	if block != "" {
		w.WriteString("<" + block + ">")
	}
	w.block = block
}

var listElements = map[byte]string{'*': "ul", '#': "ol"}

func (w *wikiWriter) closeLists(depth int) {
	for ; len(w.lists) > depth; w.lists = w.lists[:len(w.lists)-1] {
		w.WriteString("</li></" + listElements[w.lists[len(w.lists)-1]] + ">")
	}
}

// item writes an item of a list, unless it skips a level, as a heading in Markdown would.
func (w *wikiWriter) item(marks, text string) bool {
	last := len(marks) - 1
	if !strings.HasPrefix(w.lists, marks[:last]) {
		return false
	}
	if w.block != "" {
		w.begin("")
	}
	if strings.HasPrefix(w.lists, marks) {
		w.closeLists(len(marks))
		w.WriteString("</li>")
	} else {
		w.closeLists(last)
		w.WriteString("<" + listElements[marks[last]] + ">")
	}
	w.WriteString("<li>" + w.inline(text))
	w.lists, w.hasMarkup = marks, true
	return true
}

// row writes a row of a table, unless a cell goes on in the next line.
func (w *wikiWriter) row(line string) bool {
	if !strings.HasSuffix(line, "|") || strings.Contains(line, `\|`) || strings.Contains(line, "|||") || strings.Contains(line, "---") {
		return false
	}
	if w.block != "table" {
		w.begin("table")
	}
	w.WriteString("<tr>")
	for _, cell := range wikiCell.FindAllStringSubmatch(line, -1) {
		element := "td"
		if cell[1] == "||" {
			element = "th"
		}
		w.WriteString("<" + element + ">" + w.inline(strings.TrimSpace(cell[2])) + "</" + element + ">")
	}
	w.WriteString("</tr>")
	w.hasMarkup = true
	return true
}
