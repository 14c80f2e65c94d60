package rdf_test

import (
	"iter"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"oslcd/internal/testutil/rdftest"
	"oslcd/rdf"
)

var allSyntaxes = []rdf.Syntax{rdf.Turtle, rdf.NTriples, rdf.NQuads, rdf.RDFXML, rdf.JSONLD, rdf.OSLCJSON}

// carried returns what the syntax can write of d, and what that reads back as.
func carried(syntax rdf.Syntax, d rdf.Description) (writable rdf.Description, back rdf.Graph) {
	writable.Subject = d.Subject
	for _, t := range d.Graph {
		if after, ok := syntax.Carries(t); ok {
			writable.Graph, back = append(writable.Graph, t), append(back, after)
		}
	}
	return writable, back
}

func requireRoundTrips(t rdftest.T, options rdf.WriteOptions, descriptions ...rdf.Description) {
	t.Helper()
	for _, syntax := range allSyntaxes {
		var written []rdf.Description
		var want rdf.Graph
		for _, d := range descriptions {
			writable, back := carried(syntax, d)
			written, want = append(written, writable), append(want, back...)
		}
		document := rdftest.Write(t, syntax, options, written...)
		rdftest.Same(t, want, rdftest.Read(t, syntax, document), syntax.String(), document)
	}
}

func drawOptions(t *rapid.T) rdf.WriteOptions {
	options := rdf.WriteOptions{Indent: rapid.Bool().Draw(t, "indent"), Flat: rapid.Bool().Draw(t, "flat")}
	if rapid.Bool().Draw(t, "prefixes") {
		options.Prefixes = rdftest.Prefixes()
		options.Repeats = func(p rdf.IRI) bool { return len(p)%2 == 0 }
	}
	return options
}

// drawDescriptions returns descriptions that share no blank node.
func drawDescriptions(t *rapid.T, least int) []rdf.Description {
	descriptions := rapid.SliceOfN(rdftest.Description(), least, 4).Draw(t, "descriptions")
	for i := range descriptions {
		own := func(term *rdf.Term) {
			if term.IsBlank() && i > 0 {
				*term = rdf.Blank(term.Value() + "\x01of" + strconv.Itoa(i))
			}
		}
		d := &descriptions[i]
		own(&d.Subject)
		for j := range d.Graph {
			own(&d.Graph[j].Subject)
			own(&d.Graph[j].Object)
		}
	}
	return descriptions
}

// The property tests print their seed when they fail; -rapid.seed repeats a run.
func TestEveryWriterReadsBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) { requireRoundTrips(t, drawOptions(t), drawDescriptions(t, 0)...) })
}

// reusing yields the members in one slice, which it clears after each.
func reusing(members []rdf.Description) iter.Seq2[rdf.Description, error] {
	return func(yield func(rdf.Description, error) bool) {
		var shared rdf.Graph
		for _, m := range members {
			shared = append(shared[:0], m.Graph...)
			if !yield(rdf.Description{Subject: m.Subject, Graph: shared}, nil) {
				return
			}
			clear(shared)
		}
	}
}

func TestEveryListReadsBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		options, descriptions := drawOptions(t), drawDescriptions(t, 3)
		properties := rapid.SliceOfN(rapid.SampledFrom([]rdf.IRI{ex + "p", ex + "q", rdfNS + "type", "urn:other:m"}), 1, 3).Draw(t, "properties")
		before, after := rapid.Bool().Draw(t, "before"), rapid.Bool().Draw(t, "after")
		for _, syntax := range allSyntaxes {
			var want rdf.Graph
			rest := slices.Clone(descriptions)
			for i := range rest {
				writable, back := carried(syntax, rest[i])
				if writable.Subject.IsZero() {
					writable.Subject = iri("unnamed")
				}
				rest[i], want = writable, append(want, back...)
			}
			var document strings.Builder
			w := rdf.NewWriter(&document, syntax, options)
			if before {
				require.NoError(t, w.Write(rest[0]))
				rest = rest[1:]
			}
			last := rest[len(rest)-1]
			if after {
				rest = rest[:len(rest)-1]
			}
			require.NoError(t, w.WriteList(rest[0], reusing(rest[1:]), properties...))
			if after {
				require.NoError(t, w.Write(last))
			}
			require.NoError(t, w.Close())
			for _, member := range rest[1:] {
				for _, property := range properties {
					want.Add(rest[0].Subject, property, member.Subject)
				}
			}
			rdftest.Same(t, want, rdftest.Read(t, syntax, document.String()), syntax.String(), document.String())
		}
	})
}

func TestValuesKeepTheirOrder(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var g rdf.Graph
		properties := rapid.IntRange(1, 100).Draw(t, "properties")
		for i := range rapid.IntRange(1, 300).Draw(t, "size") {
			value := iri("v" + strconv.Itoa(1000-i))
			g.Add(iri("s"), rdf.IRI(ex+"p"+strconv.Itoa(i*i%properties)), value)
			if rapid.Bool().Draw(t, "described") {
				g.Add(value, ex+"q", rdf.String("nested"))
			}
		}
		options := drawOptions(t)
		for _, syntax := range allSyntaxes {
			back := rdftest.Read(t, syntax, rdftest.Write(t, syntax, options, rdf.Description{Subject: iri("s"), Graph: g}))
			for p := range properties {
				property := rdf.IRI(ex + "p" + strconv.Itoa(p))
				require.Equal(t, slices.Collect(g.Objects(iri("s"), property)), slices.Collect(back.Objects(iri("s"), property)), syntax)
			}
		}
	})
}

func TestLongChainsReadBack(t *testing.T) {
	const length = 2000
	node := func(i int) rdf.Term { return rdf.Blank(strconv.Itoa(i)) }
	deep := rdf.Typed(strings.Repeat("<b>", 20)+strings.Repeat("</b>", 20), rdfNS+"XMLLiteral")
	shapes := map[string]func(g *rdf.Graph, i int){
		"list": func(g *rdf.Graph, i int) {
			g.Add(node(i), rdfNS+"first", rdf.String("same"))
			if i < length-1 {
				g.Add(node(i), rdfNS+"rest", node(i+1))
			} else {
				g.Add(node(i), rdfNS+"rest", rdf.IRI(rdfNS+"nil").Term())
			}
		},
		"list with no end": func(g *rdf.Graph, i int) {
			g.Add(node(i), rdfNS+"first", rdf.String("same"))
			g.Add(node(i), rdfNS+"rest", node(i+1))
		},
		"lists in lists": func(g *rdf.Graph, i int) {
			g.Add(node(i), rdfNS+"first", node(i+1))
			g.Add(node(i), rdfNS+"rest", rdf.IRI(rdfNS+"nil").Term())
		},
		"ring of arrays and markup": func(g *rdf.Graph, i int) {
			g.Add(node(i), ex+"p", deep)
			g.Add(node(i), ex+"p", node((i+1)%length))
		},
	}
	for name, shape := range shapes {
		t.Run(name, func(t *testing.T) {
			g := rdf.Graph{{Subject: iri("s"), Predicate: ex + "p", Object: node(0)}}
			for i := range length {
				shape(&g, i)
			}
			requireRoundTrips(t, rdf.WriteOptions{}, rdf.Description{Subject: iri("s"), Graph: g})
		})
	}
}
