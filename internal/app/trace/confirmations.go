package trace

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"math"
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

// A confirmation is stored as its version, followed by its after unless that is 0.
type confirmation struct {
	version uint64                // of the upstream end
	after   store.ConfigurationID // the store's latest one at the time
}

func (c confirmation) String() string {
	return strings.TrimSuffix(fmt.Sprint(c.version, " ", c.after), " 0")
}

func parseConfirmations(value []byte) (all []confirmation) {
	for line := range strings.Lines(string(value)) {
		versionText, afterText, hasAfter := strings.Cut(strings.TrimSpace(line), " ")
		var c confirmation
		c.version, _ = strconv.ParseUint(versionText, 10, 64)
		if hasAfter {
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
}

func readConfirmations(view *store.View, expected int) *confirmationSet {
	set := &confirmationSet{view.SettingsRevision(confirmedKind), make(map[confirmedKey][]confirmation, expected)}
	for key, value := range view.Settings(confirmedKind) {
		set.byKey[parseConfirmedKey(key)] = parseConfirmations(value)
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

// confirmed returns the version of a link's upstream end at which it was last confirmed, or 0.
func (l lineage) confirmed(get func(confirmedKey) []confirmation, pair confirmedKey) (version uint64) {
	for _, a := range l {
		pair.stream = a.stream
		for _, c := range get(pair) {
			if c.after < a.baseline {
				version = c.version
			}
		}
		if version != 0 {
			break
		}
	}
	return version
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
	key := pairOf(upstream.IRI, other)
	key.stream = store.ConfigurationID(w.Stream(upstream.Project.Key))
	var lines []string
	for _, c := range storedIn(w.View)(key) {
		if c.version >= version {
			return nil
		}
		if c.after != w.latest { // or else no baseline has it
			lines = append(lines, c.String())
		}
	}
	lines = append(lines, confirmation{version, w.latest}.String())
	return w.Tx.SetSetting(confirmedKind, key.String(), []byte(strings.Join(lines, "\n")))
}
