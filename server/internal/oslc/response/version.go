package response

import (
	"oslcd/internal/app/configurations"
	"oslcd/internal/app/resource"
	"oslcd/rdf"
)

// NameVersion returns the triples by which a resource that is read in a configuration says which
// version it is. There are none without a context, or in a format that shows only one subject.
func (out *Writer) NameVersion(res *resource.Resource) rdf.Graph {
	if out.Exchange.Configuration() == nil || out.IsAtom() || out.Syntax == rdf.OSLCJSON {
		return nil
	}
	return configurations.VersionTriples(res.Header)
}
