package main

import (
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"oslcd/cmd/oslcd/internal/console"
	"oslcd/internal/format/input"
	"oslcd/internal/format/rdfio"
	"oslcd/internal/shapes"
)

// inputFlags say how to read the user's files.
type inputFlags struct{ format, charset, base string }

func (f *inputFlags) add(flags *pflag.FlagSet) {
	flags.StringVar(&f.format, "format", "", "one of: "+rdfio.FormatNames()+" (default: by the file's name)")
	flags.StringVar(&f.charset, "charset", "", "the `encoding` of a file that does not declare its own, such as shift_jis (default: UTF-8, or else windows-1252 if it fits)")
	flags.StringVar(&f.base, "base", "", "the `IRI` that relative ones are resolved against (default: the file's own)")
}

// openInput opens a file, or standard input for "-".
func openInput(cmd *cobra.Command, name string) (*console.Input, error) {
	if name == "-" {
		return &console.Input{ReadCloser: io.NopCloser(cmd.InOrStdin()), Size: -1}, nil
	}
	return consoleOf(cmd).Open(name)
}

// openDecompressed is openInput for a file that may be gzipped.
func openDecompressed(cmd *cobra.Command, name string) (io.ReadCloser, error) {
	opened, err := openInput(cmd, name)
	if err != nil {
		return nil, err
	}
	content, err := input.Decompress(opened)
	if err != nil {
		return nil, errors.Join(rdfio.InFile(name, err), opened.Close())
	}
	return struct {
		io.Reader
		io.Closer
	}{content, opened}, nil
}

// file applies the flags to an open file.
func (f *inputFlags) file(cmd *cobra.Command, name string, opened *console.Input) input.File {
	return input.File{
		Name: name, Content: opened, Path: opened.Path, Format: f.format, Charset: f.charset, Base: f.base,
		CharsetGuessed: func(warning string) { fmt.Fprintln(cmd.ErrOrStderr(), warning, "--charset changes that.") },
	}
}

// source reads a whole file of shapes, or a workflow.
func (f *inputFlags) source(cmd *cobra.Command, name string) (shapes.Source, error) {
	opened, err := openInput(cmd, name)
	if err != nil {
		return shapes.Source{}, err
	}
	defer opened.Close()
	return input.ReadSource(f.file(cmd, name, opened))
}
