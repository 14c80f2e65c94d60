// Package v1test reads responses as clients of OSLC 1.0 do: by literal tag
// names and keys, and with parsers that are not the server's.
package v1test

import (
	"encoding/xml"
	"errors"
	"io"
	"maps"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// reserved is spelled out, so that a mistake in the server's own table shows.
var reserved = map[string]string{
	"oslc_cm": "http://open-services.net/xmlns/cm/1.0/", "oslc_rm": "http://open-services.net/xmlns/rm/1.0/",
	"oslc_disc": "http://open-services.net/xmlns/discovery/1.0/", "dc": "http://purl.org/dc/terms/",
	"rdf": "http://www.w3.org/1999/02/22-rdf-syntax-ns#", "rdfs": "http://www.w3.org/2000/01/rdf-schema#",
	"atom": "http://www.w3.org/2005/Atom",
}

// Namespaces declares, inside a start tag, the prefixes that tests' bodies use.
var Namespaces = func() string {
	text := ` xmlns:oslc_cm2="http://open-services.net/ns/cm#" xmlns:foaf="http://xmlns.com/foaf/0.1/" xmlns:ex="https://example.org/ns#"`
	for prefix, namespace := range reserved {
		text += " xmlns:" + prefix + `="` + namespace + `"`
	}
	return text
}()

// Wrap returns a document whose root holds some XML.
func Wrap(root, content string) string {
	return "<" + root + Namespaces + ">" + content + "</" + root + ">"
}

// A Node is an element, an attribute (whose Name begins with @), or the document.
type Node struct {
	Name, Space, Text string
	Children          []*Node

	namespaces map[string]string
}

// XML parses a document. Each prefix in it must be declared, and a reserved one rightly.
func XML(tb testing.TB, document string) *Node {
	tb.Helper()
	decoder, open := xml.NewDecoder(strings.NewReader(document)), []*Node{{namespaces: map[string]string{"xml": "xml"}}}
	for {
		token, err := decoder.RawToken()
		if errors.Is(err, io.EOF) {
			require.Len(tb, open, 1, document)
			require.Len(tb, open[0].Children, 1, document)
			return open[0]
		}
		require.NoError(tb, err, document)
		switch parent := open[len(open)-1]; token := token.(type) {
		case xml.StartElement:
			open = append(open, parent.addElement(tb, token))
		case xml.EndElement:
			require.Equal(tb, parent.Name, tag(token.Name), document)
			open = open[:len(open)-1]
		case xml.CharData:
			parent.Text += string(token)
		}
	}
}

func tag(name xml.Name) string { return strings.TrimPrefix(name.Space+":"+name.Local, ":") }

func (n *Node) addElement(tb testing.TB, start xml.StartElement) *Node {
	tb.Helper()
	namespaces, seen := maps.Clone(n.namespaces), map[xml.Name]bool{}
	for _, a := range start.Attr {
		require.False(tb, seen[a.Name], "%s is repeated", tag(a.Name))
		seen[a.Name] = true
		if a.Name.Space == "xmlns" {
			namespaces[a.Name.Local] = a.Value
		} else if tag(a.Name) == "xmlns" {
			namespaces[""] = a.Value
		}
	}
	add := func(parent *Node, mark string, name xml.Name, text string) *Node {
		child := &Node{Name: mark + tag(name), Space: namespaces[name.Space], Text: text, namespaces: namespaces}
		if want := reserved[name.Space]; name.Space != "" && (child.Space == "" || want != "" && want != child.Space) {
			require.Fail(tb, "wrong namespace", "%s is in %q", child.Name, child.Space)
		}
		parent.Children = append(parent.Children, child)
		return child
	}
	element := add(n, "", start.Name, "")
	for _, a := range start.Attr {
		if a.Name.Space != "xmlns" && tag(a.Name) != "xmlns" {
			add(element, "@", a.Name, a.Value)
		}
	}
	return element
}

// All returns the nodes on a path of names, * and @names, in which // goes to any depth.
func (n *Node) All(path string) (found []*Node) {
	rest, anyDepth := strings.CutPrefix(path, "//")
	step, _, more := strings.Cut(strings.TrimPrefix(rest, "/"), "/")
	for _, child := range n.Children {
		switch fits := child.Name == step || step == "*" && child.Name[0] != '@'; {
		case fits && more:
			found = append(found, child.All(strings.TrimPrefix(rest, "/")[len(step):])...)
		case fits:
			found = append(found, child)
		}
		if anyDepth {
			found = append(found, child.All(path)...)
		}
	}
	return found
}

// Texts returns the text of each node on a path.
func (n *Node) Texts(path string) []string {
	return each(n.All(path), func(found *Node) string { return found.Text })
}

// Names returns the name of each node on a path.
func (n *Node) Names(path string) []string {
	return each(n.All(path), func(found *Node) string { return found.Name })
}

func each(nodes []*Node, part func(*Node) string) []string {
	parts := make([]string, len(nodes))
	for i, n := range nodes {
		parts[i] = part(n)
	}
	return parts
}

// One returns the text of the node on a path, which must have exactly one.
func (n *Node) One(tb testing.TB, path string) string {
	tb.Helper()
	texts := n.Texts(path)
	require.Len(tb, texts, 1, path)
	return texts[0]
}
