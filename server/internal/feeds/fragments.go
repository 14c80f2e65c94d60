package feeds

import (
	"encoding/base64"
	"encoding/binary"
	"math"

	"oslcd/internal/fault"
	"oslcd/internal/jargon"
	"oslcd/internal/ops"
	"oslcd/internal/value"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/vocab"
)

const (
	fragmentSize  = 500
	pageParameter = "page"
)

// A pageToken is all that a link to a page holds. It carries the first page's
// estimate along, which would cost more to make again than the page does.
type pageToken struct {
	From     ops.Place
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
func (t pageToken) on(fragment rdf.IRI) rdf.IRI {
	b, _ := binary.Append(nil, binary.BigEndian, t) // which takes any struct of numbers
	return rdf.IRI(exchange.WithParameter(string(fragment), pageParameter, base64.RawURLEncoding.EncodeToString(b)))
}

func getFragment(x *exchange.Exchange) error {
	var fragment *ops.Fragment
	var token pageToken
	var total int
	reply, err := begin(x, linkedDataTypes, func(r *ops.Reader) error {
		pattern, err := readPattern(x)
		if err != nil {
			return err
		}
		if token, err = readPageToken(x.Parameter(pageParameter)); err != nil {
			return err
		}
		if fragment, err = r.Fragment(pattern, ops.FragmentPage{From: token.From, Backward: token.Backward, Limit: fragmentSize}); err != nil {
			return err
		}
		if total = int(token.Total); fragment.More && token.From.Record == 0 {
			total, err = r.Estimate(pattern)
			total = max(total, len(fragment.Triples)+1) // a client may take 0 at its word, and not turn the page
		}
		total = max(total, len(fragment.Triples))
		return err
	})
	if err != nil {
		return err
	}
	return reply.send(controls(x, token, fragment, total), &part{Description: rdf.Description{Graph: fragment.Triples}})
}

// controls returns a page's metadata and hypermedia controls.
func controls(x *exchange.Exchange, at pageToken, fragment *ops.Fragment, total int) *part {
	page, first, later := requested(x), rdf.IRI(x.URLWith(fragmentsPath, pageParameter)), at.From.Record != 0
	p := about(page)
	p.graph = (page + "#metadata").Term()
	count := func(node rdf.Term) {
		p.Graph.Add(node, jargon.VoIDTriples, value.OfInt(total))
		p.Graph.Add(node, jargon.HydraTotalItems, value.OfInt(total))
	}
	p.link(p.Subject, vocab.RDFType, jargon.HydraPartialCollectionViewClass)
	count(p.Subject)
	p.add(jargon.HydraItemsPerPage, value.OfInt(fragmentSize))
	p.link(p.Subject, jargon.HydraFirst, first)

	hasPrevious, hasNext := later, fragment.More
	if at.Backward {
		hasPrevious, hasNext = fragment.More, true
	}
	carried := uint32(min(int64(total), math.MaxUint32))
	if hasPrevious {
		previous := pageToken{fragment.First, true, carried}.on(first)
		p.link(p.Subject, jargon.HydraPrevious, previous)
		p.link(p.Subject, jargon.HydraPreviousPage, previous)
	}
	if hasNext {
		next := pageToken{fragment.Last, false, carried}.on(first)
		p.link(p.Subject, jargon.HydraNext, next)
		p.link(p.Subject, jargon.HydraNextPage, next)
	}

	// Clients know the graph of metadata by its topic: whatever the page is a subset of.
	whole := dataset
	if later {
		whole = first
		p.link(dataset.Term(), jargon.VoIDSubset, first)
		count(first.Term())
	}
	p.link(whole.Term(), jargon.VoIDSubset, page)
	p.link(p.graph, jargon.FOAFPrimaryTopic, whole)
	addSearchForm(x, p)
	return p
}

func addSearchForm(x *exchange.Exchange, p *part) {
	form := rdf.Blank("search")
	p.link(dataset.Term(), vocab.RDFType, jargon.VoIDDatasetClass, jargon.HydraCollectionClass)
	p.Graph.Add(dataset.Term(), jargon.HydraSearch, form)
	p.Graph.Add(form, jargon.HydraTemplate, rdf.String(x.URL(fragmentsPath)+"{?subject,predicate,object}"))
	p.link(form, jargon.HydraVariableRepresentation, jargon.HydraExplicitRepresentation)
	for _, part := range patternParts {
		mapping := rdf.Blank(part.name)
		p.Graph.Add(form, jargon.HydraMapping, mapping)
		p.Graph.Add(mapping, jargon.HydraVariable, rdf.String(part.name))
		p.link(mapping, jargon.HydraProperty, part.property)
	}
}

// getInnerNode describes the blank node that an IRI in a fragment stands for.
func getInnerNode(x *exchange.Exchange) error {
	node := about(rdf.IRI(x.URL(rdf.IRI(x.Path))))
	reply, err := begin(x, linkedDataTypes, func(r *ops.Reader) error {
		fragment, err := r.Fragment(ops.Pattern{Subject: node.Subject, Site: x.Site}, ops.FragmentPage{Limit: math.MaxInt})
		if node.Graph = fragment.Triples; err == nil && len(node.Graph) == 0 {
			return fault.NothingKnown.With(node.Subject.Value())
		}
		return err
	})
	if err != nil {
		return err
	}
	return reply.send(node)
}
