package jsontree

import (
	"bytes"
	"errors"
	"io"
	"strconv"

	"github.com/go-json-experiment/json/jsontext"

	"oslcd/internal/base/charset"
)

// Options adjust Read.
type Options struct {
	// MaxDepth limits the nesting of arrays and objects.
	MaxDepth int
	// AllowDuplicateKeys lets an object have a key more than once.
	AllowDuplicateKeys bool
	// CheckCount, if set, is called with the number of values so far, and ends
	// the reading if it returns an error.
	CheckCount func(values int) error
}

const space = " \t\r\n"

var (
	allBytes       = charset.Between(0, 0xFF, "")
	spaceBytes     = charset.Only(space)
	separatorBytes = charset.Only(space + ",:")
)

// Read reads all of a source as one JSON value. Bad syntax, bad encoding and an
// exceeded limit give a *charset.Error; an error of the input is returned as it is.
func Read(source *charset.Source, options Options) (*Node, error) {
	source.Span(0, allBytes) // loads the whole document into the window
	if err := source.Err(); err != nil {
		return nil, err
	}
	p := &parser{Options: options, source: source, keys: map[string]string{}}
	p.decoder = jsontext.NewDecoder(bytes.NewBuffer(source.Window()), jsontext.AllowDuplicateNames(options.AllowDuplicateKeys))
	p.skipTo(int64(source.Span(0, spaceBytes)))
	root, err := p.value("", source.Position())
	if err != nil {
		return nil, err
	}
	p.skipTo(p.decoder.InputOffset())
	if rest := source.Span(0, spaceBytes); source.Peek(rest) >= 0 {
		return nil, source.Fail(rest, "expected the end of the document; several elements go into one array")
	}
	return &root, nil
}

// A parser takes tokens from the decoder, and moves the source along to count lines and columns.
type parser struct {
	Options
	decoder *jsontext.Decoder
	source  *charset.Source
	offset  int64             // of the source's window in the document
	keys    map[string]string // a cache of decoded keys, by their JSON text
	values  int
}

func (p *parser) skipTo(offset int64) {
	if offset > p.offset {
		p.source.Skip(int(offset - p.offset))
		p.offset = offset
	}
}

// position returns where the next token starts.
func (p *parser) position() charset.Position {
	p.skipTo(p.decoder.InputOffset())
	p.skipTo(p.offset + int64(p.source.Span(0, separatorBytes)))
	return p.source.Position()
}

func (p *parser) value(key string, at charset.Position) (Node, error) {
	n := Node{Key: key, At: at}
	token, err := p.decoder.ReadToken()
	if err != nil {
		return n, p.syntaxError(err)
	}
	p.values++
	if p.CheckCount != nil {
		if err := p.CheckCount(p.values); err != nil {
			return n, n.Wrap(err)
		}
	}
	switch token.Kind() {
	case 't', 'f':
		n.Kind, n.Text = Boolean, token.String()
	case '0':
		n.Kind, n.Text = Number, token.String()
	case '"':
		n.Kind, n.Text = String, token.String()
	case '[':
		n.Kind = Array
		n.Items, err = p.items(Array)
	case '{':
		n.Kind = Object
		n.Items, err = p.items(Object)
	}
	return n, err
}

// items reads to the end of the array or object that has just been opened.
func (p *parser) items(kind Kind) (items []Node, err error) {
	if p.decoder.StackDepth() > p.MaxDepth {
		p.skipTo(p.decoder.InputOffset() - 1)
		return nil, p.source.Fail(0, "the nesting is deeper than the limit of "+strconv.Itoa(p.MaxDepth)+" levels"+charset.Unsupported)
	}
	for next := p.decoder.PeekKind(); next != ']' && next != '}'; next = p.decoder.PeekKind() {
		if next == 0 { // a syntax error, which may be at the separator that position would skip
			_, err := p.decoder.ReadToken()
			return nil, p.syntaxError(err)
		}
		key, at := "", p.position()
		if kind == Object {
			if key, err = p.key(); err != nil {
				return nil, err
			}
		}
		item, err := p.value(key, at)
		if err != nil {
			return nil, err
		}
		items = append(items, item)
	}
	if _, err := p.decoder.ReadToken(); err != nil {
		return nil, p.syntaxError(err)
	}
	return items, nil
}

func (p *parser) key() (string, error) {
	const maxCached = 2048
	raw, err := p.decoder.ReadValue()
	if err != nil {
		return "", p.syntaxError(err)
	}
	if key, ok := p.keys[string(raw)]; ok {
		return key, nil
	}
	quoted := string(raw)
	key := quoted[1 : len(quoted)-1]
	if bytes.IndexByte(raw, '\\') >= 0 {
		unquoted, _ := jsontext.AppendUnquote(nil, raw) // the decoder has checked it
		key = string(unquoted)
	}
	if len(p.keys) < maxCached {
		p.keys[quoted] = key
	}
	return key, nil
}

// syntaxError gives an error of the decoder its line and column.
func (p *parser) syntaxError(err error) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return p.source.Fail(len(p.source.Window()), "the document ends too early")
	}
	syntax, ok := errors.AsType[*jsontext.SyntacticError](err)
	if !ok || syntax.Err == nil {
		return err
	}
	p.skipTo(syntax.ByteOffset)
	reason := syntax.Err.Error()
	if p.source.Peek(0) == ',' { // a trailing comma is common, and the decoder's message for it is obscure
		switch p.source.Peek(p.source.Span(1, spaceBytes)) {
		case '}':
			reason = "expected a key in double quotes, found '}' after the comma"
		case ']':
			reason = "expected a JSON value, found ']' after the comma"
		}
	}
	return p.source.Fail(0, reason)
}
