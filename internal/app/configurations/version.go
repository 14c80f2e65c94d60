package configurations

import (
	"errors"
	"strconv"

	"oslcd/internal/app/access"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/query"
	"oslcd/store/record"
	"oslcd/vocab"
)

// GetVersion returns a resource as it was at a version, given as a number in text, in whichever
// stream that was. Once no configuration has the resource, that is for its project's writers only.
func GetVersion(r *resource.Reader, concept rdf.IRI, version string) (*resource.Resource, error) {
	absent := r.Caller.NotFoundError(fault.NoSuchVersion.With(string(concept) + VersionsPath + version))
	number, err := strconv.ParseUint(version, 10, 64)
	if err != nil || number == 0 || strconv.FormatUint(number, 10) != version {
		return nil, absent
	}
	r, err = r.In(nil)
	if err != nil {
		return nil, err
	}
	rec := new(record.Record)
	if err := loadVersion(r, rec, store.Key{IRI: concept, Revision: number}); errors.Is(err, store.ErrNotFound) {
		return nil, absent
	} else if err != nil {
		return nil, err
	}
	res := r.VersionOf(rec)
	if res == nil || rec.Deleted {
		return nil, absent
	}
	if r.Caller.RoleIn(res.Project) >= access.CanWrite {
		return res, nil
	}
	return res, checkExists(r, res)
}

// checkExists returns an error unless a configuration of a resource's project has some version of it.
func checkExists(r *resource.Reader, res *resource.Resource) error {
	if _, err := r.View.Get(res.IRI); !errors.Is(err, store.ErrNotFound) {
		return err
	}
	all, err := List(r, Filter{Project: res.Project.Key, Archived: true})
	if err != nil {
		return err
	}
	for _, c := range all {
		if c.id == store.Main {
			continue
		}
		view, err := r.View.At(c.id)
		if err != nil {
			return err
		}
		if _, err := view.Get(res.IRI); !errors.Is(err, store.ErrNotFound) {
			return err
		}
	}
	return fault.ResourceDeleted.With(string(res.IRI))
}

// VersionTriples returns the two triples that have a version's IRI as their subject.
func VersionTriples(of record.Header) (g rdf.Graph) {
	version := VersionIRI(of).Term()
	g.Add(version, vocab.RDFType, terms.ConfigVersionResourceClass.Term())
	g.Add(version, terms.DCIsVersionOf, of.Subject())
	return g
}

// DescribeVersion returns what a version's IRI stands for. All but VersionTriples are about the concept.
func DescribeVersion(res *resource.Resource) rdf.Description {
	g := append(VersionTriples(res.Header), res.Graph...)
	g.Add(res.Subject(), terms.ConfigVersionID, rdf.String(strconv.FormatUint(res.Version, 10)))
	// An imported resource may have values of its own for these, which take only one.
	if res.Value(terms.ConfigComponent).IsZero() {
		g.Add(res.Subject(), terms.ConfigComponent, ComponentIRI(res.Project.Key).Term())
	}
	if res.Value(terms.ConfigCommitted).IsZero() {
		g.Add(res.Subject(), terms.ConfigCommitted, literal.OfTime(res.Changed))
	}
	return rdf.Description{Subject: VersionIRI(res.Header).Term(), Graph: g}
}

// StreamOf returns the IRI of the stream in which a resource's change was made, or "" if that has no description.
func StreamOf(r *resource.Reader, change *record.Change) (rdf.IRI, error) {
	if change.Stream == store.Main {
		return MainIRI(change.Project), nil
	}
	view, err := metadata(r)
	if err != nil {
		return "", err
	}
	where := query.Equals(terms.OwnStoreID, literal.OfInt(int(change.Stream)))
	result, err := view.Find(r.Context, query.Query{Where: where}, query.Page{Limit: 1})
	if err != nil || len(result.Hits) == 0 {
		return "", err
	}
	var rec record.Record
	err = view.Load(&rec, store.Key{Number: result.Hits[0].Number}, new(store.PropertySet))
	return rec.IRI, err
}
