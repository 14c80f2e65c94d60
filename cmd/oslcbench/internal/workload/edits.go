package workload

import (
	"bufio"
	"bytes"
	"strconv"
	"strings"

	"oslcd/vocab"
)

// An Edit is a partial PUT of Turtle.
type Edit struct {
	Target string
	Body   []byte
}

// Artifacts returns the number of requirements and change requests.
func (d *Data) Artifacts() int { return d.requirements() + d.changes }

// Editor returns a function that gives one edit after another. They draw anew the properties
// that the reads use, of every requirement and change request in a random order, and then start over.
func (d *Data) Editor() func() Edit {
	const shared = "dcterms:title,dcterms:description,dcterms:subject"
	return d.editor(shared, shared+",oslc_cm:status,oslc_cm:severity,oslc_cm:implementsRequirement")
}

// Retitler is Editor for titles and tags alone.
func (d *Data) Retitler() func() Edit {
	const properties = "dcterms:title,dcterms:subject"
	return d.editor(properties, properties)
}

func (d *Data) editor(ofRequirement, ofChange string) func() Edit {
	var body bytes.Buffer
	g := generator{Data: d, random: d.random(editStream), namespace: ResourcePath, subject: "<>", out: bufio.NewWriter(&body)}
	order, turn := g.random.Perm(d.Artifacts()), 0
	// The workflow leads from every state to Open and to Closed, but not to the others.
	reachable := strings.NewReplacer(`"In Progress"`, `"Open"`, `"Resolved"`, `"Closed"`)
	return func() Edit {
		id, properties := firstRequirement+order[turn%len(order)], ofRequirement
		turn++
		body.Reset()
		if id < d.firstChange() {
			g.artifact(vocab.RMRequirementClass)
		} else {
			g.change(id)
			properties = ofChange
		}
		_ = g.out.Flush() // writing to a buffer cannot fail
		return Edit{ResourcePath + strconv.Itoa(id) + "?oslc.properties=" + properties, []byte(reachable.Replace(body.String()))}
	}
}
