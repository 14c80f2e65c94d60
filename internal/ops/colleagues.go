package ops

import (
	"encoding/json"
	"maps"
	"slices"
	"strings"
	"sync"

	"oslcd/internal/graphdb"
	"oslcd/rdf"
)

// isMember reports whether the caller has been given a role in some project.
// Members may read their colleagues' persons, so that they can tell who wrote
// something and give them work, though these are kept in the default project.
func (c Caller) isMember() bool {
	for _, role := range c.Projects {
		if role >= CanRead {
			return true
		}
	}
	return false
}

// A career is where a user has, or has had, a role: the keys of projects, and ""
// for the whole server. It only grows, since what the user wrote there stays.
// It is the value of the mark on the user's person.
type career struct {
	First []string `json:"first,omitempty"` // as the person was created
	Later []string `json:"later,omitempty"`
}

func careerOf(mark []byte) (c career, err error) {
	err = json.Unmarshal(mark, &c)
	return c, err
}

func (w *Writer) mark(person rdf.IRI, c career) error {
	encoded, err := json.Marshal(c)
	if err != nil {
		return err
	}
	return w.tx.SetSetting(userPersonKind, string(person), encoded)
}

// Introduce makes a user's person known in a project or, for "", in all.
func (w *Writer) Introduce(person rdf.IRI, project string) error {
	c, err := careerOf(w.view.Setting(userPersonKind, string(person)))
	if err != nil || reaches(slices.Concat(c.First, c.Later), []string{project}) {
		return err
	}
	c.Later = append(c.Later, project)
	return w.mark(person, c)
}

// reaches reports whether a role in one of some places holds in one of some projects.
func reaches(places, projects []string) bool {
	return slices.ContainsFunc(places, func(place string) bool { return place == "" || slices.Contains(projects, place) })
}

// colleagues are the persons of the users whose careers reach some projects.
type colleagues struct {
	records *graphdb.Singles
	joined  []string // those who came later, of which no event tells, in order
}

// userPersons are the persons that stand for users, as of a revision of their marks.
type userPersons struct {
	revision string
	careers  map[rdf.IRI]career
	circles  sync.Map // of *colleagues, by the keys of their projects
}

func (s *Service) userPersonsOf(view *graphdb.View) (_ *userPersons, err error) {
	revision := view.Revision(userPersonKind)
	if known := s.userPersons.Load(); known != nil && known.revision == revision {
		return known, nil
	}
	found := &userPersons{revision: revision, careers: map[rdf.IRI]career{}}
	for _, mark := range view.Settings(userPersonKind) {
		if found.careers[rdf.IRI(mark.Key)], err = careerOf(mark.Value); err != nil {
			return nil, err
		}
	}
	s.userPersons.Store(found)
	return found, nil
}

func (s *Service) colleaguesIn(view *graphdb.View, projects []string) (*colleagues, error) {
	all, err := s.userPersonsOf(view)
	if err != nil {
		return nil, err
	}
	key := strings.Join(projects, " ")
	kept, _ := all.circles.Load(key)
	if known, ok := kept.(*colleagues); ok {
		return known, nil
	}
	found := new(colleagues)
	var persons []rdf.IRI
	for _, person := range slices.Sorted(maps.Keys(all.careers)) {
		if c := all.careers[person]; reaches(c.First, projects) {
			persons = append(persons, person)
		} else if reaches(c.Later, projects) {
			persons, found.joined = append(persons, person), append(found.joined, string(person))
		}
	}
	found.records = view.Singles(persons)
	all.circles.Store(key, found)
	return found, nil
}

// forPeople returns the project as it is shown to one who may read only the
// users' persons in it, and so not its title or description.
func (p *Project) forPeople() *Project {
	return &Project{Key: p.Key, ProjectSettings: ProjectSettings{Title: "People"}, Schema: p.Schema, ShapesDigest: p.ShapesDigest, changed: p.changed}
}
