// Package input opens the files that a user gives to the commands or to package
// server. It decompresses them, and detects their format and their charset.
package input

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"net/url"
	"path/filepath"
	"strings"

	"github.com/klauspost/compress/flate"
	"github.com/klauspost/compress/gzip"

	"oslcd/internal/base/charset"
	"oslcd/internal/base/fault"
	"oslcd/internal/format/rdfio"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/vocab"
)

// A File is one of the user's files.
type File struct {
	Name    string    // for messages; its extension gives the default format
	Content io.Reader // may be gzipped
	Format  string    // such as "turtle" or "csv"
	Charset string    // for content that does not declare its own
	Base    string    // the IRI that relative ones are resolved against
	Path    string    // absolute, or ""; it gives the default base
	// CharsetGuessed is called with a warning if RDF that is not UTF-8 is read in another charset.
	CharsetGuessed func(warning string)
}

// Decompress returns a buffered reader of content, which it gunzips if it is gzipped.
func Decompress(content io.Reader) (*bufio.Reader, error) {
	buffered := bufio.NewReaderSize(content, 256<<10) // large, since each read may cross a socket
	if magic, _ := buffered.Peek(2); string(magic) != "\x1f\x8b" {
		return buffered, nil
	}
	inflated, err := gzip.NewReader(buffered)
	if err != nil {
		return nil, err
	}
	return bufio.NewReader(inflated), nil
}

// IsCorrupt reports whether an error means that content is damaged gzip, or is truncated.
func IsCorrupt(err error) bool {
	_, badBlock := errors.AsType[flate.CorruptInputError](err)
	return badBlock || errors.Is(err, gzip.ErrHeader) || errors.Is(err, gzip.ErrChecksum) || errors.Is(err, io.ErrUnexpectedEOF)
}

// A document is an RDF file that is ready to be parsed.
type document struct {
	reader  *rdf.Reader
	syntax  rdf.Syntax
	fileIRI rdf.IRI // set if it is the base
}

func (f File) openRDF() (document, error) {
	content, err := Decompress(f.Content)
	if err != nil {
		return document{}, rdfio.InFile(f.Name, err)
	}
	var d document
	d.syntax, err = f.syntax(content)
	if err != nil {
		return document{}, rdfio.InFile(f.Name, err)
	}
	options := rdf.ReadOptions{Base: rdf.IRI(f.Base), Charset: f.charset(content), Prefixes: vocab.Prefixes()}
	if f.Base == "" && f.Path != "" {
		address := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(f.Path), "/")}
		d.fileIRI = rdf.IRI(address.String())
		options.Base = d.fileIRI
	}
	d.reader = rdf.NewReader(content, d.syntax, options)
	return d, nil
}

func (f File) syntax(content *bufio.Reader) (rdf.Syntax, error) {
	if f.Format != "" {
		return rdfio.SyntaxNamed(f.Format)
	}
	start, _ := content.Peek(4096) // a short file has less, and a failing one fails again
	return rdfio.SyntaxOfFile(strings.TrimSuffix(f.Name, ".gz"), start)
}

func (f File) charset(content *bufio.Reader) string {
	if f.Charset != "" {
		return f.Charset
	}
	start, _ := content.Peek(content.Size())
	start = start[:bytes.LastIndexAny(start, " \n>}\"")+1] // so that no character is cut
	word, ok := charset.LooksWestern(start)
	if !ok {
		return ""
	}
	if f.CharsetGuessed != nil {
		f.CharsetGuessed(fmt.Sprintf("%s is not UTF-8. It was read as %s, which gives %q.", f.Name, charset.Western, word))
	}
	return charset.Western
}

// ReadSource parses a whole file of shapes, or a workflow. The source is named
// after the file, without its directory.
func ReadSource(f File) (shapes.Source, error) {
	d, err := f.openRDF()
	if err != nil {
		return shapes.Source{}, err
	}
	source, err := shapes.ReadSource(filepath.Base(f.Name), d.reader)
	if err != nil {
		return shapes.Source{}, rdfio.InFile(f.Name, fault.OfSyntax(d.syntax.String(), err))
	}
	return source, nil
}
