package v1

import (
	"cmp"
	"encoding/json"
	"errors"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/server/internal/dialect"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/oslc/response"
	"oslcd/server/internal/web/page"
)

// A problem is an error as both protocols report it.
type problem struct {
	Status  string `json:"oslc_cm:statusCode"`
	Message string `json:"oslc_cm:message"`
	URL     string `json:"oslc_cm:url,omitempty"`
	Rel     string `json:"oslc_cm:rel,omitempty"`
	Width   string `json:"oslc_cm:hintWidth,omitempty"`
	Height  string `json:"oslc_cm:hintHeight,omitempty"`
}

// WithV1Errors returns Core, changed so that it refuses in 1.0 a request that names
// a media type of 1.0, as it may at an address that has no 1.0 form.
func WithV1Errors(p exchange.Protocol) exchange.Protocol {
	inCore := p.Fail
	p.Fail = func(x *exchange.Exchange, refusal *fault.Error) {
		if dialect.Of(x) == dialect.V1 {
			Fail(x, refusal)
		} else {
			inCore(x, refusal)
		}
	}
	return p
}

// Fail answers a refusal in the protocol that the request's media types name,
// or else in that of what it was sent to.
func Fail(x *exchange.Exchange, refusal *fault.Error) {
	target := targetOf(x)
	domain, status := askedDomain(x, refusal, target), exchange.StatusOf(refusal.Kind())
	mediaType, unacceptable := x.Negotiate(ChangeRequestTypes)
	switch {
	case domain == "" || domain == CM && WantsCore(x) && !IsMediaType(x.ContentType()), wantsCoreError(x, domain):
		response.Fail(x, refusal)
		return
	case domain == CM && unacceptable != nil && dialect.Of(x) == dialect.Browser:
		page.Fail(x, refusal)
		return
	case refusal.Kind() == fault.Missing:
		status = map[Domain]int{CM: http.StatusConflict, RM: http.StatusForbidden}[domain]
	}
	p := problem{Status: strconv.Itoa(status), Message: x.Message(refusal)}
	p.suggestPage(x, refusal, target)
	// Sending fails only if the client has disconnected.
	switch {
	case domain == RM:
		// RDF/XML allows no attribute on a property that holds text, so the error has them.
		_ = p.element("oslc_rm", false).With(p.hints("oslc_rm")...).Declaring("rdf").Send(x, status, "application/rdf+xml")
	case IsJSON(mediaType):
		body, _ := json.Marshal(p) // of strings alone
		_ = x.SendBytes(status, mediaType, append(body, '\n'))
	default:
		_ = p.element("oslc_cm", true).Send(x, status, cmp.Or(mediaType, ChangeRequestTypes[0]))
	}
}

// wantsCoreError reports whether a read that names nothing of 1.0 would have been answered by Core.
func wantsCoreError(x *exchange.Exchange, domain Domain) bool {
	offers := ChangeRequestTypes
	if domain == RM {
		offers = WithXML(RequirementType)
	}
	return !hasBody(x) && dialect.Of(x) == dialect.Generic && x.Prefers(exchange.RDFTypes, offers)
}

// targetOf returns the collection that a request was sent to, or that of its
// resource, or nothing if there is none that the caller may see.
func targetOf(x *exchange.Exchange) (c catalog.Collection) {
	if x.Named.ByName("collection") != "" {
		c, _ = x.Collection()
	} else if x.Named.ByName("id") != "" {
		if res, err := x.Resource(); err == nil {
			c = res.Collection()
		}
	}
	return c
}

// askedDomain returns "" for a request that has nothing to do with 1.0 after all.
func askedDomain(x *exchange.Exchange, refusal *fault.Error, target catalog.Collection) Domain {
	cm, rm := x.Names(isCM), x.Names(isRM)
	if !cm && !rm && DomainOf(target.Shape) == "" {
		cm, rm = isCM(x.ContentType()), isRM(x.ContentType())
	}
	switch {
	case cm && !rm:
		return CM
	case rm && !cm:
		return RM
	case target.Shape != nil:
		return DomainOf(target.Shape)
	case x.Path == "/catalog/rm" || strings.HasPrefix(x.Path, "/services/rm/"):
		return RM
	}
	if shape := likelyShape(x); shape != nil {
		return DomainOf(shape)
	}
	if errors.Is(refusal, fault.NoSuchResource) && hasBody(x) && hasRequirement(x) {
		return RM
	}
	return CM
}

// likelyShape returns the shape of a resource that was deleted, or the one that a
// collection's name stands for in a project that is absent or hidden, or nil.
func likelyShape(x *exchange.Exchange) (shape *shapes.Shape) {
	_ = x.Read(func(r *resource.Reader) error { // an error leaves it nil
		// The path has no named parts yet if the request was refused by authentication.
		if parts := strings.Split(x.Path, "/"); len(parts) > 3 && parts[1] == "projects" {
			shape = r.Catalog.Schema.ByCollection(parts[3])
		} else if x.Named.ByName("id") != "" {
			shape = r.LastShape(x.ResourceIRI())
		}
		return nil
	})
	return shape
}

// suggestPage names the page on which a person can do what the request could not.
func (p *problem) suggestPage(x *exchange.Exchange, refusal *fault.Error, target catalog.Collection) {
	invalid := slices.Contains([]fault.Kind{fault.Missing, fault.Conflict, fault.Stale}, refusal.Kind())
	reading := x.Request.Method == http.MethodGet || x.Request.Method == http.MethodHead
	var address rdf.IRI
	switch onResource := x.Named.ByName("id") != ""; {
	case target.Shape == nil:
	case onResource && invalid && hasBody(x):
		address = x.ResourceIRI() + "/edit"
	case onResource:
	case invalid && hasBody(x):
		address = target.CreationDialogIRI()
	case reading && refusal.Kind() == fault.Malformed || errors.Is(refusal, fault.QueryTooSlow):
		address = target.SelectionDialogIRI()
	}
	if address != "" {
		p.URL, p.Rel, p.Width, p.Height = x.URL(address), "alternate", catalog.DialogWidth, catalog.DialogHeight
	}
}

func (p *problem) hints(prefix string) []string {
	return []string{prefix + ":rel", p.Rel, prefix + ":hintWidth", p.Width, prefix + ":hintHeight", p.Height}
}

func (p *problem) element(prefix string, hintsOnURL bool) Element {
	root := Tree(prefix+":Error", Text(prefix+":statusCode", p.Status), Text(prefix+":message", p.Message))
	if url := Text(prefix+":url", p.URL); p.URL != "" {
		if hintsOnURL {
			url = url.With(p.hints(prefix)...)
		}
		root.Add(url)
	}
	return root.Declaring(prefix)
}
