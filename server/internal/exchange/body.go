package exchange

import (
	"bytes"
	"errors"
	"io"
	"mime"
	"net/http"
	"strconv"
	"strings"

	"github.com/klauspost/compress/gzip"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
)

// ContentType returns the body's media type, in lower case and without parameters.
func (x *Exchange) ContentType() string {
	mediaType, _, _ := strings.Cut(x.Header("Content-Type"), ";")
	return strings.ToLower(strings.TrimSpace(mediaType))
}

// Charset returns the encoding that Content-Type names, or "".
func (x *Exchange) Charset() string {
	header := x.Header("Content-Type")
	if !strings.Contains(header, ";") {
		return ""
	}
	_, parameters, _ := mime.ParseMediaType(header)
	return parameters["charset"]
}

// Body returns the request's whole body, decompressed. Later calls return the same bytes.
func (x *Exchange) Body() ([]byte, error) {
	if x.body == nil && x.bodyErr == nil {
		x.body, x.bodyErr = x.readBody()
	}
	return x.body, x.bodyErr
}

func (x *Exchange) readBody() ([]byte, error) {
	tooLarge := func() error { return fault.BodyTooLarge.With(strconv.FormatInt(x.MaxBody, 10)) }
	if x.Request.ContentLength > x.MaxBody {
		return nil, tooLarge()
	}
	input := http.MaxBytesReader(x.Response, x.Request.Body, x.MaxBody)
	switch coding := strings.ToLower(x.Header("Content-Encoding")); coding {
	case "", "identity":
	case "gzip", "x-gzip":
		x.pause()
		unzipped, err := gzip.NewReader(input)
		x.resume()
		if err != nil {
			return nil, fault.BodyBroken.With(err.Error())
		}
		input = http.MaxBytesReader(x.Response, unzipped, x.MaxBody)
	default:
		return nil, fault.UnreadableCoding.With(strconv.Quote(coding))
	}
	const maxPreallocated = 64 << 10 // whatever Content-Length claims
	body := bytes.NewBuffer(make([]byte, 0, min(max(x.Request.ContentLength, 0), maxPreallocated)+bytes.MinRead))
	if _, err := body.ReadFrom(&meteredBody{x: x, from: input}); err != nil {
		if errors.Is(err, fault.TooManyBodies) {
			return nil, err
		}
		if _, ok := errors.AsType[*http.MaxBytesError](err); ok {
			return nil, tooLarge()
		}
		return nil, fault.BodyBroken.With(describeReadError(err))
	}
	return body.Bytes(), x.acquireParsing()
}

// describeReadError keeps the addresses of the connection out of a message.
func describeReadError(err error) string {
	if errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, gzip.ErrChecksum) {
		return err.Error()
	}
	return "timeout or broken encoding"
}

// Unreadable returns the error for a body that is none of the media types.
func (x *Exchange) Unreadable(mediaTypes []string) error {
	return fault.UnreadableFormat.With(strconv.Quote(x.ContentType()), strings.Join(mediaTypes, ", "))
}

// ReadGraph reads the body as RDF, with <> standing for x.Base(base), and returns it
// with its IRIs in their stored form. prefixes are those that OSLC JSON need not declare.
func (x *Exchange) ReadGraph(syntax rdf.Syntax, base rdf.IRI, prefixes map[string]string) (rdf.Graph, error) {
	body, err := x.Body()
	if err != nil {
		return nil, err
	}
	g, err := rdf.ReadGraph(bytes.NewReader(body), syntax, x.ReadOptions(base, prefixes))
	x.BaseURL.Localize(g)
	return g, fault.OfSyntax(syntax.String(), err)
}

// ReadRDF is ReadGraph in the syntax that the request's Content-Type names. It refuses any other type.
func (x *Exchange) ReadRDF(base rdf.IRI, prefixes map[string]string) (rdf.Graph, error) {
	syntax := SyntaxOf(x.ContentType())
	if syntax == 0 {
		return nil, x.Unreadable(RDFTypes)
	}
	return x.ReadGraph(syntax, base, prefixes)
}

// Base returns what the relative IRIs in the body of a request to an address resolve
// against. Where the request creates something, LDP says that this is its IRI.
func (x *Exchange) Base(address rdf.IRI) rdf.IRI {
	switch x.Route {
	case CollectionPath, CollectionPath + "/create":
		return resource.IRIOf(resource.Unnamed)
	case DiscussionPath:
		return address + "/" + resource.Unnamed
	}
	return address
}

// ReadOptions returns how to read the triples in the body; see ReadGraph.
func (x *Exchange) ReadOptions(base rdf.IRI, prefixes map[string]string) rdf.ReadOptions {
	return rdf.ReadOptions{Base: x.BaseURL.Absolute(x.Base(base)), Charset: x.Charset(), MaxDepth: x.MaxNesting, Prefixes: prefixes}
}
