package terms

import (
	"strings"

	"oslcd/rdf"
	"oslcd/vocab"
)

// The namespaces of OSLC 1.0, of a CM 2.0 draft, and of the Jazz conventions
// that clients expect beside the standards.
const (
	CM1        = "http://open-services.net/xmlns/cm/1.0/"
	RM1        = "http://open-services.net/xmlns/rm/1.0/"
	Discovery1 = "http://open-services.net/xmlns/discovery/1.0/"
	CMDraft    = "http://open-services.net/xmlns/cm/2.0#"
	OSLCDraft  = "http://open-services.net/xmlns/oslc/"

	JazzFoundation = "http://jazz.net/xmlns/prod/jazz/jfs/1.0/"
	JazzDiscovery  = "http://jazz.net/xmlns/prod/jazz/discovery/1.0/"
	JazzProcess    = "http://jazz.net/xmlns/prod/jazz/process/0.6/"
	JazzWorkItems  = "http://jazz.net/xmlns/prod/jazz/rtc/cm/1.0/"
	// JazzPresentation is that of the compact rendering which came before oslc:Compact.
	JazzPresentation = "http://jazz.net/xmlns/prod/jazz/presentation/1.0/"
)

// Undraft moves an IRI from the namespace of the CM 2.0 draft to the final one.
func Undraft(iri rdf.IRI) rdf.IRI {
	if name, ok := strings.CutPrefix(string(iri), CMDraft); ok {
		return rdf.IRI(vocab.CM + name)
	}
	return iri
}
