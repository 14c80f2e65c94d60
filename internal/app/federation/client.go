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
	Timeout     time.Duration // for one preview, or all of one server's dialogs
	Bytes       int64         // of one document, once it is decompressed
	KeepAnswer  time.Duration // how long a result is cached
	KeepFailure time.Duration // how long an error is cached
}

// DefaultLimits returns the limits that the server runs with.
func DefaultLimits() Limits {
	return Limits{Timeout: 5 * time.Second, Bytes: 4 << 20, KeepAnswer: 30 * time.Second, KeepFailure: 5 * time.Second}
}

const (
	mostRedirects   = 5
	mostConnections = 8 // to one host

	rdfTypes = "application/rdf+xml, text/turtle;q=0.9, application/ld+json;q=0.8"
	// jazzSignIn is the header by which a Jazz server asks for its login form.
	jazzSignIn = "X-Com-Ibm-Team-Repository-Web-Auth-Msg"
)

// A Client reads from registered servers. It is safe for concurrent use.
type Client struct {
	limits    Limits
	transport *http.Transport
	previews  cache[Preview]
	offers    cache[Offer]

	mutex    sync.Mutex
	revision string                    // of the servers that jars is for
	jars     map[string]http.CookieJar // by server, since several may share a host
}

// NewClient returns a client that takes no proxy from the environment.
func NewClient(limits Limits) *Client {
	return &Client{limits: limits, transport: &http.Transport{
		MaxConnsPerHost: mostConnections, MaxIdleConnsPerHost: mostConnections, IdleConnTimeout: time.Minute,
		TLSHandshakeTimeout: limits.Timeout, MaxResponseHeaderBytes: 64 << 10,
	}}
}

// A visit is the client, bound to one server.
type visit struct {
	*Client
	servers Servers
	server  *Server
}

// key returns a cache key for the server. It changes whenever a registration does.
func (v visit) key(name string) string { return v.servers.revision + " " + v.server.Name + " " + name }

// own returns a term as a checked URL if it is one of the server's, and else "".
// Some servers write a URL as a literal.
func (v visit) own(term rdf.Term) string {
	return v.servers.own(v.server, strings.TrimSpace(term.Value()))
}

func (v visit) jar() http.CookieJar {
	v.mutex.Lock()
	defer v.mutex.Unlock()
	if v.jars == nil || v.revision != v.servers.revision {
		v.jars, v.revision = map[string]http.CookieJar{}, v.servers.revision
	}
	if v.jars[v.server.Name] == nil {
		v.jars[v.server.Name], _ = cookiejar.New(nil) // which never fails
	}
	return v.jars[v.server.Name]
}

// An answer is a response whose body has been read.
type answer struct {
	url    string // where the redirects ended
	status int
	header http.Header
	body   []byte
}

var errLeadsAway = errors.New("a redirect is not followed")

// send is the only function that sends a request. With a form it is a POST.
func (v visit) send(ctx context.Context, link string, header http.Header, form url.Values) (*answer, error) {
	checked, method := v.servers.own(v.server, link), http.MethodGet
	if checked == "" {
		return nil, fault.NotOnARegisteredServer.With(link)
	}
	if form != nil {
		method = http.MethodPost
	}
	request, err := http.NewRequestWithContext(ctx, method, checked, strings.NewReader(form.Encode()))
	if err != nil {
		return nil, err
	}
	request.Header = header.Clone()
	request.Header.Set("User-Agent", "oslcd")
	request.Header.Set("OSLC-Core-Version", "2.0")
	if c := v.server.credentials; c.User != "" {
		request.SetBasicAuth(c.User, c.Password)
	} else if c.Token != "" {
		request.Header.Set("Authorization", "Bearer "+c.Token)
	}
	client := http.Client{Transport: v.transport, Jar: v.jar(), CheckRedirect: func(next *http.Request, via []*http.Request) error {
		if len(via) > mostRedirects || v.servers.own(v.server, next.URL.String()) == "" {
			return errLeadsAway
		}
		return nil
	}}
	response, err := client.Do(request)
	if err != nil {
		return nil, v.explain(ctx, link, err)
	}
	defer response.Body.Close()
	body, err := io.ReadAll(io.LimitReader(response.Body, v.limits.Bytes+1))
	if err != nil {
		return nil, v.explain(ctx, link, err)
	}
	if int64(len(body)) > v.limits.Bytes {
		return nil, fault.ServerAnswerTooLarge.With(v.server.Name, link, strconv.FormatInt(v.limits.Bytes, 10))
	}
	return &answer{response.Request.URL.String(), response.StatusCode, response.Header, body}, nil
}

func (v visit) explain(ctx context.Context, link string, err error) error {
	switch {
	case errors.Is(err, errLeadsAway):
		return fault.ServerLeadsAway.With(v.server.Name, link)
	case ctx.Err() != nil:
		return fault.ServerTooSlow.With(v.server.Name, v.limits.Timeout.String())
	}
	for errors.Unwrap(err) != nil { // the innermost says what happened, without the addresses
		err = errors.Unwrap(err)
	}
	return fault.ServerUnreachable.With(v.server.Name, err.Error())
}

// get sends a GET, and signs in by the Jazz login form if the server asks for that.
func (v visit) get(ctx context.Context, link string, header http.Header) (*answer, error) {
	a, err := v.send(ctx, link, header, nil)
	if c := v.server.credentials; err == nil && c.User != "" && a.header.Get(jazzSignIn) == "authrequired" {
		form := url.Values{"j_username": {c.User}, "j_password": {c.Password}}
		a, err = v.send(ctx, scopeOf(v.server.RootServices)+"j_security_check", http.Header{"Content-Type": {"application/x-www-form-urlencoded"}}, form)
		if err == nil && a.header.Get(jazzSignIn) != "authfailed" {
			a, err = v.send(ctx, link, header, nil)
		}
	}
	if err == nil && (a.status == http.StatusUnauthorized || a.status == http.StatusForbidden || a.header.Get(jazzSignIn) != "") {
		return nil, fault.ServerRefused.With(v.server.Name, link)
	}
	return a, err
}

// graph parses a response as RDF.
func (v visit) graph(a *answer) (rdf.Graph, error) {
	if a.status != http.StatusOK {
		return nil, fault.ServerFailed.With(v.server.Name, a.url, strconv.Itoa(a.status))
	}
	mediaType, parameters, _ := mime.ParseMediaType(a.header.Get("Content-Type"))
	syntax := cmp.Or(syntaxes[mediaType], rdf.RDFXML) // which has many media types
	g, err := rdf.ReadGraph(bytes.NewReader(a.body), syntax, rdf.ReadOptions{Base: rdf.IRI(a.url), Charset: parameters["charset"]})
	if err != nil || mediaType == "text/html" {
		return nil, fault.ServerAnswerUnreadable.With(v.server.Name, a.url).Because(err)
	}
	return g, nil
}

var syntaxes = map[string]rdf.Syntax{"text/turtle": rdf.Turtle, "application/ld+json": rdf.JSONLD, "application/n-triples": rdf.NTriples}

// read returns the graph at a link.
func (v visit) read(ctx context.Context, link string) (rdf.Graph, error) {
	a, err := v.get(ctx, link, http.Header{"Accept": {rdfTypes}})
	if err != nil {
		return nil, err
	}
	return v.graph(a)
}
