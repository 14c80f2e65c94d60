package signin

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/coreos/go-oidc/v3/oidc"
	"golang.org/x/oauth2"

	"oslcd/internal/app/access"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/fault"
)

// ProviderSettings name an OpenID Connect issuer, and this server's registration with it.
type ProviderSettings struct {
	Issuer, ClientID, ClientSecret string
	Audience                       string      // of bearer tokens; "" is ClientID
	Role                           access.Role // of a user who signs in for the first time
	GroupsClaim                    string      // "" if groups give no roles
}

// A Provider is an OpenID Connect issuer. It is first contacted when it is
// needed, so the server starts, and its own users sign in, while that is down.
type Provider struct {
	settings ProviderSettings
	host     string
	client   *http.Client

	mutex      sync.Mutex
	discovered *discovery
	failure    error
	failed     time.Time
}

// A discovery is what the issuer's discovery document says.
type discovery struct {
	endpoint   oauth2.Endpoint
	algorithms []string
	keys       *keySet
}

var issuerTimeout = 10 * time.Second

// NewProvider returns a Provider.
func NewProvider(settings ProviderSettings) (*Provider, error) {
	u, err := url.Parse(settings.Issuer)
	if err != nil || u.Host == "" || u.Scheme != "https" && (u.Scheme != "http" || !baseurl.IsLoopbackHost(u.Host)) || settings.ClientID == "" {
		return nil, fault.BadIssuer.With(strconv.Quote(settings.Issuer))
	}
	if settings.Audience == "" {
		settings.Audience = settings.ClientID
	}
	return &Provider{settings: settings, host: u.Host, client: &http.Client{Timeout: issuerTimeout, Transport: limitedTransport{}}}, nil
}

// A limitedTransport bounds the size of the issuer's answers.
type limitedTransport struct{}

func (limitedTransport) RoundTrip(r *http.Request) (*http.Response, error) {
	response, err := http.DefaultTransport.RoundTrip(r)
	if err == nil {
		response.Body = http.MaxBytesReader(nil, response.Body, 1<<20)
	}
	return response, err
}

// outage returns the error for an issuer that gave no usable answer. The cause
// is truncated, since it may quote the whole answer.
func (p *Provider) outage(cause error) error {
	return fault.IssuerUnreachable.With(p.settings.Issuer).Because(fmt.Errorf("%.500w", cause))
}

func (p *Provider) discover(ctx context.Context) (*discovery, error) {
	const pause = time.Second // as Retry-After says
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.discovered == nil && time.Since(p.failed) >= pause {
		p.discovered, p.failure = p.fetchDiscovery(context.WithoutCancel(ctx))
		p.failed = time.Now()
	}
	return p.discovered, p.failure
}

func (p *Provider) fetchDiscovery(ctx context.Context) (*discovery, error) {
	issuer, err := oidc.NewProvider(oidc.ClientContext(ctx, p.client), p.settings.Issuer)
	if mismatch, ok := errors.AsType[*oidc.IssuerMismatchError](err); ok && mismatch.Discovered != "" {
		return nil, fault.IssuerMismatch.With(p.settings.Issuer, strconv.Quote(mismatch.Discovered))
	}
	if err != nil {
		return nil, p.outage(fmt.Errorf("discovery: %w", err))
	}
	var document struct {
		Keys       string   `json:"jwks_uri"`
		Algorithms []string `json:"id_token_signing_alg_values_supported"`
	}
	if err := issuer.Claims(&document); err != nil || document.Keys == "" {
		return nil, p.outage(errors.New("discovery: the document has no jwks_uri"))
	}
	algorithms := slices.DeleteFunc(document.Algorithms, func(name string) bool { return name == "none" || strings.HasPrefix(name, "HS") })
	if len(algorithms) == 0 {
		algorithms = []string{oidc.RS256}
	}
	return &discovery{issuer.Endpoint(), algorithms, &keySet{url: document.Keys, client: p.client}}, nil
}

// isTemporary reports whether an error code of OAuth 2.0 stands for an outage.
func isTemporary(code string) bool {
	return code == "server_error" || code == "temporarily_unavailable"
}

// exchangeError distinguishes the token endpoint's refusals from its outages.
func (p *Provider) exchangeError(err error) error {
	refused, ok := errors.AsType[*oauth2.RetrieveError](err) // whose text may repeat what was sent
	if !ok {
		return p.outage(fmt.Errorf("token endpoint: %w", err))
	}
	code, status := refused.ErrorCode, refused.Response.StatusCode
	if code == "" && status == http.StatusUnauthorized {
		code = "invalid_client"
	}
	switch {
	case code == "" || isTemporary(code) || status > http.StatusForbidden:
		return p.outage(fmt.Errorf("token endpoint: status %d, error %q", status, code))
	case code == "invalid_client" || code == "unauthorized_client":
		return fault.IssuerRefused.With(strconv.Quote(code)).Because(fault.FixClientSecret)
	}
	return fault.IssuerRefused.With(strconv.Quote(code))
}

// Close closes the idle connections to the issuer.
func (p *Provider) Close() { p.client.CloseIdleConnections() }

// CloseIdleConnections is called by http.Client.CloseIdleConnections. The transport is
// shared with the rest of the program, whose clients reconnect when they need to.
func (limitedTransport) CloseIdleConnections() {
	if transport, ok := http.DefaultTransport.(interface{ CloseIdleConnections() }); ok {
		transport.CloseIdleConnections()
	}
}
