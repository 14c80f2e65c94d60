//go:build !unix

package engine

// chownToDirOwner does nothing where a new file inherits its directory's access list.
func chownToDirOwner(string) {}
