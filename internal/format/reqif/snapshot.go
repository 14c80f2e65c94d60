package reqif

import (
	"bytes"
	"context"
	"encoding/base64"
	"encoding/json"
	"errors"
	"io"
	"strings"

	"github.com/google/uuid"
	"github.com/klauspost/compress/flate"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/terms"
	"oslcd/internal/format/reqif/model"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/record"
	"oslcd/vocab"
)

// A snapshot is what a resource was in the last file that changed it. It is the base of the next
// import's three-way merge, and has all that an export needs beyond the resource. It is stored in a part.
type snapshot struct {
	Element *model.Element `json:"element,omitempty"` // nil if only relations came in
	Frame   string         `json:"frame,omitempty"`   // the hash of the blob with Element's type
	Class   rdf.IRI        `json:"class,omitempty"`   // that Element stands for; another if the resource has changed its kind since
	binding
	// Values has the fingerprints of what Element gave the resource's properties.
	Values map[rdf.IRI]string `json:"values,omitempty"`
	// Lacks has those of them that an earlier file gave and Element does not, and Earlier the frames that define them.
	Lacks   []rdf.IRI `json:"lacks,omitempty"`
	Earlier []string  `json:"earlier,omitempty"`
	// Files has the attachment for each path in Element's XHTML.
	Files     map[string]rdf.IRI `json:"files,omitempty"`
	Relations []relation         `json:"relations,omitempty"` // that start here, or for a document nowhere in the project
	Rows      []tableRow         `json:"rows,omitempty"`
	// Outline is a document's, and Loose has the file's objects that are in no document.
	Outline outline   `json:"outline,omitempty"`
	Loose   []rdf.IRI `json:"loose,omitempty"`
	// Answers is the version of the export from which the file was made, if the file had changed this resource.
	Answers uint64 `json:"answers,omitempty"`

	id      string // in ReqIF
	version uint64 // of the part
}

// A relation is one that came in, with the link that it became.
type relation struct {
	Element  *model.Element `json:"element,omitempty"`
	Frame    string         `json:"frame,omitempty"`
	Property rdf.IRI        `json:"property,omitempty"`
	Target   rdf.IRI        `json:"target,omitempty"` // "" if an end was not in the project
}

// A frame is what a file has besides its objects, relations and specifications. It is stored in a blob.
type frame struct {
	// Project is checked, since an import of RDF can bring a snapshot that names any blob.
	Project string     `json:"project"`
	File    model.File `json:"file"`
	// Properties has the property for each attribute definition and each type of relation.
	Properties map[string]rdf.IRI `json:"properties,omitempty"`
	// ChoiceNames has the former names of the values of enumerations, by identifier. Resources may still have those.
	ChoiceNames  map[string][]string `json:"choiceNames,omitempty"`
	HasDocuments bool                `json:"hasDocuments,omitempty"`
}

const (
	ownPrefix = "oslcd-" // of the identifiers that are made here

	identifierPrefix         = "urn:oslcd:reqif:"
	base64Binary     rdf.IRI = vocab.XSD + "base64Binary"
)

func ownID(id uuid.UUID) string { return ownPrefix + id.String() }

func snapshotIRI(of rdf.IRI) rdf.IRI { return resource.ReqIFParts.IRI(of, "source") }

func identifierTerm(id string) rdf.Term { return rdf.IRI(identifierPrefix + id).Term() }

func identifierIn(part *record.Record) string {
	return strings.TrimPrefix(part.Value(terms.OwnReqIFIdentifier).Value(), identifierPrefix)
}

// readSnapshot returns a resource's snapshot. Without one it has nothing but the identifier.
func readSnapshot(r *resource.Reader, of *resource.Resource) (*snapshot, error) {
	part, err := r.Part(of, snapshotIRI(of.IRI))
	if resource.IsAbsent(err) {
		return &snapshot{id: ownID(of.UUID)}, nil
	} else if err != nil {
		return nil, err
	}
	s := new(snapshot)
	encoded := base64.NewDecoder(base64.StdEncoding, strings.NewReader(part.Value(terms.OwnReqIFData).Value()))
	text, err := io.ReadAll(io.LimitReader(flate.NewReader(encoded), model.MaxXML))
	if err != nil || hasNull(text) || json.Unmarshal(text, s) != nil || !s.isComplete() {
		s = new(snapshot) // an import of RDF may have brought anything
	}
	s.id, s.version = identifierIn(part), part.Version
	return s, nil
}

func (s *snapshot) isComplete() bool {
	for _, r := range s.Relations {
		if r.Element == nil {
			return false
		}
	}
	for _, row := range s.Rows {
		if len(row.Cells) == 0 {
			return false
		}
		for _, cell := range append([]tableCell{row.tableCell}, row.Cells...) {
			if cell.Element == nil || cell.Node == nil {
				return false
			}
		}
	}
	return true
}

// A packer compresses, and reuses its memory.
type packer struct{ deflater *flate.Writer }

func (p *packer) deflate(text []byte) []byte {
	var packed bytes.Buffer
	if p.deflater == nil {
		p.deflater, _ = flate.NewWriter(&packed, flate.BestSpeed) // which is a valid level
	}
	p.deflater.Reset(&packed)
	_, _ = p.deflater.Write(text) // a Buffer cannot fail
	_ = p.deflater.Close()
	return packed.Bytes()
}

// hasNull reports whether JSON has a null, which is never stored, and would be read as a nil element.
func hasNull(text []byte) bool {
	tokens := json.NewDecoder(bytes.NewReader(text))
	for more := bytes.Contains(text, []byte("null")); more; {
		token, err := tokens.Token()
		if err == nil && token == nil {
			return true
		}
		more = err == nil
	}
	return false
}

func (s *snapshot) json() []byte {
	text, _ := json.Marshal(s) // it has no type that could fail
	return text
}

func (s *snapshot) part(of rdf.IRI, p *packer) rdf.Description {
	d := rdf.Description{Subject: snapshotIRI(of).Term()}
	d.Graph.Add(d.Subject, terms.OwnReqIFIdentifier, identifierTerm(s.id))
	d.Graph.Add(d.Subject, terms.OwnReqIFData, rdf.Typed(base64.StdEncoding.EncodeToString(p.deflate(s.json())), base64Binary))
	return d
}

func (f *frame) json() []byte {
	text, _ := json.Marshal(f) // it has no type that could fail
	return text
}

// readFrame returns a project's frame, or nil if the store lacks it, as it does after an export to RDF. Call it outside any transaction.
func readFrame(ctx context.Context, db *store.Store, project, hash string) (*frame, error) {
	blob, err := db.OpenBlob(ctx, hash)
	if errors.Is(err, store.ErrNotFound) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	defer blob.Close()
	text, err := io.ReadAll(io.LimitReader(blob, 2*model.MaxXML))
	if f := new(frame); err == nil && !hasNull(text) && json.Unmarshal(text, f) == nil && f.Project == project {
		return f, nil
	}
	return nil, err
}
