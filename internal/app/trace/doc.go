// Package trace follows the trace links that the shapes declare. It finds what is derived from a resource,
// how well requirements are tested, which links are suspect, and whether a release is ready.
//
// A trace link has an upstream end, such as a requirement, and a downstream end, such as a test. Either
// may hold the link. Apart from confirmations, all is derived from the records and the change log.
//
// Read gives a Graph, which answers from an index in memory. IsSuspect and MadeSuspect read the log instead.
package trace
