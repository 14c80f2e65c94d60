package engine

import (
	"encoding/json"
	"fmt"
	"slices"

	"oslcd/store/internal/overlay"
	"oslcd/store/record"
)

// configurationKind is the kind of the settings that hold the baselines and streams, by their ID.
const configurationKind = "store/configurations"

// A Configuration is a baseline or a stream, as its setting holds it in JSON.
type Configuration struct {
	ID       record.ConfigurationID `json:"id"`
	Project  string                 `json:"project"`
	Baseline bool                   `json:"baseline,omitempty"`
	Parent   record.ConfigurationID `json:"parent"`  // a baseline's stream, or the baseline that a stream starts from
	Version  uint64                 `json:"version"` // the head of the log when it was made
	Last     uint32                 `json:"last"`    // the greatest record number then
}

const firstConfiguration = record.Metadata + 1

// A configurationTable is all configurations of one revision of their settings.
type configurationTable struct {
	revision string
	all      []Configuration // in order of ID, which has no gaps
	latest   map[streamName]Configuration
}

type streamName struct {
	project string
	stream  uint32
}

var noConfigurations = new(configurationTable)

func (v *View) configurations() *configurationTable {
	revision := v.Revisions[configurationKind]
	if revision == "" {
		return noConfigurations
	}
	if cached := v.db.configurations.Load(); cached != nil && cached.revision == revision {
		return cached
	}
	table := &configurationTable{revision: revision, latest: map[streamName]Configuration{}}
	for key, value := range v.Settings(configurationKind) {
		var c Configuration
		if err := json.Unmarshal(value, &c); err != nil || c.ID != table.nextID() || c.Parent >= c.ID {
			v.abort(fmt.Errorf("configuration %s is malformed", key))
		}
		table.all = append(table.all, c)
		if c.Baseline {
			table.latest[streamName{c.Project, uint32(c.Parent)}] = c
		}
	}
	v.db.configurations.Store(table)
	return table
}

func (t *configurationTable) nextID() record.ConfigurationID {
	return firstConfiguration + record.ConfigurationID(len(t.all))
}

// Configuration returns a baseline or a stream other than the main ones.
func (v *View) Configuration(id record.ConfigurationID) (Configuration, error) {
	table := v.configurations()
	if id < firstConfiguration || id >= table.nextID() {
		return Configuration{}, fmt.Errorf("%w: there is no configuration %d", ErrNotFound, id)
	}
	return table.all[id-firstConfiguration], nil
}

// Configurations returns all baselines and streams, oldest first. The caller must not change them.
func (v *View) Configurations() []Configuration { return v.configurations().all }

// AddConfiguration stores a configuration, of which Project, Baseline and Parent are given.
func (tx *Tx) AddConfiguration(c Configuration) (Configuration, error) {
	if tx.journal != nil {
		return c, fmt.Errorf("%w: a bulk write cannot add a configuration", ErrInvalid)
	}
	if !c.Baseline || c.Parent != record.Main {
		parent, err := tx.Configuration(c.Parent)
		if err != nil {
			return c, err
		}
		if parent.Baseline == c.Baseline || parent.Project != c.Project {
			return c, fmt.Errorf("%w: a baseline is made of a stream of its project, and a stream of a baseline", ErrInvalid)
		}
	}
	c.ID, c.Version, c.Last = tx.configurations().nextID(), tx.Head, tx.Last
	encoded, err := json.Marshal(c)
	if err != nil {
		return c, err
	}
	tx.setSetting(configurationKind, fmt.Sprintf("%010d", c.ID), encoded)
	return c, nil
}

// layers returns a configuration's layers, from its project's main stream up.
func (t *configurationTable) layers(c Configuration) (layers []overlay.Layer) {
	if !c.Baseline {
		layers = append(layers, overlay.Layer{Stream: uint32(c.ID)})
	}
	for {
		if c.Baseline {
			layers = append(layers, overlay.Layer{Stream: uint32(c.Parent), Frozen: true, Version: c.Version, Last: c.Last})
		}
		if c.Parent == record.Main {
			slices.Reverse(layers)
			return layers
		}
		c = t.all[c.Parent-firstConfiguration]
	}
}
