package spreadsheet

import (
	"slices"
	"strings"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/lenient"
	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/vocab"
)

// personNames are the properties by which a cell may name a person.
var personNames = [...]rdf.IRI{vocab.FOAFName, vocab.FOAFNick, vocab.FOAFMbox}

// A peopleIndex finds the people whom the caller may see by name.
type peopleIndex struct {
	loaded bool
	byKey  map[string][]rdf.IRI
	names  map[rdf.IRI]string

	hasAddress map[rdf.IRI]bool // once it is loaded
}

// nameKey is the same for "Jane Doe", "JANE DOE" and "Doe, Jane".
func nameKey(name string) string {
	name = strings.TrimPrefix(strings.ToLower(lenient.NormalizeCode(name)), "mailto:")
	if family, given, ok := strings.Cut(name, ","); ok && !strings.Contains(given, ",") {
		return strings.TrimSpace(given) + " " + strings.TrimSpace(family)
	}
	return name
}

func (d *peopleIndex) add(name string, person rdf.IRI) {
	if d.byKey == nil {
		d.byKey, d.names = map[string][]rdf.IRI{}, map[rdf.IRI]string{}
	}
	if key := nameKey(name); key != "" && !slices.Contains(d.byKey[key], person) {
		d.byKey[key] = append(d.byKey[key], person)
		if d.names[person] == "" {
			d.names[person] = lenient.Normalize(name)
		}
	}
}

// load reads the people of the store, the first time that it is called.
func (d *peopleIndex) load(r *resource.Reader) error {
	if d.loaded {
		return nil
	}
	people, _, err := listing.Find(r, listing.Listing{In: catalog.Collection{Shape: r.Catalog.Schema.ByClass(vocab.FOAFPersonClass)}})
	d.hasAddress = map[rdf.IRI]bool{}
	for _, person := range people {
		d.hasAddress[person.IRI] = !person.Value(vocab.FOAFMbox).IsZero()
		for _, property := range personNames {
			for name := range person.Graph.Objects(person.Subject(), property) {
				d.add(literal.PlainText(name), person.IRI)
			}
		}
	}
	d.loaded = err == nil
	return err
}

func (d *peopleIndex) named(name string) []rdf.IRI { return d.byKey[nameKey(name)] }

// nameOf returns a name that means this person and no other, or "".
func (d *peopleIndex) nameOf(person rdf.IRI) string {
	name := d.names[person]
	if _, isURI := asURI(name); isURI || len(d.named(name)) != 1 {
		return ""
	}
	return name
}
