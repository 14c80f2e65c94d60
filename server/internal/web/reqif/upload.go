package reqif

import (
	"io"
	"mime"
	"mime/multipart"
	"strings"

	"oslcd/internal/app/attachments"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/tempfile"
	"oslcd/internal/format/reqif"
	"oslcd/internal/format/reqif/model"
	"oslcd/server/internal/exchange"
)

const (
	// resolveField, with a change's key after it, holds the side that was chosen for it.
	resolveField = "resolve-"

	maxParts, maxFieldBytes, formOverhead = 1000, 64, 1 << 20
)

// An upload is what the page's form sends. Its files lie one after another in a temporary file.
type upload struct {
	files   []reqif.File
	options reqif.Options

	spool tempfile.File
	size  int64
}

// maxUpload returns how large the files may be together.
func maxUpload(x *exchange.Exchange) int64 { return min(x.MaxAttachment, model.MaxBytes) }

func (u *upload) close() {
	if u.spool.File != nil {
		_ = u.spool.Close() // nothing in it is kept
	}
}

func (u *upload) read(x *exchange.Exchange) error {
	mediaType, parameters, _ := mime.ParseMediaType(x.Header("Content-Type"))
	if mediaType != exchange.MultipartType {
		return x.Unreadable([]string{exchange.MultipartType})
	}
	tooLarge := fault.ReqIFUploadTooLarge.With(attachments.SizeText(maxUpload(x)))
	body, err := x.Stream(maxUpload(x)+formOverhead, tooLarge)
	if err != nil {
		return err
	}
	u.spool, err = tempfile.Create(x.Service.Store().Status().Dir)
	if err != nil {
		return err
	}
	u.options = reqif.Options{DryRun: true, Resolve: map[string]reqif.Side{}}
	form := multipart.NewReader(body, parameters["boundary"])
	for range maxParts {
		part, err := form.NextRawPart()
		switch ended := err == io.EOF; { //nolint:errorlint // a wrapped one means that the form is truncated
		case ended && u.files == nil:
			return fault.ReqIFNoUpload
		case ended:
			_, err = io.Copy(io.Discard, body) // which lifts the deadline for reading
			return err
		case err != nil:
			return exchange.AsBrokenBody(err)
		case part.FileName() != "":
			err = u.addFile(part.FileName(), exchange.Limited(part, maxUpload(x)-u.size, tooLarge))
		default:
			err = u.addField(part.FormName(), exchange.Limited(part, maxFieldBytes, fault.BodyBroken.With("a field is too long")))
		}
		if err != nil {
			return err
		}
	}
	return fault.BodyBroken.With("too many fields")
}

func (u *upload) addFile(name string, content io.Reader) error {
	size, err := io.Copy(u.spool, content)
	u.files, u.size = append(u.files, reqif.File{Name: name, Content: io.NewSectionReader(u.spool, u.size, size)}), u.size+size
	return err
}

func (u *upload) addField(name string, content io.Reader) error {
	value, err := io.ReadAll(content)
	switch key, isChoice := strings.CutPrefix(name, resolveField); {
	case err != nil:
	case name == "step":
		u.options.DryRun = string(value) != "import"
	case name == "prefer":
		u.options.Prefer, err = reqif.ParseSide(string(value))
	case isChoice:
		u.options.Resolve[key], err = reqif.ParseSide(string(value))
	}
	return err
}
