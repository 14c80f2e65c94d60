package expr

import (
	"cmp"
	"math"
	"math/big"
	"strconv"
	"strings"
	"testing"
	"time"
	"unsafe"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"oslcd/internal/base/fault"
	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/vocab"
)

func TestIntIsOnlyForCanonicalIntegers(t *testing.T) {
	for _, n := range []int64{0, 7, -7, math.MaxInt64, math.MinInt64} {
		got, ok := typed(strconv.FormatInt(n, 10), vocab.XSDInteger).Int()
		assert.True(t, ok, n)
		assert.Equal(t, n, got)
	}
	for _, lexical := range []string{"+1", "01", "-0", "-01", " 1", "", "-", "9223372036854775808", "-9223372036854775809", "18446744073709551617"} {
		_, ok := typed(lexical, vocab.XSDInteger).Int()
		assert.False(t, ok, lexical)
	}
	for _, datatype := range []rdf.IRI{vocab.XSDInt, vocab.XSDDecimal, vocab.XSDDouble, vocab.XSDBoolean} {
		_, ok := typed("1", datatype).Int()
		assert.False(t, ok, datatype)
	}
}

func TestUTCIsWrittenAsTheServerWritesTimes(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		instant := time.UnixMilli(rapid.Int64Range(-62e12, 253e12).Draw(t, "milliseconds")).UTC()
		v, parsed := UTC(instant.Unix(), int32(instant.Nanosecond()), 3), Of(literal.OfTime(instant))
		require.Equal(t, parsed.Term(), v.Term())
		require.Zero(t, Order(&v, &parsed))
		require.Equal(t, instant.Format(time.RFC3339), UTC(instant.Unix(), 0, 0).Term().Value())
	})
}

func TestExactArithmeticAgreesWithFractions(t *testing.T) {
	numbers := rapid.OneOf(rapid.StringMatching(`-?[0-9]{1,22}(\.[0-9]{1,22})?`), rapid.StringMatching(`-?9\.?2233720368547758\.?0[6-9]`).
		Filter(func(s string) bool { return strings.Count(s, ".") < 2 }))
	rational := func(v Value) *big.Rat {
		r, _ := new(big.Rat).SetString(v.Term().Value())
		return r
	}
	floor := func(r *big.Rat) *big.Rat { return new(big.Rat).SetInt(new(big.Int).Div(r.Num(), r.Denom())) }
	rapid.Check(t, func(t *rapid.T) {
		a, b := typed(numbers.Draw(t, "a"), vocab.XSDDecimal), typed(numbers.Draw(t, "b"), vocab.XSDDecimal)
		e, x, y := &Env{}, rational(a), rational(b)
		same := func(want *big.Rat, name string, args ...Value) {
			require.Equal(t, want.String(), rational(call(e, name, args...)).String(), name)
		}
		same(new(big.Rat).Add(x, y), "+", a, b)
		same(new(big.Rat).Sub(x, y), "-", a, b)
		same(new(big.Rat).Mul(x, y), "*", a, b)
		same(new(big.Rat).Abs(x), "ABS", a)
		same(x, string(vocab.XSDDecimal), a)
		same(floor(x), "FLOOR", a)
		same(floor(new(big.Rat).Add(x, big.NewRat(1, 2))), "ROUND", a)
		same(new(big.Rat).Neg(floor(new(big.Rat).Neg(x))), "CEIL", a)
		require.Equal(t, x.Cmp(y), Order(&a, &b))
		if y.Sign() != 0 {
			miss := new(big.Rat).Sub(new(big.Rat).Quo(x, y), rational(call(e, "/", a, b)))
			require.LessOrEqual(t, miss.Abs(miss).Cmp(big.NewRat(1, 2e18)), 0)
		}
	})
}

// ascending holds groups of equal values, in order.
var ascending = [][]string{
	{"1/0"}, {"BNODE()"}, {"<a:a>"}, {"<a:b>"}, {"false", `"0"^^xsd:boolean`}, {"true"},
	{"-1e0/0"}, {"-1" + strings.Repeat("0", 400)}, {"-9223372036854775808"}, {"0", "-0e0", "0.00000000000000000000"},
	{"0.1", "0.1e0"}, {"0.10000000000000000001"}, {`"0.1"^^xsd:float`}, {"1", "01", "1.0", "1e0", `"1"^^xsd:int`},
	{"9007199254740992", "9007199254740992e0"}, {"9007199254740993"}, {"1e0/0"}, {"0e0/0", `"NaN"^^xsd:float`},
	{`"2024-01-01"^^xsd:date`}, {`"2024-01-01T00:00:00"^^xsd:dateTime`, `"2024-01-01T01:00:00+01:00"^^xsd:dateTime`}, {`"2024-01-02"^^xsd:date`},
	{`"-PT0.5S"^^xsd:dayTimeDuration`}, {`"P1D"^^xsd:duration`, `"PT24H"^^xsd:dayTimeDuration`},
	{`""`}, {`"a"`}, {`"a"@de`}, {`"a"@EN`, `"a"@en`}, {`"a"^^rdf:XMLLiteral`}, {`"b"`},
	{`"a"^^xsd:integer`}, {`"a"^^<a:t>`}, {`"a"^^<a:u>`},
}

func samples(t *testing.T) (values []Value, groups []int) {
	for i, group := range ascending {
		for _, text := range group {
			values, groups = append(values, evaluate(t, &Env{}, text)), append(groups, i)
		}
	}
	return values, groups
}

func TestOrderIsTotal(t *testing.T) {
	values, groups := samples(t)
	for i := range values {
		for j := range values {
			assert.Equal(t, cmp.Compare(groups[i], groups[j]), Order(&values[i], &values[j]), "%v and %v", values[i].Term(), values[j].Term())
		}
	}
}

// The executor may keep a result as a term, and make a value of it again.
func TestEveryResultMeansWhatItsTermDoes(t *testing.T) {
	values, _ := samples(t)
	e := &Env{}
	for name, f := range functions {
		for count := 1; count <= min(f.maxArgs, 4); count++ {
			if Lookup(name, count) == nil {
				continue
			}
			for i := range len(values) * len(values) {
				a, b := values[i/len(values)], values[i%len(values)]
				result := call(e, name, []Value{b, a, b, a}[:count]...)
				again := Of(result.Term())
				if result.kind != again.kind || Order(&result, &again) != 0 || result.flags&flagCanonical != again.flags&flagCanonical {
					t.Fatalf("%s of %v and %v gives %+v", name, b.Term(), a.Term(), result)
				}
			}
		}
	}
	assert.NoError(t, e.Err())
}

func TestLimits(t *testing.T) {
	half := String(strings.Repeat("a", maxStringBytes/2+1))
	digits := typed(strings.Repeat("9", maxDigits), vocab.XSDInteger)
	tooMany := typed("0."+strings.Repeat("9", 1<<20), vocab.XSDDecimal)
	for name, c := range map[string]struct {
		want error
		args []Value
	}{
		"CONCAT":         {fault.ComputedStringTooLong, []Value{half, half}},
		"REPLACE":        {fault.ComputedStringTooLong, []Value{String(strings.Repeat("a", 10_000)), String("a"), half}},
		"ENCODE_FOR_URI": {fault.ComputedStringTooLong, []Value{String(strings.Repeat("%", maxStringBytes/2))}},
		"UCASE":          {fault.ComputedStringTooLong, []Value{String(strings.Repeat("ΐ", maxStringBytes/5))}},
		"+":              {fault.NumberTooManyDigits, []Value{digits, Integer(1)}},
		"*":              {fault.NumberTooManyDigits, []Value{digits, digits}},
		"/":              {fault.NumberTooManyDigits, []Value{Integer(1), tooMany}},
		"ROUND":          {fault.NumberTooManyDigits, []Value{tooMany}},
	} {
		e := &Env{}
		assert.True(t, call(e, name, c.args...).IsError(), name)
		assert.ErrorIs(t, e.Err(), c.want, name)
	}
	assert.Equal(t, Boolean(true), call(&Env{}, "<", tooMany, Integer(1)), "comparing has no limit")

	e, a := &Env{}, NewAccumulator("GROUP_CONCAT", "")
	a.Add(e, half)
	require.NoError(t, e.Err())
	a.Add(e, half)
	assert.True(t, a.Result(e).IsError())
	assert.ErrorIs(t, e.Err(), fault.ComputedStringTooLong)
}

func TestLongStringsAreLimitedForEachSolution(t *testing.T) {
	e, long := &Env{}, String(strings.Repeat("a", maxStringBytes))
	for range 2 {
		e.NextSolution()
		for range maxSolutionBytes / maxStringBytes {
			require.False(t, call(e, "CONCAT", long).IsError())
		}
	}
	assert.True(t, call(e, "CONCAT", long).IsError())
	assert.ErrorIs(t, e.Err(), fault.ComputedStringsTooLong)
}

var (
	created = UTC(1_700_000_000, 5e6, 3)
	title   = typed("The export crashes on an empty project", vocab.RDFXMLLiteral)
	// commonCalls are made for every row of a report.
	commonCalls = []struct {
		name string
		args []Value
	}{
		{"<", []Value{created, typed("2024-01-01T00:00:00Z", vocab.XSDDateTime)}},
		{">=", []Value{Integer(3), typed("2.5", vocab.XSDDecimal)}},
		{"=", []Value{String("Open"), String("Closed")}},
		{"+", []Value{Integer(3), typed("2.5", vocab.XSDDecimal)}},
		{"-", []Value{created, created}},
		{"/", []Value{Integer(3), Integer(4)}},
		{"YEAR", []Value{created}},
		{"STR", []Value{created}},
		{"SUBSTR", []Value{title, Integer(1), Integer(7)}},
		{"CONTAINS", []Value{title, String("crash")}},
		{"REGEX", []Value{title, String("CRASH"), String("i")}},
	}
)

func TestCommonCallsDoNotAllocate(t *testing.T) {
	assert.LessOrEqual(t, unsafe.Sizeof(Value{}), uintptr(48))
	e := &Env{}
	for _, c := range commonCalls {
		f := Lookup(c.name, len(c.args))
		assert.False(t, f(e, c.args).IsError(), c.name)
		assert.Zero(t, testing.AllocsPerRun(100, func() { f(e, c.args) }), c.name)
	}
	for _, term := range []rdf.Term{created.Term(), title.Term(), literal.OfInt(7), rdf.Typed("7", vocab.XSDInt), rdf.Typed("2.5e0", vocab.XSDDouble)} {
		assert.Zero(t, testing.AllocsPerRun(100, func() { Of(term) }), term)
	}
	total := NewAccumulator("SUM", "")
	assert.Zero(t, testing.AllocsPerRun(100, func() { total.Add(e, Integer(1000)) }))
}

func BenchmarkCommonCalls(b *testing.B) {
	for _, c := range commonCalls {
		b.Run(c.name, func(b *testing.B) {
			e, f := &Env{}, Lookup(c.name, len(c.args))
			for b.Loop() {
				f(e, c.args)
			}
		})
	}
}
