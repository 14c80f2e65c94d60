package workload

import (
	"bufio"
	"bytes"
	"crypto/sha256"
	"fmt"
	"io"
	"math/rand/v2"
	"strconv"

	"oslcd/rdf"
	"oslcd/vocab"
)

// Triples returns how many triples Write writes.
func (d *Data) Triples() int {
	perChange := 14 + min(len(d.releases), 1)
	if d.extended {
		perChange += 2
	}
	return 3*people + 9*d.requirements() + perChange*d.changes + 3*len(d.releases)
}

// Write streams the data as N-Triples, one resource after another.
func (d *Data) Write(w io.Writer) error { return d.write(w, nil) }

func (d *Data) write(w io.Writer, related map[int]bool) error {
	g := generator{Data: d, random: d.random(resourceStream), namespace: Namespace, related: related, out: bufio.NewWriterSize(w, 1<<16)}
	taken := make(instants, (createdSpan+modifiedDelay)/64+1)
	plan, added := d.plan(), d.random(addedStream)
	for id := firstPerson; id < d.firstRelease()+len(d.releases); id++ {
		g.subject = g.link(id)
		switch {
		case id < firstRequirement:
			g.add(vocab.RDFType, iri(vocab.FOAFPersonClass))
			g.add(vocab.FOAFName, quoted(d.names[id-firstPerson]))
		case id < d.firstChange():
			g.artifact(vocab.RMRequirementClass)
			g.dates(taken)
		case id < d.firstRelease():
			g.change(id)
			g.dates(taken)
			if d.extended {
				g.add(addedNumber, quoted(strconv.Itoa(id)))
				g.add(addedSummary, quoted(g.text(added, titleWords)))
			}
			if plan != nil {
				g.add(vocab.OwnRelease, g.link(d.firstRelease()+plan[id-d.firstChange()]))
			}
		default:
			g.add(vocab.RDFType, iri(vocab.OwnReleaseClass))
			g.add(vocab.DCTitle, quoted(d.releases[id-d.firstRelease()]))
		}
		// A bufio.Writer's error is sticky, so a resource's last write reports any earlier failure.
		if _, err := g.out.WriteString(g.line(vocab.DCIdentifier, quoted(strconv.Itoa(id)))); err != nil {
			return err
		}
	}
	return g.out.Flush()
}

// Fingerprint returns a short name that changes with the size, the seed and the
// generator, so that files kept from another run are never mistaken for these.
func (d *Data) Fingerprint() string {
	sample := *d
	sample.changes = MinChanges
	hash := sha256.New()
	_ = sample.Write(hash) // writing to a hash cannot fail
	return fmt.Sprintf("%d-%x", d.changes, hash.Sum(nil)[:4])
}

// Creates returns Turtle bodies of new change requests like the generated ones,
// without what a server assigns. Their links go to namespace and an identifier.
func (d *Data) Creates(namespace string, count int) [][]byte {
	var body bytes.Buffer
	g := generator{Data: d, random: d.random(createStream), namespace: namespace, subject: "<>", out: bufio.NewWriter(&body)}
	bodies := make([][]byte, count)
	for i := range bodies {
		body.Reset()
		g.change(0)
		_ = g.out.Flush() // writing to a buffer cannot fail
		bodies[i] = bytes.Clone(body.Bytes())
	}
	return bodies
}

// A generator writes triples without package rdf's writers, so that what both
// servers load does not depend on the code under test. No value needs escaping.
type generator struct {
	*Data
	random    *rand.Rand
	namespace string
	subject   string
	related   map[int]bool // if not nil, it gets the targets of relatedChangeRequest
	out       *bufio.Writer
}

// artifact writes what requirements and change requests share.
func (g *generator) artifact(class rdf.IRI) {
	g.add(vocab.RDFType, iri(class))
	g.add(vocab.DCTitle, quoted(g.text(g.random, titleWords)))
	g.add(vocab.DCDescription, quoted(g.text(g.random, descriptionWords)+"."))
	g.add(vocab.DCCreator, g.link(firstPerson+personShares.draw(g.random)))
	first := tagShares.draw(g.random)
	second := first
	for second == first {
		second = tagShares.draw(g.random)
	}
	g.add(vocab.DCSubject, quoted(g.tags[first]))
	g.add(vocab.DCSubject, quoted(g.tags[second]))
}

func (g *generator) change(id int) {
	g.artifact(vocab.CMChangeRequestClass)
	g.add(vocab.DCContributor, g.link(firstPerson+g.random.IntN(people)))
	g.add(vocab.CMStatus, quoted(statuses[statusShares.draw(g.random)]))
	g.add(vocab.CMSeverity, iri(rdf.IRI(vocab.CM+severities[severityShares.draw(g.random)])))
	g.add(vocab.CMImplementsRequirement, g.link(firstRequirement+g.random.IntN(g.requirements())))
	related := id
	for related == id {
		related = g.firstChange() + g.random.IntN(g.changes)
	}
	g.add(vocab.CMRelatedChangeRequest, g.link(related))
	if g.related != nil {
		g.related[related] = true
	}
}

// dates never gives two resources one dcterms:modified. A sorted page then has
// one right order, and SPARQL need not pay for a second sort key to find it.
func (g *generator) dates(taken instants) {
	for {
		created := g.random.IntN(createdSpan)
		modified := created + g.random.IntN(modifiedDelay)
		if taken.claim(modified) {
			g.add(vocab.DCCreated, quoted(timestamp(created))+"^^"+iri(vocab.XSDDateTime))
			g.add(vocab.DCModified, quoted(timestamp(modified))+"^^"+iri(vocab.XSDDateTime))
			return
		}
	}
}

func (g *generator) add(predicate rdf.IRI, object string) {
	_, _ = g.out.WriteString(g.line(predicate, object)) // the error is sticky
}

func (g *generator) line(predicate rdf.IRI, object string) string {
	return g.subject + " <" + string(predicate) + "> " + object + " .\n"
}

func (g *generator) link(id int) string { return "<" + g.namespace + strconv.Itoa(id) + ">" }

func iri(name rdf.IRI) string { return "<" + string(name) + ">" }

func quoted(text string) string { return `"` + text + `"` }

// instants has a bit for each second after the epoch.
type instants []uint64

func (s instants) claim(second int) bool {
	word, bit := &s[second/64], uint64(1)<<(second%64)
	free := *word&bit == 0
	*word |= bit
	return free
}
