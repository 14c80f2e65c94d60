package trs_test

import (
	"net/http"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"oslcd/internal/base/terms"
	"oslcd/internal/testutil/pgtest"
	"oslcd/server"
	"oslcd/server/internal/feedtest"
	"oslcd/server/internal/servertest"
)

func TestTheNodesOfOneStoreServeOneFeed(t *testing.T) {
	postgres := pgtest.URL(t)
	start := func() *servertest.Server {
		return servertest.StartNode(t, postgres, server.Options{BaseURL: feedtest.SharedURL})
	}
	one, two := start(), start()
	f := followWriters(t, true, one, two)
	assert.Equal(t, feedtest.Resources(one), f.known())

	one.Create("changes", `<> dcterms:title "last"; ex:part [ ex:n 1 ] .`)
	late := start()
	f.server = late
	assert.Len(t, f.catchUp(), 1, "a new node knows the event that the follower has got to")
	secondFragment := feedtest.Only(t, one.Read("/fragments"), terms.HydraNext)
	for _, url := range []string{"/trs", "/trs/log/1000", "/trs/base", secondFragment, servertest.With("/fragments", "predicate", servertest.Example+"part")} {
		path := strings.TrimPrefix(url, feedtest.SharedURL)
		want := one.Get(path).Want(http.StatusOK)
		assert.Equal(t, want.Body, late.Get(path).Body, path)
		two.Get(path, "If-None-Match", want.Header.Get("ETag")).Want(http.StatusNotModified)
	}
}
