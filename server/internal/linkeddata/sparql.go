package linkeddata

import (
	"cmp"
	"io"
	"net/http"
	"strconv"
	"strings"

	"oslcd/internal/app/sparqlquery"
	"oslcd/internal/app/sparqlupdate"
	"oslcd/internal/base/fault"
	"oslcd/internal/format/rdfio"
	"oslcd/internal/format/sparqlio"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/oslc/response"
)

// SPARQLProtocol returns the SPARQL 1.1 Protocol.
func SPARQLProtocol() exchange.Protocol {
	return exchange.Protocol{
		Claims: (*exchange.Exchange).IsSPARQL,
		Routes: []exchange.Route{
			{Method: http.MethodGet, Path: exchange.SPARQLPath, Handle: getSPARQL},
			{Method: http.MethodPost, Path: exchange.SPARQLPath, Handle: postSPARQL},
		},
		Fail: exchange.FailInText,
	}
}

func getSPARQL(x *exchange.Exchange) error {
	if _, ok := x.Lookup("update"); ok {
		return fault.SPARQLUpdateByGet
	}
	queries := x.Values("query")
	if queries == nil {
		return getServiceDescription(x)
	}
	return answerQuery(x, queries)
}

func postSPARQL(x *exchange.Exchange) error {
	switch x.ContentType() {
	case exchange.FormType:
		if err := x.ReadForm(); err != nil {
			return err
		}
		if err := x.UseConfiguration(true); err != nil { // which the form may name
			return err
		}
		if updates := x.Values("update"); updates != nil {
			return answerUpdate(x, updates)
		}
		return answerQuery(x, x.Values("query"))
	case sparqlupdate.MediaType:
		return postUpdate(x)
	case exchange.SPARQLQueryType:
		text, err := readSPARQLBody(x)
		if err != nil {
			return err
		}
		return answerQuery(x, append(x.Values("query"), text))
	}
	return x.Unreadable([]string{exchange.FormType, exchange.SPARQLQueryType, sparqlupdate.MediaType})
}

// readSPARQLBody returns a body that is a query or an update.
func readSPARQLBody(x *exchange.Exchange) (string, error) {
	switch charset := strings.ToLower(x.Charset()); charset {
	case "", "utf-8", "utf8", "us-ascii":
	default:
		return "", fault.SPARQLNotUTF8.With(strconv.Quote(charset))
	}
	body, err := x.Body()
	return string(body), err
}

// graphNames returns the IRIs in a parameter. Forms send an empty one for none.
func graphNames(x *exchange.Exchange, parameter string) (names []rdf.IRI, err error) {
	for _, text := range x.Values(parameter) {
		if text == "" {
			continue
		}
		name, ok := parseIRI(text)
		if !ok {
			return nil, fault.NotAnAbsoluteIRI.With(parameter, text)
		}
		names = append(names, name)
	}
	return names, nil
}

// answerQuery answers a request that has some queries, which must be one.
func answerQuery(x *exchange.Exchange, queries []string) (err error) {
	if len(queries) != 1 {
		return fault.SPARQLOneQuery.With(strconv.Itoa(len(queries)))
	}
	request := x.SPARQLRequest(queries[0])
	request.DefaultGraphs, err = graphNames(x, "default-graph-uri")
	if err != nil {
		return err
	}
	request.NamedGraphs, err = graphNames(x, "named-graph-uri")
	if err != nil {
		return err
	}
	var format sparqlio.Format
	var loss rdfio.Loss
	write := func(e *sparqlquery.Evaluation, out io.Writer) (err error) {
		format, err = chooseFormat(x, sparqlio.For(e.GivesGraph()))
		if err == nil {
			loss, err = sparqlio.Write(out, e, format)
		}
		return err
	}
	return x.SPARQL.Stream(x.Context(), request, write, func(result io.WriterTo) error {
		return x.Send(http.StatusOK, format.MediaType, func(w io.Writer) error {
			_, err := result.WriteTo(w)
			if err == nil {
				response.ReportLoss(x, &loss)
			}
			return err
		})
	})
}

// chooseFormat goes by the extension, then by a parameter, then by Accept. Some clients name
// a format in the parameter whatever the form of the query, so one that does not fit is ignored.
func chooseFormat(x *exchange.Exchange, formats *sparqlio.Formats) (sparqlio.Format, error) {
	name := strings.ToLower(cmp.Or(x.Parameter("format"), x.Parameter("output")))
	name = strings.ReplaceAll(name, " ", "+") // a plus that was not escaped arrives as a space
	if name != "" && name != "auto" && x.Extension == "" {
		if format, err := formats.Find(name); err == nil {
			return format, nil
		}
		if sparqlio.Accept(name) == "" {
			return sparqlio.Format{}, fault.NoSuchFormat.With(strconv.Quote(name), sparqlio.Names())
		}
	}
	mediaType, err := x.Negotiate(formats.MediaTypes)
	if err != nil {
		return sparqlio.Format{}, err
	}
	return formats.Find(mediaType)
}
