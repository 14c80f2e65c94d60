//go:build !unix

package engine

// handOver has nothing to do where a new file inherits its folder's access list.
func handOver(string) {}
