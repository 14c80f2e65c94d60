package trace

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"math"
	"slices"
	"sort"
	"strconv"
	"strings"

	"oslcd/internal/app/resource"
	"oslcd/rdf"
	"oslcd/store"
)

// confirmedKind is the kind of the settings that hold, for the two ends of a link and a stream,
// its confirmations, one to a line and oldest first. A baseline, and a stream that starts from it,
// have those that were made before the baseline.
const confirmedKind = "confirmed link"

// A confirmation says that a link holds. One with a since is a flag instead, by which a merge says that a link
// which it has brought is suspect. It is stored as its three numbers, without those at the end that are 0.
type confirmation struct {
	version uint64                // of the upstream end or, for a flag, of the merge
	after   store.ConfigurationID // the store's latest one at the time
	since   uint64                // Suspect.Since
}

func (c confirmation) isFlag() bool { return c.since != 0 }

func (c confirmation) String() string {
	if c.isFlag() {
		return fmt.Sprint(c.version, " ", c.after, " ", c.since)
	}
	return strings.TrimSuffix(fmt.Sprint(c.version, " ", c.after), " 0")
}

func parseConfirmations(value []byte) (all []confirmation) {
	for line := range strings.Lines(string(value)) {
		versionText, afterText, hasAfter := strings.Cut(strings.TrimSpace(line), " ")
		var c confirmation
		c.version, _ = strconv.ParseUint(versionText, 10, 64)
		if hasAfter {
			afterText, sinceText, hasSince := strings.Cut(afterText, " ")
			if hasSince {
				c.since, _ = strconv.ParseUint(sinceText, 10, 64)
			}
			after, _ := strconv.ParseUint(afterText, 10, 32)
			c.after = store.ConfigurationID(after)
		}
		all = append(all, c)
	}
	return all
}

// An iriHash stands for an IRI, which may be too long for a key.
type iriHash [16]byte

func hashOf(iri rdf.IRI) iriHash {
	sum := sha256.Sum256([]byte(iri))
	return iriHash(sum[:16])
}

// A confirmedKey is the key of one of the settings.
type confirmedKey struct {
	upstream string // its identifier
	other    iriHash
	stream   store.ConfigurationID
}

// pairOf returns the key of a link in the main stream.
func pairOf(upstream, other rdf.IRI) confirmedKey {
	return confirmedKey{upstream: identifierOf(upstream), other: hashOf(resource.DescribedIRI(other))}
}

func identifierOf(iri rdf.IRI) string { return strings.TrimPrefix(string(iri), resource.ResourcesPath) }

func (k confirmedKey) String() string {
	key := k.upstream + " " + hex.EncodeToString(k.other[:])
	if k.stream != store.Main {
		key += fmt.Sprint(" ", k.stream)
	}
	return key
}

func parseConfirmedKey(text string) (k confirmedKey) {
	k.upstream, text, _ = strings.Cut(text, " ")
	hash, streamText, hasStream := strings.Cut(text, " ")
	decoded, _ := hex.AppendDecode(make([]byte, 0, len(k.other)), []byte(hash))
	copy(k.other[:], decoded)
	if hasStream {
		stream, _ := strconv.ParseUint(streamText, 10, 32)
		k.stream = store.ConfigurationID(stream)
	}
	return k
}

func storedIn(view *store.View) func(confirmedKey) []confirmation {
	return func(k confirmedKey) []confirmation {
		return parseConfirmations(view.Setting(confirmedKind, k.String()))
	}
}

// A confirmationSet is all confirmations, at one revision of the settings.
type confirmationSet struct {
	revision string
	byKey    map[confirmedKey][]confirmation
	flagged  map[rdf.IRI]bool // the upstream ends of the links that have ever had a flag
}

func readConfirmations(view *store.View, expected int) *confirmationSet {
	set := &confirmationSet{view.SettingsRevision(confirmedKind), make(map[confirmedKey][]confirmation, expected), map[rdf.IRI]bool{}}
	for key, value := range view.Settings(confirmedKind) {
		pair, all := parseConfirmedKey(key), parseConfirmations(value)
		set.byKey[pair] = all
		if slices.ContainsFunc(all, confirmation.isFlag) {
			set.flagged[resource.IRIOf(pair.upstream)] = true
		}
	}
	return set
}

func (s *confirmationSet) get(k confirmedKey) []confirmation { return s.byKey[k] }

// A lineage is the streams that have led to a project's configuration, the latest first.
type lineage []ancestor

// An ancestor is a stream up to one of its baselines.
type ancestor struct{ stream, baseline store.ConfigurationID }

func lineageOf(r *resource.Reader, project string) (l lineage, err error) {
	selected, _ := r.Configuration.Of(project)
	next := ancestor{selected.ID, math.MaxUint32}
	for next.stream != store.Main {
		in, err := r.View.Configuration(next.stream)
		if err != nil {
			return nil, err
		}
		if in.Baseline {
			next.baseline = in.ID
		} else {
			l = append(l, next)
		}
		next.stream = in.Parent
	}
	return append(l, next), nil
}

// confirmed returns a link's last confirmation or flag, which is zero if it has none.
func (l lineage) confirmed(get func(confirmedKey) []confirmation, pair confirmedKey) (last confirmation) {
	for _, a := range l {
		pair.stream = a.stream
		for _, c := range get(pair) {
			if c.after < a.baseline {
				last = c
			}
		}
		if last.version != 0 {
			break
		}
	}
	return last
}

// A confirmer stores the confirmations of one write.
type confirmer struct {
	*resource.Writer
	latest store.ConfigurationID // the store's latest baseline or stream, or 0
}

func newConfirmer(w *resource.Writer) confirmer {
	count := sort.Search(math.MaxInt32, func(i int) bool { // IDs have no gaps
		_, err := w.View.Configuration(store.Metadata + 1 + store.ConfigurationID(i))
		return err != nil
	})
	if count == 0 {
		return confirmer{w, 0}
	}
	return confirmer{w, store.Metadata + store.ConfigurationID(count)}
}

// put confirms a link at a version of its upstream end.
func (w confirmer) put(upstream *resource.Resource, other rdf.IRI, version uint64) error {
	return w.add(upstream, other, confirmation{version: version, after: w.latest})
}

func (w confirmer) add(upstream *resource.Resource, other rdf.IRI, next confirmation) error {
	key := pairOf(upstream.IRI, other)
	key.stream = store.ConfigurationID(w.Stream(upstream.Project.Key))
	stored := storedIn(w.View)(key)
	if n := len(stored); n > 0 && !stored[n-1].isFlag() && !next.isFlag() && stored[n-1].version >= next.version {
		return nil
	}
	var lines []string
	for _, c := range stored {
		if c.after != w.latest { // or else no baseline has it
			lines = append(lines, c.String())
		}
	}
	lines = append(lines, next.String())
	return w.Tx.SetSetting(confirmedKind, key.String(), []byte(strings.Join(lines, "\n")))
}
