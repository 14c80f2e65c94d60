package index

import (
	"oslcd/internal/base/literal"
	"oslcd/internal/base/tokenize"
	"oslcd/rdf"
	"oslcd/store/record"
	"oslcd/vocab"
)

// FullWeight is the weight of a word that is a record's whole title and that
// its other text repeats.
//
// A weight depends on the one record only, and not on how rare the word is
// elsewhere. So a score changes only when its record does, which is what lets
// pages of search results stay in order while others write.
const FullWeight = 10

// AppendWord appends the start of the keys of all words that begin with word.
func AppendWord(key []byte, word string) []byte { return append(append(key, byte(Words)), word...) }

// Weights returns the words of a record, each with a weight from 1 to FullWeight.
func Weights(r *record.Record) map[string]byte {
	weights := map[string]byte{}
	new(wordCounter).each(r, func(word string, weight byte) { weights[word] = weight })
	return weights
}

type wordCounter struct {
	words     []string
	positions map[string]int // a word's place in counts
	counts    []wordCount
}

type wordCount struct {
	word        string
	title, body byte // the weight earned in each
}

func (c *wordCounter) each(r *record.Record, emit func(word string, weight byte)) {
	const usual = 256
	if c.positions == nil || len(c.positions) > usual { // clearing a map costs as much as it ever held
		c.positions = map[string]int{}
	}
	clear(c.positions)
	c.counts = c.counts[:0]
	self := r.Subject()
	var labels map[rdf.Term]bool // a link's label is another resource's text
	for statement := range r.Graph.Subjects(vocab.RDFType, vocab.RDFStatementClass.Term()) {
		if labels == nil {
			labels = map[rdf.Term]bool{}
		}
		labels[statement] = statement != self
	}
	for i := range r.Graph {
		t := &r.Graph[i]
		if literal.KindOf(t.Object.Datatype()) == literal.Text && t.Predicate != vocab.CMStatus && !labels[t.Subject] {
			c.count(literal.PlainText(t.Object), t.Subject == self && isTitle(t.Predicate))
		}
	}
	for _, count := range c.counts {
		emit(count.word, count.title+count.body)
	}
}

func (c *wordCounter) count(text string, title bool) {
	c.words = tokenize.Append(c.words[:0], text)
	for _, word := range c.words {
		position, ok := c.positions[word]
		if !ok {
			position = len(c.counts)
			c.positions[word] = position
			c.counts = append(c.counts, wordCount{word: word})
		}
		if count := &c.counts[position]; title {
			count.title = max(count.title, titleWeight(len(c.words)))
		} else {
			count.body = min(count.body+1, 3)
		}
	}
}

// titleWeight is greater the more of the title a word is.
func titleWeight(length int) byte {
	switch {
	case length == 1:
		return 7
	case length <= 4:
		return 6
	}
	return 5
}

func isTitle(property rdf.IRI) bool {
	switch property {
	case vocab.DCTitle, vocab.DCIdentifier, vocab.OSLCShortTitle, vocab.FOAFName, vocab.RDFSLabel:
		return true
	}
	return false
}
