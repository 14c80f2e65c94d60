package federation

import (
	"bytes"
	"context"
	"mime"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"time"

	"oslcd/internal/base/fault"
	"oslcd/store/sparql"
)

// DepthHeader tells an oslcd how many SERVICE calls, from server to server, have led to a request.
const DepthHeader = "Oslcd-Service-Depth"

// A Query is a SELECT query for a SPARQL endpoint.
type Query struct {
	Endpoint, Text string
	Depth          int // for DepthHeader
	Timeout        time.Duration
	MaxBytes       int64 // of the answer
}

// Select sends a query to an endpoint, if that is on one of the servers. It returns the results, and the
// length of the answer that held them. Nothing is cached.
func (c *Client) Select(ctx context.Context, servers Servers, q Query) (*sparql.Results, int64, error) {
	server := servers.ServerFor(q.Endpoint)
	if server == nil {
		return nil, 0, fault.SPARQLServiceRefused.With(q.Endpoint)
	}
	sc := c.clientFor(servers, server)
	sc.limits.Timeout, sc.limits.Bytes = q.Timeout, q.MaxBytes
	ctx, cancel := context.WithTimeout(ctx, q.Timeout)
	defer cancel()
	a, err := sc.sendSignedIn(ctx, q.Endpoint, http.Header{
		"Accept":       {sparql.JSON.MediaType() + ", " + sparql.XML.MediaType() + ";q=0.9"},
		"Content-Type": {formType},
		DepthHeader:    {strconv.Itoa(q.Depth)},
	}, url.Values{"query": {q.Text}}.Encode())
	if err != nil {
		return nil, 0, err
	}
	mediaType, _, _ := mime.ParseMediaType(a.header.Get("Content-Type"))
	switch {
	case a.status != http.StatusOK && mediaType == "text/plain":
		return nil, 0, fault.SPARQLServiceFailed.With(server.Name, strconv.Itoa(a.status), strings.Join(strings.Fields(string(a.body[:min(len(a.body), 1000)])), " "))
	case a.status != http.StatusOK:
		return nil, 0, fault.ServerFailed.With(server.Name, a.url, strconv.Itoa(a.status))
	}
	format := sparql.JSON
	if strings.HasSuffix(mediaType, "xml") {
		format = sparql.XML
	}
	results, err := sparql.ReadResults(bytes.NewReader(a.body), format)
	if err != nil {
		return nil, 0, fault.SPARQLServiceUnreadable.With(server.Name, a.url, err.Error())
	} else if results.Boolean != nil {
		return nil, 0, fault.SPARQLServiceUnreadable.With(server.Name, a.url, "ASK")
	}
	return results, int64(len(a.body)), nil
}
