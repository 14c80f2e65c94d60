package xmltext

import (
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"oslcd/internal/base/charset"
)

// The sets leave out 0xEF, with which U+FFFE and U+FFFF begin.
var (
	spaceBytes   = charset.Only(" \t\r\n")
	nameBytes    = charset.Between('-', 0xFF, "/;<=>?@[\\]^`{|}~\x7F")
	contentBytes = charset.Between(' ', 0xFF, "<&]\xEF")
	valueBytes   = charset.Between(' ', 0xFF, "<&\"'\xEF")

	xmlDeclaration = regexp.MustCompile(`^version\s*=\s*["']1\.[0-9]+["']`)
)

// maxName limits names, which messages quote and the decoder keeps.
const maxName = 4096

func (d *Decoder) skipSpace() bool {
	n := d.in.Span(0, spaceBytes)
	d.in.Skip(n)
	return n > 0
}

func (d *Decoder) qualifiedName(what string) (Name, error) {
	const remembered = 1024
	n := d.in.Span(0, nameBytes)
	name, known := d.names[string(d.in.Window()[:n])]
	if !known {
		if n == 0 {
			return name, d.expected(0, what)
		}
		if n > maxName {
			return name, d.fail("the name is longer than the limit of " + strconv.Itoa(maxName) + " bytes" + charset.Unsupported)
		}
		text := string(d.in.Window()[:n])
		prefix, local, prefixed := strings.Cut(text, ":")
		name = Name{Local: text}
		if prefixed {
			name = Name{Prefix: prefix, Local: local}
		}
		if !IsNCName(name.Local) || prefixed && !IsNCName(prefix) {
			return name, d.fail("expected " + what + ", found " + strconv.Quote(text))
		}
		if len(d.names) < remembered {
			d.names[text] = name
		}
	}
	d.in.Skip(n)
	return name, nil
}

// character reads one character. The document's line ends all become LF.
func (d *Decoder) character(ending string) (rune, error) {
	r, size := d.in.PeekRune(0)
	switch {
	case r < 0:
		return 0, d.expected(0, ending)
	case !isChar(r):
		return 0, d.expected(0, "a character that XML allows")
	case r == '\r' && d.in == d.document:
		r = '\n'
		if d.in.Peek(1) == '\n' {
			size++
		}
	}
	d.in.Skip(size)
	return r, nil
}

// copySpan adds the bytes of the set that come next to the text, and returns the byte after them.
func (d *Decoder) copySpan(set *charset.ByteSet) int {
	n := d.in.Span(0, set)
	d.text = append(d.text, d.in.Window()[:n]...)
	d.in.Skip(n)
	return d.in.Peek(0)
}

func (d *Decoder) copyCharacter(ending string) error {
	r, err := d.character(ending)
	d.text = utf8.AppendRune(d.text, r)
	return err
}

// characters reads text up to the next markup, or the end of an entity.
func (d *Decoder) characters(t *Token) (err error) {
	for d.text = d.text[:0]; err == nil; {
		switch c := d.copySpan(contentBytes); {
		case c < 0 || c == '<':
			if len(d.text) > 0 {
				t.Kind, t.Text = Text, string(d.text)
			}
			return nil
		case c == '&':
			err = d.reference()
		case d.in.HasAt(0, "]]>"):
			err = d.fail(`expected "]]&gt;" in text, found "]]>"`)
		default:
			err = d.copyCharacter("")
		}
	}
	return err
}

func (d *Decoder) openingQuote() (int, error) {
	quote := d.in.Peek(0)
	if quote != '"' && quote != '\'' {
		return 0, d.expected(0, "a value in quotes")
	}
	d.in.Skip(1)
	d.text = d.text[:0]
	return quote, nil
}

func (d *Decoder) attributeValue() (string, error) {
	quote, err := d.openingQuote()
	for level := len(d.expansion); err == nil; {
		switch c := d.copySpan(valueBytes); {
		case c == quote && len(d.expansion) == level:
			d.in.Skip(1)
			return string(d.text), nil
		case c < 0 && len(d.expansion) > level:
			err = d.leaveEntity()
		case c == '&':
			err = d.reference()
		case c == '<':
			err = d.expected(0, `a closing quote or "&lt;"`)
		default:
			if err = d.copyCharacter("a closing quote"); c < ' ' {
				d.text[len(d.text)-1] = ' '
			}
		}
	}
	return "", err
}

// until makes a token of the text before end, and moves past that.
func (d *Decoder) until(t *Token, kind Kind, end string) error {
	ending := "'" + end + "'"
	for d.text = d.text[:0]; !d.in.Take(end); {
		if err := d.copyCharacter(ending); err != nil {
			return err
		}
	}
	t.Kind, t.Text = kind, string(d.text)
	return nil
}

func (d *Decoder) comment(t *Token) error {
	d.in.Skip(len("<!--"))
	if err := d.until(t, comment, "--"); err != nil {
		return err
	}
	if !d.in.Take(">") {
		return d.expected(0, "'>' after '--' in a comment")
	}
	return nil
}

func (d *Decoder) instruction(t *Token) (err error) {
	first := d.document.Consumed() == 0 && !d.fragment
	d.in.Skip(len("<?"))
	if t.Name, err = d.qualifiedName("a processing instruction's name"); err != nil {
		return err
	}
	if !d.skipSpace() && !d.in.HasAt(0, "?>") {
		return d.expected(0, "a space or '?>'")
	}
	if err = d.until(t, instruction, "?>"); err != nil {
		return err
	}
	if name := t.Name.String(); strings.EqualFold(name, "xml") && (!first || name != "xml" || !xmlDeclaration.MatchString(t.Text)) {
		return &charset.Error{Position: t.Position, Reason: `expected the XML declaration at the very start, as <?xml version="1.0"?>`}
	}
	return nil
}
