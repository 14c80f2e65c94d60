package attachments

import (
	"cmp"
	"mime"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"oslcd/internal/base/literal"
	"oslcd/internal/base/terms"
	"oslcd/vocab"
)

const (
	unnamed     = "attachment"
	unknownType = "application/octet-stream"
	// maxName is the length of the longest name, in characters.
	maxName = 255
)

// Name returns the attachment's title, on one line.
func (a Attachment) Name() string {
	return cmp.Or(cleanName(literal.PlainText(a.Value(vocab.DCTitle))), unnamed)
}

// cleanName drops the characters that XML cannot hold, and those that can make a name seem to have another extension.
func cleanName(name string) string {
	name = strings.TrimSpace(strings.Map(func(c rune) rune {
		switch {
		case unicode.IsSpace(c) && unicode.IsControl(c):
			return ' '
		case unicode.IsControl(c) || unicode.Is(unicode.Bidi_Control, c) || c == 0xFFFE || c == 0xFFFF:
			return -1
		}
		return c
	}, name))
	runes := []rune(name)
	if len(runes) <= maxName {
		return name
	}
	ending := extension.FindString(name)
	return string(runes[:maxName-len(ending)]) + ending
}

var extension = regexp.MustCompile(`\.[0-9]?[A-Za-z][A-Za-z0-9]{0,7}$`)

// FileName returns a name under which to save the content: without folders, and with an extension if its media type has one.
func (a Attachment) FileName() string {
	name := a.Name()
	name = cmp.Or(strings.TrimRight(name[strings.LastIndexAny(name, `/\`)+1:], ". "), unnamed)
	if extension.MatchString(name) {
		return name
	}
	if i := slices.IndexFunc(knownTypes, func(t knownType) bool { return t.mediaType == a.MediaType() }); i >= 0 {
		return name + knownTypes[i].extension
	}
	return name
}

// MediaType returns the content's media type, in lower case and without parameters.
func (a Attachment) MediaType() string {
	bare, _ := parseMediaType(strings.TrimPrefix(a.Value(terms.DCFormat).Value(), terms.MediaTypes))
	return cmp.Or(bare, unknownType)
}

// ContentType returns the media type with the parameters that it came with.
func (a Attachment) ContentType() string {
	if bare, whole := parseMediaType(a.Value(terms.OwnMediaType).Value()); bare == a.MediaType() {
		return whole
	}
	return a.MediaType()
}

var mediaTypeForm = regexp.MustCompile(`^[a-z0-9][\w.+-]{0,126}/[a-z0-9][\w.+-]{0,126}$`)

// parseMediaType returns a media type without its parameters and with them, or "" twice if it is malformed.
func parseMediaType(text string) (bare, whole string) {
	bare, parameters, _ := mime.ParseMediaType(text) // which returns the type also if a parameter is malformed
	if !mediaTypeForm.MatchString(bare) {
		return "", ""
	}
	whole = mime.FormatMediaType(bare, parameters)
	if whole == "" || len(whole) > 512 {
		whole = bare
	}
	return bare, whole
}

// MediaTypeOf guesses a media type from a file's name, the same way on every machine.
func MediaTypeOf(name string) string {
	ending := strings.ToLower(path.Ext(name))
	if i := slices.IndexFunc(knownTypes, func(t knownType) bool { return t.extension == ending }); i >= 0 {
		return knownTypes[i].mediaType
	}
	return unknownType
}

// IsPicture reports whether browsers show a media type in an img element.
func IsPicture(mediaType string) bool {
	switch mediaType {
	case "image/png", "image/jpeg", "image/jpg", "image/gif", "image/webp", "image/avif", "image/apng", "image/svg+xml",
		"image/bmp", "image/x-bmp", "image/x-ms-bmp", "image/x-png", "image/x-icon", "image/vnd.microsoft.icon":
		return true
	}
	return false
}

type knownType struct{ extension, mediaType string }

const office = "application/vnd.openxmlformats-officedocument."

// knownTypes has the usual extension of a media type first.
var knownTypes = []knownType{
	{".png", "image/png"}, {".jpg", "image/jpeg"}, {".jpeg", "image/jpeg"}, {".gif", "image/gif"}, {".webp", "image/webp"},
	{".avif", "image/avif"}, {".svg", "image/svg+xml"}, {".bmp", "image/bmp"}, {".tif", "image/tiff"}, {".tiff", "image/tiff"},
	{".emf", "image/emf"}, {".wmf", "image/wmf"}, {".mp4", "video/mp4"}, {".webm", "video/webm"}, {".mp3", "audio/mpeg"},
	{".txt", "text/plain"}, {".log", "text/plain"}, {".csv", "text/csv"}, {".md", "text/markdown"}, {".html", "text/html"},
	{".diff", "text/x-diff"}, {".patch", "text/x-diff"}, {".ttl", "text/turtle"}, {".rdf", "application/rdf+xml"},
	{".xml", "application/xml"}, {".xml", "text/xml"}, {".json", "application/json"}, {".jsonld", "application/ld+json"},
	{".pdf", "application/pdf"}, {".rtf", "application/rtf"}, {".rtf", "text/rtf"}, {".zip", "application/zip"}, {".gz", "application/gzip"},
	{".doc", "application/msword"}, {".xls", "application/vnd.ms-excel"}, {".ppt", "application/vnd.ms-powerpoint"},
	{".docx", office + "wordprocessingml.document"}, {".xlsx", office + "spreadsheetml.sheet"}, {".pptx", office + "presentationml.presentation"},
	{".odt", "application/vnd.oasis.opendocument.text"}, {".ods", "application/vnd.oasis.opendocument.spreadsheet"},
}

// SizeText returns a number of bytes as people read it.
func SizeText(size int64) string {
	if size == 1 {
		return "1 byte"
	}
	value, units := float64(size), []string{"bytes", "KiB", "MiB", "GiB"}
	for ; value >= 1024 && len(units) > 1; units = units[1:] {
		value /= 1024
	}
	return strings.TrimSuffix(strconv.FormatFloat(value, 'f', 1, 64), ".0") + " " + units[0]
}
