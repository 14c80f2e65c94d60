// Package terms defines the namespaces and IRIs that only one protocol, or only the
// parser of shape files, uses. Its names follow those of package vocab, which has
// the IRIs that a program needs to read and write resources.
package terms
