package vocab_test

import (
	"cmp"
	"go/ast"
	"go/constant"
	"go/parser"
	"go/token"
	"go/types"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/testutil/testenv"
	"oslcd/rdf"
	"oslcd/vocab"
)

// vocabularies names the file under ../shared/oslc that defines each namespace.
var vocabularies = map[string]string{
	vocab.OSLC: "core-vocab.ttl",
	vocab.CM:   "change-mgt-vocab.ttl",
	vocab.RM:   "requirements-management-vocab.ttl",
	vocab.QM:   "quality-management-vocab.ttl",
}

// unpublished lists the terms that today's vocabularies lack, and where each is from.
var unpublished = map[string]string{
	"CMInProgress2":     "CM 2.0, whose oslc_cm:inprogress became oslc_cm:inProgress",
	"CMOpen":            "the proposal for state transitions in CM 2.0",
	"CMDuplicate":       "the proposal for state transitions in CM 2.0",
	"CMDuplicateOf":     "the proposal for state transitions in CM 2.0",
	"OSLCResponseInfo":  "OSLC 2.0 JSON, as the key of a page's oslc:ResponseInfo",
	"OSLCCompact":       "Core 3.0's resource preview, whose JSON-LD context links a resource to its Compact by it",
	"OSLCPreferCompact": "Core 3.0's resource preview, as a value in the header Prefer",
	"OSLCPreferDialog":  "Core 3.0's delegated dialogs, as a value in the header Prefer",
	"OSLCPreviousPage":  "usage alone: clients read it beside oslc:nextPage",
}

// check returns the package in a folder, with its constants worked out.
func check(t *testing.T, dir string, imports imports) *types.Package {
	paths, err := filepath.Glob(filepath.Join(dir, "*.go"))
	require.NoError(t, err)
	positions := token.NewFileSet()
	var files []*ast.File
	for _, path := range paths {
		if !strings.HasSuffix(path, "_test.go") {
			file, err := parser.ParseFile(positions, path, nil, 0)
			require.NoError(t, err)
			files = append(files, file)
		}
	}
	config := types.Config{Importer: imports, IgnoreFuncBodies: true}
	checked, err := config.Check(dir, positions, files, nil)
	require.NoError(t, err)
	return checked
}

// imports gives an empty package for any that it lacks.
type imports map[string]*types.Package

func (i imports) Import(path string) (*types.Package, error) {
	imported := cmp.Or(i[path], types.NewPackage(path, filepath.Base(path)))
	imported.MarkComplete()
	return imported, nil
}

// constants returns the value of each string constant of vocab and terms, by name.
func constants(t *testing.T) map[string]string {
	// Of package rdf they need only the type IRI. Checking the real one would take in all that it imports.
	stub := types.NewPackage("oslcd/rdf", "rdf")
	stub.Scope().Insert(types.NewTypeName(token.NoPos, stub, "IRI", types.Typ[types.String]))
	public := check(t, ".", imports{"oslcd/rdf": stub})
	internal := check(t, "../internal/base/terms", imports{"oslcd/rdf": stub, "oslcd/vocab": public})

	values := map[string]string{}
	for _, scope := range []*types.Scope{public.Scope(), internal.Scope()} {
		for _, name := range scope.Names() {
			if c, ok := scope.Lookup(name).(*types.Const); ok && c.Val().Kind() == constant.String {
				require.NotContains(t, values, name)
				values[name] = constant.StringVal(c.Val())
			}
		}
	}
	return values
}

func TestTermsAreThoseOfThePublishedVocabularies(t *testing.T) {
	all := constants(t)
	for namespace, file := range vocabularies {
		t.Run(file, func(t *testing.T) {
			graph, err := rdf.ReadGraph(strings.NewReader(testenv.ReadShared(t, "oslc/"+file)), rdf.Turtle, rdf.ReadOptions{})
			require.NoError(t, err)
			defined := map[string]bool{}
			for _, triple := range graph {
				defined[string(triple.Subject.IRI())] = true
			}
			checked := 0
			for name, iri := range all {
				if !strings.HasPrefix(iri, namespace) {
					continue
				}
				checked++
				if source, excused := unpublished[name]; excused {
					assert.False(t, defined[iri], "%s is published, yet listed as only from %s", name, source)
				} else {
					assert.True(t, defined[iri], "%s: %s does not define <%s>", name, file, iri)
				}
			}
			assert.Greater(t, checked, 1, "the namespace and its terms")
		})
	}
	for name := range unpublished {
		assert.Contains(t, all, name)
	}
}

func TestEachIRIIsSpelledOnce(t *testing.T) {
	names := map[string]string{}
	for name, iri := range constants(t) {
		assert.Empty(t, names[iri], "%s repeats <%s>", name, iri)
		names[iri] = name
	}
	assert.Equal(t, "DCTitle", names["http://purl.org/dc/terms/title"])
	assert.Equal(t, "LDPMember", names["http://www.w3.org/ns/ldp#member"])
}
