package htmldoc

import (
	"html/template"
	"regexp"
	"slices"
	"strings"

	"github.com/aymanbagabas/go-udiff/lcs"
	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"oslcd/internal/format/richtext"
	"oslcd/rdf"
)

// A differ merges two versions of safe markup into one. It pairs their blocks, such as paragraphs, rows
// and cells, and marks the words that differ within each pair. A block without a partner is marked whole.
type differ struct {
	replaced   map[string]bool // the paths of pictures that differ though their markup does not
	oldAddress func(path string) string
}

// texts returns the redline of two literals, either of which may be zero.
func (d differ) texts(before, after rdf.Term) template.HTML {
	if before.IsZero() && after.IsZero() {
		return ""
	}
	return template.HTML(`<div class="rich">` + d.blocks(parseText(before), parseText(after)) + `</div>`)
}

// parseText returns the blocks of a literal. Those of a plain text are its lines.
func parseText(text rdf.Term) []*html.Node {
	if text.IsZero() {
		return nil
	}
	markup := string(richtext.HTML(text))
	if strings.HasPrefix(markup, `<div class="rich plain">`) {
		markup = strings.ReplaceAll(markup, "\n", "</div><div>")
	}
	nodes, _ := html.ParseFragment(strings.NewReader(markup), element(atom.Div)) // it has been parsed before
	return blocksOf(nodes)
}

func element(name atom.Atom) *html.Node {
	return &html.Node{Type: html.ElementNode, Data: name.String(), DataAtom: name}
}

func isBlock(n *html.Node) bool {
	switch n.DataAtom {
	case atom.P, atom.Div, atom.Hr, atom.H1, atom.H2, atom.H3, atom.H4, atom.H5, atom.H6, atom.Blockquote, atom.Pre, atom.Ul, atom.Ol, atom.Li,
		atom.Dl, atom.Dt, atom.Dd, atom.Table, atom.Caption, atom.Thead, atom.Tbody, atom.Tfoot, atom.Tr, atom.Th, atom.Td:
		return true
	}
	return false
}

func childrenOf(n *html.Node) []*html.Node { return slices.Collect(n.ChildNodes()) }

// blocksOf makes paragraphs of the text between blocks, and takes away each div, so that two versions differ only in what shows.
func blocksOf(nodes []*html.Node) (blocks []*html.Node) {
	var paragraph *html.Node
	for _, n := range nodes {
		switch {
		case n.DataAtom == atom.Div:
			blocks, paragraph = append(blocks, blocksOf(childrenOf(n))...), nil
		case isBlock(n):
			blocks, paragraph = append(blocks, n), nil
		case paragraph == nil && n.Type == html.TextNode && strings.TrimSpace(n.Data) == "":
		default:
			if paragraph == nil {
				paragraph = element(atom.P)
				blocks = append(blocks, paragraph)
			}
			if n.Parent != nil {
				n.Parent.RemoveChild(n)
			}
			paragraph.AppendChild(n)
		}
	}
	return blocks
}

func render(n *html.Node) string {
	var out strings.Builder
	_ = html.Render(&out, n) // a Builder does not fail
	return out.String()
}

// tags returns an element's start tag, with a class unless that is "", and its end tag.
func tags(n *html.Node, class string) (start, end string) {
	empty := &html.Node{Type: n.Type, Data: n.Data, Attr: n.Attr}
	if class != "" {
		empty.Attr = append(slices.Clip(n.Attr), html.Attribute{Key: "class", Val: class})
	}
	start, isContainer := strings.CutSuffix(render(empty), "</"+n.Data+">")
	if !isContainer {
		return start, ""
	}
	return start, "</" + n.Data + ">"
}

var (
	attachmentPath = regexp.MustCompile(richtext.AttachmentPath)
	attachmentUse  = regexp.MustCompile(` (?:src|href)="` + richtext.AttachmentPath + `"`)
)

// key returns markup in a form that is equal for two versions only if they look the same.
func (d differ) key(markup string, isOld bool) string {
	if isOld && d.usesReplaced(markup) {
		return "old " + markup
	}
	return markup
}

func (d differ) usesReplaced(markup string) bool {
	return len(d.replaced) > 0 && slices.ContainsFunc(attachmentPath.FindAllString(markup, -1), func(path string) bool { return d.replaced[path] })
}

func (d differ) blocks(before, after []*html.Node) string {
	keys := func(blocks []*html.Node, isOld bool) (keys []string) {
		for _, n := range blocks {
			keys = append(keys, d.key(strings.Join(strings.Fields(render(n)), " "), isOld))
		}
		return keys
	}
	var out strings.Builder
	done := 0
	for _, gap := range append(lcs.DiffLines(keys(before, true), keys(after, false)), lcs.Diff{ReplStart: len(after), ReplEnd: len(after)}) {
		for _, n := range after[done:gap.ReplStart] {
			out.WriteString(render(n))
		}
		d.pair(&out, before[gap.Start:gap.End], after[gap.ReplStart:gap.ReplEnd])
		done = gap.ReplEnd
	}
	return out.String()
}

// pair writes blocks that have taken the place of others.
func (d differ) pair(out *strings.Builder, before, after []*html.Node) {
	const lookAhead = 16
	for len(before) > 0 {
		old := before[0]
		at := slices.IndexFunc(after[:min(len(after), lookAhead)], func(n *html.Node) bool { return n.Data == old.Data && isSimilar(old, n) })
		if at < 0 && len(before) == len(after) && old.Data == after[0].Data && !slices.ContainsFunc(before[1:min(len(before), lookAhead)], func(n *html.Node) bool { return isSimilar(n, after[0]) }) {
			at = 0
		}
		before = before[1:]
		if at < 0 {
			out.WriteString(d.block(old, nil))
			continue
		}
		for _, n := range after[:at] {
			out.WriteString(d.block(nil, n))
		}
		out.WriteString(d.block(old, after[at]))
		after = after[at+1:]
	}
	for _, n := range after {
		out.WriteString(d.block(nil, n))
	}
}

// isSimilar reports whether two blocks share half of the shorter one's words.
func isSimilar(a, b *html.Node) bool {
	wordsOf := func(n *html.Node) map[string]bool {
		words := map[string]bool{}
		for inner := range n.Descendants() {
			if inner.Type == html.TextNode {
				for _, word := range strings.Fields(inner.Data) {
					words[word] = true
				}
			}
		}
		return words
	}
	first, second, shared := wordsOf(a), wordsOf(b), 0
	for word := range first {
		if second[word] {
			shared++
		}
	}
	return shared > 0 && 2*shared >= min(len(first), len(second))
}

// block returns the redline of a block. One of its versions may be nil.
func (d differ) block(before, after *html.Node) string {
	var start, end string
	var old, now []*html.Node
	switch {
	case before == nil:
		start, end = tags(after, string(Added))
		now = childrenOf(after)
	case after == nil:
		start, end = tags(before, string(Removed))
		old = childrenOf(before)
	default:
		start, end = tags(after, "")
		old, now = childrenOf(before), childrenOf(after)
	}
	if slices.ContainsFunc(old, isBlock) || slices.ContainsFunc(now, isBlock) {
		return start + d.blocks(blocksOf(old), blocksOf(now)) + end
	}
	return start + d.inline(appendTokens(nil, old, "", ""), appendTokens(nil, now, "", "")) + end
}

// A token is a word, a space, a sign or a picture, with the tags around it.
type token struct{ start, markup, end string }

func (t token) isSpace() bool { return strings.TrimSpace(t.markup) == "" }

var wordSpaceOrSign = regexp.MustCompile(`(?s)\p{Han}|[\pL\pN\pM]+(?:[.,]\pN+)*|\s+|.`)

func appendWords(tokens []token, text, start, end string) []token {
	for _, word := range wordSpaceOrSign.FindAllString(text, -1) {
		tokens = append(tokens, token{start, html.EscapeString(word), end})
	}
	return tokens
}

func appendTokens(tokens []token, nodes []*html.Node, start, end string) []token {
	for _, n := range nodes {
		switch {
		case n.Type == html.TextNode:
			tokens = appendWords(tokens, n.Data, start, end)
		case n.DataAtom == atom.Span && len(n.Attr) == 0:
			tokens = appendTokens(tokens, childrenOf(n), start, end)
		case n.FirstChild == nil || n.DataAtom == atom.Span || slices.ContainsFunc(childrenOf(n), isBlock):
			tokens = append(tokens, token{start, render(n), end})
		default:
			inner, innerEnd := tags(n, "")
			tokens = appendTokens(tokens, childrenOf(n), start+inner, innerEnd+end)
		}
	}
	return tokens
}

func (d differ) inline(before, after []token) string {
	keys := func(tokens []token, isOld bool) []string {
		keys := make([]string, len(tokens))
		for i, t := range tokens {
			if !t.isSpace() {
				keys[i] = d.key(t.start+t.markup, isOld)
			}
		}
		return keys
	}
	var gaps []lcs.Diff
	for _, gap := range lcs.DiffLines(keys(before, true), keys(after, false)) {
		// Changes that only a space separates read better as one.
		if last := len(gaps) - 1; last >= 0 && gap.Start == gaps[last].End+1 && before[gap.Start-1].isSpace() {
			gaps[last].End, gaps[last].ReplEnd = gap.End, gap.ReplEnd
		} else {
			gaps = append(gaps, gap)
		}
	}
	var out strings.Builder
	done := 0
	for _, gap := range gaps {
		out.WriteString(join(after[done:gap.ReplStart]))
		if gap.End > gap.Start {
			out.WriteString(`<del class="redline">` + d.located(join(before[gap.Start:gap.End])) + `</del>`)
		}
		if gap.ReplEnd > gap.ReplStart {
			out.WriteString(`<ins class="redline">` + join(after[gap.ReplStart:gap.ReplEnd]) + `</ins>`)
		}
		done = gap.ReplEnd
	}
	return out.String() + join(after[done:])
}

// located makes the pictures and files in old markup those of the old configuration.
func (d differ) located(markup string) string {
	return attachmentUse.ReplaceAllStringFunc(markup, func(use string) string {
		path := attachmentPath.FindString(use)
		return strings.Replace(use, path, html.EscapeString(d.oldAddress(path)), 1)
	})
}

func join(tokens []token) string {
	var out strings.Builder
	for i, t := range tokens {
		if i == 0 || tokens[i-1].start != t.start {
			out.WriteString(t.start)
		}
		out.WriteString(t.markup)
		if i == len(tokens)-1 || tokens[i+1].start != t.start {
			out.WriteString(t.end)
		}
	}
	return out.String()
}
