package workload

import (
	"math/rand/v2"
	"slices"
	"strings"
)

var (
	onsets = strings.Fields("b c d f g h k l m n p r s t v w z br ch cl cr dr fl fr gr pl pr sh sl sp st th tr")
	vowels = strings.Fields("a a a e e e i i o o u ai ea ou")
	codas  = strings.Fields("d k l m n r s t x ck nd ng nt rd rm st")
)

// A wordGenerator makes up pronounceable words and never gives one twice, so that a
// search for a word cannot also find a tag or a name.
type wordGenerator struct {
	random *rand.Rand
	used   map[string]bool
}

func (c wordGenerator) newWord(syllables int) string {
	for {
		word := ""
		for range syllables {
			word += pick(c.random, onsets) + pick(c.random, vowels)
		}
		if syllables == 1 || c.random.IntN(2) == 0 {
			word += pick(c.random, codas)
		}
		if !c.used[word] {
			c.used[word] = true
			return word
		}
	}
}

// word makes up the word of a rank. As in a real language, common words are short.
func (c wordGenerator) word(rank int) string {
	switch {
	case rank < 100:
		return c.newWord(1)
	case rank < 3000:
		return c.newWord(2)
	default:
		return c.newWord(2 + c.random.IntN(2))
	}
}

func capitalized(text string) string {
	return strings.ToUpper(text[:1]) + text[1:]
}

func pick(random *rand.Rand, choices []string) string {
	return choices[random.IntN(len(choices))]
}

// A distribution draws indexes by weight. It holds the weights' running sums.
type distribution []float64

func weighted(weights ...float64) distribution {
	sums := make(distribution, len(weights))
	sum := 0.0
	for i, weight := range weights {
		sum += weight
		sums[i] = sum
	}
	return sums
}

// zipf gives rank r the weight 1/r, an exponent that rand.Zipf cannot take.
func zipf(ranks int) distribution {
	weights := make([]float64, ranks)
	for i := range weights {
		weights[i] = 1 / float64(i+1)
	}
	return weighted(weights...)
}

func (d distribution) draw(random *rand.Rand) int {
	index, _ := slices.BinarySearch(d, random.Float64()*d[len(d)-1])
	return index
}
