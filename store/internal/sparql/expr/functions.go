package expr

import (
	"crypto/md5"
	"crypto/sha1"
	"crypto/sha256"
	"crypto/sha512"
	"math"
	"math/rand/v2"
	"strings"
	"time"

	"github.com/google/uuid"
	"golang.org/x/text/cases"

	"oslcd/rdf"
	"oslcd/vocab"
)

// A Func is an operator, a function or a cast. No argument may be an error.
// It neither changes nor keeps the slice.
type Func func(e *Env, args []Value) Value

// Lookup returns the function with the Name of a syntax.Call, or nil if there is none for that
// many arguments. It does not know the forms that take errors or patterns: ||, &&, BOUND, IF,
// COALESCE, IN, NOT IN and EXISTS.
func Lookup(name string, argCount int) Func {
	switch {
	case name == "+" && argCount == 1:
		return unary((*Env).plus)
	case name == "-" && argCount == 1:
		return unary((*Env).negate)
	}
	if _, ok := integerRanges[rdf.IRI(name)]; ok && argCount == 1 {
		return derivedIntegerCast(rdf.IRI(name))
	}
	if f := functions[name]; argCount >= f.minArgs && argCount <= f.maxArgs {
		return f.call
	}
	return nil
}

// IsDeterministic reports whether a function gives one result for the same arguments
// throughout a query.
func IsDeterministic(name string) bool {
	return name != "RAND" && name != "UUID" && name != "STRUUID" && name != "BNODE"
}

var functions = map[string]struct {
	minArgs, maxArgs int
	call             Func
}{
	"!":  {1, 1, not},
	"=":  {2, 2, equality(true)},
	"!=": {2, 2, equality(false)},
	"<":  {2, 2, comparison(less)},
	">":  {2, 2, comparison(greater)},
	"<=": {2, 2, comparison(less | equal)},
	">=": {2, 2, comparison(greater | equal)},
	"+":  {2, 2, binary((*Env).add)},
	"-":  {2, 2, binary((*Env).subtract)},
	"*":  {2, 2, binary((*Env).multiply)},
	"/":  {2, 2, binary((*Env).divide)},

	"SAMETERM":  {2, 2, sameTerm},
	"ISIRI":     {1, 1, kindTest(kindIRI, kindIRI)},
	"ISBLANK":   {1, 1, kindTest(kindBlank, kindBlank)},
	"ISLITERAL": {1, 1, kindTest(kindInteger, kindOther)},
	"ISNUMERIC": {1, 1, kindTest(kindInteger, kindDouble)},
	"STR":       {1, 1, str},
	"LANG":      {1, 1, lang},
	"DATATYPE":  {1, 1, datatype},
	"IRI":       {1, 1, unary((*Env).makeIRI)},
	"BNODE":     {0, 1, bnode},
	"STRDT":     {2, 2, binary((*Env).strdt)},
	"STRLANG":   {2, 2, binary((*Env).strlang)},
	"UUID":      {0, 0, func(*Env, []Value) Value { return iriValue(rdf.IRI(uuid.New().URN())) }},
	"STRUUID":   {0, 0, func(*Env, []Value) Value { return String(uuid.NewString()) }},

	"STRLEN":         {1, 1, unary((*Env).strlen)},
	"SUBSTR":         {2, 3, substr},
	"UCASE":          {1, 1, caseMapper(strings.ToUpper, cases.Upper)},
	"LCASE":          {1, 1, caseMapper(strings.ToLower, cases.Lower)},
	"STRSTARTS":      {2, 2, stringTest(strings.HasPrefix)},
	"STRENDS":        {2, 2, stringTest(strings.HasSuffix)},
	"CONTAINS":       {2, 2, stringTest(strings.Contains)},
	"STRBEFORE":      {2, 2, strBefore},
	"STRAFTER":       {2, 2, strAfter},
	"ENCODE_FOR_URI": {1, 1, unary((*Env).encodeForURI)},
	"CONCAT":         {0, math.MaxInt, concat},
	"LANGMATCHES":    {2, 2, binary((*Env).langMatches)},
	"REGEX":          {2, 3, matches},
	"REPLACE":        {3, 4, replace},

	"ABS":   {1, 1, unary((*Env).abs)},
	"ROUND": {1, 1, rounder(halfUp)},
	"CEIL":  {1, 1, rounder(up)},
	"FLOOR": {1, 1, rounder(down)},
	"RAND":  {0, 0, func(*Env, []Value) Value { return floating(kindDouble, rand.Float64(), flagScientific) }},

	"NOW":      {0, 0, now},
	"YEAR":     {1, 1, timePart(kindDate, time.Time.Year)},
	"MONTH":    {1, 1, timePart(kindDate, monthNumber)},
	"DAY":      {1, 1, timePart(kindDate, time.Time.Day)},
	"HOURS":    {1, 1, timePart(kindDateTime, time.Time.Hour)},
	"MINUTES":  {1, 1, timePart(kindDateTime, time.Time.Minute)},
	"SECONDS":  {1, 1, secondsOfMinute},
	"TIMEZONE": {1, 1, timezone},
	"TZ":       {1, 1, tz},

	"MD5":    {1, 1, hasher(md5.New)},
	"SHA1":   {1, 1, hasher(sha1.New)},
	"SHA256": {1, 1, hasher(sha256.New)},
	"SHA384": {1, 1, hasher(sha512.New384)},
	"SHA512": {1, 1, hasher(sha512.New)},

	string(vocab.XSDString):    {1, 1, unary((*Env).castString)},
	string(vocab.XSDBoolean):   {1, 1, unary((*Env).castBoolean)},
	string(vocab.XSDInteger):   {1, 1, unary((*Env).castInteger)},
	string(vocab.XSDDecimal):   {1, 1, unary((*Env).castDecimal)},
	string(vocab.XSDFloat):     {1, 1, floatingCast(kindFloat)},
	string(vocab.XSDDouble):    {1, 1, floatingCast(kindDouble)},
	string(vocab.XSDDateTime):  {1, 1, timeCast(kindDateTime)},
	string(vocab.XSDDate):      {1, 1, timeCast(kindDate)},
	string(xsdDayTimeDuration): {1, 1, unary((*Env).castDuration)},
}

func unary(f func(e *Env, v *Value) Value) Func {
	return func(e *Env, args []Value) Value { return f(e, &args[0]) }
}

func binary(f func(e *Env, a, b *Value) Value) Func {
	return func(e *Env, args []Value) Value { return f(e, &args[0], &args[1]) }
}

func not(_ *Env, args []Value) Value {
	if truth, ok := args[0].Truth(); ok {
		return Boolean(!truth)
	}
	return Value{}
}
