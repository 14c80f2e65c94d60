package page

import (
	"html"
	"regexp"
	"strconv"
	"strings"

	"oslcd/internal/app/attachments"
	"oslcd/internal/app/resource"
	"oslcd/internal/format/richtext"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
)

// richAttachment matches what Rich makes of a picture with a path, of a picture with a
// URL, which may be this server's, and of a link to an attachment. See linkingTag for why it can be trusted.
var richAttachment = regexp.MustCompile(`<img src="(` + richtext.AttachmentPath + `)" alt="([^"]+)"(?: width="(\d+)")? loading="lazy"/>` +
	`|<span class="no-picture"(?: data-width="(\d+)")?>[^<]*<a href="([^"]*` + richtext.AttachmentPath + `)(?:\?[^"]*)?"[^>]*>([^<]*)</a></span>` +
	`|<a (class="embedded" )?href="(` + richtext.AttachmentPath + `)"`)

// LocateAttachments completes markup from Rich for a request. Its pictures and its links to attachments get the base
// URL's prefix and the configuration, and a picture that is missing, hidden or in a format that browsers lack becomes
// a note. Unless asOf is 0, they are as at that version of the log. Send does this for a whole
// page, so it is only for markup that is sent otherwise. It must not be called inside a transaction.
func LocateAttachments(x *exchange.Exchange, markup string, asOf uint64) (string, error) {
	if !strings.Contains(markup, resource.AttachmentsPath+"/") {
		return markup, nil
	}
	err := x.Read(func(r *resource.Reader) error {
		l := &locator{x: x, r: r, asOf: asOf}
		markup = richAttachment.ReplaceAllStringFunc(markup, l.locate)
		return l.err
	})
	return markup, err
}

type locator struct {
	x    *exchange.Exchange
	r    *resource.Reader
	asOf uint64
	err  error
}

func (l *locator) locate(found string) string {
	m := richAttachment.FindStringSubmatch(found)
	if m[8] != "" {
		_, address, _ := l.find(rdf.IRI(m[8]))
		return "<a " + m[7] + `href="` + html.EscapeString(address) + `"`
	}
	p := richtext.Picture{Source: m[1], Alt: html.UnescapeString(m[2]), Width: m[3]}
	if m[5] != "" {
		p = richtext.Picture{Source: string(l.x.BaseURL.Local(rdf.IRI(html.UnescapeString(m[5])))), Alt: html.UnescapeString(m[6]), Width: m[4]}
		if !richtext.IsAttachmentPath(p.Source) {
			return found
		} else if strings.Contains(p.Alt, "://") { // the note's name for a picture without one
			p.Alt = ""
		}
	}
	a, address, exists := l.find(rdf.IRI(p.Source))
	if exists && (p.Alt == "" || p.Alt == richtext.UnnamedPicture) {
		p.Alt = a.Name()
	}
	switch {
	case !exists:
		return p.Note("")
	// Browsers tell the usual formats by their first bytes.
	case a.CheckContent(l.r) != nil || !attachments.IsPicture(a.MediaType()) && a.MediaType() != "application/octet-stream":
		return p.Note(address)
	}
	return p.Img(address)
}

// find returns an attachment, if the caller can see it, and the link to its content.
func (l *locator) find(content rdf.IRI) (a attachments.Attachment, address string, exists bool) {
	address = Href(l.x, string(content))
	iri, key, _ := attachments.CutContentIRI(content)
	of, err := l.r.GetOrDeleted(iri)
	if err == nil && l.asOf != 0 {
		if old, err := attachments.GetAsOf(l.r, of, key, l.asOf); err == nil {
			return old, l.x.InConfiguration(exchange.WithParameter(address, exchange.AsOfParameter, strconv.FormatUint(old.Version, 10))), true
		} // or else the same write may have attached it just after
	}
	if err == nil {
		a, err = attachments.Get(l.r, of, key)
	}
	if err != nil && !resource.IsAbsent(err) {
		l.err = err
	}
	return a, l.x.InConfiguration(address), err == nil
}
