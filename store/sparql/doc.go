// Package sparql parses and evaluates SPARQL 1.1 queries and updates, and reads and writes their results.
//
// A [Dataset] comes from store.View.SPARQL, or from [NewDataset] for graphs in memory. An evaluation
// stops soon after its context ends, and at a limit of memory. FROM never fetches anything.
//
// On a store, one extension reaches the text index. The pattern
//
//	?s <urn:oslcd:vocab#search> "seal leak*"
//
// matches the records that have all of the words, of which the last may be a prefix, and the
// function <urn:oslcd:vocab#score>(?s, "seal leak*") rates a match from 1 to 100.
package sparql
