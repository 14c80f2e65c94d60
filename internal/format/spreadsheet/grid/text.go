package grid

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"oslcd/internal/base/charset"
	"oslcd/internal/base/fault"
)

// HeaderWithin is the number of rows, not counting empty ones, that a header is looked for in.
const HeaderWithin = 50

var (
	// separatorLine is how a file tells Excel its separator. It is no row.
	separatorLine = regexp.MustCompile(`^(?i)"?sep=([[:punct:]\t])"?[,;\t]*(?:\r\n?|\n)`)
	closingFence  = regexp.MustCompile("[\r\n]```\\s*$")
	markup        = regexp.MustCompile(`^(?i)\s*<(?:\?xml|!doctype|html|table)`)
)

func readText(content []byte, options Options) (*Table, error) {
	text, guessed, err := decode(content, options.Charset)
	encoding := charset.Western
	if (guessed != "" || errors.Is(err, fault.UnknownEncoding)) && options.Charset == "" {
		if name, word := charsetByHeadings(content, options); name != "" {
			encoding, guessed = name, word
			text, _, err = decode(content, name)
		}
	}
	if isBinary(content, text) {
		return nil, fault.NotASheet
	} else if err != nil {
		return nil, err
	}
	if line, _, _ := strings.Cut(text, "\n"); strings.Contains(line, "\x00") || markup.MatchString(text) {
		return nil, fault.NotASheet
	}
	text = strings.TrimRight(strings.TrimLeft(text, "\uFEFF"), "\x1a") // a second mark; the end of a DOS file
	if strings.HasPrefix(text, "```") {                                // copied from Markdown
		text = closingFence.ReplaceAllString(text, "")
	}
	if table, err := readJSON(text, options.Limits); table != nil || err != nil {
		return table, err
	}
	table := &Table{GuessSample: guessed, GuessedCharset: encoding}
	if line := separatorLine.FindStringSubmatch(text); line != nil {
		table.Separator, text = line[1][0], text[len(line[0]):]
	} else {
		table.Separator = chooseSeparator(text, options)
	}
	table.Rows, err = (&scanner{text: text, separator: table.Separator, limits: options.Limits}).rows(math.MaxInt)
	return table, err
}

// decode returns a file as UTF-8. If it had to guess the encoding, it also
// returns a word that shows the guess.
func decode(content []byte, encoding string) (text, guessed string, err error) {
	decoded, err := io.ReadAll(charset.NewSource(bytes.NewReader(content), encoding))
	broken, ok := errors.AsType[*charset.Error](err)
	if !ok {
		return string(decoded), "", err
	}
	if word, ok := charset.LooksWestern(content); ok && encoding == "" {
		text, _, err = decode(content, charset.Western)
		return text, word, err
	}
	if !charset.IsKnown(encoding) {
		return "", "", fault.NoSuchEncoding.With(encoding)
	}
	return "", "", fault.UnknownEncoding.With(strconv.Itoa(broken.Line), strconv.Itoa(broken.Column))
}

// codePages are those that tools export in.
var codePages = [...]string{charset.Western, "windows-1250", "windows-1251", "windows-1254", "shift_jis", "gb18030", "euc-kr"}

// charsetByHeadings returns the one code page in which a file's first line has more known
// headings than in any other, and a word that shows it. It returns "" if there is none.
func charsetByHeadings(content []byte, options Options) (name, word string) {
	line, _, _ := bytes.Cut(content, []byte("\n"))
	if utf8.Valid(line) {
		return "", ""
	}
	fitOf := func(text string) int {
		rows, _ := (&scanner{text: text, separator: chooseSeparator(text, options), limits: options.Limits}).rows(1)
		return options.Fit(rows)
	}
	best := fitOf(strings.ToValidUTF8(string(line), "x"))
	for _, candidate := range codePages {
		text, _, err := decode(line, candidate)
		if fit := fitOf(text); err == nil && fit > best {
			best, name, word = fit, candidate, nonASCIIWord.FindString(text)
		} else if err == nil && fit == best {
			name = ""
		}
	}
	return name, word
}

var nonASCIIWord = regexp.MustCompile(`\pL*[^\x00-\x7f]\pL*`)

// isBinary reports whether a file is a picture or the like, which is
// not a table in any code page. Its text is "" if it could not be decoded.
func isBinary(content []byte, text string) bool {
	const sample, fewest, oneIn = 64 << 10, 4, 50
	if bytes.HasPrefix(content, []byte("%PDF-")) {
		return true
	} else if utf8.Valid(content) || bytes.HasPrefix(content, []byte("\xFF\xFE")) || bytes.HasPrefix(content, []byte("\xFE\xFF")) {
		return false
	}
	start := cmp.Or(text[:min(len(text), sample)], string(content[:min(len(content), sample)]))
	controls := 0
	for _, b := range []byte(start) {
		if b < '\t' || b > '\r' && b < ' ' {
			controls++
		}
	}
	return controls >= max(fewest, len(start)/oneIn)
}

// chooseSeparator returns the separator that gives the best header or, among
// equals, the most rows of one width. It returns 0 for a file of one column.
func chooseSeparator(text string, options Options) (best byte) {
	bestFit, bestCells := -1, -1
	for _, separator := range []byte{0, ',', ';', '\t', '|'} {
		rows, err := (&scanner{text: text, separator: separator, limits: options.Limits}).rows(HeaderWithin)
		if len(rows) == 0 && err == nil {
			return separator // the file holds nothing else
		}
		cells, byWidth := 0, map[int]int{}
		for _, row := range rows {
			if row.Width > 1 {
				byWidth[row.Width]++
				cells = max(cells, byWidth[row.Width]*(byWidth[row.Width]+1)*row.Width)
			}
		}
		fit := options.Fit(rows)
		// A header of one cell stays one column, whatever separators its rows hold.
		if fit > bestFit || fit == bestFit && cells > bestCells && (best != 0 || fit == 0) {
			best, bestFit, bestCells = separator, fit, cells
		}
	}
	return best
}

// A scanner reads RFC 4180 and its usual relatives. encoding/csv would not do:
// it changes line ends inside cells, knows no lone CR, and does not say what was quoted.
type scanner struct {
	text      string // the unread rest
	separator byte
	limits    Limits
}

// rows reads up to most rows. With an error it returns those before it.
func (s *scanner) rows(most int) (rows []Row, err error) {
	var row Row
	for cells := 0; s.text != "" && len(rows) < most; {
		row.Number, row.Cells = row.Number+1, row.Cells[:0]
		for more := true; more; more = s.next() {
			cell, ok := s.cell()
			if !ok {
				return rows, fault.UnclosedQuote.With(strconv.Itoa(row.Number), ColumnName(len(row.Cells)))
			}
			cells++
			if cells > s.limits.Cells {
				return rows, s.limits.tooLarge()
			}
			row.Cells = append(row.Cells, cell)
		}
		row.Width = len(row.Cells)
		rows = appendRow(rows, row)
	}
	return rows, nil
}

// next moves past the separator or the line end, and reports whether the row goes on.
func (s *scanner) next() bool {
	if s.text == "" {
		return false
	}
	end := s.text[0]
	s.text = s.text[1:]
	if end == '\r' {
		s.text = strings.TrimPrefix(s.text, "\n")
	}
	return end == s.separator
}

// length returns where the field that text begins with ends, if quotes mean nothing.
func (s *scanner) length(text string) int {
	for i := range len(text) {
		if c := text[i]; c == '\n' || c == '\r' || c == s.separator && c != 0 {
			return i
		}
	}
	return len(text)
}

func (s *scanner) cell() (cell Cell, ok bool) {
	if inside, quoted := strings.CutPrefix(strings.TrimLeft(s.text, " "), `"`); quoted {
		end := closingQuote(inside)
		if end < 0 {
			return cell, false
		}
		if after := strings.TrimLeft(inside[end+1:], " "); s.length(after) == 0 {
			s.text = after
			return Cell{Text: strings.ReplaceAll(inside[:end], `""`, `"`), Quoted: true}, true
		}
		// A writer that quotes nothing leaves cells like: "Fast" mode. Taking a
		// quote on a later line for the closing one would swallow the rows between.
		if strings.ContainsAny(inside[:end], "\r\n") {
			return cell, false
		}
	}
	end := s.length(s.text)
	cell.Text, s.text = s.text[:end], s.text[end:]
	return cell, true
}

// closingQuote returns the place of the first quote that is not doubled, or -1.
func closingQuote(text string) int {
	for at := 0; ; at += 2 {
		next := strings.IndexByte(text[at:], '"')
		at += next
		if next < 0 {
			return -1
		} else if !strings.HasPrefix(text[at:], `""`) {
			return at
		}
	}
}
