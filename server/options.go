package server

import (
	"crypto/tls"
	"log/slog"
	"time"

	"oslcd/internal/app/attachments"
	"oslcd/internal/app/resource"
	"oslcd/internal/app/sparqlquery"
)

// Options configure a server. The zero value gives the defaults.
type Options struct {
	// BaseURL is the URL that clients reach the server by, which may have a path.
	// Requests are understood with that path or without it. If BaseURL is empty,
	// each request's own scheme and host are used.
	BaseURL string
	// Logger gets a record of each request. nil means slog.Default().
	Logger *slog.Logger
	// AllowBlindUpdates lets an OSLC Core client PUT without If-Match.
	AllowBlindUpdates bool
	// Limits bound what requests may ask.
	Limits Limits
	// Access configures authentication and cross-origin access.
	Access Access
	// PublicMetrics lets anybody read /metrics, and not only a reader of the whole server.
	PublicMetrics bool
	// Mail sends users their notifications by e-mail, if its Server is set.
	Mail Mail
}

// Mail names the SMTP server that notifications are sent through.
type Mail struct {
	// Server is its host and port, such as mail.example.org:587.
	Server string
	// From is the sender's address, which may have a name: "Tracker <oslcd@example.org>".
	From string
	// Security is "starttls", which the server must then offer, "tls" or "none". The default
	// is "tls" on port 465, else "none" on loopback, and else "starttls".
	Security string
	// User and Password, if set, authenticate. Only on loopback are they sent unencrypted.
	User, Password string
	// TLSConfig may be nil. It can name a private certificate authority.
	TLSConfig *tls.Config
}

// Limits bound what requests may ask. A zero field means the default.
type Limits struct {
	BodyBytes    int64         // the size of a request body
	BodyNesting  int           // the depth of nesting in a request body
	QueryBytes   int           // the size of one query parameter
	QueryTerms   int           // the number of terms or values in a query
	QueryNesting int           // the depth of nesting in a query
	QueryTime    time.Duration // the time to evaluate a query
	Requests     int           // the number processed at once; one that waits for its client does not count

	SPARQLBytes       int   // the length of a SPARQL query
	SPARQLMemory      int64 // the bytes that one SPARQL query may keep in memory
	SPARQLResultBytes int64 // the length of a SPARQL result; the temporary files of all may have twice that
	SPARQLLongQueries int   // the number of SPARQL queries that may run for over 0.1 s at once; more wait

	AttachmentBytes int64 // the size of an attachment, which BodyBytes does not limit
}

// DefaultLimits returns the limits that hold unless others are set.
func DefaultLimits() Limits {
	sparql := sparqlquery.DefaultLimits()
	return Limits{
		BodyBytes: 16 << 20, BodyNesting: 64,
		QueryBytes: 64 << 10, QueryTerms: 1000, QueryNesting: 8, QueryTime: resource.DefaultQueryTimeout,
		Requests:    1024,
		SPARQLBytes: sparql.TextBytes, SPARQLMemory: sparql.MemoryBytes, SPARQLResultBytes: sparql.ResultBytes, SPARQLLongQueries: sparql.LongQueries,
		AttachmentBytes: attachments.DefaultMaxSize,
	}
}
