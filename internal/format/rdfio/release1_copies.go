package rdfio

import (
	"strings"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/store/query"
	"oslcd/vocab"
)

// RowOriginPrefix begins the origin of a resource that came from a table's row without a foreign URI.
const RowOriginPrefix = "urn:oslcd:row:"

// CopyOfDeleted returns the oldest copy that release 1 made of a deleted resource, or nil. Release 1 did
// not restore a deleted resource that an import named. It created a copy with a new number, and the old
// one as its former identifier. Restoring the original beside that copy would make two of it.
func CopyOfDeleted(r *resource.Reader, deleted *resource.Resource) (*resource.Resource, error) {
	where := query.Equals(vocab.OwnFormerIdentifier, rdf.String(deleted.Identifier()))
	result, err := r.View.Find(r.Context, query.Query{Where: where}, query.Page{})
	if err != nil {
		return nil, err
	}
	candidates, err := r.ResourcesAt(result.Hits)
	if err != nil {
		return nil, err
	}
	original := traitsOf(deleted.Description(), deleted.Shape)
	for _, res := range candidates {
		foreign := res.Origin != "" && !strings.HasPrefix(string(res.Origin), RowOriginPrefix)
		if foreign || !literal.IsDigits(res.Identifier()) || res.Project.Key != deleted.Project.Key ||
			!compareTimes(original.Created, res.Value(vocab.DCCreated).Value()).equal {
			continue
		}
		// The copy's time of modification is that of the export, or a later one.
		similarity, err := Compare(r, Traits{Shape: original.Shape, Created: original.Created, Title: original.Title, Description: original.Description}, res)
		if similarity == Same || err != nil {
			return res, err
		}
	}
	return nil, nil
}
