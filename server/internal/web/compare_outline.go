package web

import "oslcd/internal/app/configurations"

// addOutline adds a line for each place that a document has gained, lost or moved.
func (v *differenceView) addOutline(changes []configurations.OutlineChange) {
	titleKinds := map[configurations.Kind]string{configurations.Added: "ins", configurations.Removed: "del"}
	for _, o := range changes {
		if len(v.Changes.Edits) >= maxEdits || v.Changes.size >= revisionBudget {
			v.Changes.More++
			continue
		}
		v.Changes.add(edit{Label: "Outline", Spans: []span{{titleKinds[o.Kind], "“" + o.Title + "”"}, {"", " " + o.Text()}}})
	}
}
