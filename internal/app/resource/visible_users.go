package resource

import (
	"encoding/json"
	"maps"
	"slices"
	"strings"
	"sync"

	"oslcd/internal/app/access"
	"oslcd/rdf"
	"oslcd/store"
)

// A projectHistory is where a user has, or has had, a role: the keys of projects, and ""
// for the whole server. It only grows, since what the user wrote there stays.
// It is the value of the mark on the user's person.
type projectHistory struct {
	First []string `json:"first,omitempty"` // as the person was created
	Later []string `json:"later,omitempty"`
}

func projectHistoryOf(mark []byte) (c projectHistory, err error) {
	err = json.Unmarshal(mark, &c)
	return c, err
}

func (w *Writer) mark(person rdf.IRI, c projectHistory) error {
	encoded, err := json.Marshal(c)
	if err != nil {
		return err
	}
	return w.Tx.SetSetting(userPersonKind, string(person), encoded)
}

// Introduce makes a user's person known in a project or, for "", in all.
func (w *Writer) Introduce(person rdf.IRI, project string) error {
	c, err := projectHistoryOf(w.View.Setting(userPersonKind, string(person)))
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

// visibleUsers are the persons of the users whose careers reach some projects.
type visibleUsers struct {
	records *store.RecordSet
	joined  []string // those who came later, of which no event tells, in order
}

// userPersons are the persons that stand for users, as of a revision of their marks.
type userPersons struct {
	revision   string
	histories  map[rdf.IRI]projectHistory
	byProjects sync.Map // of *colleagues, by the keys of their projects
}

func (s *Service) userPersonsOf(view *store.View) (_ *userPersons, err error) {
	revision := view.SettingsRevision(userPersonKind)
	if known := s.userPersons.Load(); known != nil && known.revision == revision {
		return known, nil
	}
	found := &userPersons{revision: revision, histories: map[rdf.IRI]projectHistory{}}
	for key, value := range view.Settings(userPersonKind) {
		if found.histories[rdf.IRI(key)], err = projectHistoryOf(value); err != nil {
			return nil, err
		}
	}
	s.userPersons.Store(found)
	return found, nil
}

func (s *Service) visibleUsersIn(view *store.View, projects []string) (*visibleUsers, error) {
	all, err := s.userPersonsOf(view)
	if err != nil {
		return nil, err
	}
	key := strings.Join(projects, " ")
	kept, _ := all.byProjects.Load(key)
	if known, ok := kept.(*visibleUsers); ok {
		return known, nil
	}
	found := new(visibleUsers)
	var persons []rdf.IRI
	for _, person := range slices.Sorted(maps.Keys(all.histories)) {
		if c := all.histories[person]; reaches(c.First, projects) {
			persons = append(persons, person)
		} else if reaches(c.Later, projects) {
			persons, found.joined = append(persons, person), append(found.joined, string(person))
		}
	}
	found.records = store.NewRecordSet(view, persons)
	all.byProjects.Store(key, found)
	return found, nil
}

// isMember reports whether the caller has been given a role in some project.
// Members may read their colleagues' persons, so that they can tell who wrote
// something and give them work, though these are kept in the default project.
func isMember(c access.Caller) bool {
	for _, role := range c.Projects {
		if role >= access.CanRead {
			return true
		}
	}
	return false
}
