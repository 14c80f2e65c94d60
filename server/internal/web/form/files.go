package form

import (
	"encoding/base64"
	"errors"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"oslcd/internal/app/attachments"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
)

// A pasted file travels inside its text, as a data URI with a name. So it is stored if and only if
// the text is, also that of a new resource, and a refused form comes back with it.
var pastedFile = regexp.MustCompile(`( (?:src|href)=")data:([\w.+-]+/[\w.+-]+);name=([^;"<>]*);base64,([\w+/=]*)"`)

// unnamed stands for a new resource in the paths of its files until it has an IRI.
var unnamed = resource.IRIOf(resource.Unnamed)

// withFilePaths returns markup in which each pasted file is the path of an attachment.
func withFilePaths(markup string, of rdf.IRI) string {
	if !strings.Contains(markup, ";name=") {
		return markup
	}
	return pastedFile.ReplaceAllStringFunc(markup, func(attribute string) string {
		start, file, _ := strings.Cut(attribute, `"`)
		return start + `"` + string(attachments.ContentIRI(of, attachments.KeyFor(file))) + `"`
	})
}

// Write is x.Write for a form whose texts may hold pasted files. write returns the resource that it
// has stored, which gets those of the files that it refers to as its attachments.
func Write(x *exchange.Exchange, write func(*resource.Writer) (*resource.Resource, error)) error {
	return WritePart(x, func(w *resource.Writer) (*resource.Resource, rdf.Graph, error) {
		res, err := write(w)
		return res, nil, err
	})
}

// WritePart is Write for the texts of a part, such as a comment. write returns the part's resource and its own triples.
func WritePart(x *exchange.Exchange, write func(*resource.Writer) (*resource.Resource, rdf.Graph, error)) error {
	var files []attachments.File
	defer func() {
		for _, f := range files {
			f.Content.Close()
		}
	}()
	uploadErr := upload(x, &files)
	return x.Write(func(w *resource.Writer) error {
		res, part, err := write(w) // first, so that the caller has a form to show a refusal in
		if err != nil {
			return err
		} else if uploadErr != nil || len(files) == 0 {
			return uploadErr
		}
		return attach(w, res, part, files)
	})
}

func upload(x *exchange.Exchange, files *[]attachments.File) error {
	for _, p := range x.Parameters() {
		if !strings.Contains(p.Value, ";name=") {
			continue
		}
		for _, match := range pastedFile.FindAllStringSubmatch(p.Value, -1) {
			name, _ := url.PathUnescape(match[3]) // an attachment without a name gets one
			if size := base64.RawStdEncoding.DecodedLen(len(strings.TrimRight(match[4], "="))); int64(size) > x.MaxAttachment {
				return fault.AttachmentTooLarge.With(attachments.SizeText(x.MaxAttachment))
			}
			content, err := x.Service.Store().Upload(x.Context(), base64.NewDecoder(base64.StdEncoding, strings.NewReader(match[4])))
			if corrupt := new(base64.CorruptInputError); errors.As(err, corrupt) || len(match[4])%4 != 0 && err != nil {
				return fault.BadPastedFile.With(name)
			} else if err != nil {
				return err
			}
			key := attachments.KeyFor(match[0][len(match[1]):])
			*files = append(*files, attachments.File{Key: key, Name: name, MediaType: match[2], Content: content})
		}
	}
	return nil
}

func attach(w *resource.Writer, res *resource.Resource, part rdf.Graph, files []attachments.File) error {
	res, err := nameFilePaths(w, res)
	if err != nil {
		return err
	}
	texts := slices.Concat(res.Graph, part)
	for _, f := range files {
		path := string(attachments.ContentIRI(res.IRI, f.Key))
		if !slices.ContainsFunc(texts, func(t rdf.Triple) bool { return strings.Contains(t.Object.Value(), path) }) {
			continue
		}
		if _, _, err := attachments.Put(w, res, f); err != nil {
			return err
		}
	}
	return nil
}

// nameFilePaths puts a new resource's IRI into the paths of its files.
func nameFilePaths(w *resource.Writer, res *resource.Resource) (*resource.Resource, error) {
	from, to := `"`+string(attachments.ContainerIRI(unnamed)), `"`+string(attachments.ContainerIRI(res.IRI))
	var patch resource.Patch
	for _, t := range res.Graph {
		if literal.IsMarkup(t.Object) && strings.Contains(t.Object.Value(), from) {
			patch.Deleted = append(patch.Deleted, t)
			patch.Inserted.Add(t.Subject, t.Predicate, rdf.Typed(strings.ReplaceAll(t.Object.Value(), from, to), t.Object.Datatype()))
		}
	}
	if patch.Deleted == nil {
		return res, nil
	}
	return w.Patch(res.IRI, resource.Update{}, patch)
}
