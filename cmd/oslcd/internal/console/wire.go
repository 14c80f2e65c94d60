package console

import (
	"encoding/gob"
	"errors"
	"io"
	"net"
)

// On the socket the user's side sends its Invocation. From then on the server
// makes requests, one at a time, and the user's side answers each.

type operation uint8

const (
	read      operation = iota + 1 // up to Number bytes of Stream
	write                          // Data to Stream
	open                           // Name, as a new stream
	askSecret                      // with Name as the prompt
	exit                           // with the status Number
)

// The streams that are there from the start.
const (
	stdin = iota
	stdout
	stderr
)

const maxChunk = 1 << 20

// A message is a request or its answer.
type message struct {
	Verb   operation
	Stream int
	Name   string
	Number int64
	Data   []byte
	Error  string
	End    bool // of the stream that was read
}

func answer(m message, err error) message {
	m.End = errors.Is(err, io.EOF)
	if err != nil && !m.End {
		m.Error = err.Error()
	}
	return m
}

func (m message) err() error {
	if m.Error != "" {
		return errors.New(m.Error)
	}
	return nil
}

type wire struct {
	*gob.Encoder
	*gob.Decoder
}

func newWire(connection net.Conn) wire {
	return wire{gob.NewEncoder(connection), gob.NewDecoder(connection)}
}
