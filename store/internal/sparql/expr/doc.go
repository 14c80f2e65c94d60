// Package expr has the values, operators, functions, casts and aggregates of SPARQL 1.1,
// sections 17 and 18.5.1.
//
// # Numbers
//
// Integers and decimals are exact. Only a quotient is rounded, half to even: it keeps its whole
// part and 18 more significant digits, or as many as the dividend has after its point.
//
// A result keeps the notation of its operands: 1.0 + 2 is 3.0, and a double has an exponent if
// an operand had one. A quotient and a cast to xsd:decimal have at least one fraction digit.
//
// # Dates and durations
//
// Times are exact to the nanosecond, and one without a zone is in UTC. As the W3C's tests ask,
// an xsd:date is neither equal to, before nor after an xsd:dateTime, and it is an error to test
// a date with a zone and the same date without one for equality.
//
// # Extensions
//
// As section 17.3.1 allows, these have a value in place of a type error:
//
//   - String functions, hashes, REGEX and GROUP_CONCAT take an rdf:XMLLiteral or rdf:HTML as its
//     plain text. STR gives its lexical form, and = compares it as a term.
//   - Dates can be compared, and YEAR, MONTH, DAY, TIMEZONE and TZ take them.
//   - The difference of two dates or times is an xsd:dayTimeDuration. Durations can be compared,
//     added to each other and to dates and times, multiplied and divided by numbers, divided by
//     each other, summed and averaged. An xsd:duration without years or months counts as one.
//   - There are casts to xsd:date, xsd:dayTimeDuration and the types derived from xsd:integer.
//
// # Limits
//
// A function that breaks one of the limits in env.go returns an error and sets Env.Err.
package expr
