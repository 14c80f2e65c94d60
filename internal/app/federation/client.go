package federation

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"mime"
	"net/http"
	"net/http/cookiejar"
	"net/url"
	"strconv"
	"strings"
	"sync"
	"time"

	"oslcd/internal/base/fault"
	"oslcd/rdf"
)

// Limits bound what a registered server can cost.
type Limits struct {
	Timeout       time.Duration // for one preview, or all of one server's dialogs
	Bytes         int64         // of one document, once it is decompressed
	CacheTTL      time.Duration // how long a result is cached
	ErrorCacheTTL time.Duration // how long an error is cached
}

// DefaultLimits returns the limits that the server runs with.
func DefaultLimits() Limits {
	return Limits{Timeout: 5 * time.Second, Bytes: 4 << 20, CacheTTL: 30 * time.Second, ErrorCacheTTL: 5 * time.Second}
}

const (
	maxRedirects   = 5
	maxConnections = 8 // to one host

	rdfTypes = "application/rdf+xml, text/turtle;q=0.9, application/ld+json;q=0.8"
	formType = "application/x-www-form-urlencoded"
	// jazzSignIn is the header by which a Jazz server asks for its login form.
	jazzSignIn = "X-Com-Ibm-Team-Repository-Web-Auth-Msg"
)

// A Client reads from registered servers. It is safe for concurrent use.
type Client struct {
	limits    Limits
	transport *http.Transport
	previews  cache[Preview]
	offers    cache[Offer]

	configurations cache[Configuration]

	mutex    sync.Mutex
	revision string                    // of the servers that jars is for
	jars     map[string]http.CookieJar // by server, since several may share a host
}

// NewClient returns a client that takes no proxy from the environment.
func NewClient(limits Limits) *Client {
	return &Client{limits: limits, transport: &http.Transport{
		MaxConnsPerHost: maxConnections, MaxIdleConnsPerHost: maxConnections, IdleConnTimeout: time.Minute,
		TLSHandshakeTimeout: limits.Timeout, MaxResponseHeaderBytes: 64 << 10,
	}}
}

// A serverClient is the client, bound to one server.
type serverClient struct {
	*Client
	servers Servers
	server  *Server
	limits  Limits // the Client's, unless a request has its own
}

func (c *Client) clientFor(servers Servers, server *Server) serverClient {
	return serverClient{c, servers, server, c.limits}
}

// key returns a cache key for the server. It changes whenever a registration does.
func (sc serverClient) key(name string) string {
	return sc.servers.revision + " " + sc.server.Name + " " + name
}

// ownURL returns a term as a checked URL if it is one of the server's, and else "".
// Some servers write a URL as a literal.
func (sc serverClient) ownURL(term rdf.Term) string {
	return sc.servers.urlWithin(sc.server, strings.TrimSpace(term.Value()))
}

func (sc serverClient) jar() http.CookieJar {
	sc.mutex.Lock()
	defer sc.mutex.Unlock()
	if sc.jars == nil || sc.revision != sc.servers.revision {
		sc.jars, sc.revision = map[string]http.CookieJar{}, sc.servers.revision
	}
	if sc.jars[sc.server.Name] == nil {
		sc.jars[sc.server.Name], _ = cookiejar.New(nil) // which never fails
	}
	return sc.jars[sc.server.Name]
}

// A httpResult is a response whose body has been read.
type httpResult struct {
	url    string // where the redirects ended
	status int
	header http.Header
	body   []byte
}

var errRedirectRefused = errors.New("a redirect is not followed")

// send is the only function that sends a request. With content it is a POST.
func (sc serverClient) send(ctx context.Context, link string, header http.Header, content string) (*httpResult, error) {
	checked, method := sc.servers.urlWithin(sc.server, link), http.MethodGet
	if checked == "" {
		return nil, fault.NotOnARegisteredServer.With(link)
	}
	if content != "" {
		method = http.MethodPost
	}
	request, err := http.NewRequestWithContext(ctx, method, checked, strings.NewReader(content))
	if err != nil {
		return nil, err
	}
	request.Header = header.Clone()
	request.Header.Set("User-Agent", "oslcd")
	request.Header.Set("OSLC-Core-Version", "2.0")
	if c := sc.server.credentials; c.User != "" {
		request.SetBasicAuth(c.User, c.Password)
	} else if c.Token != "" {
		request.Header.Set("Authorization", "Bearer "+c.Token)
	}
	isQuery := header.Get(DepthHeader) != ""
	client := http.Client{Transport: sc.transport, Jar: sc.jar(), CheckRedirect: func(next *http.Request, via []*http.Request) error {
		if len(via) > maxRedirects || sc.servers.urlWithin(sc.server, next.URL.String()) == "" {
			return errRedirectRefused
		}
		if isQuery && next.Method == http.MethodGet && next.Response.StatusCode != http.StatusSeeOther {
			return repeatPost(next, via[0])
		}
		return nil
	}}
	response, err := client.Do(request)
	if err != nil {
		return nil, sc.requestError(ctx, link, err)
	}
	defer response.Body.Close()
	body, err := io.ReadAll(io.LimitReader(response.Body, sc.limits.Bytes+1))
	if err != nil {
		return nil, sc.requestError(ctx, link, err)
	}
	if int64(len(body)) > sc.limits.Bytes {
		return nil, fault.ServerAnswerTooLarge.With(sc.server.Name, link, strconv.FormatInt(sc.limits.Bytes, 10))
	}
	return &httpResult{response.Request.URL.String(), response.StatusCode, response.Header, body}, nil
}

// repeatPost makes a redirected request the POST that the first was. After a 301 or a 302, net/http would drop its form.
func repeatPost(next, first *http.Request) (err error) {
	next.Method, next.ContentLength, next.GetBody = first.Method, first.ContentLength, first.GetBody
	next.Header.Set("Content-Type", formType)
	next.Body, err = first.GetBody()
	return err
}

func (sc serverClient) requestError(ctx context.Context, link string, err error) error {
	switch {
	case errors.Is(err, errRedirectRefused):
		return fault.ServerRedirectsOutside.With(sc.server.Name, link)
	case ctx.Err() != nil:
		return fault.ServerTooSlow.With(sc.server.Name, sc.limits.Timeout.String())
	}
	for errors.Unwrap(err) != nil { // the innermost says what happened, without the addresses
		err = errors.Unwrap(err)
	}
	return fault.ServerUnreachable.With(sc.server.Name, err.Error())
}

func (sc serverClient) get(ctx context.Context, link string, header http.Header) (*httpResult, error) {
	return sc.sendSignedIn(ctx, link, header, "")
}

// sendSignedIn is send, but signs in by the Jazz login form if the server asks for that.
func (sc serverClient) sendSignedIn(ctx context.Context, link string, header http.Header, body string) (*httpResult, error) {
	a, err := sc.send(ctx, link, header, body)
	if c := sc.server.credentials; err == nil && c.User != "" && a.header.Get(jazzSignIn) == "authrequired" {
		login := url.Values{"j_username": {c.User}, "j_password": {c.Password}}
		a, err = sc.send(ctx, scopeOf(sc.server.RootServices)+"j_security_check", http.Header{"Content-Type": {formType}}, login.Encode())
		if err == nil && a.header.Get(jazzSignIn) != "authfailed" {
			a, err = sc.send(ctx, link, header, body)
		}
	}
	if err == nil && (a.status == http.StatusUnauthorized || a.status == http.StatusForbidden || a.header.Get(jazzSignIn) != "") {
		return nil, fault.ServerRefused.With(sc.server.Name, link)
	}
	return a, err
}

// graph parses a response as RDF.
func (sc serverClient) graph(a *httpResult) (rdf.Graph, error) {
	if a.status != http.StatusOK {
		return nil, fault.ServerFailed.With(sc.server.Name, a.url, strconv.Itoa(a.status))
	}
	mediaType, parameters, _ := mime.ParseMediaType(a.header.Get("Content-Type"))
	syntax := cmp.Or(syntaxes[mediaType], rdf.RDFXML) // which has many media types
	g, err := rdf.ReadGraph(bytes.NewReader(a.body), syntax, rdf.ReadOptions{Base: rdf.IRI(a.url), Charset: parameters["charset"]})
	if err != nil || mediaType == "text/html" {
		return nil, fault.ServerAnswerUnreadable.With(sc.server.Name, a.url).Because(err)
	}
	return g, nil
}

var syntaxes = map[string]rdf.Syntax{"text/turtle": rdf.Turtle, "application/ld+json": rdf.JSONLD, "application/n-triples": rdf.NTriples}

// read returns the graph at a link.
func (sc serverClient) read(ctx context.Context, link string) (rdf.Graph, error) {
	a, err := sc.get(ctx, link, http.Header{"Accept": {rdfTypes}})
	if err != nil {
		return nil, err
	}
	return sc.graph(a)
}
