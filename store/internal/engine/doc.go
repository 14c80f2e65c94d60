// Package engine stores records in one bbolt file, and provides the transactions that package
// store wraps. Package eval runs queries on a View, package index defines the index's keys, and
// package postgres holds the history that several nodes share.
//
// The file has six buckets beside "meta":
//
//	records   number → a packed record; a deleted one leaves a tombstone
//	names     IRI → number; a number is never reused, and never changes its IRI
//	log       version → who changed which record, when, and by which triples
//	settings  kind, key → bytes, for data that is kept beside the graph
//	versions  stream, number → the concept that a record of a stream or a baseline is a version of
//	index     see package index
//
// # Writes
//
// One goroutine makes all writes (write_queue.go). A Tx only collects changes (tx.go), and those of
// all queued writes are applied in one commit (apply.go). A bulk write that does not fit in one
// commit goes through a journal file (bulk.go).
//
// A write is on disk before Write returns, but is indexed later, together with others
// (indexing.go). Until then its record is in the tail, in memory, which queries read too. So a
// query always sees every acknowledged write.
//
// # Reads
//
// A View is a bbolt transaction with the snapshot of in-memory data that belongs to it
// (snapshot.go). Log entries can be undone, which gives any record as of any version (log.go).
// Indexing, history and stable paging all rely on that.
//
// # Configurations
//
// Baselines and streams are settings (configurations.go). A change goes to a stream's own record,
// and first copies what a baseline sees (put.go). Package overlay says which of all those records a
// view has (versions.go).
//
// # PostgreSQL
//
// With PostgreSQL the file has the same format, but is a replica. A write is committed in
// PostgreSQL first (postgres_write.go), and a read first replays the commits that the file lacks
// (replicate.go).
//
// # Maintenance
//
// Compact, Rebuild and Restore build a scratch file, and then rename it over the open one
// (scratch.go). So does the upgrade of an earlier format (upgrade.go).
package engine
