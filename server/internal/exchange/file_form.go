package exchange

import (
	"io"
	"mime/multipart"
	"net/url"
	"strconv"
	"strings"

	"oslcd/internal/app/attachments"
	"oslcd/internal/base/fault"
)

// A FileForm is a form with fields and files. The files have been uploaded to the store, and wait to be attached.
type FileForm struct {
	Fields url.Values
	Files  []attachments.File
}

// WithFileForm reads the body as a form that may have files, and calls use. The files that it does not attach are dropped.
func (x *Exchange) WithFileForm(use func(FileForm) error) error {
	in := &incoming{x: x, tooLarge: fault.AttachmentTooLarge.With(attachments.SizeText(x.MaxAttachment)), fields: url.Values{}}
	defer in.close()
	read := x.ReadForm
	if x.ContentType() == MultipartType {
		read = in.readForm
	}
	if err := read(); err != nil {
		return err
	}
	for _, p := range x.Parameters() {
		in.fields.Add(p.Name, p.Value)
	}
	return use(FileForm{in.fields, in.files})
}

// addField keeps a part that is no file, if fields are wanted.
func (in *incoming) addField(part *multipart.Part) error {
	if in.fields == nil {
		return nil
	}
	value, err := FormValue(part)
	in.fields.Add(part.FormName(), value)
	return err
}

// FormValue reads a part of a form that is no file.
func FormValue(part *multipart.Part) (string, error) {
	const longest = formOverhead / 4
	value, err := io.ReadAll(Limited(part, longest, fault.RunSettingTooLong.With(strconv.Quote(part.FormName()), strconv.Itoa(longest))))
	return strings.ToValidUTF8(string(value), "\uFFFD"), err
}
