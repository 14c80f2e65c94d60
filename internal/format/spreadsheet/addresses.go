package spreadsheet

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/cespare/xxhash/v2"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/lenient"
	"oslcd/rdf"
	"oslcd/vocab"
)

// withAccount matches a name with an address or an account after it, such as "Doe, Jane <jane@example.org>".
var withAccount = regexp.MustCompile(`([^<>;\n,\s][^<>;\n]*?)\s*<([\pL\pN._+-]+[@\\][\pL\pN._-]+)>`)

// peopleIn splits a cell of people if its commas are known not to separate them, and else returns nil.
func (s *Sheet) peopleIn(text string) []string {
	if _, isList := lenient.ParseList(text); isList || s.exported {
		return nil
	}
	if found := withAccount.FindAllString(text, -1); found != nil && strings.Trim(withAccount.ReplaceAllString(text, ""), ",; \n") == "" {
		return found
	}
	if s.tool != nil && strings.Contains(text, ",") && !strings.ContainsAny(text, ";\n") {
		if s.tool.ListsPeople {
			return strings.Split(text, ",")
		}
		return []string{text}
	}
	return nil
}

// cutAccount returns the name in a text that withAccount matches, with the given name first, and the e-mail address, if any.
func cutAccount(text string) (name, address string) {
	parts := withAccount.FindStringSubmatch(text)
	if parts == nil || parts[0] != text {
		return text, ""
	}
	name = strings.Trim(parts[1], `"`)
	if family, given, ok := strings.Cut(name, ","); ok && !strings.Contains(given, ",") {
		name = strings.TrimSpace(given) + " " + strings.TrimSpace(family)
	}
	if !strings.Contains(parts[2], "@") {
		return name, ""
	}
	return name, parts[2]
}

// A newPerson is somebody whom a sheet gives with an address, and the store does not have.
type newPerson struct {
	name, address string
	project       *catalog.Project
	isUsed        bool
}

// findAddressedPeople adds the people with an address to the index, so that a cell with only the name means them too.
func (im *importer) findAddressedPeople(s *Sheet) error {
	for _, c := range s.Columns {
		p := s.schema.Property(c.property)
		for i := 0; p != nil && p.TakesNames() && i < len(s.Rows); i++ {
			for _, text := range s.peopleIn(s.Rows[i].Text(c)) {
				name, address := cutAccount(text)
				if address == "" || s.Rows[i].subject == "" {
					continue
				}
				if err := im.targets.people.load(im.Reader); err != nil {
					return err
				}
				im.addAddressed(text, &newPerson{name: name, address: address, project: s.Rows[i].in.Project})
			}
		}
	}
	return nil
}

// addAddressed makes a text mean the person who has its address, or else its name and no address, or else a new one.
func (im *importer) addAddressed(text string, person *newPerson) {
	people := &im.targets.people
	found := people.named(person.address)
	if len(found) == 0 {
		found = slices.DeleteFunc(slices.Clone(people.named(person.name)), func(iri rdf.IRI) bool { return people.hasAddress[iri] })
	}
	if len(found) > 0 {
		people.add(text, found[0])
		return
	}
	// Its identifier takes no number that a later row may want.
	iri := resource.IRIOf("person-" + strconv.FormatUint(xxhash.Sum64String(person.project.Key+" "+strings.ToLower(person.address)), 36))
	if im.IsTaken(iri) { // and deleted or hidden, so the name is stored inside the resources
		return
	}
	im.targets.newPeople[iri] = person
	for _, name := range [...]string{person.name, person.address, text} {
		people.add(name, iri)
	}
	people.hasAddress[iri] = true
}

// use returns the link to a resource and, if that is a new person, notes that it is needed.
func (t *targets) use(iri rdf.IRI) rdf.Term {
	if person := t.newPeople[iri]; person != nil && !person.isUsed {
		person.isUsed, t.usedPeople = true, append(t.usedPeople, iri)
	}
	return iri.Term()
}

func (im *importer) storePeople(w *resource.Writer) error {
	for _, iri := range im.targets.usedPeople {
		person, body := im.targets.newPeople[iri], rdf.Description{Subject: iri.Term()}
		body.Graph.Add(body.Subject, vocab.FOAFName, rdf.String(person.name))
		body.Graph.Add(body.Subject, vocab.FOAFMbox, rdf.IRI("mailto:"+person.address).Term())
		in := catalog.Collection{Project: person.project, Shape: person.project.Schema.ByClass(vocab.FOAFPersonClass)}
		if _, _, err := w.Import(resource.ImportRequest{In: in, IRI: iri, Body: body}); err != nil {
			return err
		}
	}
	if count := len(im.targets.usedPeople); count > 0 {
		im.sheets[0].note("", fault.NoteNewPeople, strconv.Itoa(count))
	}
	return nil
}
