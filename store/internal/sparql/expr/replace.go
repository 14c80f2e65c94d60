package expr

import "strings"

// A piece is a part of a replacement: a text and then, unless it is -1, a group.
type piece struct {
	text  string
	group int
}

func replace(e *Env, args []Value) Value {
	text, textOK := e.text(&args[0])
	replacement, replacementOK := e.simpleText(&args[2])
	r := e.regex(&args[1], args[3:])
	if !textOK || !replacementOK || r == nil || r.matchesEmpty || !r.isReplacement(replacement) {
		return Value{}
	}
	var out []byte
	done := 0
	for e.spend(len(replacement)) {
		match := r.find(e, text, done)
		if match == nil || match[0] == match[1] { // only a stopped match can be empty
			break
		}
		out = r.expand(e, append(out, text[done:match[0]]...), replacement, text, match)
		done = match[1]
	}
	switch {
	case e.err != nil:
		return Value{}
	case done == 0:
		return args[0].withText(text)
	case !e.reserve(len(out) + len(text) - done):
		return Value{}
	}
	return args[0].withText(string(out) + text[done:])
}

func (r *regex) isReplacement(replacement string) bool {
	ok := true
	for ok && replacement != "" {
		_, replacement, ok = r.cutPiece(replacement)
	}
	return ok
}

// expand appends the replacement of one match.
func (r *regex) expand(e *Env, out []byte, replacement, text string, match []int) []byte {
	for replacement != "" && e.fits(len(out)) {
		var p piece
		p, replacement, _ = r.cutPiece(replacement)
		out = append(out, p.text...)
		if p.group >= 0 && 2*p.group < len(match) && match[2*p.group] >= 0 {
			out = append(out, text[match[2*p.group]:match[2*p.group+1]]...)
		}
	}
	return out
}

// cutPiece reads the first piece of a replacement.
func (r *regex) cutPiece(replacement string) (p piece, rest string, ok bool) {
	i := strings.IndexAny(replacement, `\$`)
	switch {
	case i < 0 || strings.Contains(r.flags, "q"):
		return piece{replacement, -1}, "", true
	case i == len(replacement)-1:
		return piece{}, "", false
	case replacement[i] == '\\' && i > 0:
		return piece{replacement[:i], -1}, replacement[i:], true
	case replacement[i] == '\\':
		return piece{replacement[1:2], -1}, replacement[2:], replacement[1] == '\\' || replacement[1] == '$'
	}
	// A group's number has as many digits as still name a group.
	p, rest = piece{replacement[:i], 0}, replacement[i+1:]
	for rest != "" && rest[0]-'0' <= 9 {
		next := p.group*10 + int(rest[0]-'0')
		if next > max(9, r.program.NumSubexp()) {
			break
		}
		p.group, rest, ok = next, rest[1:], true
	}
	return p, rest, ok
}
