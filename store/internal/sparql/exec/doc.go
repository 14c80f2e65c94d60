// Package exec evaluates the algebra of SPARQL on a Source, which is a store's records or graphs in memory.
//
// A pattern is compiled to a chain of functions that share one row of variables. Each binds what it
// can, calls the next, and unbinds it again, so solutions are not copied and stream in constant
// memory. Only sorts, groups, DISTINCT, subqueries and paths collect anything, and they do so under
// one budget of memory.
//
// Every compiled pattern yields the join of the incoming row with the pattern's own solutions. So
// what is already bound narrows its lookups, and the parts of a join may run in any order. Where an
// incoming variable would change a pattern's meaning, as in a FILTER that its group does not bind,
// the variable is hidden while the pattern runs (isolate).
package exec
