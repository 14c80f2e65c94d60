package configurations

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/google/uuid"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/naming"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/record"
)

// A Draft says what to call a new configuration.
type Draft struct {
	// Name is one line of up to MaxNameLength characters, which is no URI and does not begin with a slash.
	Name string
	// AdjustName makes a name fit that would be refused: it is taken from the title if there is none, and it
	// is shortened, and numbered as in "1.0 (2)", as needed. The title stays as it is given.
	AdjustName bool
	Details
	// Branch is a new stream's oslc_config:branch. A baseline has that of its stream.
	Branch rdf.IRI
}

// MaxNameLength is how many characters a name may have.
const MaxNameLength = 100

func isName(name string) bool {
	return name != "" && utf8.ValidString(name) && utf8.RuneCountInString(name) <= MaxNameLength &&
		!strings.ContainsFunc(name, unicode.IsControl) && name[0] != '/' && !naming.IsURI(name)
}

// nameIn returns the name that the draft gets in a project.
func (d Draft) nameIn(r *resource.Reader, project *catalog.Project) (string, error) {
	stem := strings.TrimSpace(d.Name)
	if d.AdjustName {
		const roomForNumber = 10
		text := []rune(strings.Join(strings.Fields(cmp.Or(stem, d.Title)), " "))
		stem = strings.TrimSpace(string(text[:min(len(text), MaxNameLength-roomForNumber)]))
		if !isName(stem) {
			stem = "Untitled"
		}
	}
	if !isName(stem) {
		return "", fault.BadConfigurationName.With(strconv.Quote(d.Name))
	}
	for name, n := stem, 2; ; name, n = stem+" ("+strconv.Itoa(n)+")", n+1 {
		same, err := List(r, Filter{Project: project.Key, Name: name, Archived: true})
		if err != nil || len(same) == 0 {
			return name, err
		}
		if !d.AdjustName {
			return "", fault.ConfigurationNameTaken.With(strconv.Quote(name), project.Key)
		}
	}
}

// The setting of this kind and key holds the number of the latest configuration.
const counterKind, counterKey = "configuration-counter", "last"

// NextIRI returns the IRI that the next new configuration gets, for a write that is about to make one.
func NextIRI(r *resource.Reader) rdf.IRI {
	last, _ := strconv.Atoi(string(r.View.Setting(counterKind, counterKey))) // 0 if there is none
	return rdf.IRI(Path + strconv.Itoa(last+1))
}

func newIRI(w *resource.Writer) (rdf.IRI, error) {
	iri := NextIRI(w.Reader)
	return iri, w.Tx.SetSetting(counterKind, counterKey, []byte(naming.LocalName(iri)))
}

// newConfiguration returns a configuration of a project that is yet to be stored.
func newConfiguration(w *resource.Writer, project *catalog.Project, d Draft) (*Configuration, error) {
	if err := w.Caller.Require(access.CanWrite, project); err != nil {
		return nil, err
	}
	name, err := d.nameIn(w.Reader, project)
	if err != nil {
		return nil, err
	}
	iri, err := newIRI(w)
	if err != nil {
		return nil, err
	}
	c := &Configuration{IRI: iri, Project: project, Name: name, Branch: d.Branch, Created: w.Tx.Now(), Creator: w.Caller.Person}
	c.setDetails(d.Details)
	return c, nil
}

// put stores a configuration's description, unless it is stored as it is.
func put(w *resource.Writer, c *Configuration) error {
	stored, err := load(w.Reader, c.IRI)
	if err != nil || stored != nil && slices.Equal(stored.graph(), c.graph()) {
		return err
	}
	if err := c.Project.CheckNotArchived(); err != nil {
		return err
	}
	tx, err := w.Tx.At(store.Metadata)
	if err != nil {
		return err
	}
	c.header = record.Header{IRI: c.IRI, Project: c.Project.Key, UUID: uuid.Must(uuid.NewV7()), Changed: tx.Now()}
	rec := &record.Record{Header: c.header, Graph: c.graph()}
	err = tx.Put(rec)
	c.header = rec.Header
	return err
}

// getForChange is Get for a configuration that the caller must have a role for, and that must meet a precondition.
func getForChange(r *resource.Reader, iri rdf.IRI, role access.Role, condition resource.Precondition) (*Configuration, error) {
	c, err := Get(r, iri)
	if err != nil {
		return nil, err
	}
	if err := r.Caller.Require(role, c.Project); err != nil {
		return nil, err
	}
	return c, condition.Check(c.Validators())
}

// AddStream starts a stream from a baseline, in that one's project. That of a global baseline is a global stream
// with the same contributions. It copies nothing, unless shapes or workflows have changed since the baseline: it then
// migrates the stream. The Writer must not be in a baseline; Service.Write gives one that is not.
func AddStream(w *resource.Writer, baseline rdf.IRI, d Draft) (*Configuration, error) {
	from, err := Get(w.Reader, baseline)
	if err != nil {
		return nil, err
	}
	c, err := newConfiguration(w, from.Project, d)
	if err != nil {
		return nil, err
	}
	if !from.Baseline {
		return nil, fault.NotABaseline.With(from.quoted())
	}
	c.Global, c.Contributions, c.Previous, c.DerivedFrom = from.Global, from.Contributions, from.IRI, from.IRI
	if !c.Global {
		if err := branch(w, c, from); err != nil {
			return nil, err
		}
	}
	return c, put(w, c)
}

// branch gives a new stream the resources of a baseline.
func branch(w *resource.Writer, stream, from *Configuration) error {
	added, err := w.Tx.AddStream(from.id)
	if err != nil {
		return err
	}
	stream.id = added.ID
	if err := putNode(w, stream.Project.Key, stream.id, node{Parents: []store.ConfigurationID{from.id}}); err != nil {
		return err
	}
	origin, err := nodeOf(w.View, from.Project.Key, from.id)
	if err != nil || origin.Schema == schemaDigest(stream.Project) {
		return err
	}
	return migrate(w, stream)
}

func migrate(w *resource.Writer, stream *Configuration) error {
	return w.WriteIn(stream.Context(), func(w *resource.Writer) error { return w.MigrateStates(stream.Project) })
}

// SetArchived archives a configuration, which is what deleting one does, or restores it. It is for the
// project's administrators. An archived one keeps its name, and its place in global configurations.
func SetArchived(w *resource.Writer, iri rdf.IRI, condition resource.Precondition, archived bool) (*Configuration, error) {
	c, err := getForChange(w.Reader, iri, access.CanAdminister, condition)
	if err != nil || c.Archived == archived {
		return c, err
	}
	if c.IsMain() {
		return nil, fault.MainNotArchivable
	}
	c.Archived = archived
	if !archived && !c.Baseline && !c.Global {
		if err := migrate(w, c); err != nil {
			return nil, err
		}
	}
	return c, put(w, c)
}
