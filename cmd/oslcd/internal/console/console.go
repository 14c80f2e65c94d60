// Package console is what a command uses of its user's side: streams, files and
// the environment.
//
// One process at a time holds a data directory. While a server does, a command is
// run inside that server, and reaches its user's console through a socket in the
// directory. So there is one implementation of each command, and the server
// needs no access to the user's files.
package console

import "io"

// A Console is one run of a command, as its user set it up.
type Console struct {
	Invocation
	In       io.Reader
	Out, Err io.Writer
	User
}

// An Invocation is the part of a Console that is only data.
type Invocation struct {
	Args        []string
	Env         map[string]string // the variables that oslcd reads
	Terminal    bool              // whether Err is a terminal
	OutTerminal bool              // whether Out is one
}

// A User gives a command access to its user's files and terminal.
type User interface {
	Open(name string) (*Input, error)
	// AskSecret reads a line from the terminal without showing it.
	AskSecret(prompt string) (string, error)
}

// An Input is a file that is open for reading.
type Input struct {
	io.ReadCloser
	Path string // absolute
	Size int64  // -1 if unknown
}
