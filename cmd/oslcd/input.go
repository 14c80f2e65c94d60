package main

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"net/url"
	"path/filepath"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"oslcd/cmd/oslcd/internal/console"
	"oslcd/internal/base/charset"
	"oslcd/internal/base/fault"
	"oslcd/internal/format/rdfio"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/vocab"
)

// inputFlags say how to read RDF files.
type inputFlags struct{ format, charset, base string }

func (f *inputFlags) add(flags *pflag.FlagSet) {
	flags.StringVar(&f.format, "format", "", "one of: "+rdfio.FormatNames()+" (default: by the file's name)")
	flags.StringVar(&f.charset, "charset", "", "the `encoding` of a file that does not declare its own, such as shift_jis (default: UTF-8, or else windows-1252 if it fits)")
	flags.StringVar(&f.base, "base", "", "the `IRI` that relative ones are resolved against (default: the file's own)")
}

// An inputFile is an RDF file that is ready to be read.
type inputFile struct {
	*rdf.Reader
	io.Closer
	syntax  rdf.Syntax
	ownBase rdf.IRI // the file's IRI, if relative ones are resolved against that
}

// An input is the content of one of the user's files.
type input struct {
	*bufio.Reader
	io.Closer
	path string // absolute, or "" for standard input
}

// openInput opens a file, which may be gzipped, or standard input for "-". progress may be nil.
func openInput(cmd *cobra.Command, name string, progress *progress) (*input, error) {
	file := &console.Input{ReadCloser: io.NopCloser(cmd.InOrStdin()), Size: -1}
	var err error
	if name != "-" {
		if file, err = consoleOf(cmd).Open(name); err != nil {
			return nil, err
		}
	}
	content, err := unzipped(progress.reading(file, file.Size))
	if err != nil {
		return nil, errors.Join(rdfio.InFile(name, err), file.Close())
	}
	return &input{content, file, file.Path}, nil
}

// open is openInput for an RDF file.
func (f *inputFlags) open(cmd *cobra.Command, name string, progress *progress) (*inputFile, error) {
	content, err := openInput(cmd, name, progress)
	if err != nil {
		return nil, err
	}
	syntax, err := f.syntaxOf(name, content.Reader)
	if err != nil {
		return nil, errors.Join(rdfio.InFile(name, err), content.Close())
	}
	var ownBase string
	if f.base == "" && content.path != "" {
		ownBase = (&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(content.path), "/")}).String()
	}
	options := rdf.ReadOptions{Base: rdf.IRI(cmp.Or(f.base, ownBase)), Charset: f.charset, Prefixes: vocab.Prefixes()}
	start, _ := content.Peek(content.Size())
	start = start[:bytes.LastIndexAny(start, " \n>}\"")+1] // so that no character is cut
	if word, ok := charset.LooksWestern(start); ok && f.charset == "" {
		options.Charset = charset.Western
		fmt.Fprintf(cmd.ErrOrStderr(), "%s is not UTF-8. It was read as %s, which gives %q. --charset changes that.\n", name, charset.Western, word)
	}
	return &inputFile{rdf.NewReader(content.Reader, syntax, options), content, syntax, rdf.IRI(ownBase)}, nil
}

func unzipped(content io.Reader) (*bufio.Reader, error) {
	buffered := bufio.NewReaderSize(content, 256<<10) // since each read may cross a socket
	if magic, _ := buffered.Peek(2); string(magic) != "\x1f\x8b" {
		return buffered, nil
	}
	inflated, err := gzip.NewReader(buffered)
	return bufio.NewReader(inflated), err
}

func (f *inputFlags) syntaxOf(name string, content *bufio.Reader) (rdf.Syntax, error) {
	if f.format != "" {
		return rdfio.SyntaxNamed(f.format)
	}
	start, _ := content.Peek(4096) // a short file has less, and a failing one fails again
	return rdfio.SyntaxOfFile(strings.TrimSuffix(name, ".gz"), start)
}

// source reads a whole file of shapes, or a workflow.
func (f *inputFlags) source(cmd *cobra.Command, name string) (shapes.Source, error) {
	file, err := f.open(cmd, name, nil)
	if err != nil {
		return shapes.Source{}, err
	}
	defer file.Close()
	source, err := shapes.ReadSource(filepath.Base(name), file.Reader)
	if err != nil {
		return source, rdfio.InFile(name, fault.OfSyntax(file.syntax.String(), err))
	}
	return source, nil
}
