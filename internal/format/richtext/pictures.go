package richtext

import (
	"cmp"
	"regexp"
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"oslcd/internal/app/attachments"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/vocab"
)

const (
	// AttachmentPath is the pattern of the path by which markup refers to an attachment.
	AttachmentPath = resource.ResourcesPath + `[\w.-]+` + resource.AttachmentsPath + `/[\w-]+`
	// UnnamedPicture is the alt of a picture that has none, without which a browser would hide one that fails.
	UnnamedPicture = "Picture"
)

var (
	// IsAttachmentPath reports whether a text is the path of an attachment.
	IsAttachmentPath = regexp.MustCompile(`^` + AttachmentPath + `$`).MatchString
	isEmbedded       = regexp.MustCompile(`^data:image/(png|jpeg|gif|webp|svg\+xml);base64,[\w+/=\s]+$`).MatchString
	isPixels         = regexp.MustCompile(`^[1-9]\d{0,3}$`).MatchString
)

// A Picture is what an img or an object is to show.
type Picture struct{ Source, Alt, Width string }

// markup returns an img for a picture that needs no request to another host, and else a note.
func (p Picture) markup() string {
	if !IsAttachmentPath(p.Source) && !isEmbedded(p.Source) {
		if scheme, _, _ := strings.Cut(strings.ToLower(p.Source), "://"); scheme == "http" || scheme == "https" {
			return p.Note(p.Source)
		}
		return p.Note("")
	}
	return p.Img(p.Source)
}

// Img returns the picture with an address.
func (p Picture) Img(src string) string {
	return `<img src="` + html.EscapeString(src) + `" alt="` + html.EscapeString(cmp.Or(p.Alt, UnnamedPicture)) + `"` + p.widthAs("width") + ` loading="lazy"/>`
}

func (p Picture) widthAs(attribute string) string {
	if pixels := strings.TrimSuffix(p.Width, "px"); isPixels(pixels) {
		return " " + attribute + `="` + pixels + `"`
	}
	return ""
}

// Note returns what stands in the place of a picture that cannot be shown, with a link unless that is "".
func (p Picture) Note(link string) string {
	name := p.Alt
	if (name == "" || name == UnnamedPicture) && !strings.HasPrefix(p.Source, "data:") {
		name = literal.Truncate(p.Source, 200)
	}
	name = html.EscapeString(name)
	if link != "" {
		name = `<a href="` + html.EscapeString(link) + `" rel="nofollow noreferrer">` + name + `</a>`
	}
	if name != "" {
		name = ": " + name
	}
	return `<span class="no-picture"` + p.widthAs("data-width") + `>Picture not shown` + name + `</span>`
}

func attributeOf(node *html.Node, name string) string {
	for _, a := range node.Attr {
		if a.Key == name {
			return strings.TrimSpace(a.Val)
		}
	}
	return ""
}

// replacePictures rewrites every img and object in or below a node, whose attributes the allow-list has not checked.
func replacePictures(node *html.Node) {
	var markup string
	switch {
	case node.Type == html.ElementNode && node.DataAtom == atom.Img:
		markup = Picture{attributeOf(node, sourceAttribute), attributeOf(node, "alt"), attributeOf(node, "width")}.markup()
	case node.Type == html.ElementNode && node.DataAtom == atom.Object:
		markup = objectMarkup(node)
	default:
		for child := range node.ChildNodes() {
			replacePictures(child)
		}
		return
	}
	node.Type, node.Data, node.FirstChild, node.LastChild = html.RawNode, markup, nil, nil
}

// objectMarkup shows an object as ReqIF has it: a file, with a picture of it inside, and a text inside that.
func objectMarkup(object *html.Node) string {
	var words []string
	candidates := []*html.Node{object}
	for inner := range object.Descendants() {
		if inner.Type == html.TextNode {
			words = append(words, strings.Fields(inner.Data)...)
		} else if inner.DataAtom == atom.Object || inner.DataAtom == atom.Img {
			candidates = append(candidates, inner)
		}
	}
	text, source := strings.Join(words, " "), attributeOf(object, sourceAttribute)
	file := ""
	if IsAttachmentPath(source) {
		file = `<a class="embedded" href="` + source + `">` + html.EscapeString(cmp.Or(attributeOf(object, "name"), "Embedded file")) + `</a>`
	}
	shown := object
	for _, node := range candidates {
		if declared := strings.ToLower(attributeOf(node, "type")); attachments.IsPicture(declared) || declared == "" && shown == object {
			shown = node
			if declared != "" {
				break
			}
		}
	}
	p := Picture{attributeOf(shown, sourceAttribute), cmp.Or(text, attributeOf(shown, "alt")), cmp.Or(attributeOf(shown, "width"), attributeOf(object, "width"))}
	switch declared := strings.ToLower(attributeOf(object, "type")); {
	case shown != object:
		return p.markup() + file
	case file != "" && declared != "" && !strings.HasPrefix(declared, "image/"):
		return `<a class="embedded" href="` + source + `">` + html.EscapeString(cmp.Or(text, attributeOf(object, "name"), "Embedded file")) + `</a>`
	}
	return p.markup()
}

// sourceAttribute carries the address of an img or an object through the allow-list, which would drop one that it does not allow.
const sourceAttribute = "data-source"

var hasPicture = regexp.MustCompile(`(?i)<(?:[\w.-]+:)?(img|object)\b`).MatchString

// withSourceAttributes renames the attribute that has the address of each img and object.
func withSourceAttributes(markup string) string {
	var out strings.Builder
	for tokens := html.NewTokenizer(strings.NewReader(markup)); tokens.Next() != html.ErrorToken; {
		raw := string(tokens.Raw())
		token := tokens.Token()
		if token.DataAtom != atom.Img && token.DataAtom != atom.Object {
			out.WriteString(raw)
			continue
		}
		for i, a := range token.Attr {
			if a.Key == "src" || a.Key == "data" {
				token.Attr[i].Key = sourceAttribute
			}
		}
		out.WriteString(token.String())
		if token.Type == html.SelfClosingTagToken && token.DataAtom == atom.Object { // which HTML would leave open
			out.WriteString("</object>")
		}
	}
	return out.String()
}

// HasPictures reports whether a literal is markup with a picture or an embedded file.
func HasPictures(term rdf.Term) bool { return literal.IsMarkup(term) && hasPicture(term.Value()) }

var shownPicture = regexp.MustCompile(`<img src="([^"]*)" alt="([^"]*)"[^>]*>`)

// TextWithPictures is literal.PlainText that names each picture, so that a comparison of two texts shows when one changes.
func TextWithPictures(term rdf.Term) string {
	if !HasPictures(term) {
		return literal.PlainText(term)
	}
	markup := shownPicture.ReplaceAllStringFunc(string(HTML(term)), func(tag string) string {
		match := shownPicture.FindStringSubmatch(tag)
		name := "picture " + attachments.KeyFor(match[1])[:4]
		if match[2] != UnnamedPicture {
			name += ": " + match[2]
		}
		return " [" + name + "] "
	})
	return literal.PlainText(rdf.Typed(markup, vocab.RDFHTML))
}
