// Package workload makes up the benchmark's data from a seed, and the requests
// that are sent about it: each in OSLC's terms and in SPARQL.
package workload

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"time"
)

// The sizes that data can have, in change requests. Fewer would not give 200
// different requests of each kind, and many more would use up the instants that
// keep every dcterms:modified apart.
const (
	MinChanges = 200
	MaxChanges = 50_000_000
)

const (
	// BaseURL is the base URL under which oslcd gives resources the IRIs of the generated file.
	BaseURL = "http://example.org"
	// Namespace followed by an identifier is a resource's IRI in the generated file.
	Namespace = BaseURL + ResourcePath
)

const (
	people           = 500
	vocabulary       = 20_000
	tags             = 200
	titleWords       = 8
	descriptionWords = 40

	day           = 24 * 60 * 60
	createdSpan   = 5 * 365 * day
	modifiedDelay = 180 * day
)

var (
	epoch = time.Date(2020, time.January, 1, 0, 0, 0, 0, time.UTC)

	statuses       = []string{"Open", "In Progress", "Resolved", "Closed"}
	statusShares   = weighted(20, 10, 15, 55)
	severities     = []string{"Blocker", "Critical", "Major", "Normal", "Minor"}
	severityShares = weighted(2, 8, 25, 45, 20)

	wordShares   = zipf(vocabulary)
	tagShares    = zipf(tags)
	personShares = zipf(people)
)

// Each use of the seed has a stream of its own, so that one can change without
// disturbing the others.
const (
	wordStream = iota
	resourceStream
	requestStream
	createStream
	releaseStream
	editStream
	mixStream
	addedStream
)

// Data is a set of people, requirements and change requests. Their identifiers
// count up from 1 in that order. Only the words are held in memory.
type Data struct {
	changes  int
	seed     uint64
	releases []string // their names; none unless the data comes from Planned
	extended bool     // see Extended

	words, tags, names []string // the commonest first
}

// New returns the data that a number of change requests and a seed stand for.
func New(changes int, seed uint64) (*Data, error) {
	if changes < MinChanges || changes > MaxChanges {
		return nil, fmt.Errorf("cannot generate %d change requests: choose from %d to %d", changes, MinChanges, MaxChanges)
	}
	d := &Data{changes: changes, seed: seed}
	c := wordGenerator{d.random(wordStream), map[string]bool{}}
	for rank := range vocabulary {
		d.words = append(d.words, c.word(rank))
	}
	for range tags {
		d.tags = append(d.tags, c.newWord(2))
	}
	for range people {
		d.names = append(d.names, capitalized(c.newWord(2))+" "+capitalized(c.newWord(3)))
	}
	return d, nil
}

// Changes returns the number of change requests.
func (d *Data) Changes() int { return d.changes }

func (d *Data) requirements() int { return d.changes / 5 }

const (
	firstPerson      = 1
	firstRequirement = firstPerson + people
)

func (d *Data) firstChange() int { return firstRequirement + d.requirements() }

func (d *Data) random(stream uint64) *rand.Rand {
	return rand.New(rand.NewPCG(d.seed, stream))
}

func (d *Data) text(random *rand.Rand, words int) string {
	var text strings.Builder
	for i := range words {
		if i > 0 {
			text.WriteByte(' ')
		}
		text.WriteString(d.words[wordShares.draw(random)])
	}
	return capitalized(text.String())
}

func timestamp(secondsFromEpoch int) string {
	return epoch.Add(time.Duration(secondsFromEpoch) * time.Second).Format(time.RFC3339)
}
