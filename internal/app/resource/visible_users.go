package resource

import (
	"encoding/json"
	"maps"
	"slices"
	"strings"
	"sync"

	"oslcd/internal/app/access"
	"oslcd/internal/app/jsonsetting"
	"oslcd/rdf"
	"oslcd/store"
)

// A projectHistory is where a user has, or has had, a role: the keys of projects, and ""
// for the whole server. It only grows, since what the user wrote there stays.
type projectHistory struct {
	First []string `json:"first,omitempty"` // when the person was created
	Later []string `json:"later,omitempty"`
}

func projectHistoryOf(setting []byte) (history projectHistory, err error) {
	err = json.Unmarshal(setting, &history)
	return history, err
}

func (w *Writer) putProjectHistory(person rdf.IRI, history projectHistory) error {
	return jsonsetting.Put(w.Tx.Tx, userPersonKind, string(person), history)
}

// ShowPersonIn makes a user's person visible in a project or, for "", in all.
func (w *Writer) ShowPersonIn(person rdf.IRI, project string) error {
	history, err := projectHistoryOf(w.View.Setting(userPersonKind, string(person)))
	if err != nil || coversAny(slices.Concat(history.First, history.Later), []string{project}) {
		return err
	}
	history.Later = append(history.Later, project)
	return w.putProjectHistory(person, history)
}

// coversAny reports whether the keys of a projectHistory include one of some projects.
func coversAny(keys, projects []string) bool {
	return slices.ContainsFunc(keys, func(key string) bool { return key == "" || slices.Contains(projects, key) })
}

// visibleUsers are the persons of the users who have, or had, a role in some projects.
type visibleUsers struct {
	records *store.RecordSet
	joined  []string // those who got the role later, which causes no change event; sorted
	count   int
}

// userPersons caches the users' project histories for one revision of the settings.
type userPersons struct {
	revision   string
	histories  map[rdf.IRI]projectHistory
	byProjects sync.Map // of *visibleUsers, by the keys of their projects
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
	cached, _ := all.byProjects.Load(key)
	if known, ok := cached.(*visibleUsers); ok {
		return known, nil
	}
	found := new(visibleUsers)
	var persons []rdf.IRI
	for _, person := range slices.Sorted(maps.Keys(all.histories)) {
		if history := all.histories[person]; coversAny(history.First, projects) {
			persons = append(persons, person)
		} else if coversAny(history.Later, projects) {
			persons, found.joined = append(persons, person), append(found.joined, string(person))
		}
	}
	found.records, found.count = store.NewRecordSet(view, persons), len(persons)
	all.byProjects.Store(key, found)
	return found, nil
}

// allUsers is visibleUsersIn for every user, with or without a role.
func (s *Service) allUsers(view *store.View) (*visibleUsers, error) {
	all, err := s.userPersonsOf(view)
	if err != nil {
		return nil, err
	}
	const key = "*" // which no project has
	cached, _ := all.byProjects.Load(key)
	if known, ok := cached.(*visibleUsers); ok {
		return known, nil
	}
	found := &visibleUsers{records: store.NewRecordSet(view, slices.Collect(maps.Keys(all.histories))), count: len(all.histories)}
	all.byProjects.Store(key, found)
	return found, nil
}

// isMember reports whether the caller has been given a role in some project.
// Members may read the persons of their projects' users, so that they can tell who wrote
// something and give them work, though these are kept in the default project.
func isMember(c access.Caller) bool {
	for _, role := range c.Projects {
		if role >= access.CanRead {
			return true
		}
	}
	return false
}
