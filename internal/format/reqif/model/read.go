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
	r := &reader{file: new(File), notes: notes, loose: map[string]*Definition{}}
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
	r.adoptLoose()
	header := root.Child("THE-HEADER").Child("REQ-IF-HEADER")
	field := func(name string) string { return strings.TrimSpace(textOf(header, name)) }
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
	loose    map[string]*Definition // that stand in no type
}

const unknownElements = "Elements that ReqIF does not have were skipped"

// lists are the children of REQ-IF-CONTENT.
var lists = strings.Fields("DATATYPES SPEC-TYPES SPEC-OBJECTS SPEC-RELATIONS SPECIFICATIONS SPEC-RELATION-GROUPS")

// take converts each item of the content as soon as it is complete, so that the whole tree is never in memory.
// One with an identifier may stand anywhere, since scripts often leave out the lists around them.
func (r *reader) take(n *markup.Node, ancestors []*markup.Node) bool {
	if len(ancestors) == 0 {
		return false
	}
	parent := ancestors[len(ancestors)-1].Name
	isListed := len(ancestors) <= 4 && (slices.Contains(lists, parent) || parent == "REQ-IF-CONTENT") && !slices.Contains(lists, n.Name)
	if !isListed && (n.Get("IDENTIFIER") == "" || parent == "SPEC-ATTRIBUTES") || slices.ContainsFunc(ancestors, isForeign) {
		return false
	}
	convert := r.converter(n)
	switch {
	case convert == nil && isListed:
		r.notes.Add(unknownElements, n.Name)
	case convert == nil:
		return false
	case r.elements < maxElements:
		convert()
	}
	r.elements++
	return true
}

func isForeign(n *markup.Node) bool { return n.Name == "TOOL-EXTENSIONS" || n.Name == "THE-VALUE" }

// converter returns the function that adds an item of the content to the file, or nil for any other element.
func (r *reader) converter(n *markup.Node) func() {
	if kind, ok := kindIn(n.Name, "DATATYPE-DEFINITION-"); ok {
		return func() { r.file.Datatypes = append(r.file.Datatypes, readDatatype(n, kind)) }
	}
	if kind, ok := kindIn(n.Name, "ATTRIBUTE-DEFINITION-"); ok {
		return func() { r.loose[validID(n.Get("IDENTIFIER"))] = r.definition(n, kind) }
	}
	switch class, isType := strings.CutSuffix(n.Name, "-TYPE"); {
	case !slices.Contains(classes, Class(class)):
		return nil
	case isType:
		return func() { r.file.Types = append(r.file.Types, r.specType(n, Class(class))) }
	default:
		list := r.file.list(Class(class))
		return func() { *list = append(*list, r.element(n)) }
	}
}

// adoptLoose gives each definition that stands outside all types to those whose elements have values for it.
func (r *reader) adoptLoose() {
	if len(r.loose) == 0 {
		return
	}
	types, adopted := r.file.Index().Types, map[scoped]bool{}
	for _, e := range slices.Concat(r.file.Objects, r.file.Relations, r.file.Specifications) {
		for _, v := range e.Values {
			if t, d, key := types[e.Type], r.loose[v.Definition], (scoped{e.Type, v.Definition}); t != nil && d != nil && !adopted[key] {
				own := *d
				own.Default = nil // which cannot be shared
				t.Definitions, adopted[key] = append(t.Definitions, &own), true
			}
		}
	}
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

// textOf returns the text of a child element, or of the attribute that some scripts write in its place.
func textOf(n *markup.Node, child string) string {
	return cmp.Or(n.Child(child).Content(), n.Get(child), n.Get(strings.ToLower(child)))
}

// reference returns the identifier that a child element refers to.
func reference(n *markup.Node, child string) string { return validID(textOf(n, child)) }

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
		if kind, ok := kindIn(child.Name, "ATTRIBUTE-DEFINITION-"); ok {
			t.Definitions = append(t.Definitions, r.definition(child, kind))
		} else if !strings.HasSuffix(child.Name, "-REF") { // see adoptLoose
			r.notes.Add(unknownElements, child.Name)
		}
	}
	return t
}

func (r *reader) definition(n *markup.Node, kind Kind) *Definition {
	d := &Definition{
		Identity: readIdentity(n), Kind: kind, Datatype: reference(n, "TYPE"),
		Editable: n.Get("IS-EDITABLE"), Many: flag(n.Get("MULTI-VALUED")) == "true",
	}
	if defaults := r.values(n.Child("DEFAULT-VALUE")); len(defaults) > 0 {
		d.Default = &defaults[0]
	}
	return d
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
		inner := children.Elements()
		if children.Name == "SPEC-HIERARCHY" {
			inner = []*markup.Node{children}
		} else if children.Name != "CHILDREN" { // which some tools repeat, and some leave out
			continue
		}
		for _, n := range inner {
			nodes = append(nodes, &Node{
				Identity: readIdentity(n), Object: cmp.Or(reference(n, "OBJECT"), reference(n, "SPEC-OBJECT-REF")),
				Editable: n.Get("IS-EDITABLE"), TableInternal: n.Get("IS-TABLE-INTERNAL"),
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
			r.notes.Add(unknownElements, n.Name)
			continue
		}
		v := Value{Definition: reference(n, "DEFINITION"), Kind: kind, Text: n.Get("THE-VALUE")}
		switch inner := n.Child("THE-VALUE"); {
		case kind == Enumeration:
			v.Text, v.Choices = "", readChoices(n)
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

func readChoices(value *markup.Node) (ids []string) {
	for n := range value.All() {
		if n.Name == "ENUM-VALUE-REF" {
			ids = append(ids, validID(n.Content()))
		}
	}
	if only := cmp.Or(reference(value, "THE-VALUE"), reference(value, "VALUES")); ids == nil && only != "" {
		return []string{only}
	}
	return ids
}

func readXHTML(holder *markup.Node) string {
	if holder == nil {
		return ""
	}
	holder.Clean()
	return strings.TrimSpace(holder.Inner())
}
