package markup

import (
	"fmt"
	"regexp"
	"strings"
)

// An attributeRule says which elements may have an attribute, and with which values. nil allows all.
type attributeRule struct {
	elements map[string]bool
	value    *regexp.Regexp
}

func rule(elements, pattern string) (r attributeRule) {
	if elements != "" {
		r.elements = setOf(elements)
	}
	if pattern != "" {
		r.value = regexp.MustCompile(`^(` + pattern + `)$`)
	}
	return r
}

const (
	number     = `\d{1,9}`
	length     = number + `%?|\d*\.\d+%`
	tableParts = "td th tr col colgroup thead tbody tfoot"
	// address is a URI reference whose authority has no more than libxml2 accepts.
	address = `(([a-zA-Z][a-zA-Z0-9+.-]*:)?//([^/?#@]*@)?[^/?#@:]*(:\d{1,5})?([/?#].*)?)|([a-zA-Z][a-zA-Z0-9+.-]*:([^/].*|/([^/].*)?)?)|` +
		`[^:/?#]+([/?#].*)?|/([^/].*)?|[?#].*`
)

// attributeRules lacks class, which ReqIF forbids, and id, which would have to be unique in the whole file.
var attributeRules = map[string]attributeRule{
	"title": {}, "style": {},
	"xml:lang": rule("", `[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*`),
	"href":     rule("a", address), "data": rule("object", address), "cite": rule("blockquote q ins del", address),
	"type": rule("a object param", ""), "name": rule("object param", ""), "value": rule("param", ""),
	"width": rule("object table col colgroup", length), "height": rule("object", length),
	"summary": rule("table", ""), "border": rule("table", number), "cellspacing": rule("table", length), "cellpadding": rule("table", length),
	"frame": rule("table", "void|above|below|hsides|lhs|rhs|vsides|box|border"), "rules": rule("table", "none|groups|rows|cols|all"),
	"colspan": rule("td th", number), "rowspan": rule("td th", number), "span": rule("col colgroup", number),
	"abbr": rule("td th", ""), "axis": rule("td th", ""), "scope": rule("td th", "row|col|rowgroup|colgroup"),
	"align": rule(tableParts, "left|center|right|justify|char"), "valign": rule(tableParts, "top|middle|bottom|baseline"),
}

func (n *Node) restrictAttributes() {
	kept := n.Attributes[:0]
	for _, a := range n.Attributes {
		r, known := attributeRules[a.Name]
		if !known || r.elements != nil && !r.elements[n.Name] || r.elements == nil && (n.Name == "param" || n.Name == "br" && a.Name != "title") {
			continue
		}
		switch a.Name {
		case "href", "data", "cite":
			a.Value = escapeAddress(a.Value)
		case "width", "height":
			a.Value = strings.TrimSuffix(a.Value, "px")
		}
		if a.Value != "" && (r.value == nil || r.value.MatchString(a.Value)) {
			kept = append(kept, a)
		}
	}
	n.Attributes = kept
}

var (
	notInAddress = regexp.MustCompile(`%[0-9a-fA-F]{2}|[%\[\]\\\x00-\x20"<>^{|}#]`)
	script       = regexp.MustCompile(`(?i)^(java|vb)script:`)
)

// escapeAddress escapes what cannot stand in a URI. It returns "" for a script.
func escapeAddress(text string) string {
	escape := func(part string) string {
		return notInAddress.ReplaceAllStringFunc(part, func(found string) string {
			if len(found) > 1 {
				return found
			}
			return fmt.Sprintf("%%%02X", found[0])
		})
	}
	start, fragment, hasFragment := strings.Cut(strings.Trim(text, spaces), "#")
	switch {
	case script.MatchString(start):
		return ""
	case hasFragment:
		return escape(start) + "#" + escape(fragment)
	}
	return escape(start)
}
