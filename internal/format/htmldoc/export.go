package htmldoc

import (
	"bufio"
	"context"
	_ "embed"
	"encoding/base64"
	"html"
	"html/template"
	"io"
	"net/url"
	"regexp"
	"strings"
	"sync"
	"time"

	"oslcd/internal/app/access"
	"oslcd/internal/app/attachments"
	"oslcd/internal/app/documents"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/xmltext"
	"oslcd/internal/format/richtext"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/vocab"
)

// Policy is the content security policy of an exported file. It loads nothing and runs nothing.
const Policy = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'"

// maxEmbeddedFile is the size of the largest attachment other than a picture that the file holds. It links to larger ones.
const maxEmbeddedFile = 16 << 20

//go:embed export.html
var exportSource string

var exportTemplate = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("export").Funcs(template.FuncMap{"rich": richtext.HTML}).Parse(exportSource))
})

// A File is a document that is ready to be written as one HTML file.
type File struct {
	Identifier string // of the document

	store  *store.Store
	site   site
	markup string
	files  map[string]attachments.Attachment // by path; only those that can be read
}

// Read reads a document in ctx's configuration, with the attributes that Select gives for some names.
func Read(ctx context.Context, service *resource.Service, caller access.Caller, document rdf.IRI, names []string, base *baseurl.Base) (*File, error) {
	f := &File{store: service.Store(), files: map[string]attachments.Attachment{}}
	err := service.Read(ctx, caller, func(r *resource.Reader) error {
		f.site = site{base, r.Configuration}
		v, err := readView(r, document, names, f.site)
		if err != nil {
			return err
		}
		var out strings.Builder
		if err := exportTemplate().Execute(&out, v); err != nil {
			return err
		}
		f.Identifier, f.markup = v.Document.Identifier(), xmltext.Clean(out.String())
		return f.findFiles(r)
	})
	return f, err
}

// A site is the server that a file's links lead to, and the configuration there, or nil.
type site struct {
	base          *baseurl.Base
	configuration *resource.ConfigurationContext
}

// url returns the link to a stored IRI.
func (s site) url(iri rdf.IRI) string {
	address := string(s.base.Absolute(iri))
	if s.configuration == nil || s.configuration.IRI == "" || !baseurl.IsLocal(iri) || strings.ContainsAny(address, "?#") {
		return address
	}
	return address + "?oslc_config.context=" + url.QueryEscape("<"+string(s.base.Absolute(s.configuration.IRI))+">")
}

type exportView struct {
	Document      *resource.Resource
	Introduction  rdf.Term
	Configuration *resource.ConfigurationContext
	Address, Date string
	Policy        string
	Requirements  int
	Items         []Item

	reader *resource.Reader
	site   site
	keys   map[rdf.IRI]string // of each resource's first place
}

func readView(r *resource.Reader, document rdf.IRI, names []string, at site) (*exportView, error) {
	outline, err := documents.Read(r, document)
	if err != nil {
		return nil, err
	}
	v := &exportView{Configuration: r.Configuration, Date: time.Now().UTC().Format(dayLayout), Policy: Policy, reader: r, site: at, keys: map[rdf.IRI]string{}}
	if v.Document, err = r.Get(document); err != nil {
		return nil, err
	}
	v.Introduction, v.Address = v.Document.Value(vocab.DCDescription), at.url(document)
	for _, e := range outline.Entries {
		if v.keys[e.Target] == "" && e.Kind.IsResource() {
			v.keys[e.Target] = e.Key
		}
	}
	rows := Rows(outline)
	v.Requirements = CountRequirements(rows)
	v.Items, err = Items(r, rows, Select(v.Document.Project, names))
	return v, err
}

// Headings returns the table of contents.
func (v *exportView) Headings() (headings []Item) {
	const deepest = 2
	for _, it := range v.Items {
		if it.IsHeading() && it.Level <= deepest {
			headings = append(headings, it)
		}
	}
	return headings
}

type exportLink struct{ Text, Address string }

// Link names a link of an item. It leads to the place of its target, if the document has one.
func (v *exportView) Link(it Item, link graphs.Link) (l exportLink, err error) {
	iri := link.Target.IRI()
	l.Text, l.Address = link.Label, v.site.url(iri)
	if key := v.keys[iri]; key != "" {
		l.Address = "#p-" + key
	}
	if l.Text == "" || baseurl.IsLocal(iri) {
		l.Text, err = nameOf(v.reader, it.Resource, link.Target)
	}
	return l, err
}

// Absolute returns the URL of a stored IRI.
func (v *exportView) Absolute(iri rdf.IRI) string { return v.site.url(iri) }

// attachmentTag matches a picture or the start of a link, as package richtext writes those that are attachments.
var attachmentTag = regexp.MustCompile(`<img src="(` + richtext.AttachmentPath + `)" alt="([^"]*)"( width="\d+")?[^>]*>|<a (?:class="embedded" )?href="(` + richtext.AttachmentPath + `)"`)

func (f *File) findFiles(r *resource.Reader) error {
	for _, m := range attachmentTag.FindAllStringSubmatch(f.markup, -1) {
		a, err := attachments.At(r, rdf.IRI(m[1]+m[4]))
		if err != nil && !resource.IsAbsent(err) {
			return err
		} else if err == nil && a.CheckContent(r) == nil {
			f.files[m[1]+m[4]] = a
		}
	}
	return nil
}

// Write writes the file. It streams the attachments, and holds no transaction.
func (f *File) Write(ctx context.Context, w io.Writer) error {
	out := bufio.NewWriter(w) // which keeps the first error for Flush
	rest := f.markup
	for at := attachmentTag.FindStringIndex(rest); at != nil; at = attachmentTag.FindStringIndex(rest) {
		_, _ = out.WriteString(rest[:at[0]])
		before, content, after := f.replacement(attachmentTag.FindStringSubmatch(rest[at[0]:at[1]]))
		_, _ = out.WriteString(before)
		if content != "" {
			if err := f.writeBase64(ctx, out, content); err != nil {
				return err
			}
		}
		_, _ = out.WriteString(after)
		rest = rest[at[1]:]
	}
	_, _ = out.WriteString(rest)
	return out.Flush()
}

// replacement returns the markup for a match of attachmentTag, around the content with a hash, if any.
func (f *File) replacement(m []string) (before, hash, after string) {
	path, alt, width := m[1]+m[4], m[2], m[3]
	a, exists := f.files[path]
	isPicture := m[1] != ""
	if isPicture && exists && (attachments.IsPicture(a.MediaType()) || a.MediaType() == "application/octet-stream") {
		return `<img alt="` + alt + `"` + width + ` src="data:` + a.MediaType() + `;base64,`, a.Hash(), `"/>`
	}
	before = `<a href="` + html.EscapeString(f.site.url(rdf.IRI(path))) + `"`
	if exists && a.Size() <= maxEmbeddedFile {
		before, hash, after = `<a download="`+html.EscapeString(a.FileName())+`" href="data:application/octet-stream;base64,`, a.Hash(), `"`
	}
	if isPicture {
		return `<span class="no-picture">Picture not shown: ` + before, hash, after + `>` + alt + `</a></span>`
	}
	return before, hash, after
}

func (f *File) writeBase64(ctx context.Context, out io.Writer, hash string) error {
	content, err := f.store.OpenBlob(ctx, hash)
	if err != nil {
		return err
	}
	defer content.Close()
	encoder := base64.NewEncoder(base64.StdEncoding, out)
	if _, err := io.Copy(encoder, content); err != nil {
		return err
	}
	return encoder.Close()
}
