package model

import (
	"bytes"
	"cmp"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/base/charset"
	"oslcd/internal/base/fault"
	"oslcd/internal/format/reqif/markup"
)

// maxElements bounds the objects, relations and types of one document, and so the memory for them.
const maxElements = 1_000_000

// Read reads one XML document as it is; see File.Repair. The encoding is for one that declares none.
func Read(content []byte, encoding string, notes *Notes) (*File, error) {
	text, err := decode(content, encoding, notes)
	if err != nil {
		return nil, fault.OfSyntax("ReqIF", err)
	}
	r := &reader{file: new(File), notes: notes}
	tree, err := (&markup.Parser{Lenient: true, Take: r.take}).Parse(text)
	root := tree.Child("REQ-IF")
	switch {
	case err != nil:
		return nil, fault.OfSyntax("ReqIF", err)
	case tree.Child("RIF") != nil:
		return nil, fault.RIFIsNotReqIF
	case root == nil:
		return nil, fault.NotReqIF
	case r.elements > maxElements:
		return nil, fault.ReqIFTooManyElements.With(strconv.Itoa(maxElements))
	}
	header := root.Child("THE-HEADER").Child("REQ-IF-HEADER")
	field := func(name string) string { return strings.TrimSpace(header.Child(name).Content()) }
	r.file.Header = Header{
		ID: validID(header.Get("IDENTIFIER")), Comment: field("COMMENT"), Created: field("CREATION-TIME"), Repository: field("REPOSITORY-ID"),
		Tool: field("REQ-IF-TOOL-ID"), SourceTool: field("SOURCE-TOOL-ID"), Title: field("TITLE"), Language: root.Get("xml:lang"),
	}
	r.file.Extensions = readExtensions(root, notes)
	return r.file, nil
}

var (
	declaration      = regexp.MustCompile(`^\s*<\?xml\s[^>]*>`)
	declaredEncoding = regexp.MustCompile(`^\s*<\?xml\s[^>]*encoding`)
	controlReference = regexp.MustCompile(`&#(0*([0-8]|1[124-9]|2\d|3[01]|6553[45])|[xX]0*([0-8bcefBCEF]|1[0-9a-fA-F]|[fF]{3}[efEF]));`)
)

// decode returns a document as UTF-8, without its declaration and without the characters that XML forbids.
func decode(content []byte, encoding string, notes *Notes) (string, error) {
	if encoding == "" && !declaredEncoding.Match(content[:min(len(content), 200)]) {
		if word, ok := charset.LooksWestern(content); ok {
			notes.Add("The file is not UTF-8. It was read as "+charset.Western+", which gives", word)
			encoding = charset.Western
		}
	}
	var decoded strings.Builder
	decoded.Grow(len(content))
	if _, err := io.Copy(&decoded, charset.NewXMLSource(bytes.NewReader(content), encoding)); err != nil {
		return "", err
	}
	text := decoded.String()
	if end := declaration.FindStringIndex(text); end != nil && strings.TrimSpace(text[end[1]:]) != "" {
		// The parser would refuse another version or encoding. The line breaks stay, for the sake of line numbers.
		text = strings.Repeat("\n", strings.Count(text[:end[1]], "\n")) + text[end[1]:]
	}
	const note = "Control characters, which XML forbids, were read as spaces"
	isControl := func(c rune) bool { return c < ' ' && c != '\t' && c != '\n' && c != '\r' || c == 0xFFFE || c == 0xFFFF }
	text = strings.Map(func(c rune) rune {
		if isControl(c) {
			notes.Add(note, "")
			return ' '
		}
		return c
	}, strings.TrimRight(text, "\x00\x1a"))
	if controlReference.MatchString(text) {
		notes.Add(note, "")
		text = controlReference.ReplaceAllString(text, " ")
	}
	return text, nil
}

type reader struct {
	file     *File
	notes    *Notes
	elements int
}

// take converts each item of the content as soon as it is complete, so that the whole tree is never in memory.
func (r *reader) take(n *markup.Node, ancestors []*markup.Node) bool {
	if last := len(ancestors) - 2; last < 1 || last > 2 || ancestors[last].Name != "REQ-IF-CONTENT" {
		return false
	}
	r.elements++
	kind, isDatatype := kindIn(n.Name, "DATATYPE-DEFINITION-")
	class, isType := strings.CutSuffix(n.Name, "-TYPE")
	switch {
	case r.elements > maxElements:
	case isDatatype:
		r.file.Datatypes = append(r.file.Datatypes, readDatatype(n, kind))
	case !slices.Contains(classes, Class(class)):
		r.notes.Add("Elements that ReqIF does not have were skipped", n.Name)
	case isType:
		r.file.Types = append(r.file.Types, r.specType(n, Class(class)))
	default:
		list := r.file.list(Class(class))
		*list = append(*list, r.element(n))
	}
	return true
}

func kindIn(name, prefix string) (Kind, bool) {
	kind, ok := strings.CutPrefix(name, prefix)
	return Kind(kind), ok && slices.Contains(kinds, Kind(kind))
}

func readIdentity(n *markup.Node) Identity {
	return Identity{
		ID: validID(n.Get("IDENTIFIER")), Changed: n.Get("LAST-CHANGE"), Name: n.Get("LONG-NAME"), Description: n.Get("DESC"),
		Alternative: cmp.Or(n.Child("ALTERNATIVE-ID").Child("ALTERNATIVE-ID").Get("IDENTIFIER"), n.Child("ALTERNATIVE-ID").Get("IDENTIFIER")),
	}
}

// reference returns the identifier that a child element refers to.
func reference(n *markup.Node, child string) string { return validID(n.Child(child).Content()) }

func references(n *markup.Node, child string) (ids []string) {
	for _, ref := range n.Child(child).Elements() {
		ids = append(ids, validID(ref.Content()))
	}
	return ids
}

func readDatatype(n *markup.Node, kind Kind) *Datatype {
	d := &Datatype{Identity: readIdentity(n), Kind: kind, Min: n.Get("MIN"), Max: n.Get("MAX"), Accuracy: n.Get("ACCURACY"), MaxLength: n.Get("MAX-LENGTH")}
	for _, value := range n.Child("SPECIFIED-VALUES").Elements() {
		embedded := value.Child("PROPERTIES").Child("EMBEDDED-VALUE")
		d.Choices = append(d.Choices, &Choice{readIdentity(value), embedded.Get("KEY"), embedded.Get("OTHER-CONTENT")})
	}
	return d
}

func (r *reader) specType(n *markup.Node, of Class) *Type {
	t := &Type{Identity: readIdentity(n), Of: of}
	for _, child := range n.Child("SPEC-ATTRIBUTES").Elements() {
		kind, ok := kindIn(child.Name, "ATTRIBUTE-DEFINITION-")
		if !ok {
			r.notes.Add("Elements that ReqIF does not have were skipped", child.Name)
			continue
		}
		d := &Definition{
			Identity: readIdentity(child), Kind: kind, Datatype: reference(child, "TYPE"),
			Editable: child.Get("IS-EDITABLE"), Many: flag(child.Get("MULTI-VALUED")) == "true",
		}
		if defaults := r.values(child.Child("DEFAULT-VALUE")); len(defaults) > 0 {
			d.Default = &defaults[0]
		}
		t.Definitions = append(t.Definitions, d)
	}
	return t
}

func (r *reader) element(n *markup.Node) *Element {
	return &Element{
		Identity: readIdentity(n), Type: reference(n, "TYPE"), Values: r.values(n.Child("VALUES")),
		Source:   cmp.Or(reference(n, "SOURCE"), reference(n, "SOURCE-SPECIFICATION")),
		Target:   cmp.Or(reference(n, "TARGET"), reference(n, "TARGET-SPECIFICATION")),
		Children: readNodes(n), Relations: references(n, "SPEC-RELATIONS"),
	}
}

func readNodes(parent *markup.Node) (nodes []*Node) {
	for _, children := range parent.Elements() {
		if children.Name != "CHILDREN" { // which some tools repeat
			continue
		}
		for _, n := range children.Elements() {
			nodes = append(nodes, &Node{
				Identity: readIdentity(n), Object: reference(n, "OBJECT"), Editable: n.Get("IS-EDITABLE"), TableInternal: n.Get("IS-TABLE-INTERNAL"),
				EditableAttributes: references(n, "EDITABLE-ATTS"), Children: readNodes(n),
			})
		}
	}
	return nodes
}

func (r *reader) values(list *markup.Node) (values []Value) {
	for _, n := range list.Elements() {
		kind, ok := kindIn(n.Name, "ATTRIBUTE-VALUE-")
		if !ok {
			r.notes.Add("Elements that ReqIF does not have were skipped", n.Name)
			continue
		}
		v := Value{Definition: reference(n, "DEFINITION"), Kind: kind, Text: n.Get("THE-VALUE")}
		switch inner := n.Child("THE-VALUE"); {
		case kind == Enumeration:
			v.Text, v.Choices = "", references(n, "VALUES")
		case inner != nil && (kind == XHTML || kind == String && len(inner.Elements()) > 0):
			v.Kind, v.Text, v.Original, v.Simplified = XHTML, readXHTML(inner), readXHTML(n.Child("THE-ORIGINAL-VALUE")), n.Get("IS-SIMPLIFIED")
		case inner != nil:
			v.Text = inner.Content()
		case kind == XHTML:
			v.Text = markup.Parse(v.Text).Inner()
		}
		values = append(values, v)
	}
	return values
}

func readXHTML(holder *markup.Node) string {
	if holder == nil {
		return ""
	}
	holder.Clean()
	return strings.TrimSpace(holder.Inner())
}
