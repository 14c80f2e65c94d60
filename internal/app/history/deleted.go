package history

import (
	"context"
	"slices"
	"strings"

	"github.com/google/uuid"

	"oslcd/internal/app/access"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/tokenize"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/record"
	"oslcd/vocab"
)

// A Deletion is a deleted resource as it last was. Its Version and Changed are those of the deletion.
type Deletion struct {
	*resource.Resource
	By rdf.IRI // the signed-in user's person, or ""
}

// A DeletedPage selects deleted resources.
type DeletedPage struct {
	Project string // its key, or "" for all that the caller may write to
	Words   string // each must begin a word of the title, the description or the identifier
	From    uint64 // the version to start with, which an earlier page gave; 0 for the latest
	Skip    int
	Limit   int
}

// maxMisses is how many deleted resources that lack the words are read for one page, since their words are in no index.
const maxMisses = 20_000

// Deleted visits a page of deleted resources, the latest deletion first, for a writer. It
// returns the From of the page that follows, which is 0 at the end. A page of a search may be short.
func Deleted(r *resource.Reader, page DeletedPage, visit func(Deletion)) (next uint64, err error) {
	projects, err := writableProjects(r, page.Project)
	if err != nil {
		return 0, err
	}
	words, found, misses := tokenize.OfQuery(page.Words), 0, 0
	err = r.WithQueryTimeout(func(ctx context.Context) error {
		for header, err := range r.View.Tombstones(ctx, store.TombstoneRange{Projects: projects, UpTo: page.From}) {
			if err != nil {
				return err
			}
			if found-page.Skip == page.Limit || misses >= maxMisses && found >= page.Skip {
				next = header.Version
				return nil
			}
			switch d, err := deletionOf(r, header); {
			case err != nil:
				return err
			case d.Resource == nil || !hasWords(d.Resource, words):
				misses++
			case found < page.Skip:
				found++
			default:
				found++
				visit(d)
			}
		}
		return nil
	})
	return next, err
}

// writableProjects returns the keys of the projects that the caller may write to: the one that is named, or all.
func writableProjects(r *resource.Reader, key string) (keys []string, err error) {
	if key != "" {
		project, err := r.Project(key)
		if err != nil {
			return nil, err
		}
		if r.Caller.RoleIn(project) < access.CanWrite { // it may be archived
			return nil, r.Caller.Require(access.CanWrite, project)
		}
		return []string{project.Key}, nil
	}
	for _, project := range r.Projects() {
		if r.Caller.RoleIn(project) >= access.CanWrite {
			keys = append(keys, project.Key)
		}
	}
	if keys == nil {
		return nil, r.Caller.Require(access.CanWrite, nil)
	}
	return keys, nil
}

// deletionOf returns a Deletion without a Resource if the record has no type.
func deletionOf(r *resource.Reader, tombstone record.Header) (Deletion, error) {
	for change, err := range r.View.Changes(r.Context, store.ChangeRange{Of: tombstone.IRI, Reverse: true}) {
		if err != nil {
			return Deletion{}, err
		}
		return Deletion{r.VersionOf(&record.Record{Header: tombstone, Graph: change.Removed}), change.Actor}, nil
	}
	return Deletion{}, nil
}

func hasWords(res *resource.Resource, wanted []string) bool {
	if len(wanted) == 0 {
		return true
	}
	words := tokenize.Append(nil, res.Identifier()+" "+res.Title()+" "+literal.PlainText(res.Value(vocab.DCDescription)))
	return !slices.ContainsFunc(wanted, func(start string) bool {
		return !slices.ContainsFunc(words, func(word string) bool { return strings.HasPrefix(word, start) })
	})
}

// DeletedWithUUID returns the IRI of the last deleted resource with a UUID in the projects that the caller may read, or "".
func DeletedWithUUID(r *resource.Reader, id uuid.UUID) (rdf.IRI, error) {
	if id == uuid.Nil {
		return "", nil
	}
	among := store.TombstoneRange{UUID: id}
	for _, project := range r.Projects() {
		among.Projects = append(among.Projects, project.Key)
	}
	for header, err := range r.View.Tombstones(r.Context, among) {
		return header.IRI, err
	}
	return "", nil
}
