package console

import (
	"errors"
	"io"
)

// A client is the user's side of a command that a server runs. It answers the server's requests.
type client struct {
	wire
	user    User
	readers map[int]io.Reader
	writers map[int]io.Writer
	streams int
	buffer  []byte
}

func (c *Console) answerRequests(w wire) (status int, err error) {
	if err := w.Encode(c.Invocation); err != nil {
		return 0, err
	}
	a := &client{
		wire: w, user: c.User, streams: stderr, buffer: make([]byte, maxChunk),
		readers: map[int]io.Reader{stdin: c.In}, writers: map[int]io.Writer{stdout: c.Out, stderr: c.Err},
	}
	for {
		var request message
		if err := a.Decode(&request); err != nil || request.Verb == exit {
			return int(request.Number), err
		}
		if err := a.Encode(answer(a.do(request))); err != nil {
			return 0, err
		}
	}
}

func (a *client) do(request message) (message, error) {
	reader, writer := a.readers[request.Stream], a.writers[request.Stream]
	switch {
	case request.Verb == read && reader != nil:
		n, err := reader.Read(a.buffer[:min(request.Number, maxChunk)])
		return message{Data: a.buffer[:n]}, err
	case request.Verb == write && writer != nil:
		_, err := writer.Write(request.Data)
		return message{}, err
	case request.Verb == open: // it stays open until the process ends, which is soon
		input, err := a.user.Open(request.Name)
		if err != nil {
			return message{}, err
		}
		a.streams++
		a.readers[a.streams] = input
		return message{Stream: a.streams, Name: input.Path, Number: input.Size}, nil
	case request.Verb == askSecret:
		secret, err := a.user.AskSecret(request.Name)
		return message{Data: []byte(secret)}, err
	}
	return message{}, errors.New("the server is of another version of oslcd than this command")
}
