// Package store is an embedded RDF triple store with transactions, indexes and a
// change log. It is what an oslcd server keeps its data in, and it can be used
// without one.
//
// Open a Store, read it with [Store.View] and change it with [Store.Update].
// [Tx.Add], [Tx.Remove] and [View.Match] work on triples. [View.Find] selects,
// searches, sorts and pages subjects by the conditions of package query.
// [View.Changes] and [Store.Wait] follow the log.
//
// # Records
//
// Triples are stored in records (see package record): one for each subject IRI,
// with the blank nodes that it leads to. A record is the unit of versioning and of
// permission, and its IRI names its graph. The store gives each blank node a label
// made from its content, which holds until its record changes.
//
// # Transactions
//
// Any number of reads run beside the writes, and each sees one state. Writes run
// one at a time, and are on disk when Update returns. Those that wait share a commit.
//
// A transaction's function must not wait for anything slow, nor call the Store: an
// open read keeps the file from reusing pages, and an open write holds up all other
// writes. What it reads is the caller's own, and outlives the transaction. A panic
// in it, which a damaged file can cause too, comes back as an error.
//
// # Configurations
//
// Each project's records are in its Main stream. [Tx.AddBaseline] freezes a stream,
// [Tx.AddStream] branches from a baseline, and [View.At] and [Tx.At] read and write there.
//
// # Blobs
//
// Bytes that are too large for a literal are kept beside the graph, by their hash.
// [Store.Upload] streams them in, [Tx.AddBlob] commits them along with the triples
// that name them, and [Store.OpenBlob] reads them.
//
// # Beside a server
//
// A server stores its own IRIs as paths, such as /resources/7, so that the data
// knows no host. The store knows nothing of shapes, workflows or roles. To change
// a server's resources under its rules, go through package server.
package store
