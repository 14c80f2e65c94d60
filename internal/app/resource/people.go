package resource

import (
	"cmp"
	"strconv"
	"strings"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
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
	e, err := w.newCreateEdit(catalog.Collection{Project: project, Shape: project.Schema.ByClass(vocab.FOAFPersonClass)}, record.Header{IRI: iri, UUID: newUUID()})
	if err != nil {
		return "", err
	}
	body := rdf.Description{Subject: iri.Term()}
	body.Graph.Add(body.Subject, vocab.FOAFName, rdf.String(cmp.Or(strings.TrimSpace(fullName), userName)))
	body.Graph.Add(body.Subject, vocab.FOAFNick, rdf.String(userName))
	if _, err := e.run(Update{Body: body}); err != nil {
		return "", err
	}
	return iri, w.putProjectHistory(iri, projectHistory{First: knownIn})
}

// The settings of this kind hold a projectHistory for the person of each present or former user.
const userPersonKind = "user-persons"

func (r *Reader) isUserPerson(iri rdf.IRI) bool {
	return strings.HasPrefix(string(iri), ResourcesPath+userPersonPrefix) && r.View.Setting(userPersonKind, string(iri)) != nil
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
	if err := r.MayWrite(resource.Project); err != nil {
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
