package feed

import (
	"context"
	"iter"
	"strconv"

	"oslcd/internal/app/configurations"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/record"
)

// Configurations is the set of the components, configurations, selections and versions of the
// projects that the caller may read. Nothing ever leaves it.
var Configurations = Set{Events: configurationEvents, ReadBase: readConfigurationBase, Key: componentsKey}

// eventsPerChange is how many events one entry of the log can give: first that of a version or
// a configuration, and then that of the selections. Their numbers follow the entry's times this.
const eventsPerChange = 2

// componentsKey changes with the visible components, which are settings and so in no log.
func componentsKey(r *resource.Reader) string {
	var sum uint64
	for _, project := range r.Projects() {
		sum += configurations.Component{Project: project}.Digest()
	}
	return strconv.FormatUint(sum, 36)
}

// allStreamsBack is the source of the changes in all streams of the visible projects.
func allStreamsBack(ctx context.Context, r *resource.Reader, from, to uint64) iter.Seq2[*record.Change, error] {
	projects := r.Projects()
	scope := store.Scope{All: len(projects) == len(r.Catalog.Projects)}
	for _, project := range projects {
		scope.Projects = append(scope.Projects, project.Key)
	}
	changes := rangeBack(r, from, to)
	changes.AllStreams = true
	return withDepartures(ctx, r, r.View.In(scope), changes)
}

func configurationEvents(r *resource.Reader, from uint64) (events []*record.Change, rest uint64, err error) {
	changes, rest, err := segment(r, from, allStreamsBack)
	if err != nil {
		return nil, 0, err
	}
	t := &translator{reader: r, streams: map[store.ConfigurationID]rdf.IRI{}}
	for _, change := range changes {
		more, err := t.eventsOf(change)
		if err != nil {
			return nil, 0, err
		}
		events = append(events, more...)
	}
	return events, rest, nil
}

// A translator turns entries of the log into events.
type translator struct {
	reader  *resource.Reader
	streams map[store.ConfigurationID]rdf.IRI // caches configurations.StreamOf, but for the main streams
}

// eventsOf returns an entry's events, newest first.
func (t *translator) eventsOf(change *record.Change) (events []*record.Change, err error) {
	add := func(offset uint64, kind record.ChangeKind, iri rdf.IRI) {
		events = append(events, &record.Change{Version: change.Version*eventsPerChange + offset, Kind: kind, IRI: iri, Time: change.Time})
	}
	if change.Stream == store.Metadata {
		c, err := configurations.Get(t.reader, change.IRI)
		if err != nil {
			return nil, err
		}
		kind := change.Kind
		if c.IsMain() { // which was there before its record
			kind = record.Modified
		}
		if kind == record.Created && !c.Global {
			add(1, kind, c.IRI+configurations.SelectionsPath)
		}
		add(0, kind, c.IRI)
		return events, nil
	}
	stream, known := t.streams[change.Stream]
	if !known || change.Stream == store.Main {
		stream, err = configurations.StreamOf(t.reader, change)
		t.streams[change.Stream] = stream
	}
	if stream != "" {
		add(1, record.Modified, stream+configurations.SelectionsPath)
	}
	if change.Kind != record.Deleted {
		add(0, record.Created, configurations.VersionIRI(record.Header{IRI: change.IRI, Version: change.Version}))
	}
	return events, err
}

// readConfigurationBase returns what one segment of the log has created, whose newest version is the
// position's Before. The first page also has what each project starts with.
func readConfigurationBase(r *resource.Reader, at BasePosition) (*BasePage, error) {
	base, from := new(BasePage), at.Before
	if at.Before == 0 {
		from = r.Version()
		for _, project := range r.Projects() {
			main := configurations.MainIRI(project.Key)
			base.Members = append(base.Members, configurations.ComponentIRI(project.Key), main, main+configurations.SelectionsPath)
		}
	}
	events, rest, err := configurationEvents(r, from)
	if err != nil {
		return nil, err
	}
	for _, event := range events {
		if event.Kind == record.Created {
			base.Members = append(base.Members, event.IRI)
		}
	}
	if at.Before == 0 && len(events) > 0 {
		at.Cutoff = events[0].Version
	}
	base.Next = BasePosition{Cutoff: at.Cutoff, Before: rest}
	base.Cutoff, err = configurationEvent(r, at.Cutoff)
	return base, err
}

// configurationEvent returns the event with a number, or nil for 0.
func configurationEvent(r *resource.Reader, number uint64) (*record.Change, error) {
	if number == 0 {
		return nil, nil
	}
	version := number / eventsPerChange
	t := &translator{reader: r, streams: map[store.ConfigurationID]rdf.IRI{}}
	for change, err := range allStreamsBack(r.Context, r, version, max(version, 1)-1) {
		if err != nil {
			return nil, err
		}
		events, err := t.eventsOf(change)
		if err != nil {
			return nil, err
		}
		for _, event := range events {
			if event.Version == number {
				return event, nil
			}
		}
	}
	return nil, fault.NoSuchFeedPage
}
