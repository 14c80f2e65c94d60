package resource

import (
	"cmp"
	"strconv"
	"strings"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/record"
	"oslcd/vocab"
)

const userPersonPrefix = "user-"

// AddUserPerson creates the foaf:Person of a user, in the default
// project. Its identifier is made from the user's name, so that it takes no
// number that an import would keep. It is visible in some projects; see ShowPersonIn.
func (w *Writer) AddUserPerson(userName, fullName string, knownIn []string) (rdf.IRI, error) {
	const longest = 48
	stem := userPersonPrefix + strings.Map(func(r rune) rune {
		if 'a' <= r && r <= 'z' || '0' <= r && r <= '9' {
			return r
		}
		return '-'
	}, strings.ToLower(userName))
	stem = strings.TrimRight(stem[:min(len(stem), longest)], "-")
	iri := IRIOf(stem)
	for n := 2; !w.IsFree(iri); n++ {
		iri = IRIOf(stem + "-" + strconv.Itoa(n))
	}
	project := w.Catalog.Project(catalog.DefaultProject)
	if err := w.mayWritePersons(project); err != nil {
		return "", err
	}
	if err := w.putProjectHistory(iri, projectHistory{First: knownIn}); err != nil { // which makes it a user's person
		return "", err
	}
	header := record.Header{IRI: iri, UUID: newUUID(), Project: project.Key}
	e := newEdit(w, &Resource{&record.Record{Header: header}, project, project.Schema.ByClass(vocab.FOAFPersonClass)})
	body := rdf.Description{Subject: iri.Term()}
	body.Graph.Add(body.Subject, vocab.FOAFName, rdf.String(cmp.Or(strings.TrimSpace(fullName), userName)))
	body.Graph.Add(body.Subject, vocab.FOAFNick, rdf.String(userName))
	_, err := e.run(Update{Body: body})
	return iri, err
}

// mayWritePersons is MayWrite for the users' persons. They serve all projects, and so are not archived with their own.
func (r *Reader) mayWritePersons(project *catalog.Project) error {
	active := *project
	active.Archived = false
	return r.MayWrite(&active)
}

// The settings of this kind hold a projectHistory for the person of each present or former user.
const userPersonKind = "user-persons"

func (r *Reader) isUserPerson(iri rdf.IRI) bool { return isUserPersonIn(r.View, iri) }

func isUserPersonIn(view *store.View, iri rdf.IRI) bool {
	return strings.HasPrefix(string(iri), ResourcesPath+userPersonPrefix) && view.Setting(userPersonKind, string(iri)) != nil
}

// mayChangePerson keeps one user from renaming another, which would change who
// seems to have written what.
func (r *Reader) mayChangePerson(iri rdf.IRI) error {
	if r.Caller.Person == iri || r.Caller.Role == access.CanAdminister || !r.isUserPerson(iri) {
		return nil
	}
	return fault.NotYourPerson.With(string(iri))
}

func (r *Reader) mayDeletePerson(iri rdf.IRI) error {
	if r.isUserPerson(iri) {
		return fault.PersonNotDeletable.With(string(iri))
	}
	return nil
}

// MayChange returns why the caller may not change a resource in the Reader's configuration, or nil.
func (r *Reader) MayChange(resource *Resource) error {
	mayWrite := r.MayWrite
	if resource.Project.Archived && r.isUserPerson(resource.IRI) {
		mayWrite = r.mayWritePersons
	}
	if err := mayWrite(resource.Project); err != nil {
		return err
	}
	return r.mayChangePerson(resource.IRI)
}

// MayDelete is MayChange for deleting.
func (r *Reader) MayDelete(resource *Resource) error {
	if err := r.MayChange(resource); err != nil {
		return err
	}
	return r.mayDeletePerson(resource.IRI)
}
