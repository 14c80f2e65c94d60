package documents_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/configurations"
	"oslcd/internal/app/documents"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/literal"
)

// redline writes a comparison with + for added, - for removed, ~ for moved and * for changed.
func (a *app) redline(before *app) string {
	a.t.Helper()
	var rows []string
	a.Read(func(r *resource.Reader) {
		old, err := r.In(before.context)
		require.NoError(a.t, err)
		c, err := documents.Compare(old, r, doc)
		require.NoError(a.t, err)
		for _, change := range c.Changes {
			row := literal.PlainText(change.Entry().Title)
			for i, marked := range []bool{change.Before == nil, change.After == nil, change.Moved, len(change.Properties) > 0} {
				if marked {
					row = "+-~*"[i:i+1] + row
				}
			}
			rows = append(rows, row)
		}
		all := strings.Join(rows, " ")
		assert.Equal(a.t, []int{strings.Count(all, "+"), strings.Count(all, "-"), strings.Count(all, "~"), strings.Count(all, "*")}, []int{c.Added, c.Removed, c.Moved, c.Changed})
	})
	return strings.Join(rows, " ")
}

func TestComparingADocument(t *testing.T) {
	t.Parallel()
	for want, change := range map[string]func(*app){
		"H1 a b N1 H2 c H3 d":   func(a *app) { a.move("H3", documents.Before, "H1"); a.move("H3", documents.After, "H1") },
		"~H3 d H1 a b N1 H2 c":  func(a *app) { a.move("H3", documents.Before, "H1") },
		"H3 d ~H1 a -b N1 H2 c": func(a *app) { a.move("H1", documents.After, "H3"); a.remove("b") },
		"-H1 a b N1 H2 c H3 d":  func(a *app) { a.remove("H1") },
		"H1 a b N1 H2 c H3 -d":  func(a *app) { a.Delete(a.entry("d").Target) },
		"H1 a b N1 H2 c H3 +Hx d": func(a *app) {
			a.add(documents.FirstIn, a.entry("H3").Key, "Hx")
			a.move("d", documents.LastIn, "Hx")
		},
		"H1 a N1 H2 c H3 d *~b": func(a *app) {
			a.Set(a.entry("b").Target, `dcterms:description "More"`)
			a.move("b", documents.After, "d")
		},
		"H1 a b N1 H2 c H3 d ": func(a *app) { // another place for the same requirement, and an edit that is undone
			c, h2 := a.entry("c").Target, a.entry("H2").Key
			a.remove("c")
			a.edit(func(e *documents.Editor) error {
				_, err := e.Insert(documents.Where{Place: h2}, c)
				return err
			})
			a.Set(c, `dcterms:title "x"`)
			a.Set(c, `dcterms:title "c"`)
		},
		"-H1 -a -b -N1 -H2 -c -H3 -d": func(a *app) { a.Delete(doc) },
	} {
		a := specification(t)
		before := a.baseline()
		change(a)
		assert.Equal(t, strings.TrimSpace(want), a.redline(before))
	}
}

func TestTheFirstMoveInACollectionIsOneMove(t *testing.T) {
	t.Parallel()
	a := newApp(t, "a", "b", "c")
	before := a.baseline()
	a.move("a", documents.After, "b")
	assert.Equal(t, "b ~a c", a.redline(before))
	a.Read(func(r *resource.Reader) {
		c, err := configurations.Compare(r, before.context, nil, configurations.Page{Count: true})
		require.NoError(t, err)
		assert.Equal(t, configurations.Totals{Moved: 1}, c.Totals)
		d := c.Differences[0]
		assert.Equal(t, doc, d.IRI)
		assert.Empty(t, d.Parts)
		assert.Equal(t, []configurations.OutlineChange{{Kind: configurations.Moved, Title: "a", From: "0-1", To: "0-2"}}, d.Outline)
	})
}
