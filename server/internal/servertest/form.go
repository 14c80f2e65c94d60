package servertest

import (
	"net/url"
	"slices"
	"strings"

	"github.com/andybalholm/cascadia"
	"github.com/stretchr/testify/require"
	"golang.org/x/net/html"
)

// FormFields returns what a browser would send of the page's form that a CSS selector finds.
func (r *Response) FormFields(selector string) url.Values {
	r.tb.Helper()
	root, err := html.Parse(strings.NewReader(r.Body))
	require.NoError(r.tb, err)
	form := cascadia.Query(root, cascadia.MustCompile(selector))
	require.NotNil(r.tb, form, "no %s in: %s", selector, r.Body)
	return FormFields(form)
}

// FormFields returns what a browser would send of a form.
func FormFields(form *html.Node) url.Values {
	all := func(in *html.Node, selector string) []*html.Node {
		return cascadia.QueryAll(in, cascadia.MustCompile(selector))
	}
	values := url.Values{}
	for _, input := range all(form, "input[name]:not([type=checkbox], [type=radio], [disabled]), input[name][checked]:not([disabled])") {
		values.Add(Attribute(input, "name"), Attribute(input, "value"))
	}
	for _, box := range all(form, "textarea") {
		var text string
		if box.FirstChild != nil {
			text = box.FirstChild.Data
		}
		values.Add(Attribute(box, "name"), strings.ReplaceAll(text, "\n", "\r\n"))
	}
	for _, menu := range all(form, "select") {
		values.Add(Attribute(menu, "name"), Attribute(append(all(menu, "option[selected]"), all(menu, "option")...)[0], "value"))
	}
	return values
}

// Attribute returns the value of an element's attribute, or "".
func Attribute(element *html.Node, name string) string {
	if at := slices.IndexFunc(element.Attr, func(a html.Attribute) bool { return a.Key == name }); at >= 0 {
		return element.Attr[at].Val
	}
	return ""
}
