package htmldoc

import (
	"slices"
	"strings"

	"oslcd/internal/app/attachments"
	"oslcd/internal/app/documents"
	"oslcd/internal/app/resource"
	"oslcd/rdf"
	"oslcd/vocab"
)

// A Comparison is a document's rows in one configuration, among them those that only an earlier one has.
type Comparison struct {
	*documents.Comparison
	Rows []Row
	// OldAddress returns where the earlier configuration has the attachment with a path.
	OldAddress func(path string) string

	before, after *resource.Reader
	replaced      map[string]bool // the paths of the attachments that differ
}

// Compare is documents.Compare that also counts a text as changed if one of its pictures was replaced.
func Compare(before, after *resource.Reader, document rdf.IRI) (*Comparison, error) {
	compared, err := documents.Compare(before, after, document)
	if err != nil {
		return nil, err
	}
	c := &Comparison{Comparison: compared, before: before, after: after, replaced: map[string]bool{}}
	owners, err := c.findReplaced()
	if err != nil {
		return nil, err
	}
	layout := map[*documents.Entry]Row{}
	for _, row := range slices.Concat(Rows(c.Before), Rows(c.After)) {
		layout[row.Entry] = row
	}
	for _, change := range c.Changes {
		row := layout[change.Entry()]
		row.Old, row.Moved, row.properties = change.Before, change.Moved, change.Properties
		switch {
		case change.Before == nil:
			row.Change = Added
		case change.After == nil:
			removed := *row.Entry
			removed.Key = "removed-" + removed.Key // its place may have another target now
			row.Change, row.Entry = Removed, &removed
		case len(change.Properties) > 0:
			row.Change = Edited
		case owners[row.Target] && row.Kind.IsResource():
			if err := c.markIfReplaced(&row); err != nil {
				return nil, err
			}
		}
		c.Rows = append(c.Rows, row)
	}
	return c, nil
}

// findReplaced finds the attachments that differ, and returns their resources.
func (c *Comparison) findReplaced() (map[rdf.IRI]bool, error) {
	differing, err := c.before.View.Differences(c.after.Context, c.after.View)
	owners := map[rdf.IRI]bool{}
	for _, iri := range differing {
		path := strings.TrimSuffix(string(iri), attachments.DescriptorPath)
		if of, _, ok := attachments.CutContentIRI(rdf.IRI(path)); ok {
			c.replaced[path], owners[of] = true, true
		}
	}
	return owners, err
}

func (c *Comparison) markIfReplaced(row *Row) error {
	res, err := c.after.Get(row.Target)
	if err == nil && (differ{replaced: c.replaced}).usesReplaced(res.Value(vocab.DCDescription).Value()) {
		row.Change = Edited
		c.Changed++
	}
	return err
}
