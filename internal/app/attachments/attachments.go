// Package attachments keeps the files that are attached to resources.
//
// An attachment's descriptor is a part of its resource, and names the content by its hash. The content is
// a blob of the store: upload it with store.Store.Upload before the write, and close the upload after it.
package attachments

import (
	"errors"
	"strconv"
	"strings"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/naming"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/query"
	"oslcd/store/record"
	"oslcd/vocab"
)

// DefaultMaxSize is the size of the largest attachment, unless a server is told otherwise.
const DefaultMaxSize = 256 << 20

// DescriptorPath follows the IRI of an attachment's content in that of its descriptor.
const DescriptorPath = "/descriptor"

// An Attachment is the descriptor of an attached file. An import may have brought it, so its methods trust none of its values.
type Attachment struct{ resource.AuthoredPart }

func attachmentOf(rec *record.Record) Attachment {
	return Attachment{resource.AuthoredPart{Record: rec}}
}

// ContainerIRI returns the IRI of a resource's attachments.
func ContainerIRI(of rdf.IRI) rdf.IRI { return of + resource.AttachmentsPath }

// ContentIRI returns the IRI of an attachment's content, which is also the path by which markup refers to it.
func ContentIRI(of rdf.IRI, key string) rdf.IRI { return resource.AttachmentParts.IRI(of, key) }

// CutContentIRI is the reverse of ContentIRI. It returns false for any other IRI.
func CutContentIRI(iri rdf.IRI) (of rdf.IRI, key string, ok bool) {
	path, key, _ := strings.Cut(string(iri), resource.AttachmentsPath+"/")
	_, ok = resource.IdentifierOf(rdf.IRI(path))
	return rdf.IRI(path), key, ok && naming.IsURLName(key)
}

// ContentIRI returns the IRI of the content.
func (a Attachment) ContentIRI() rdf.IRI {
	return rdf.IRI(strings.TrimSuffix(string(a.IRI), DescriptorPath))
}

// Key returns the last segment of the content's IRI.
func (a Attachment) Key() string { return naming.LocalName(a.ContentIRI()) }

// Hash returns the SHA-256 of the content, in lower-case hex.
func (a Attachment) Hash() string { return a.Value(terms.OwnSHA256).Value() }

// Size returns the size of the content in bytes.
func (a Attachment) Size() int64 {
	size, _ := strconv.ParseInt(a.Value(terms.OSLCAttachmentSize).Value(), 10, 64)
	return size
}

// List returns a resource's attachments, oldest first.
func List(r *resource.Reader, of *resource.Resource) (list []Attachment, err error) {
	parts, err := r.Parts(of, resource.AttachmentParts, query.Equals(vocab.RDFType, terms.OSLCAttachmentDescriptorClass.Term()))
	for _, part := range parts {
		a := attachmentOf(part)
		if _, _, ok := CutContentIRI(a.ContentIRI()); ok && a.IRI != a.ContentIRI() {
			list = append(list, a)
		}
	}
	return list, err
}

// Get returns one of a resource's attachments.
func Get(r *resource.Reader, of *resource.Resource, key string) (Attachment, error) {
	iri := ContentIRI(of.IRI, key)
	if !naming.IsURLName(key) {
		return Attachment{}, fault.NoSuchResource.With(string(iri))
	}
	rec, err := r.Part(of, iri+DescriptorPath)
	for _, absent := range [...]*fault.Message{fault.NoSuchResource, fault.ResourceDeleted} {
		if errors.Is(err, absent) {
			err = absent.With(string(iri))
		}
	}
	return attachmentOf(rec), err
}

// At is Get for the IRI of an attachment's content, as markup has it. Its errors for
// what does not exist or is hidden meet resource.IsAbsent.
func At(r *resource.Reader, content rdf.IRI) (Attachment, error) {
	iri, key, ok := CutContentIRI(content)
	if !ok {
		return Attachment{}, fault.NoSuchResource.With(string(content))
	}
	of, err := r.Get(iri)
	if err != nil {
		return Attachment{}, err
	}
	return Get(r, of, key)
}

// GetAsOf is Get for an attachment as it was at a version of the log. It may have been removed since.
func GetAsOf(r *resource.Reader, of *resource.Resource, key string, version uint64) (Attachment, error) {
	a, err := Get(r, of, key)
	if err != nil && !errors.Is(err, fault.ResourceDeleted) || a.Version <= version {
		return a, err
	}
	for change, err := range r.View.Changes(r.Context, store.ChangeRange{Of: a.IRI, UpTo: max(version, 1), Reverse: true, OmitTriples: true}) {
		if err != nil {
			return Attachment{}, err
		}
		if change.Kind == record.Deleted {
			break
		}
		return a, r.View.Load(a.Record, store.Key{IRI: a.IRI, Revision: change.Version}, nil)
	}
	return Attachment{}, fault.NoSuchResource.With(string(a.ContentIRI()))
}

// The store keeps equal bytes once for all projects, and an import can name any hash. So the
// settings of this kind list, by project and hash, the content that was uploaded to each project.
const contentKind = "attachment-content"

func contentKey(project, hash string) string { return project + " " + hash }

// CheckContent returns an error unless the attachment's content can be read. Only then may its Hash go to store.Store.OpenBlob.
func (a Attachment) CheckContent(r *resource.Reader) error {
	const hashLength = 64
	if hash := a.Hash(); len(hash) == hashLength && r.View.Setting(contentKind, contentKey(a.Project, hash)) != nil {
		if _, listed := r.View.BlobSize(hash); !listed {
			return fault.DamagedBlob.With(hash)
		}
		return nil
	}
	return fault.AttachmentWithoutContent.With(strconv.Quote(a.Name()), string(a.ContentIRI()))
}
