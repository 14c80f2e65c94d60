package main

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"net/netip"

	"github.com/spf13/pflag"

	"oslcd/cmd/oslcd/internal/connlimit"
	"oslcd/internal/app/accounts"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/fault"
	"oslcd/store"
)

func (s *serveConfig) addAccessFlags(flags *pflag.FlagSet) {
	access := &s.options.Access
	flags.StringVar(&s.certificate, "tls-cert", "", "serve HTTPS with the certificate chain in this PEM `file`")
	flags.StringVar(&s.key, "tls-key", "", "the PEM `file` with the certificate's key")
	flags.BoolVar(&access.OpenWithoutUsers, "open-without-users", false, "while there are no users, let anybody do everything, from anywhere")
	flags.StringSliceVar(&access.FriendOrigins, "friend-origin", nil, "an `origin` whose pages may frame dialogs and call the server (repeatable)")
	flags.StringSliceVar(&s.proxies, "trusted-proxy", nil, "the `address` or network of a proxy whose X-Forwarded-For is believed (repeatable)")
	flags.BoolVar(&access.AllowPlainOAuth, "allow-oauth-1-0", false, "also take plain OAuth 1.0, which has no verifier")
	flags.StringVar(&access.OIDC.Issuer, "oidc-issuer", "", "the `URL` of an OpenID Connect issuer whose users may sign in")
	flags.StringVar(&access.OIDC.ClientID, "oidc-client-id", "", "this server's client `ID` at the issuer")
	flags.StringVar(&access.OIDC.ClientSecret, "oidc-client-secret", "", "its `secret`, which is better given as OSLCD_OIDC_CLIENT_SECRET")
	flags.StringVar(&access.OIDC.Audience, "oidc-audience", "", "the `audience` that bearer tokens must name (default: the client ID)")
	flags.StringVar(&access.OIDC.Role, "oidc-role", "", "the `role` of a user who comes from the issuer for the first time (default: none)")
}

func parseNetworks(texts []string) (networks []netip.Prefix, err error) {
	for _, text := range texts {
		network, err := netip.ParsePrefix(text)
		if address, addressErr := netip.ParseAddr(text); addressErr == nil {
			network = netip.PrefixFrom(address, address.BitLen())
		} else if err != nil {
			return nil, fmt.Errorf("--trusted-proxy is %q; give an address or a network, such as 10.0.0.0/8", text)
		}
		networks = append(networks, network)
	}
	return networks, nil
}

// requiresSignIn reports whether the server has users, of its own or of an issuer.
func (s *serveConfig) requiresSignIn(st *store.Store) (bool, error) {
	hasUsers, err := accounts.New(serviceOf(st)).MayHaveUsers()
	return hasUsers || s.options.Access.OIDC.Issuer != "", err
}

// checkBaseURL refuses a public base URL if there are no users, since the server would then refuse every request.
func (s *serveConfig) checkBaseURL(st *store.Store) error {
	if !baseurl.IsPublic(s.options.BaseURL) || s.options.Access.OpenWithoutUsers {
		return nil
	}
	hasUsers, err := s.requiresSignIn(st)
	if err == nil && !hasUsers {
		return fault.LoopbackOnly.With(s.options.BaseURL)
	}
	return err
}

// listen opens the server's socket, unless that would expose a store without users
// to other machines. It also returns the scheme, http or https.
func (s *serveConfig) listen(ctx context.Context, st *store.Store) (listener net.Listener, scheme string, err error) {
	secure, err := s.tlsConfig()
	if err != nil {
		return nil, "", err
	}
	address, err := net.ResolveTCPAddr("tcp", s.address)
	if err != nil {
		return nil, "", fmt.Errorf("%w; give --addr as host:port", err)
	}
	hasUsers, err := s.requiresSignIn(st)
	if err != nil {
		return nil, "", err
	}
	switch {
	case !hasUsers && s.options.Access.OpenWithoutUsers:
		s.options.Logger.Warn("there are no users, so anybody who can reach the server may do everything")
	case address.IP.IsLoopback():
	case !hasUsers:
		return nil, "", fault.LoopbackOnly.With("--addr " + s.address)
	case secure == nil:
		s.options.Logger.Warn("passwords reach this address unencrypted; give --tls-cert, or keep it behind a proxy that has HTTPS")
	}
	listener, err = new(net.ListenConfig).Listen(ctx, "tcp", address.String())
	if err != nil {
		return nil, "", fmt.Errorf("%w; choose another address with --addr", err)
	}
	listener = connlimit.Limit(listener, s.connections)
	if secure != nil {
		return connlimit.WithTLS(listener, secure, s.options.Logger), "https", nil
	}
	return listener, "http", nil
}

func (s *serveConfig) tlsConfig() (*tls.Config, error) {
	if s.certificate == "" && s.key == "" {
		return nil, nil
	} else if s.certificate == "" || s.key == "" {
		return nil, errors.New("HTTPS needs both --tls-cert and --tls-key")
	}
	files := &certificateFiles{chain: s.certificate, key: s.key, log: s.options.Logger}
	if err := files.load(); err != nil {
		return nil, fmt.Errorf("reading --tls-cert and --tls-key: %w", err)
	}
	return &tls.Config{GetCertificate: files.current, MinVersion: tls.VersionTLS12, NextProtos: []string{"h2", "http/1.1"}}, nil
}
