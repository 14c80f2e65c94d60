// Package shapes parses OSLC resource shapes and validates RDF descriptions against
// them, with the code that the server uses for writes. It also holds oslcd's built-in
// shapes, written in Turtle.
//
// A shape is all that oslcd knows of a type. It lists the type's properties and
// decides which values are valid, and may declare a workflow, a hierarchy, trace links
// and list columns. docs/operator/shapes.md describes the terms.
//
// [Parse] makes a [Schema] of the built-in shapes and any others. [Schema.Validate]
// then lists what is wrong with a description. Neither needs a store or a server.
package shapes

import (
	"embed"
	"io/fs"
)

//go:embed *.ttl
var files embed.FS

// Files returns the built-in Turtle files, whose names end in .ttl. They refer to one
// another, and are to be read as one graph.
func Files() fs.FS { return files }
