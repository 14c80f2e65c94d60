package places

import (
	"slices"
	"strconv"
	"strings"
)

// A position is a sequence of integers, written so that the texts sort as the sequences do. Where
// two neighbours leave no gap, a new position has one integer more, and further inserts at that spot
// count it up or down. So a position grows with the logarithm of their number.
//
// An integer is a letter for its sign and length, then its digits in base 36: n to z for 1 to 13
// digits, and m down to a for a negative one, which has the digits of its complement.
const (
	step = 16 // between neighbours, so that the next few inserts need no further integer
	// MaxPositionLength is reached only by inserts that alternate sides. The siblings are then renumbered.
	MaxPositionLength = 40
	maxDigits         = 10
)

type sequence []int64

func power(digits int) int64 {
	n := int64(1)
	for range digits {
		n *= 36
	}
	return n
}

func (s sequence) String() string {
	var text []byte
	for _, n := range s {
		if n >= 0 {
			digits := strconv.FormatInt(n, 36)
			text = append(append(text, byte('m'+len(digits))), digits...)
			continue
		}
		length := len(strconv.FormatInt(-n-1, 36))
		padded := strconv.FormatInt(2*power(length)+n, 36) // a 1, then the complement
		text = append(append(text, byte('n'-length)), padded[1:]...)
	}
	return string(text)
}

// parse returns false for a text that String does not write.
func parse(position string) (s sequence, ok bool) {
	for rest := position; rest != ""; {
		length, negative := int(rest[0])-'m', rest[0] < 'n'
		if negative {
			length = 1 - length
		}
		if length > maxDigits || length >= len(rest) {
			return nil, false
		}
		n, err := strconv.ParseInt(rest[1:1+length], 36, 64)
		if err != nil {
			return nil, false
		}
		if negative {
			n -= power(length)
		}
		s, rest = append(s, n), rest[1+length:]
	}
	return s, s.String() == position
}

// between returns a sequence between two, of which an empty one is no bound.
func between(low, high sequence) sequence {
	switch {
	case len(low) == 0 && len(high) == 0:
		return sequence{0}
	case len(low) == 0:
		return sequence{high[0] - step}
	case len(high) == 0:
		return sequence{low[0] + step}
	case high[0]-low[0] > 1:
		return sequence{low[0] + min(step, (high[0]-low[0])/2)}
	case high[0] == low[0]:
		return append(sequence{low[0]}, between(low[1:], high[1:])...)
	}
	return append(sequence{low[0]}, between(low[1:], nil)...)
}

// inRun returns the sequence that follows low in a stream's own run of positions.
func inRun(low sequence, stream uint32) sequence {
	run := -1000 - int64(stream) // below what between gives, as a rule
	if last := len(low) - 1; last > 0 && low[last-1] == run {
		return append(slices.Clone(low[:last]), low[last]+step)
	}
	return append(slices.Clone(low), run, 0)
}

// Between returns a position between two, of which "" is no bound. It returns false if there is no short
// one. Where it can, it keeps the positions of a stream other than 0 next to one another, so that
// a merge does not interleave what two streams have written at one spot.
func Between(low, high string, stream uint32) (string, bool) {
	from, lowOK := parse(low)
	to, highOK := parse(high)
	if !lowOK || !highOK || high != "" && low >= high {
		return "", false
	}
	if stream != 0 {
		if len(from) == 0 {
			from = between(nil, to)
		}
		if position := inRun(from, stream).String(); len(position) <= MaxPositionLength/2 && (high == "" || position < high) {
			return position, true
		}
	}
	position := between(from, to).String()
	return position, len(position) <= MaxPositionLength
}

// Reach returns the lowest and the highest position that Between can give next to one. Siblings
// beyond them cannot be in the way.
func Reach(position string) (low, high string, ok bool) {
	s, ok := parse(position)
	if !ok || len(s) == 0 {
		return "", "", false
	}
	return between(nil, s).String(), between(s, nil).String(), true
}

// Compare orders siblings. Two streams may give two the same position.
func Compare(a, b Place) int {
	if order := strings.Compare(a.Position, b.Position); order != 0 {
		return order
	}
	return strings.Compare(a.Key, b.Key)
}
