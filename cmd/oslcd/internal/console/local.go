package console

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"time"

	"golang.org/x/term"
)

// Local returns the console of this process, with the variables that wanted picks.
// Soon after ctx ends, it stops waiting for pipes and terminals.
func Local(ctx context.Context, wanted func(name string) bool) *Console {
	waiting, cancel := context.WithCancel(context.WithoutCancel(ctx))
	const gracePeriod = 250 * time.Millisecond // so that a command that has finished can still print its result
	context.AfterFunc(ctx, func() { time.AfterFunc(gracePeriod, cancel) })
	user := localUser{waiting}
	c := &Console{In: user.stream(os.Stdin), Out: user.stream(os.Stdout), Err: os.Stderr, User: user}
	c.Invocation = Invocation{Args: os.Args[1:], Env: map[string]string{}, Terminal: term.IsTerminal(int(os.Stderr.Fd()))}
	c.OutTerminal = term.IsTerminal(int(os.Stdout.Fd()))
	for _, variable := range os.Environ() {
		if name, value, _ := strings.Cut(variable, "="); wanted(name) {
			c.Env[name] = value
		}
	}
	return c
}

type localUser struct{ ctx context.Context }

// await makes a call that may block for ever, and stops waiting when the context ends. The call
// then continues, so read the variables that it sets only if await returns nil.
func (u localUser) await(call func()) error {
	if err := u.ctx.Err(); err != nil {
		return err
	}
	done := make(chan struct{})
	go func() {
		defer close(done)
		call()
	}()
	select {
	case <-done:
		return nil
	case <-u.ctx.Done():
		return u.ctx.Err()
	}
}

func (u localUser) Open(name string) (*Input, error) {
	path, err := filepath.Abs(name)
	if err != nil {
		return nil, err
	}
	var file *os.File
	waitErr := u.await(func() { file, err = os.Open(name) }) // a named pipe waits for its writer
	if waitErr != nil {
		return nil, waitErr
	}
	if err != nil {
		return nil, err
	}
	return &Input{ReadCloser: u.stream(file), Path: path, Size: sizeOf(file)}, nil
}

// sizeOf returns -1 for anything but a regular file.
func sizeOf(file *os.File) int64 {
	if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
		return info.Size()
	}
	return -1
}

func (u localUser) AskSecret(prompt string) (string, error) {
	terminal := int(os.Stdin.Fd())
	savedState, err := term.GetState(terminal)
	if err != nil {
		return "", errors.New("there is no terminal to ask on")
	}
	fmt.Fprint(os.Stderr, prompt)
	defer fmt.Fprintln(os.Stderr)
	var typed []byte
	waitErr := u.await(func() { typed, err = term.ReadPassword(terminal) })
	if waitErr != nil {
		return "", errors.Join(waitErr, term.Restore(terminal, savedState))
	}
	return string(typed), err
}

func (u localUser) stream(file *os.File) io.ReadWriteCloser {
	if sizeOf(file) >= 0 {
		return file
	}
	return &pipe{user: u, file: file}
}

// A pipe is a file whose other end may keep it waiting for ever.
type pipe struct {
	user   localUser
	file   *os.File
	buffer []byte // its own, since a read may outlive its caller's
}

func (p *pipe) Read(into []byte) (int, error) {
	if len(p.buffer) < len(into) {
		p.buffer = make([]byte, len(into))
	}
	buffer := p.buffer[:len(into)]
	n, err := p.transfer(p.file.Read, buffer)
	return copy(into, buffer[:n]), err
}

func (p *pipe) Write(from []byte) (int, error) { return p.transfer(p.file.Write, bytes.Clone(from)) }
func (p *pipe) Close() error                   { return p.file.Close() }

func (p *pipe) transfer(move func([]byte) (int, error), content []byte) (int, error) {
	var n int
	var err error
	waitErr := p.user.await(func() { n, err = move(content) })
	if waitErr != nil {
		return 0, waitErr
	}
	return n, err
}
