package notify

import (
	"regexp"
	"strings"

	"oslcd/internal/app/access"
	"oslcd/internal/app/accounts"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/vocab"
)

var (
	// mention matches @ and a user's name, but not inside an e-mail address or a URL.
	mention = regexp.MustCompile(`(?:^|[^\pL\pN._@+/-])@([\pL\pN][\pL\pN._@+-]*)`)
	// code matches what markup quotes, where @Override is no person.
	code = regexp.MustCompile(`(?s)<code[\s>].*?</code>|<pre[\s>].*?</pre>`)
)

// mentionedIn returns the users whom a subject's description mentions. byName has their names in lower case.
func mentionedIn(g rdf.Graph, subject rdf.IRI, byName map[string]rdf.IRI) map[rdf.IRI]bool {
	persons := map[rdf.IRI]bool{}
	for text := range g.Objects(subject.Term(), vocab.DCDescription) {
		if !text.IsLiteral() || !strings.Contains(text.Value(), "@") {
			continue
		}
		if literal.IsMarkup(text) {
			text = rdf.Typed(code.ReplaceAllString(text.Value(), " "), text.Datatype())
		}
		for _, match := range mention.FindAllStringSubmatch(literal.PlainText(text), -1) {
			name := strings.ToLower(match[1])
			if byName[name] == "" { // it may end a sentence
				name = strings.TrimRight(name, "._@+-")
			}
			if person := byName[name]; person != "" {
				persons[person] = true
			}
		}
	}
	return persons
}

// A Candidate is a user who can be mentioned.
type Candidate struct {
	Name     string `json:"name"`
	FullName string `json:"fullName"`
}

// Mentionable returns up to 8 users who may read a resource, and whose name, or a word of whose
// full name, has a prefix. It is for those who may write in its project.
func Mentionable(r *resource.Reader, users *accounts.Service, res *resource.Resource, prefix string) ([]Candidate, error) {
	if err := r.Caller.Require(access.CanWrite, res.Project); err != nil {
		return nil, err
	}
	members, err := users.Members(r.View)
	if err != nil {
		return nil, err
	}
	found, prefix := []Candidate{}, " "+strings.ToLower(prefix)
	for _, m := range members {
		if len(found) == 8 {
			break
		}
		if m.RoleIn(res.Project) < access.CanRead {
			continue
		}
		person, err := r.Get(m.Person)
		if err != nil && !resource.IsAbsent(err) {
			return nil, err
		}
		if err == nil && strings.Contains(strings.ToLower(" "+m.Name+" "+person.Caption()), prefix) {
			found = append(found, Candidate{m.Name, person.Caption()})
		}
	}
	return found, nil
}
