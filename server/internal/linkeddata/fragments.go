package linkeddata

import (
	"encoding/base64"
	"encoding/binary"
	"math"

	"oslcd/internal/app/fragment"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/oslc/response"
	"oslcd/vocab"
)

const (
	fragmentSize  = 500
	pageParameter = "page"
)

// A pageToken is all that a link to a page holds. It includes the first page's estimate,
// since estimating again would cost more than the page does.
type pageToken struct {
	From     fragment.Position
	Backward bool
	Total    uint32
}

func readPageToken(text string) (token pageToken, err error) {
	if text == "" {
		return token, nil
	}
	b, err := base64.RawURLEncoding.DecodeString(text)
	if err == nil && len(b) == binary.Size(token) {
		_, err = binary.Decode(b, binary.BigEndian, &token)
	}
	if err != nil || token.From.Record == 0 {
		return token, fault.BadPageLink
	}
	return token, nil
}

// on returns the URL of the token's page of a fragment.
func (t pageToken) on(frag rdf.IRI) rdf.IRI {
	b, _ := binary.Append(nil, binary.BigEndian, t) // which takes any struct of numbers
	return rdf.IRI(exchange.WithParameter(string(frag), pageParameter, base64.RawURLEncoding.EncodeToString(b)))
}

func getFragment(x *exchange.Exchange) error {
	var frag *fragment.Fragment
	var token pageToken
	var total int
	reply, err := response.Begin(x, linkedDataTypes, func(r *resource.Reader) error {
		pattern, err := readPattern(x)
		if err != nil {
			return err
		}
		if token, err = readPageToken(x.Parameter(pageParameter)); err != nil {
			return err
		}
		if frag, err = fragment.Read(r, pattern, fragment.Page{From: token.From, Backward: token.Backward, Limit: fragmentSize}); err != nil {
			return err
		}
		total = int(token.Total)
		if frag.More && token.From.Record == 0 {
			total, err = fragment.Estimate(r, pattern)
			total = max(total, len(frag.Triples)+1) // a client that reads 0 may not fetch the next page
		}
		total = max(total, len(frag.Triples))
		return err
	})
	if err != nil {
		return err
	}
	return reply.Send(controls(x, token, frag, total), &response.Part{Description: rdf.Description{Graph: frag.Triples}})
}

// controls returns a page's metadata and hypermedia controls.
func controls(x *exchange.Exchange, at pageToken, frag *fragment.Fragment, total int) *response.Part {
	page, first, later := requested(x), rdf.IRI(x.URLWith(fragmentsPath, pageParameter)), at.From.Record != 0
	p := response.About(page)
	p.GraphName = (page + "#metadata").Term()
	count := func(node rdf.Term) {
		p.Graph.Add(node, terms.VoIDTriples, literal.OfInt(total))
		p.Graph.Add(node, terms.HydraTotalItems, literal.OfInt(total))
	}
	p.Link(p.Subject, vocab.RDFType, terms.HydraPartialCollectionViewClass)
	count(p.Subject)
	p.Add(terms.HydraItemsPerPage, literal.OfInt(fragmentSize))
	p.Link(p.Subject, terms.HydraFirst, first)

	hasPrevious, hasNext := later, frag.More
	if at.Backward {
		hasPrevious, hasNext = frag.More, true
	}
	totalInToken := uint32(min(int64(total), math.MaxUint32))
	if hasPrevious {
		previous := pageToken{frag.First, true, totalInToken}.on(first)
		p.Link(p.Subject, terms.HydraPrevious, previous)
		p.Link(p.Subject, terms.HydraPreviousPage, previous)
	}
	if hasNext {
		next := pageToken{frag.Last, false, totalInToken}.on(first)
		p.Link(p.Subject, terms.HydraNext, next)
		p.Link(p.Subject, terms.HydraNextPage, next)
	}

	// Clients know the graph of metadata by its topic: whatever the page is a subset of.
	whole := dataset
	if later {
		whole = first
		p.Link(dataset.Term(), terms.VoIDSubset, first)
		count(first.Term())
	}
	p.Link(whole.Term(), terms.VoIDSubset, page)
	p.Link(p.GraphName, terms.FOAFPrimaryTopic, whole)
	addSearchForm(x, p)
	return p
}

func addSearchForm(x *exchange.Exchange, p *response.Part) {
	form := rdf.Blank("search")
	p.Link(dataset.Term(), vocab.RDFType, terms.VoIDDatasetClass, terms.HydraCollectionClass)
	p.Graph.Add(dataset.Term(), terms.HydraSearch, form)
	template := x.URL(fragmentsPath) + "{?subject,predicate,object}"
	if x.Configuration() != nil {
		template = x.InConfiguration(x.URL(fragmentsPath)) + "{&subject,predicate,object}"
	}
	p.Graph.Add(form, terms.HydraTemplate, rdf.String(template))
	p.Link(form, terms.HydraVariableRepresentation, terms.HydraExplicitRepresentation)
	for _, part := range patternParts {
		mapping := rdf.Blank(part.name)
		p.Graph.Add(form, terms.HydraMapping, mapping)
		p.Graph.Add(mapping, terms.HydraVariable, rdf.String(part.name))
		p.Link(mapping, terms.HydraProperty, part.property)
	}
}

// getInnerNode describes the blank node that an IRI in a fragment stands for.
func getInnerNode(x *exchange.Exchange) error {
	node := response.About(rdf.IRI(x.URL(rdf.IRI(x.Path))))
	reply, err := response.Begin(x, linkedDataTypes, func(r *resource.Reader) error {
		frag, err := fragment.Read(r, fragment.Pattern{Subject: node.Subject, BaseURL: x.BaseURL}, fragment.Page{Limit: math.MaxInt})
		node.Graph = frag.Triples
		if err == nil && len(node.Graph) == 0 {
			return fault.UnknownSubject.With(node.Subject.Value())
		}
		return err
	})
	if err != nil {
		return err
	}
	return reply.Send(node)
}
