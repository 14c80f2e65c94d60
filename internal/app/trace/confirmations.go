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

func confirmedKey(upstream *resource.Resource, other rdf.Term, stream store.ConfigurationID) string {
	sum := sha256.Sum256([]byte(other.Value())) // an IRI may be too long for a key
	key := upstream.Identifier() + " " + hex.EncodeToString(sum[:16])
	if stream != store.Main {
		key += fmt.Sprint(" ", stream)
	}
	return key
}

func confirmationsAt(view *store.View, key string) (all []confirmation) {
	for line := range strings.Lines(string(view.Setting(confirmedKind, key))) {
		versionText, afterText, _ := strings.Cut(strings.TrimSpace(line), " ")
		version, _ := strconv.ParseUint(versionText, 10, 64)
		after, _ := strconv.ParseUint(afterText, 10, 32) // 0 if there is none
		all = append(all, confirmation{version, store.ConfigurationID(after)})
	}
	return all
}

// confirmedVersion returns the version of a link's upstream end at which it was last confirmed
// in the history of the Reader's configuration, or 0.
func confirmedVersion(r *resource.Reader, upstream *resource.Resource, other rdf.Term) (version uint64, err error) {
	selected, _ := r.Configuration.Of(upstream.Project.Key)
	for id, baseline := selected.ID, store.ConfigurationID(math.MaxUint32); ; {
		for _, c := range confirmationsAt(r.View, confirmedKey(upstream, other, id)) {
			if c.after < baseline {
				version = c.version
			}
		}
		if version != 0 || id == store.Main {
			return version, nil
		}
		in, err := r.View.Configuration(id)
		if err != nil {
			return 0, err
		}
		if in.Baseline {
			baseline = id
		}
		id = in.Parent
	}
}

// putConfirmation confirms a link at its upstream end's present version.
func putConfirmation(w *resource.Writer, upstream *resource.Resource, other rdf.Term) error {
	selected, _ := w.Configuration.Of(upstream.Project.Key)
	key, latest := confirmedKey(upstream, other, selected.ID), latestConfiguration(w.View)
	var lines []string
	for _, c := range confirmationsAt(w.View, key) {
		if c.after != latest { // or else no baseline has it
			lines = append(lines, c.String())
		}
	}
	lines = append(lines, confirmation{upstream.Version, latest}.String())
	return w.Tx.SetSetting(confirmedKind, key, []byte(strings.Join(lines, "\n")))
}

func (c confirmation) String() string {
	return strings.TrimSuffix(fmt.Sprint(c.version, " ", c.after), " 0")
}

// latestConfiguration returns the ID of the store's latest baseline or stream, or 0. IDs have no gaps.
func latestConfiguration(view *store.View) store.ConfigurationID {
	count := sort.Search(math.MaxInt32, func(i int) bool {
		_, err := view.Configuration(store.Metadata + 1 + store.ConfigurationID(i))
		return err != nil
	})
	if count == 0 {
		return 0
	}
	return store.Metadata + store.ConfigurationID(count)
}
