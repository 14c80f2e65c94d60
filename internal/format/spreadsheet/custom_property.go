package spreadsheet

import "oslcd/rdf"

// CustomProperty returns the property for a column's heading, so that other formats give an attribute of that name the same one.
func CustomProperty(heading string) rdf.IRI { return customProperty(heading) }
