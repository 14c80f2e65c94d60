// Package terms spells, once, the namespaces and terms that only one protocol or
// only the reader of shape files uses. It names them as package vocab does, which
// has those that a program needs to read and write resources.
package terms
