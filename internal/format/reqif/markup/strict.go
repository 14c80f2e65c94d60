package markup

import (
	"slices"
	"strconv"
	"strings"
)

// The elements of ReqIF's XHTML, by where they may stand and what they may hold.
var (
	isInline = setOf("a abbr acronym b big br cite code del dfn em i ins kbd object q samp small span strong sub sup tt var")
	isBlock  = setOf("address blockquote div dl h1 h2 h3 h4 h5 h6 hr ol p pre table ul")
	// parents has the elements that only stand in certain others.
	parents = map[string]map[string]bool{
		"li": setOf("ul ol"), "dt": setOf("dl"), "dd": setOf("dl"), "param": setOf("object"),
		"caption": setOf("table"), "colgroup": setOf("table"), "col": setOf("table colgroup"),
		"thead": setOf("table"), "tbody": setOf("table"), "tfoot": setOf("table"),
		"tr": setOf("table thead tbody tfoot"), "td": setOf("table thead tbody tfoot tr"), "th": setOf("table thead tbody tfoot tr"),
	}
	holdsAnything = setOf("div li dd td th object ins del")
	// holdsLines has the elements that would lose their meaning as a div, so blocks in them become lines.
	holdsLines = setOf("a address caption dt h1 h2 h3 h4 h5 h6 pre")
	notInPre   = setOf("big object small sub sup")

	// styles stand in for the elements that the schema lacks, or that have to become a div.
	styles = map[string]string{
		"u": "text-decoration:underline", "s": "text-decoration:line-through", "strike": "text-decoration:line-through",
		"mark": "background-color:yellow", "center": "text-align:center",
		"b": "font-weight:bold", "strong": "font-weight:bold", "i": "font-style:italic", "em": "font-style:italic",
	}
	isSection = setOf("article aside body center details figcaption figure footer header html main nav section summary")
)

// listCounter and the number before its first are the style for an ol's start, which the schema lacks.
const listCounter = "counter-reset:list-item "

// restoreStart gives an ol the start that Strict has turned into a style.
func (n *Node) restoreStart() {
	first, others, _ := strings.Cut(n.Get("style"), ";")
	number, isCounter := strings.CutPrefix(first, listCounter)
	if before, err := strconv.Atoi(number); isCounter && err == nil {
		n.Set("start", strconv.Itoa(before+1))
		n.Set("style", others)
	}
}

// Strict changes a cleaned div into the one div or p that ReqIF's schema wants. It loses no text and no object.
func Strict(n *Node) *Node {
	if only := n.only(); only != nil && (only.Name == "div" || only.Name == "p") {
		n = only
	}
	n.restrict("")
	return n
}

// restrict makes an element valid in a parent, and reports whether anything is left of it.
func (n *Node) restrict(parent string) bool {
	if n.Name == "" {
		return true
	}
	if allowed := parents[n.Name]; isVoid[n.Name] && allowed != nil && !allowed[parent] || n.Name == "param" && n.Get("name") == "" {
		return false
	}
	n.rename(parent)
	n.Children = slices.DeleteFunc(n.Children, func(child *Node) bool { return !child.restrict(n.Name) })
	ok := n.arrange()
	n.restrictAttributes()
	return ok
}

func (n *Node) rename(parent string) {
	switch allowed := parents[n.Name]; {
	case n.Name == "img":
		n.Name = "object"
		n.Set("data", n.Get("src"))
		if alt := n.Get("alt"); alt != "" {
			n.Children = []*Node{{Text: alt}}
		}
	case n.Name == "ol":
		if start, err := strconv.Atoi(strings.TrimSpace(n.Get("start"))); err == nil && start != 1 {
			n.addStyle(listCounter, strconv.Itoa(start-1))
		}
	case n.Name == "font":
		n.addStyle("color:", n.Get("color"))
		n.addStyle("font-family:", n.Get("face"))
		n.Name = "span"
	case allowed != nil && !allowed[parent], isSection[n.Name], n.Name == "colgroup" && slices.ContainsFunc(n.Children, isContent):
		n.become("div")
	case allowed == nil && !isInline[n.Name] && !isBlock[n.Name]:
		n.become("span")
	}
}

func isContent(n *Node) bool { return n.Name != "col" && !n.isSpace() }

func (n *Node) become(name string) {
	n.addStyle("", styles[n.Name])
	n.Name = name
}

func (n *Node) addStyle(property, value string) {
	if value != "" {
		n.Set("style", strings.TrimSuffix(property+value+";"+n.Get("style"), ";"))
	}
}

// arrange fits valid children to the element, and reports whether it may stay.
func (n *Node) arrange() bool {
	switch n.Name {
	case "ul", "ol":
		n.wrapOthers("li", "li")
	case "dl":
		n.wrapOthers("dd", "dt", "dd")
	case "tr":
		n.wrapOthers("td", "td", "th")
	case "thead", "tbody", "tfoot":
		n.wrapOthers("tr", "tr")
	case "table":
		n.arrangeTable()
	default:
		n.arrangeText()
		return true
	}
	return len(n.Elements()) > 0
}

func (n *Node) arrangeText() {
	switch {
	case n.Name == "colgroup":
		n.Children = slices.DeleteFunc(n.Children, func(child *Node) bool { return child.Name != "col" })
	case n.Name == "blockquote":
		n.wrapRuns("div", func(child *Node) bool { return isBlock[child.Name] || child.Name == "ins" || child.Name == "del" })
	case holdsLines[n.Name]:
		n.flatten()
	case !holdsAnything[n.Name] && slices.ContainsFunc(n.Children, func(child *Node) bool { return isBlock[child.Name] }):
		n.become("div")
	}
	for i, child := range n.Children {
		if n.Name == "pre" && notInPre[child.Name] || n.Name == "a" && child.Name == "a" {
			n.Children[i] = &Node{Name: "span", Children: []*Node{child}}
		}
	}
}

// flatten turns the blocks in an element into lines.
func (n *Node) flatten() {
	for _, child := range n.Children {
		if child.Name != "" && !isInline[child.Name] {
			child.flatten()
			child.Name, child.Children = "span", append(child.Children, &Node{Name: "br"})
			child.restrictAttributes()
		}
	}
}

func (n *Node) wrapOthers(wrapper string, allowed ...string) {
	n.wrapRuns(wrapper, func(child *Node) bool { return slices.Contains(allowed, child.Name) })
}

// wrapRuns puts each run of children that do not fit into a new element.
func (n *Node) wrapRuns(wrapper string, fits func(*Node) bool) {
	var children, wrappers []*Node
	var open *Node
	for _, child := range n.Children {
		switch {
		case fits(child) || child.isSpace() && open == nil:
			children, open = append(children, child), nil
		case open == nil:
			open = &Node{Name: wrapper, Children: []*Node{child}}
			children, wrappers = append(children, open), append(wrappers, open)
		default:
			open.Children = append(open.Children, child)
		}
	}
	for _, w := range wrappers {
		w.arrange()
	}
	n.Children = children
}

// arrangeTable puts a table's children into the schema's order.
func (n *Node) arrangeTable() {
	n.wrapOthers("tr", "caption", "col", "colgroup", "thead", "tfoot", "tbody", "tr")
	first := map[string]*Node{}
	var columns, body []*Node
	for _, child := range n.Elements() {
		switch name := child.Name; {
		case name == "col" || name == "colgroup":
			columns = append(columns, child)
		case name == "tr" || name == "tbody":
			body = append(body, child)
		case first[name] == nil:
			first[name] = child
		default:
			first[name].Children = append(first[name].Children, child.Children...)
		}
	}
	for _, name := range []string{"thead", "tfoot"} {
		if len(body) == 0 && first[name] != nil {
			first[name].Name, body = "tbody", []*Node{first[name]}
			delete(first, name)
		}
	}
	if len(body) == 0 {
		body = []*Node{{Name: "tr", Children: []*Node{{Name: "td"}}}}
	}
	isNamed := func(name string) func(*Node) bool { return func(child *Node) bool { return child.Name == name } }
	if slices.ContainsFunc(columns, isNamed("colgroup")) {
		columns = wrapped(columns, "colgroup")
	}
	if first["thead"] != nil || first["tfoot"] != nil || slices.ContainsFunc(body, isNamed("tbody")) {
		body = wrapped(body, "tbody")
	}
	n.Children = slices.Concat([]*Node{first["caption"]}, columns, []*Node{first["thead"], first["tfoot"]}, body)
	n.Children = slices.DeleteFunc(n.Children, func(child *Node) bool { return child == nil })
}

func wrapped(nodes []*Node, wrapper string) []*Node {
	holder := &Node{Children: nodes}
	holder.wrapOthers(wrapper, wrapper)
	return holder.Children
}
