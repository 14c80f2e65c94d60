package resource

import (
	"bytes"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/cespare/xxhash/v2"

	"oslcd/rdf"
)

// A name is reserved once a stored triple mentions it while no record has it. The
// server then gives it to nothing, so a dangling link never later leads to
// something unrelated. An import may still bring the resource that was meant, under
// that IRI or with that identifier. A name that an export mentions is also pinned:
// it belongs to a resource of the exported store, so only that IRI can take it.
//
// The settings of each of these kinds are a hash table of names, one to a line.
// It has a fixed number of buckets, so that a large import changes few settings.
const (
	reservedKind    = "reserved-names"
	pinnedKind      = "pinned-names"
	reservedBuckets = 4096
)

func reservedBucket(name rdf.IRI) string {
	return strconv.FormatUint(xxhash.Sum64String(string(name))%reservedBuckets, 16)
}

// MentionedIRIs yields the IRIs in a graph's triples, datatypes included. Some may repeat.
func MentionedIRIs(g rdf.Graph) iter.Seq[rdf.IRI] {
	return func(yield func(rdf.IRI) bool) {
		for i, t := range g {
			if i > 0 && t.Subject == g[i-1].Subject {
				t.Subject = rdf.Term{}
			}
			for _, iri := range [...]rdf.IRI{t.Subject.IRI(), t.Predicate, t.Object.IRI(), t.Object.Datatype()} {
				if iri != "" && !yield(iri) {
					return
				}
			}
		}
	}
}

// IsCommentNumber reports whether a text can be the number of a comment. The bound
// keeps the search for a free number from overflowing.
func IsCommentNumber(text string) bool {
	_, err := strconv.ParseUint(text, 10, 32)
	return err == nil
}

// ReserveMentioned reserves the resources and comments that a graph mentions.
func (tx *Transaction) ReserveMentioned(g rdf.Graph) {
	for iri := range MentionedIRIs(g) {
		identifier, rest, ok := CutResourceIRI(iri)
		if !ok {
			continue
		}
		resource := iri[:len(ResourcesPath)+len(identifier)]
		tx.reserve(resource)
		number, ok := strings.CutPrefix(rest, DiscussionPath+"/")
		if end := strings.IndexAny(number, "/#?."); end >= 0 {
			number = number[:end]
		}
		if ok && IsCommentNumber(number) {
			tx.reserve(CommentParts.IRI(resource, number))
		}
	}
}

func (tx *Transaction) reserve(name rdf.IRI) {
	if _, met := tx.dangling[name]; !met {
		tx.dangling[rdf.IRI(strings.Clone(string(name)))] = !tx.Taken(name)
	}
}

// isListed reports whether an earlier write put a name into the table of a kind.
func (tx *Transaction) isListed(kind string, name rdf.IRI) bool {
	return bytes.Contains(tx.Setting(kind, reservedBucket(name)), []byte(name+"\n"))
}

// storeReserved stores the names that the write has reserved or pinned, and not used.
func (tx *Transaction) storeReserved() error {
	type bucket struct{ kind, key string }
	added := map[bucket][]string{}
	list := func(kind string, name rdf.IRI) {
		if b := (bucket{kind, reservedBucket(name)}); !tx.isListed(kind, name) {
			added[b] = append(added[b], string(name)+"\n")
		}
	}
	for name, dangling := range tx.dangling {
		if dangling {
			list(reservedKind, name)
		}
		if dangling && tx.pinned[name] {
			list(pinnedKind, name)
		}
	}
	for b, lines := range added {
		slices.Sort(lines)
		if err := tx.SetSetting(b.kind, b.key, append(tx.Setting(b.kind, b.key), strings.Join(lines, "")...)); err != nil {
			return err
		}
	}
	return nil
}

// IsTaken reports whether a record has, or ever had, an IRI.
func (r *Reader) IsTaken(iri rdf.IRI) bool { return r.View.Taken(iri) }

// IsFree reports whether an IRI can be given to something new: it is neither taken nor reserved.
func (w *Writer) IsFree(iri rdf.IRI) bool {
	return !w.Tx.dangling[iri] && !w.View.Taken(iri) && !w.Tx.isListed(reservedKind, iri)
}

// CanAssign reports whether an imported subject can have the IRI that is made from its identifier.
func (w *Writer) CanAssign(iri rdf.IRI) bool {
	return !w.Tx.pinned[iri] && !w.View.Taken(iri) && !w.Tx.isListed(pinnedKind, iri)
}

// Reserve reserves a name that the write is going to mention, and pins it if an export mentions it.
func (w *Writer) Reserve(name rdf.IRI, inExport bool) {
	w.Tx.reserve(name)
	if inExport {
		w.Tx.pinned[name] = true
	}
}

// WasReserved reports whether an earlier write reserved a name.
func (w *Writer) WasReserved(iri rdf.IRI) bool { return w.Tx.isListed(reservedKind, iri) }
