package upload

import (
	"bytes"
	"encoding/base64"
	"errors"
	"io"
	"mime"
	"mime/multipart"
	"strconv"
	"strings"

	"github.com/klauspost/compress/gzip"

	"oslcd/internal/base/fault"
	"oslcd/internal/format/spreadsheet"
	"oslcd/internal/format/spreadsheet/grid"
	"oslcd/server/internal/exchange"
)

const (
	formType = "multipart/form-data"
	// mapField, with a column's letters after it, holds that column's target.
	mapField = "map-"
	// A workbook may unpack to this many times the limit on a body.
	unpacking = 4
	maxCells  = 3_000_000
	// Other writes wait while rows are checked.
	maxRows = 20_000
)

// An upload is what the page's form sends.
type upload struct {
	name      string
	content   []byte
	carried   string // content, encoded for a hidden field of the next page
	confirmed bool
	fields    map[string]string
	options   spreadsheet.Options
}

func readUpload(x *exchange.Exchange) (*upload, error) {
	// The file must fit a body again once it is encoded as text, beside the other fields.
	room := x.MaxBody - x.MaxBody/16
	tooLarge := fault.UploadTooLarge.With(strconv.FormatFloat(float64(room*3/4)/(1<<20), 'g', 2, 64))
	u := &upload{fields: map[string]string{}}
	if err := u.readForm(x); errors.Is(err, fault.BodyTooLarge) {
		return nil, tooLarge
	} else if err != nil {
		return nil, err
	}
	switch {
	case u.name != "":
		u.carried = pack(u.content)
	case u.fields["carried"] != "":
		u.name, u.carried, u.confirmed = u.fields["name"], u.fields["carried"], u.fields["step"] == "import"
		content, err := unpack(u.carried, x.MaxBody)
		if err != nil {
			return nil, err
		}
		u.content = content
	default:
		return nil, fault.NoUpload
	}
	if int64(len(u.carried)) > room {
		return nil, tooLarge
	}
	u.options.Limits, u.options.MaxRows = grid.Limits{Bytes: unpacking * x.MaxBody, Cells: maxCells}, maxRows
	return u, u.readOptions()
}

func (u *upload) readForm(x *exchange.Exchange) error {
	mediaType, parameters, _ := mime.ParseMediaType(x.Header("Content-Type"))
	if mediaType != formType {
		return x.Unreadable([]string{formType})
	}
	body, err := x.Body()
	if err != nil {
		return err
	}
	const mostFields = 20_000 // more than a sheet has columns
	parts := multipart.NewReader(bytes.NewReader(body), parameters["boundary"])
	for range mostFields {
		part, err := parts.NextPart()
		if err == io.EOF { //nolint:errorlint // a wrapped EOF is a truncated body
			return nil
		}
		var content []byte
		if err == nil {
			content, err = io.ReadAll(part)
		}
		switch {
		case err != nil:
			return fault.BodyBroken.With(err.Error())
		case part.FormName() == "file":
			u.name, u.content = part.FileName(), content
		default:
			u.fields[part.FormName()] = string(content)
		}
	}
	return fault.BodyBroken.With("too many fields")
}

func (u *upload) readOptions() error {
	for _, setting := range spreadsheet.Settings {
		if err := u.options.Set(setting, strings.TrimSpace(u.fields[string(setting)])); err != nil {
			return err
		}
	}
	// The columns of another worksheet, or under another header, are other columns.
	if u.fields["layout"] != u.layout() {
		return nil
	}
	for name, target := range u.fields {
		if letters, ok := strings.CutPrefix(name, mapField); ok && target != "" {
			u.options.Map = append(u.options.Map, spreadsheet.Assignment{Column: "$" + letters, Target: target})
		} else if assignment, ok := valueAssignment(name, target); ok {
			u.options.MapValues = append(u.options.MapValues, assignment)
		}
	}
	return nil
}

func (u *upload) layout() string {
	return strconv.Itoa(u.options.HeaderRow) + " " + u.options.Worksheet
}

func pack(content []byte) string {
	var packed bytes.Buffer
	zipper := gzip.NewWriter(&packed)
	_, _ = zipper.Write(content) // a Buffer cannot fail
	_ = zipper.Close()
	return base64.RawURLEncoding.EncodeToString(packed.Bytes())
}

func unpack(carried string, most int64) ([]byte, error) {
	unzipper, err := gzip.NewReader(base64.NewDecoder(base64.RawURLEncoding, strings.NewReader(carried)))
	if err != nil {
		return nil, fault.NoUpload
	}
	content, err := io.ReadAll(io.LimitReader(unzipper, most+1))
	if err != nil || int64(len(content)) > most {
		return nil, fault.NoUpload
	}
	return content, nil
}
