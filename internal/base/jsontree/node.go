// Package jsontree reads a JSON document into a tree. The tree keeps what
// encoding/json would lose: positions, the order of keys, repeated keys, and
// numbers as they were written.
package jsontree

import (
	"github.com/go-json-experiment/json/jsontext"

	"oslcd/internal/base/charset"
)

// A Kind is the type of a JSON value.
type Kind uint8

// The kinds. The zero Node is null.
const (
	Null Kind = iota
	Boolean
	Number
	String
	Array
	Object
)

// String names the kind for an error message, as in "an array".
func (k Kind) String() string {
	return [...]string{"null", "a boolean", "a number", "a string", "an array", "an object"}[k]
}

// A Node is a JSON value.
type Node struct {
	Kind  Kind
	Key   string           // if it is a member of an object
	Text  string           // a string's content, or a number or a boolean as it was written
	Items []Node           // an array's items or an object's members
	At    charset.Position // of the key if there is one, and else of the value
}

// Member returns an object's first member with a key, or nil.
func (n *Node) Member(key string) *Node {
	if n.Kind != Object {
		return nil
	}
	for i := range n.Items {
		if n.Items[i].Key == key {
			return &n.Items[i]
		}
	}
	return nil
}

// TextAt returns an object's member if that is a string, and else "".
func (n *Node) TextAt(key string) string {
	if member := n.Member(key); member != nil && member.Kind == String {
		return member.Text
	}
	return ""
}

// List returns an array's items, or else the value alone.
func (n *Node) List() []Node {
	if n.Kind == Array {
		return n.Items
	}
	return []Node{*n}
}

// String returns the value for an error message. It abbreviates arrays and objects.
func (n *Node) String() string {
	switch n.Kind {
	case Null:
		return "null"
	case String:
		quoted, _ := jsontext.AppendQuote(nil, n.Text) // invalid UTF-8 is replaced
		return string(quoted)
	case Array:
		return "[…]"
	case Object:
		return "{…}"
	}
	return n.Text
}

// Fail returns a *charset.Error at the node's position.
func (n *Node) Fail(reason string) error { return &charset.Error{Position: n.At, Reason: reason} }

// Wrap gives an error the node's position. It returns nil for nil.
func (n *Node) Wrap(err error) error {
	if err == nil {
		return nil
	}
	return n.Fail(err.Error())
}
