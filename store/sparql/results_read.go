package sparql

import (
	"errors"
	"io"
	"strconv"

	"oslcd/internal/base/fault"
	"oslcd/internal/base/literal"
	"oslcd/rdf"
)

// The limits of ReadResults.
const (
	maxResultBytes     = 64 << 20
	maxResultValues    = 4_000_000
	maxResultVariables = 10_000
	maxResultDepth     = 64
)

// Results are the results of a SELECT or an ASK query.
type Results struct {
	Variables []string     // without their "?"
	Solutions [][]rdf.Term // each has a term for each variable, which is zero if that is unbound
	Boolean   *bool        // nil but for ASK
}

var (
	errUnreadableFormat = errors.New("sparql: only results in JSON and XML can be read")
	errTooManyValues    = errors.New("too many values")
)

// ReadResults reads results in JSON or XML. It skips what it does not know, and adds a variable
// that is bound but not declared. It refuses more than 64 MiB, 10,000 variables, or four million
// solutions times variables. An error of r is returned as it is.
func ReadResults(r io.Reader, f Format) (*Results, error) {
	in := &resultInput{LimitedReader: io.LimitedReader{R: r, N: maxResultBytes + 1}}
	b := &resultBuilder{columns: map[string]int{}}
	var err error
	switch f {
	case JSON:
		err = b.readJSON(in)
	case XML:
		err = b.readXML(in)
	default:
		return nil, errUnreadableFormat
	}
	if err == nil && !b.hasSolutions && b.boolean == nil {
		err = errors.New("there are neither solutions nor a boolean")
	}
	switch {
	case in.err != nil:
		return nil, in.err
	case in.N == 0 || errors.Is(err, errTooManyValues):
		return nil, fault.ResultsTooLarge.With(strconv.Itoa(maxResultBytes), strconv.Itoa(maxResultVariables), strconv.Itoa(maxResultValues))
	case err != nil:
		return nil, fault.ResultsUnreadable.With(f.MediaType(), err.Error())
	}
	return b.results(), nil
}

// A resultInput remembers an error of its reader, to tell it from one of syntax.
type resultInput struct {
	io.LimitedReader
	err error
}

func (in *resultInput) Read(p []byte) (int, error) {
	n, err := in.LimitedReader.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		in.err = err
	}
	return n, err
}

// A resultBuilder collects results, whose variables may be declared after the solutions.
type resultBuilder struct {
	columns      map[string]int // by variable, in the order of first mention
	names        []string       // by column
	declared     []int          // columns
	solutions    [][]rdf.Term   // by column, and perhaps too short
	hasSolutions bool
	boolean      *bool
}

func (b *resultBuilder) checkSize() error {
	variables := max(len(b.names), len(b.declared), 1)
	if variables > maxResultVariables || variables*len(b.solutions) > maxResultValues {
		return errTooManyValues
	}
	return nil
}

func (b *resultBuilder) column(variable string) int {
	column, ok := b.columns[variable]
	if !ok {
		column = len(b.names)
		b.columns[variable], b.names = column, append(b.names, variable)
	}
	return column
}

func (b *resultBuilder) declare(variable string) error {
	b.declared = append(b.declared, b.column(variable))
	return b.checkSize()
}

func (b *resultBuilder) beginSolution() error {
	b.solutions = append(b.solutions, make([]rdf.Term, len(b.names)))
	return b.checkSize()
}

// A resultTerm is a term as both formats give it.
type resultTerm struct{ kind, value, language, datatype string }

// bind binds a variable in the last solution.
func (b *resultBuilder) bind(variable string, t resultTerm) error {
	var term rdf.Term
	switch t.kind {
	case "uri":
		term = rdf.IRI(t.value).Term()
	case "bnode":
		term = rdf.Blank(t.value)
	case "literal", "typed-literal":
		term = rdf.Typed(t.value, rdf.IRI(t.datatype))
		if t.language != "" {
			term = rdf.LangString(t.value, t.language)
		}
	case "unbound": // from drafts of the formats
	default:
		return errors.New("a term has the unknown type " + strconv.Quote(t.kind))
	}
	column, solution := b.column(variable), &b.solutions[len(b.solutions)-1]
	if missing := column + 1 - len(*solution); missing > 0 {
		*solution = append(*solution, make([]rdf.Term, missing)...)
	}
	(*solution)[column] = term
	return b.checkSize()
}

func (b *resultBuilder) setBoolean(text string) error {
	answer, ok := literal.ParseBoolean(text)
	if !ok {
		return errors.New("the boolean is neither true nor false")
	}
	b.boolean = &answer
	return nil
}

// results puts the declared variables first, in their order, and each only once.
func (b *resultBuilder) results() *Results {
	results := &Results{Solutions: b.solutions, Boolean: b.boolean}
	positions := make(map[int]int, len(b.names))
	place := func(column int) {
		if _, ok := positions[column]; !ok {
			positions[column] = len(results.Variables)
			results.Variables = append(results.Variables, b.names[column])
		}
	}
	for _, column := range b.declared {
		place(column)
	}
	for column := range b.names {
		place(column)
	}
	for i, solution := range b.solutions {
		results.Solutions[i] = make([]rdf.Term, len(b.names))
		for column, term := range solution {
			results.Solutions[i][positions[column]] = term
		}
	}
	return results
}
