package rdf_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"oslcd/internal/testutil/rdftest"
	"oslcd/internal/testutil/testenv"
	"oslcd/rdf"
)

// peerSamples returns seeded graphs, without the triples that a peer is known to
// alter however they are written.
func peerSamples(syntax rdf.Syntax, alters func(rdf.Syntax, rdf.Term) bool) (documents []rdf.Description, want []rdf.Graph) {
	const merged = 6 // starting a peer takes longer than its reading
	count := 25
	if testing.Short() {
		count = 5
	}
	for seed := range count {
		d := rdftest.Description().Example(seed * merged)
		for i := 1; i < merged; i++ {
			d.Graph = append(d.Graph, rdftest.Graph().Example(seed*merged+i)...)
		}
		d.Graph = slices.DeleteFunc(d.Graph, func(t rdf.Triple) bool {
			return slices.ContainsFunc([]rdf.Term{t.Subject, t.Predicate.Term(), t.Object, t.Object.Datatype().Term()},
				func(term rdf.Term) bool { return alters(syntax, term) })
		})
		writable, back := carried(syntax, d)
		documents, want = append(documents, writable), append(want, back)
	}
	markup := rdf.Description{Subject: iri("s")}
	for seed := range 60 * count {
		markup.Graph.Add(iri("s"), rdf.IRI(ex+"p"+strconv.Itoa(seed)), rdftest.XMLLiteral().Example(seed))
	}
	return append(documents, markup), append(want, markup.Graph)
}

func peerOptions(seed int) rdf.WriteOptions {
	return rdf.WriteOptions{Prefixes: rdftest.Prefixes(), Flat: seed%5 == 0, Indent: seed%2 == 0}
}

// withLowerLanguages allows for peers that lower the case of language tags, as RDF lets them.
func withLowerLanguages(g rdf.Graph) rdf.Graph {
	for i, t := range g {
		if tag := t.Object.Language(); tag != "" {
			g[i].Object = rdf.LangString(t.Object.Value(), strings.ToLower(tag))
		}
	}
	return g
}

var (
	dotSegment      = regexp.MustCompile(`[/:]\.\.?($|[/?])`)
	emptyPart       = regexp.MustCompile(`^\w+:($|\?)|[^:]//|\?$`)
	badOrdinal      = regexp.MustCompile(`^` + regexp.QuoteMeta(rdfNS) + `_($|\D|\d+\D)`)
	escapeLookalike = regexp.MustCompile(`\\[tbnrf"'uU\\]`)
)

// rapperAlters reports the terms that Raptor changes. It normalises absolute IRIs, refuses some of RDF's
// namespace, and ends a string at U+0000 or U+FFFF.
func rapperAlters(syntax rdf.Syntax, term rdf.Term) bool {
	if term.IsIRI() {
		return dotSegment.MatchString(term.Value()) || badOrdinal.MatchString(term.Value())
	}
	return term.IsLiteral() && syntax != rdf.RDFXML && strings.ContainsAny(term.Value(), "\x00\uFFFF")
}

// rdflibAlters reports the terms that rdflib 6 changes. It normalises absolute IRIs in JSON-LD, and
// undoes the escapes of the line-based syntaxes twice.
func rdflibAlters(syntax rdf.Syntax, term rdf.Term) bool {
	switch syntax {
	case rdf.JSONLD:
		return term.IsIRI() && (dotSegment.MatchString(term.Value()) || emptyPart.MatchString(term.Value()))
	case rdf.NTriples, rdf.NQuads:
		return term.IsLiteral() && escapeLookalike.MatchString(term.Value())
	default:
		return false
	}
}

func TestRapperReadsTheSameGraph(t *testing.T) {
	rapper := testenv.Program(t, "rapper")
	formats := map[rdf.Syntax]string{rdf.Turtle: "turtle", rdf.NTriples: "ntriples", rdf.NQuads: "nquads", rdf.RDFXML: "rdfxml"}
	for syntax, format := range formats {
		t.Run(format, func(t *testing.T) {
			descriptions, want := peerSamples(syntax, rapperAlters)
			for seed, d := range descriptions {
				document := rdftest.Write(t, syntax, peerOptions(seed), d)
				var complaints strings.Builder
				command := exec.CommandContext(t.Context(), rapper, "-q", "-w", "-i", format, "-o", "ntriples", "-", "http://base.invalid/")
				command.Stdin, command.Stderr = strings.NewReader(document), &complaints
				out, err := command.Output()
				require.NoError(t, err, "%s\n%s", &complaints, document)
				rdftest.Same(t, withLowerLanguages(want[seed]), withLowerLanguages(rdftest.Read(t, rdf.NTriples, string(out))), document)
			}
		})
	}
}

// rdflibScript reads each file, and writes its triples beside it.
const rdflibScript = `
import logging, sys, rdflib
logging.disable()
rdflib.NORMALIZE_LITERALS = False

def escaped(text):
    return "".join("\\U%08X" % ord(c) for c in text)

def term(t):
    if isinstance(t, rdflib.BNode):
        return "_:b" + t.encode().hex()
    if isinstance(t, rdflib.URIRef):
        return "<%s>" % escaped(t)
    return '"%s"' % escaped(t) + ("@" + t.language if t.language else "^^" + term(t.datatype) if t.datatype else "")

for name in sys.argv[2:]:
    graph = rdflib.ConjunctiveGraph()
    with open(name, "rb") as source:
        graph.parse(source, format=sys.argv[1])
    with open(name + ".nt", "w") as out:
        out.writelines("%s %s %s .\n" % tuple(map(term, triple)) for triple in graph)
`

func TestRDFLibReadsTheSameGraph(t *testing.T) {
	python := testenv.Python(t, "rdflib")
	formats := map[rdf.Syntax]string{rdf.Turtle: "turtle", rdf.NTriples: "nt", rdf.NQuads: "nquads", rdf.RDFXML: "xml", rdf.JSONLD: "json-ld"}
	for syntax, format := range formats {
		t.Run(format, func(t *testing.T) {
			folder, arguments := t.TempDir(), []string{"-c", rdflibScript, format}
			descriptions, want := peerSamples(syntax, rdflibAlters)
			for seed, d := range descriptions {
				name := filepath.Join(folder, strconv.Itoa(seed))
				require.NoError(t, os.WriteFile(name, []byte(rdftest.Write(t, syntax, peerOptions(seed), d)), 0o600))
				arguments = append(arguments, name)
			}
			out, err := exec.CommandContext(t.Context(), python, arguments...).CombinedOutput()
			require.NoError(t, err, "%s", out)
			for seed := range descriptions {
				got := rdftest.Read(t, rdf.NTriples, readFile(t, folder, strconv.Itoa(seed)+".nt"))
				rdftest.Same(t, withLowerLanguages(want[seed]), withLowerLanguages(got), readFile(t, folder, strconv.Itoa(seed)))
			}
		})
	}
}
