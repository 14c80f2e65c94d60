package model

import (
	"archive/zip"
	"bytes"
	"cmp"
	"crypto/sha256"
	"encoding/base64"
	"encoding/hex"
	"errors"
	"io"
	"net/url"
	"path"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/unicode/norm"

	"oslcd/internal/base/fault"
	"oslcd/internal/format/reqif/markup"
)

// The limits of one import.
const (
	MaxBytes    = 1 << 30   // of a file as it comes
	MaxXML      = 256 << 20 // of all XML documents together
	maxUnpacked = 2 << 30
	MaxEntries  = 20_000
	// An archive may unpack to maxRatio times its size, and freeBytes more.
	maxRatio  = 200
	freeBytes = 16 << 20
	// maxDirectory bounds the list of an archive's entries, which is read before they can be counted.
	maxDirectory = 16 << 20
)

// A Package is some ReqIF documents as one, with the files that they embed.
type Package struct {
	File
	// Embedded has the files by the paths that the XHTML now has for them; see PathOf.
	Embedded map[string]*Embedded
	Notes    Notes

	xmlBytes int64
}

// An Embedded is a file that some XHTML refers to.
type Embedded struct {
	Hash string // SHA-256, in hex
	Size int64
	Open func() (io.ReadCloser, error)
}

// IsArchive reports whether content begins as a ZIP archive does.
func IsArchive(start []byte) bool {
	return bytes.HasPrefix(start, []byte("PK\x03\x04")) || bytes.HasPrefix(start, []byte("PK\x05\x06"))
}

// Add adds a .reqif or a .reqifz file, which must stay readable while Embedded is in use. Nothing is
// unpacked to a disk, and nothing outside the file is opened. Call Repair after the last one.
func (p *Package) Add(content io.ReaderAt, size int64, encoding string) error {
	start := make([]byte, 4)
	if n, _ := content.ReadAt(start, 0); !IsArchive(start[:n]) { // a failing read fails again
		return p.addDocument(io.NewSectionReader(content, 0, size), size, encoding, new(archive))
	}
	a, err := openArchive(content, size)
	if err != nil {
		return err
	}
	for _, name := range a.documents {
		a.folder, a.used[a.entries[name]] = path.Dir(name), true
		if err := p.addEntry(a.entries[name], encoding, a); err != nil {
			return fault.InFile.With(name).Because(err)
		}
	}
	for _, name := range a.names {
		if !a.used[a.entries[name]] {
			p.Notes.Add("Files in the archive that no text refers to were skipped", name)
		}
	}
	return nil
}

func (p *Package) addEntry(entry *zip.File, encoding string, in *archive) error {
	content, err := entry.Open()
	if err != nil {
		return damaged(err)
	}
	defer content.Close()
	return p.addDocument(content, int64(entry.UncompressedSize64), encoding, in)
}

func (p *Package) addDocument(content io.Reader, size int64, encoding string, in *archive) error {
	p.xmlBytes += size
	if p.xmlBytes > MaxXML {
		return fault.ReqIFTooMuchXML.With(mebibytes(MaxXML))
	}
	text := bytes.NewBuffer(make([]byte, 0, size+bytes.MinRead))
	if _, err := text.ReadFrom(content); err != nil {
		return damaged(err)
	}
	f, err := Read(text.Bytes(), encoding, &p.Notes)
	if err != nil {
		return err
	}
	err = f.RewriteReferences(func(n *markup.Node, attribute string) error { return p.embed(n, attribute, in) })
	p.Merge(f, &p.Notes)
	return err
}

// RewriteReferences lets a function change each element of the file's XHTML that embeds or links to something.
func (f *File) RewriteReferences(rewrite func(n *markup.Node, attribute string) error) error {
	for v := range f.Values() {
		for _, text := range []*string{&v.Text, &v.Original} {
			if v.Kind != XHTML || !markup.MayRefer(*text) {
				continue
			}
			tree := markup.Parse(*text)
			for n, attribute := range tree.References() {
				if err := rewrite(n, attribute); err != nil {
					return err
				}
			}
			*text = tree.Inner()
		}
	}
	return nil
}

// embed adds the file that an element refers to, if the archive or the reference itself has it.
func (p *Package) embed(n *markup.Node, attribute string, in *archive) error {
	ref := strings.TrimSpace(n.Get(attribute))
	name, open := in.find(ref)
	if mediaType, content, ok := cutDataURI(ref); ok {
		_, subtype, _ := strings.Cut(mediaType, "/")
		name = "files/" + Digest(string(content)) + "/embedded." + cmp.Or(notInID.Split(subtype, 2)[0], "bin")
		open = func() (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(content)), nil }
		n.Set("type", cmp.Or(n.Get("type"), mediaType))
	}
	if open == nil {
		return nil
	}
	file := in.hashed[name]
	if file == nil {
		file = &Embedded{Open: open}
		if err := file.measure(); err != nil {
			return fault.InFile.With(name).Because(damaged(err))
		}
		if in.hashed != nil {
			in.hashed[name] = file
		}
	}
	if other := p.Embedded[name]; other != nil && other.Hash != file.Hash {
		name = file.Hash[:8] + "/" + name
	}
	if p.Embedded == nil {
		p.Embedded = map[string]*Embedded{}
	}
	p.Embedded[name] = file
	n.Set(attribute, ReferenceTo(name))
	return nil
}

func (e *Embedded) measure() error {
	content, err := e.Open()
	if err != nil {
		return err
	}
	defer content.Close()
	sum := sha256.New()
	e.Size, err = io.Copy(sum, content)
	e.Hash = hex.EncodeToString(sum.Sum(nil))
	return err
}

func cutDataURI(ref string) (mediaType string, content []byte, ok bool) {
	rest, isData := strings.CutPrefix(ref, "data:")
	mediaType, encoded, isBase64 := strings.Cut(rest, ";base64,")
	if !isData || !isBase64 {
		return "", nil, false
	}
	content, err := base64.RawStdEncoding.DecodeString(strings.TrimRight(strings.Join(strings.Fields(encoded), ""), "="))
	return mediaType, content, err == nil
}

// ReferenceTo returns a path in an archive as XHTML refers to it.
func ReferenceTo(name string) string { return (&url.URL{Path: name}).String() }

// PathOf returns the path in an archive that a reference means. It is "" for one that leads out of any archive.
func PathOf(ref string) string {
	if unescaped, err := url.PathUnescape(ref); err == nil {
		ref = unescaped
	}
	name := path.Clean(strings.ReplaceAll(ref, `\`, "/"))
	if strings.Contains(ref, "://") || path.IsAbs(name) || name == "." || leaves(name) {
		return ""
	}
	return name
}

func leaves(name string) bool { return name == ".." || strings.HasPrefix(name, "../") }

type archive struct {
	entries          map[string]*zip.File
	byFoldedName     map[string]string
	names, documents []string
	folder           string // of the document that is being read
	used             map[*zip.File]bool
	hashed           map[string]*Embedded
}

func openArchive(content io.ReaderAt, size int64) (*archive, error) {
	budget := &budgetReader{ReaderAt: content, left: maxDirectory}
	z, err := zip.NewReader(budget, size)
	if budget.left < 0 || z != nil && len(z.File) > MaxEntries {
		return nil, fault.ReqIFTooManyEntries.With(strconv.Itoa(MaxEntries))
	} else if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return nil, damaged(err)
	}
	budget.lifted = true
	a := &archive{entries: map[string]*zip.File{}, byFoldedName: map[string]string{}, used: map[*zip.File]bool{}, hashed: map[string]*Embedded{}}
	room := uint64(min(maxUnpacked, freeBytes+maxRatio*size))
	for _, entry := range z.File {
		if entry.UncompressedSize64 > room { // package zip holds each entry to the size that it declares
			return nil, fault.ReqIFUnpacksTooFar.With(mebibytes(maxUnpacked), strconv.Itoa(maxRatio))
		}
		room -= entry.UncompressedSize64
		if err := a.add(entry); err != nil {
			return nil, err
		}
	}
	if len(a.documents) == 0 {
		return nil, fault.ReqIFArchiveWithoutDocument
	}
	return a, nil
}

func (a *archive) add(entry *zip.File) error {
	name := entry.Name
	if !utf8.ValidString(name) {
		name, _ = charmap.CodePage437.NewDecoder().String(name) // which has a character for every byte
	}
	name = path.Clean(strings.TrimLeft(strings.ReplaceAll(name, `\`, "/"), "/"))
	switch {
	case leaves(name):
		return fault.ReqIFPathLeavesArchive.With(strconv.Quote(entry.Name))
	case !entry.Mode().IsRegular() || strings.HasPrefix(name, "__MACOSX/") || a.entries[name] != nil:
		return nil
	case entry.Flags&1 != 0:
		return fault.ReqIFArchiveEncrypted
	case strings.EqualFold(path.Ext(name), ".reqif"):
		a.documents = append(a.documents, name)
	}
	a.entries[name], a.byFoldedName[fold(name)], a.names = entry, name, append(a.names, name)
	return nil
}

// fold drops the differences between names that Windows and macOS ignore.
func fold(name string) string { return strings.ToLower(norm.NFC.String(name)) }

// find returns the entry that a reference means, which tools escape or not, and take from the document's folder or from the root.
func (a *archive) find(ref string) (name string, open func() (io.ReadCloser, error)) {
	unescaped, _ := url.PathUnescape(ref) // "" if it is not escaped
	spaced, _ := url.QueryUnescape(ref)
	for _, spelling := range slices.Compact([]string{unescaped, ref, spaced}) {
		for _, folder := range []string{a.folder, "."} {
			name := path.Join(folder, strings.ReplaceAll(strings.TrimPrefix(spelling, "file://"), `\`, "/"))
			if a.entries[name] == nil {
				name = a.byFoldedName[fold(name)]
			}
			if entry := a.entries[name]; entry != nil {
				a.used[entry] = true
				return name, entry.Open
			}
		}
	}
	return "", nil
}

// A budgetReader fails once so many bytes were read, until its budget is lifted.
type budgetReader struct {
	io.ReaderAt
	left   int64
	lifted bool
}

func (r *budgetReader) ReadAt(p []byte, offset int64) (int, error) {
	if !r.lifted {
		r.left -= int64(len(p))
	}
	if r.left < 0 {
		return 0, io.ErrShortBuffer
	}
	return r.ReaderAt.ReadAt(p, offset)
}

func damaged(err error) error { return fault.ReqIFDamaged.With(err.Error()) }

func mebibytes(size int64) string { return strconv.FormatInt(size>>20, 10) + " MiB" }
