package attach

import (
	"errors"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/app/attachments"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/server/internal/dialect"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/ldp"
	"oslcd/server/internal/web/page"
)

// contentPolicy gives content that a browser shows after all no script, no request and an origin of its own.
const contentPolicy = "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src data:; frame-ancestors 'none'"

// loadable matches the media types that a page could load as its own script or style, which no disposition
// prevents, and the one whose parts bring headers of their own. They are sent as plain text.
var loadable = regexp.MustCompile(`(java|ecma|j|live)script|^text/css$|^multipart/x-mixed-replace$`)

func postContent(x *exchange.Exchange) error {
	models := ldp.InteractionModels(x)
	for _, model := range models {
		if model != "Resource" && model != "NonRDFSource" {
			return fault.AttachmentModel.With("ldp:" + model)
		}
	}
	isForm := x.ContentType() == exchange.MultipartType && !slices.Contains(models, "NonRDFSource")
	attached, err := x.Attach(exchange.Upload{To: x.PathResource, IsForm: isForm})
	if err != nil {
		return err
	}
	if isForm && dialect.Of(x) == dialect.Browser {
		return page.Redirect(x, string(x.ResourceIRI())+"#attachments")
	}
	for _, a := range attached {
		x.Add("Link", descriptorLink(x, a.ContentIRI())+`; anchor="`+x.URL(a.ContentIRI())+`"`)
	}
	x.Set("Location", x.URL(attached[0].ContentIRI()))
	x.Set("Etag", tagOf(attached[0]))
	x.SendStatus(http.StatusCreated)
	return nil
}

// putContent asks for no If-Match: a file is not read, edited and sent back as a description is, and history keeps the old one.
func putContent(x *exchange.Exchange) error {
	attached, err := x.Attach(exchange.Upload{To: x.PathResource, Replaces: keyOf(x)})
	if err == nil {
		x.Set("Etag", tagOf(attached[0]))
		x.SendStatus(http.StatusNoContent)
	}
	return err
}

func deleteContent(x *exchange.Exchange) error {
	err := x.RemoveAttachment(x.PathResource, keyOf(x))
	if err == nil {
		x.SendStatus(http.StatusNoContent)
	}
	return err
}

// tagOf returns the content's entity tag, which has the state of the descriptor.
func tagOf(a attachments.Attachment) string {
	return `"` + a.Validators().Tag() + "." + a.Hash()[:resource.VariantDigits] + `"`
}

func getContent(x *exchange.Exchange) error {
	var a attachments.Attachment
	err := x.Read(func(r *resource.Reader) (err error) {
		if a, err = findContent(x, r); err == nil {
			err = a.CheckContent(r)
		}
		return err
	})
	if errors.Is(err, fault.AttachmentWithoutContent) { // the attachment is there, and takes a PUT
		x.Add("Link", descriptorLink(x, a.ContentIRI()))
	}
	if err != nil {
		return err
	}
	content, err := x.Service.Store().OpenBlob(x.Context(), a.Hash())
	if err != nil {
		return err
	}
	defer content.Close()
	contentType, disposition := a.ContentType(), "attachment"
	if loadable.MatchString(a.MediaType()) {
		contentType = "text/plain" + strings.TrimPrefix(contentType, a.MediaType())
	}
	if _, asked := x.Lookup(exchange.InlineParameter); asked && attachments.IsPicture(a.MediaType()) && a.MediaType() != "image/svg+xml" {
		disposition = "inline"
	}
	x.Set("Content-Type", contentType)
	x.Set("Content-Disposition", disposition+fileNameParameters(a.FileName()))
	x.Set("Content-Security-Policy", contentPolicy)
	x.Set("Etag", tagOf(a))
	return x.SendContent(content, a.Changed)
}

// findContent returns the attachment that the path names, as it is or as it was at the version that is asked for.
func findContent(x *exchange.Exchange, r *resource.Reader) (a attachments.Attachment, err error) {
	text := x.Parameter(exchange.AsOfParameter)
	if text == "" {
		of, err := x.PathResource(r)
		if err != nil {
			return a, err
		}
		return attachments.Get(r, of, keyOf(x))
	}
	version, err := strconv.ParseUint(text, 10, 64)
	if err != nil {
		return a, fault.BadParameter.With(exchange.AsOfParameter, strconv.Quote(text), "1, 2, …")
	}
	of, err := r.GetOrDeleted(x.ResourceIRI())
	if err != nil {
		return a, err
	}
	return attachments.GetAsOf(r, of, keyOf(x), version)
}

// fileNameParameters gives a name as RFC 6266 advises: in plain ASCII for any client, and exactly if that differs.
func fileNameParameters(name string) string {
	plain := strings.Map(func(c rune) rune {
		if c > '~' || c == '"' || c == '%' {
			return '_'
		}
		return c
	}, name)
	if plain == name {
		return `; filename="` + name + `"`
	}
	return `; filename="` + plain + `"; filename*=UTF-8''` + strings.ReplaceAll(url.QueryEscape(name), "+", "%20")
}
