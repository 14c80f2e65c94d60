package reqif

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"slices"
	"strconv"
	"strings"
	"time"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/literal"
	"oslcd/internal/format/reqif/markup"
	"oslcd/internal/format/reqif/model"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/record"
	"oslcd/vocab"
)

// A file that comes back from a supplier was made from an export, so the base of its changes is not the last import,
// but the store as it was then. An export writes nothing here. It carries a marker, as a tool extension, that names
// its version in the log. Many tools drop that, and then the file's content shows which versions its sender has seen.

// sent is what is known of the export from which a file was made.
type sent struct {
	version uint64 // 0 if nothing shows that there was one
	time    time.Time
	isExact bool // by a marker; otherwise the export may have been later
	isEcho  bool // the file is that export, unchanged
	// outlines has those of the documents, if isExact.
	outlines map[rdf.IRI]outline
}

// A marker names the newest of the records that were exported. Its time tells this store, and this stream, from others.
type marker struct {
	project   string
	newest    record.Header
	digest    string
	outlines  map[rdf.IRI]outline
	documents []rdf.IRI // the keys of outlines, in order

	extension string // as it was read
	isEcho    bool
}

func (m *marker) String() string {
	root := &markup.Node{Prefix: "oslcd", Name: "EXPORT", Attributes: []markup.Attribute{
		{Name: "xmlns:oslcd", Value: model.OwnNamespace}, {Name: "PROJECT", Value: m.project}, {Name: "RECORD", Value: string(m.newest.IRI)},
		{Name: "VERSION", Value: strconv.FormatUint(m.newest.Version, 10)}, {Name: "TIME", Value: literal.OfTime(m.newest.Changed).Value()}, {Name: "DIGEST", Value: m.digest},
	}}
	for _, document := range m.documents {
		text, _ := m.outlines[document].MarshalText() // which cannot fail
		root.Children = append(root.Children, &markup.Node{
			Prefix: "oslcd", Name: "OUTLINE", Attributes: []markup.Attribute{{Name: "DOCUMENT", Value: string(document)}}, Children: []*markup.Node{{Text: string(text)}},
		})
	}
	return string(root.Append(nil, ""))
}

// digestOf returns a hash of all that a repaired file has besides its header and the marker.
func digestOf(f model.File, marker string) string {
	f.Header = model.Header{}
	f.Extensions = slices.DeleteFunc(slices.Clone(f.Extensions), func(extension string) bool { return extension == marker })
	sum := sha256.New()
	_ = f.Write(sum) // a hash cannot fail
	return hex.EncodeToString(sum.Sum(nil)[:16])
}

// markersIn returns a file's markers, which other servers may have written too.
func markersIn(f *model.File) (markers []*marker) {
	for _, extension := range f.Extensions {
		if !strings.Contains(extension, `"`+model.OwnNamespace+`"`) {
			continue
		}
		tree, _ := new(markup.Parser).Parse(extension) // nil if it cannot be read
		root := tree.Child("EXPORT")
		m := &marker{project: root.Get("PROJECT"), newest: record.Header{IRI: rdf.IRI(root.Get("RECORD"))}, outlines: map[rdf.IRI]outline{}, extension: extension}
		m.newest.Version, _ = strconv.ParseUint(root.Get("VERSION"), 10, 64)
		m.newest.Changed, _ = literal.ParseInstant(root.Get("TIME"))
		for _, n := range root.Elements() {
			var o outline
			if o.UnmarshalText([]byte(n.Content())) == nil {
				m.outlines[rdf.IRI(n.Get("DOCUMENT"))] = o
			}
		}
		const most = 16
		if m.newest.Version > 0 && m.newest.IRI != "" && len(markers) < most {
			m.isEcho = root.Get("DIGEST") == digestOf(*f, extension)
			markers = append(markers, m)
		}
	}
	return markers
}

// findMarker takes this project's markers out of the file, and goes by the oldest of them.
func (im *importer) findMarker(r *resource.Reader) error {
	for _, m := range im.markers {
		rec, err := recordAsOf(r, m.newest.IRI, m.newest.Version)
		if err != nil {
			return err
		}
		if rec == nil || m.project != im.project.Key || rec.Version != m.newest.Version || rec.Changed.UnixMilli() != m.newest.Changed.UnixMilli() {
			continue
		}
		im.Extensions = slices.DeleteFunc(im.Extensions, func(extension string) bool { return extension == m.extension })
		if im.sent.version == 0 {
			im.sent = sent{rec.Version, rec.Changed, true, m.isEcho, m.outlines}
		} else { // the files of several exports come together, so their content has to tell
			im.sent.isExact, im.sent.isEcho, im.sent.outlines = false, false, nil
			im.sent.version, im.sent.time = min(im.sent.version, rec.Version), slices.MinFunc([]time.Time{im.sent.time, rec.Changed}, time.Time.Compare)
		}
	}
	return nil
}

// recordAsOf returns a record as it was at a version, or nil if it was not there.
func recordAsOf(r *resource.Reader, iri rdf.IRI, version uint64) (*record.Record, error) {
	if version == 0 || version > r.Version() {
		return nil, nil
	}
	rec := new(record.Record)
	err := r.View.Load(rec, store.Key{IRI: iri, AsOf: version}, nil)
	if errors.Is(err, store.ErrNotFound) || err == nil && rec.Deleted {
		return nil, nil
	}
	return rec, err
}

// revisions returns the latest versions of an item's resource that are newer than its snapshot, the newest first.
func (im *importer) revisions(it *item) (revisions []*record.Record, err error) {
	const most = 100
	for rec := it.res.Record; rec != nil && rec.Version > it.old.version && len(revisions) < most; {
		revisions = append(revisions, rec)
		rec, err = recordAsOf(im.w.Reader, it.iri, rec.Version-1)
		if err != nil {
			return nil, err
		}
	}
	return revisions, nil
}

// inferSent finds the latest version that a file without a marker is sure to have come after.
func (im *importer) inferSent() error {
	if im.sent.version > 0 {
		return nil
	}
	for _, it := range im.items {
		if it.res == nil || it.element == nil {
			continue
		}
		revisions, err := im.revisions(it)
		if err != nil {
			return err
		}
		if seen := it.seenRevision(revisions); seen != nil && seen.Version > im.sent.version {
			im.sent.version, im.sent.time = seen.Version, seen.Changed
		}
	}
	return nil
}

// seenRevision returns a revision that the file's sender must have had, or nil: the one whose time the element has or,
// of a resource that was written here and so cannot have come from elsewhere, the oldest of those that are most like it.
func (it *item) seenRevision(revisions []*record.Record) (seen *record.Record) {
	changed, _ := literal.ParseInstant(it.element.Changed)
	fewest := len(it.fields)
	for _, rec := range slices.Backward(revisions) {
		if modified, ok := literal.ParseInstant(rec.Value(vocab.DCModified).Value()); ok && modified.Equal(changed) {
			return rec
		}
		if it.old.version != 0 {
			continue
		}
		differing := 0
		for _, f := range it.fields {
			if f.in(rec) != f.hash {
				differing++
			}
		}
		if seen == nil || differing < fewest {
			seen, fewest = rec, differing
		}
	}
	return seen
}
