// Package codec packs a record into bytes that need nothing else to be read. The same
// bytes serve in the file, in a journal and in PostgreSQL, so they are part of the format.
package codec
