package server_test

import (
	"net/http"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"

	"oslcd/internal/app/access"
)

// This is for the race detector above all: it has every read share the server's caches with others, and with writes.
func TestEveryReadWorksBesideOthersAndAWriter(t *testing.T) {
	t.Parallel()
	s := newFixture(t, false)
	admin := s.AddUser("ada", access.CanAdminister).Server
	for _, row := range routeTable {
		if !row.request.isSafe() {
			continue
		}
		var requests sync.WaitGroup
		requests.Go(func() {
			s.send(admin, turtle, `PATCH /resources/{change} INSERT { ?s <`+added+`> ?new } WHERE { ?s dcterms:identifier [] BIND(STRUUID() AS ?new) }`).Want(http.StatusOK)
		})
		for _, in := range row.in {
			for range 2 {
				requests.Go(func() {
					response := s.send(admin, in, row.request)
					assert.Less(t, response.Status, http.StatusInternalServerError, "%s in %s: %s", row.request, in, response.Body)
				})
			}
		}
		requests.Wait()
	}
}
