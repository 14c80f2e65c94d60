// Package vocab spells the namespaces and terms of oslcd's resources, and of the
// OSLC documents that lead to them.
//
// A term's name is its namespace's and then its own: DCTitle is dcterms:title.
// A class ends in Class, since OSLC often gives a class and a property one name.
package vocab

// Prefixes returns the prefixes that queries may use without declaring them and
// that responses are written with. The map is the caller's to change.
func Prefixes() map[string]string {
	return map[string]string{
		"rdf":     RDF,
		"rdfs":    RDFS,
		"xsd":     XSD,
		"owl":     OWL,
		"dcterms": DC,
		"foaf":    FOAF,
		"ldp":     LDP,
		"oslc":    OSLC,
		"oslc_cm": CM,
		"oslc_rm": RM,
		"oslc_qm": QM,
		"oslcd":   Own,
		"custom":  Custom,
	}
}
