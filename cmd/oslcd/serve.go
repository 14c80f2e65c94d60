package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"os"
	"strings"
	"sync/atomic"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"oslcd/cmd/oslcd/internal/connlimit"
	"oslcd/internal/demo"
	"oslcd/server"
	"oslcd/store"
)

const defaultAddress = "127.0.0.1:8080"

// A serveConfig holds the flags of oslcd serve.
type serveConfig struct {
	address             string
	demo                bool
	requireIfMatch      bool
	logLevel, logFormat string
	certificate, key    string
	connections         int
	proxies, groupRoles []string
	options             server.Options
	listeningAt         atomic.Pointer[string]
}

func serveCommand(data *dataDirectory) *cobra.Command {
	var s serveConfig
	cmd := &cobra.Command{
		Use: "serve", Short: "Serve the graph over HTTP", Args: cobra.NoArgs,
		Example: "  oslcd serve --demo\n" +
			"  oslcd serve --addr :8443 --base-url https://oslc.example.org:8443 --tls-cert chain.pem --tls-key key.pem",
		RunE: func(cmd *cobra.Command, _ []string) (err error) {
			s.options.Logger, err = s.logger()
			if err != nil {
				return err
			}
			s.options.Access.TrustedProxies, err = parseNetworks(s.proxies)
			if err != nil {
				return err
			}
			if err := checkLimits(cmd.Flags()); err != nil {
				return err
			}
			s.options.Access.GroupRoles = splitRules(s.groupRoles)
			s.options.AllowBlindUpdates = !s.requireIfMatch
			data.serving = true
			return data.withStore(s.options.Logger, func(st *store.Store) error {
				stopCommands := s.listenForCommands(*data, st)
				defer stopCommands()
				return s.serve(cmd.Context(), st)
			})
		},
	}
	flags, limits, defaults := cmd.Flags(), &s.options.Limits, server.DefaultLimits()
	flags.StringVar(&s.address, "addr", defaultAddress, "the `host:port` to listen on")
	flags.StringVar(&s.options.BaseURL, "base-url", "", "the `URL` that clients reach the server by (default: each request's host)")
	flags.BoolVar(&s.demo, "demo", false, "fill an empty store with a made-up product")
	flags.BoolVar(&s.requireIfMatch, "require-if-match", true, "refuse an OSLC Core PUT that has no If-Match")
	s.addAccessFlags(flags)
	addMailFlags(flags, &s.options.Mail)
	flags.StringArrayVar(&s.groupRoles, "oidc-group-role", nil, "a `rule`, GROUP=ROLE or GROUP=PROJECT:ROLE, by which a group of the issuer gives a role (repeatable)")
	flags.StringVar(&s.options.Access.GroupsClaim, "oidc-groups-claim", "", "the `claim` that lists a user's groups, such as realm_access.roles (default: groups)")
	flags.StringVar(&s.logLevel, "log-level", "info", "debug (which logs reads too), info, warn or error")
	flags.StringVar(&s.logFormat, "log-format", "text", "text or json")
	flags.Int64Var(&limits.BodyBytes, "max-body", defaults.BodyBytes, "the largest request body, in `bytes`")
	flags.Int64Var(&limits.AttachmentBytes, "max-attachment", defaults.AttachmentBytes, "the largest attachment, in `bytes`")
	flags.IntVar(&limits.BodyNesting, "max-body-nesting", defaults.BodyNesting, "the deepest nesting in a body, in `levels`")
	flags.IntVar(&limits.QueryBytes, "max-query", defaults.QueryBytes, "the longest query parameter, in `bytes`")
	flags.IntVar(&limits.QueryTerms, "max-query-terms", defaults.QueryTerms, "the most `terms` or values in a query")
	flags.IntVar(&limits.QueryNesting, "max-query-nesting", defaults.QueryNesting, "the deepest nesting in a query, in `levels`")
	flags.DurationVar(&limits.QueryTime, "query-timeout", defaults.QueryTime, "the longest that a query is evaluated")
	flags.IntVar(&limits.SPARQLBytes, "max-sparql-query", defaults.SPARQLBytes, "the longest SPARQL query, in `bytes`")
	flags.Int64Var(&limits.SPARQLMemory, "max-sparql-memory", defaults.SPARQLMemory, "the most memory for one SPARQL query, in `bytes`")
	flags.Int64Var(&limits.SPARQLResultBytes, "max-sparql-result", defaults.SPARQLResultBytes, "the longest SPARQL result, in `bytes`")
	flags.IntVar(&limits.SPARQLLongQueries, "max-sparql-long-queries", defaults.SPARQLLongQueries, "the most SPARQL `queries` that run for over 0.1 s at once; more wait")
	flags.IntVar(&limits.Requests, "max-requests", defaults.Requests, "the most `requests` that are worked on at once; more get 503")
	flags.IntVar(&s.connections, "max-connections", 4096, "the most open `connections`; the one silent longest makes room for a new one")
	flags.BoolVar(&s.options.PublicMetrics, "public-metrics", false, "let anybody read /metrics")
	return cmd
}

// splitRules lets one value, as that of an environment variable, hold several
// rules. Commas cannot separate them, since the names of LDAP groups have those.
func splitRules(values []string) (rules []string) {
	for rule := range strings.FieldsFuncSeq(strings.Join(values, ";"), func(r rune) bool { return r == ';' || r == '\n' }) {
		if trimmed := strings.TrimSpace(rule); trimmed != "" {
			rules = append(rules, trimmed)
		}
	}
	return rules
}

// checkLimits refuses a limit that no request could meet.
func checkLimits(flags *pflag.FlagSet) (err error) {
	flags.VisitAll(func(flag *pflag.Flag) {
		value, isLimit := flag.Value.String(), strings.HasPrefix(flag.Name, "max-") || strings.HasSuffix(flag.Name, "-timeout")
		if isLimit && (value == "0" || value == "0s" || strings.HasPrefix(value, "-")) {
			err = fmt.Errorf("--%s is %s; give more than zero", flag.Name, value)
		}
	})
	return err
}

func (s *serveConfig) logger() (*slog.Logger, error) {
	var level slog.Level
	if err := level.UnmarshalText([]byte(s.logLevel)); err != nil {
		return nil, fmt.Errorf("--log-level is %q; give debug, info, warn or error", s.logLevel)
	}
	options := &slog.HandlerOptions{Level: level}
	switch s.logFormat {
	case "text":
		return slog.New(slog.NewTextHandler(os.Stderr, options)), nil
	case "json":
		return slog.New(slog.NewJSONHandler(os.Stderr, options)), nil
	}
	return nil, fmt.Errorf("--log-format is %q; give text or json", s.logFormat)
}

func (s *serveConfig) serve(ctx context.Context, st *store.Store) error {
	log := s.options.Logger
	handler, err := server.Open(st, s.options)
	if err != nil {
		return err
	}
	defer handler.Close()
	if err := s.checkBaseURL(st); err != nil {
		return err
	}
	listener, scheme, err := s.listen(ctx, st)
	if err != nil {
		return err
	}
	defer listener.Close()
	s.listeningAt.Store(new(listenerURL(scheme, listener.Addr())))
	if s.demo {
		filled, err := demo.Fill(ctx, serviceOf(st))
		if err != nil {
			return err
		}
		if filled {
			log.Info("filled the store with the demo, whose product and people are made up")
		}
	}
	httpServer := &http.Server{
		Handler:                      handler,
		ErrorLog:                     slog.NewLogLogger(log.Handler(), slog.LevelWarn),
		DisableGeneralOptionsHandler: true,
		MaxHeaderBytes:               max(http.DefaultMaxHeaderBytes, 4*s.options.Limits.QueryBytes), // percent-encoding triples a query
		ReadHeaderTimeout:            10 * time.Second,
		ReadTimeout:                  2 * time.Minute,
		WriteTimeout:                 3*time.Minute + s.options.Limits.QueryTime, // a long response gets more as it goes
		IdleTimeout:                  2 * time.Minute,
	}
	connlimit.LimitHeaders(httpServer, 16*httpServer.MaxHeaderBytes)
	failed := make(chan error, 1)
	go func() { failed <- httpServer.Serve(listener) }()
	log.Info("serving", "url", cmp.Or(s.options.BaseURL, scheme+"://"+listener.Addr().String()), "addr", listener.Addr().String())
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}

	log.Info("stopping")
	const grace = 20 * time.Second
	draining, cancel := context.WithTimeout(context.WithoutCancel(ctx), grace)
	defer cancel()
	err = httpServer.Shutdown(draining)
	if errors.Is(err, context.DeadlineExceeded) {
		log.Warn("cutting off the requests that are still under way", "after", grace)
		return httpServer.Close()
	}
	return err
}
