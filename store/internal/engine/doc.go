// Package engine keeps the graph in one bbolt file and evaluates queries on it.
//
// The file has five buckets beside "meta":
//
//	records   number → a packed record; a deleted one leaves a tombstone
//	names     IRI → number; a number is never reused, and never changes its IRI
//	log       version → who changed which record, when, and by which triples
//	settings  kind, key → bytes, for what is kept beside the graph
//	index     see package index
//
// A write is decided against a Tx, which only collects changes, and is applied
// afterwards. It is on disk before Write returns, but reaches the index later,
// with many others. Until then its record is in the tail, in memory, which
// queries read too. So a query always sees every acknowledged write.
//
// The log's entries can be undone, which gives any record as of any version.
// Indexing, history and stable paging all rest on that.
//
// With PostgreSQL the file is the same, but is a copy that follows a ledger there.
package engine
