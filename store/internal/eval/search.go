package eval

import (
	"slices"
	"strings"

	"oslcd/internal/base/tokenize"
	"oslcd/store/internal/index"
)

// A search scores records against full-text terms. Each term that a record
// matches earns up to termPoints, shared among its words by their weights, and
// the score is the percentage of all points.
type search struct {
	terms  [][]searchWord
	points []uint32 // by record number; set for the indexed matches only
}

const termPoints = 100_000

type searchWord struct {
	text   string
	prefix bool
}

func pointsPerWeight(term []searchWord) uint32 {
	return uint32(max(1, termPoints/index.FullWeight/len(term)))
}

// score returns the score of a match.
func (s *search) score(e *evaluation, id uint32) uint8 {
	if !e.unindexed.Test(uint(id)) {
		return s.percent(s.points[id])
	}
	r, err := e.Packed(id).Unpack()
	e.fail(err)
	return s.percent(s.pointsOf(index.Weights(r)))
}

func (s *search) percent(points uint32) uint8 {
	return uint8(min(max(1, points/uint32(len(s.terms))/(termPoints/100)), 100))
}

// search reduces matches to the records that have one of the terms. It returns nil if there are no
// terms.
func (e *evaluation) search(terms []string, matches set) *search {
	if len(terms) == 0 {
		return nil
	}
	s := &search{points: slices.Grow(e.points[:0], int(e.Last)+1)[:e.Last+1]}
	e.points = s.points
	found := e.newSet()
	for _, text := range terms {
		var term []searchWord
		for _, word := range tokenize.OfQuery(text) {
			term = append(term, searchWord{text: word})
		}
		if len(term) > 0 {
			term[len(term)-1].prefix = strings.HasSuffix(text, "*")
			s.terms = append(s.terms, term)
			s.scoreIndexed(e, term, matches, found)
		}
	}
	for _, t := range e.latest {
		found.SetTo(uint(t.id), matches.Test(uint(t.id)) && s.pointsOf(t.weights()) > 0)
	}
	matches.InPlaceIntersection(found)
	if len(s.terms) == 0 {
		return nil // nothing was found, so nothing is scored
	}
	return s
}

// scoreIndexed adds the candidates that have all of a term's words to found,
// and gives them the term's points.
func (s *search) scoreIndexed(e *evaluation, term []searchWord, candidates, found set) {
	having, some := e.copyOf(candidates), e.newSet()
	for _, word := range term {
		clear(some.Words())
		for segment := range e.segmentsOf(having) {
			word.each(e, segment, func(_ byte, postings index.Postings) { postings.AddTo(segmentWords(some, segment)) })
		}
		having.InPlaceIntersection(some)
	}
	for id := range having.EachSet() {
		if !found.Test(id) {
			s.points[id] = 0
		}
	}
	found.InPlaceUnion(having)
	for _, word := range term {
		having.Copy(some) // those that have not had the word's points yet
		for segment := range e.segmentsOf(having) {
			s.award(e, segment, word, pointsPerWeight(term), some)
		}
	}
	e.free(having, some)
}

// award gives each record in waiting the points for its highest-weighted match of a word.
func (s *search) award(e *evaluation, segment index.Segment, word searchWord, perWeight uint32, waiting set) {
	var byWeight [index.FullWeight + 1][]index.Postings
	word.each(e, segment, func(weight byte, postings index.Postings) { byWeight[weight] = append(byWeight[weight], postings) })
	for weight := index.FullWeight; weight > 0; weight-- {
		for _, postings := range byWeight[weight] {
			e.offsets = postings.AppendTo(e.offsets[:0])
			for _, offset := range e.offsets {
				if id := uint(segment.First()) + uint(offset); waiting.Test(id) {
					waiting.Clear(id)
					s.points[id] += uint32(weight) * perWeight
				}
			}
		}
	}
}

func (w searchWord) each(e *evaluation, segment index.Segment, visit func(weight byte, postings index.Postings)) {
	start := index.AppendWord(nil, w.text)
	if !w.prefix {
		start = append(start, 0)
	}
	for rest, postings := range segment.Scan(start, nil) {
		if e.stopped() {
			return
		}
		visit(rest[len(rest)-1], postings)
	}
}

// pointsOf returns the points of a record with the given words.
func (s *search) pointsOf(weights map[string]byte) (points uint32) {
	for _, term := range s.terms {
		sum := uint32(0)
		for _, word := range term {
			weight := word.weightIn(weights)
			sum += uint32(weight)
			if weight == 0 {
				sum = 0
				break
			}
		}
		points += sum * pointsPerWeight(term)
	}
	return points
}

func (w searchWord) weightIn(weights map[string]byte) byte {
	best := weights[w.text]
	if w.prefix {
		for word, weight := range weights {
			if strings.HasPrefix(word, w.text) {
				best = max(best, weight)
			}
		}
	}
	return best
}
