package exchange

import (
	"cmp"
	"io"
	"mime"
	"mime/multipart"
	"net/url"
	"strconv"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"oslcd/internal/app/attachments"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
)

// The paths of a resource's attachments.
const (
	AttachmentsPath = ResourcePath + resource.AttachmentsPath
	AttachmentPath  = AttachmentsPath + "/:attachment"
	// AsOfParameter asks for an attachment's content as it was at a version of the log.
	AsOfParameter = "version"
	// InlineParameter asks for a picture to be shown, and not saved.
	InlineParameter = "inline"
)

const (
	// MultipartType is the media type of a form with files.
	MultipartType = "multipart/form-data"
	// A form may have so many parts, and so many bytes beside its files' own.
	maxFormParts, formOverhead = 100, 1 << 20
)

// An Upload says what to do with the files in a request's body.
type Upload struct {
	// To finds the resource that they are for.
	To func(*resource.Reader) (*resource.Resource, error)
	// Replaces is the key of the attachment whose content the body is, or "" for new ones.
	Replaces string
	// IsForm says that the body is a form with files, and not itself one.
	IsForm bool
}

// Attach stores all files of the request's body, or none. It reads no byte unless the caller may do that.
func (x *Exchange) Attach(u Upload) (attached []attachments.Attachment, err error) {
	target := func(r *resource.Reader) (*resource.Resource, error) {
		of, err := u.To(r)
		switch {
		case err != nil:
			return nil, err
		case u.Replaces != "":
			_, err = attachments.GetForChange(r, of, u.Replaces, x.Precondition())
			return of, err
		}
		return of, r.MayChange(of)
	}
	err = x.Read(func(r *resource.Reader) error {
		_, err := target(r)
		return err
	})
	if err != nil {
		return nil, err
	}
	in := &incoming{x: x, tooLarge: fault.AttachmentTooLarge.With(attachments.SizeText(x.MaxAttachment))}
	defer in.close()
	if u.IsForm {
		err = in.readForm()
	} else {
		err = in.readBody(u.Replaces)
	}
	if err != nil {
		return nil, err
	}
	err = x.Write(func(w *resource.Writer) error {
		of, err := target(w.Reader)
		if err != nil {
			return err
		}
		for _, f := range in.files {
			a, _, err := attachments.Put(w, of, f)
			if err != nil {
				return err
			}
			attached = append(attached, a)
		}
		return nil
	})
	return attached, err
}

// incoming holds the files of a request that have been uploaded to the store.
type incoming struct {
	x        *Exchange
	tooLarge error
	files    []attachments.File
	fields   url.Values // nil unless the form may have fields, and no files
}

func (in *incoming) add(f attachments.File, content io.Reader) (err error) {
	if f.Content, err = in.x.Service.Store().Upload(in.x.Context(), content); err == nil {
		in.files = append(in.files, f)
	}
	return err
}

func (in *incoming) close() {
	for _, f := range in.files {
		f.Content.Close()
	}
}

func (in *incoming) readBody(key string) error {
	x := in.x
	if x.Header("Content-Range") != "" {
		return fault.PartialAttachment
	}
	body, err := x.Stream(x.MaxAttachment, in.tooLarge)
	if err != nil {
		return err
	}
	_, disposition, _ := mime.ParseMediaType(x.Header("Content-Disposition"))
	f := attachments.File{Key: key, Name: cmp.Or(decodeSlug(x.Header("Slug")), disposition["filename"]), MediaType: x.Header("Content-Type")}
	if x.ContentType() == FormType { // which curl sends unless told otherwise
		f.MediaType = ""
	}
	return in.add(f, body)
}

// decodeSlug reads percent-encoded UTF-8, as RFC 5023 has it, and what clients send instead.
func decodeSlug(slug string) string {
	if decoded, err := url.PathUnescape(slug); err == nil && utf8.ValidString(decoded) {
		return decoded
	} else if utf8.ValidString(slug) {
		return slug
	}
	decoded, _ := charmap.Windows1252.NewDecoder().String(slug) // which has a character for every byte
	return decoded
}

func (in *incoming) readForm() error {
	x := in.x
	body, err := x.Stream(min(x.MaxAttachment, 1<<62)+formOverhead, in.tooLarge)
	if err != nil {
		return err
	}
	_, parameters, _ := mime.ParseMediaType(x.Header("Content-Type")) // without a boundary, the first part fails
	form := multipart.NewReader(body, parameters["boundary"])
	for range maxFormParts + 1 {
		part, err := form.NextRawPart()
		switch ended := err == io.EOF; { //nolint:errorlint // a wrapped one means that the form is truncated
		case ended && in.files == nil && in.fields == nil:
			return fault.NoFileToAttach
		case ended:
			_, err = io.Copy(io.Discard, body) // which lifts the deadline for reading
			return err
		case err != nil:
			return AsBrokenBody(err)
		case part.FileName() == "":
			if err := in.addField(part); err != nil {
				return err
			}
			continue
		}
		f := attachments.File{Name: part.FileName(), MediaType: part.Header.Get("Content-Type")}
		if f.MediaType == "application/octet-stream" { // as a browser calls what it does not know
			f.MediaType = ""
		}
		if err := in.add(f, Limited(part, x.MaxAttachment, in.tooLarge)); err != nil {
			return err
		}
	}
	return fault.TooManyFilesToAttach.With(strconv.Itoa(maxFormParts))
}

// PathResource returns the resource that the path names, on or below ResourcePath.
func (x *Exchange) PathResource(r *resource.Reader) (*resource.Resource, error) {
	return r.Get(x.ResourceIRI())
}

// RemoveAttachment removes the attachment with a key from the resource that is found.
func (x *Exchange) RemoveAttachment(find func(*resource.Reader) (*resource.Resource, error), key string) error {
	return x.Write(func(w *resource.Writer) error {
		of, err := find(w.Reader)
		if err != nil {
			return err
		}
		return attachments.Remove(w, of, key, x.Precondition())
	})
}
