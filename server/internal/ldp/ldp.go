// Package ldp holds the headers of the Linked Data Platform that several protocols use.
package ldp

import (
	"net/http"

	"oslcd/vocab"
)

// The values of the Link header that give the LDP types of an address.
const (
	resourceLink   = "<" + string(vocab.LDPResourceClass) + `>; rel="type"`
	SourceLink     = "<" + string(vocab.LDPRDFSourceClass) + `>; rel="type"`
	SourceLinks    = resourceLink + ", " + SourceLink
	ContainerLinks = "<" + string(vocab.LDPDirectContainerClass) + `>; rel="type", ` + resourceLink
)

// Exists reports whether a response's status allows that something is at the address.
func Exists(status int) bool {
	return status != http.StatusUnauthorized && status != http.StatusNotFound && status != http.StatusGone && status < http.StatusInternalServerError
}
