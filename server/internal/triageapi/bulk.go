package triageapi

import (
	"cmp"
	"encoding/json"
	"maps"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/app/bulk"
	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/app/views"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/naming"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/oslc/params"
	"oslcd/store/record"
	"oslcd/vocab"
)

type bulkBody struct {
	Resources   []string `json:"resources"`
	Query       string   `json:"query"` // a query base
	Where       string   `json:"where"`
	SearchTerms string   `json:"searchTerms"`
	Prefix      string   `json:"prefix"`
	Except      []string `json:"except"`
	Seen        uint64   `json:"seen"`

	Set          map[string]json.RawMessage `json:"set"`
	Add          map[string]json.RawMessage `json:"add"`
	Remove       map[string]json.RawMessage `json:"remove"`
	Action       string                     `json:"action"`
	MoveTo       string                     `json:"moveTo"`
	WithContents bool                       `json:"withContents"`
	Delete       bool                       `json:"delete"`

	DryRun bool `json:"dryRun"`
}

type undoBody struct {
	Except []string `json:"except"`
	DryRun bool     `json:"dryRun"`
}

type moveBody struct {
	Project      string `json:"project"`
	WithContents bool   `json:"withContents"`
	DryRun       bool   `json:"dryRun"`
}

type outcome struct {
	Selected  int           `json:"selected"`
	Changed   int           `json:"changed"`
	DryRun    bool          `json:"dryRun,omitempty"`
	Version   uint64        `json:"version,omitempty"`
	Undo      string        `json:"undo,omitempty"`
	States    []stateChange `json:"states,omitempty"`
	Resources []string      `json:"resources"` // those that were changed
}

type stateChange struct {
	From  string `json:"from"`
	To    string `json:"to"`
	Count int    `json:"count"`
}

func postBulk(x *exchange.Exchange) error {
	body, err := readBody[bulkBody](x)
	if err != nil {
		return err
	}
	request := bulk.Request{
		Selection: bulk.Selection{IRIs: irisOf(x, body.Resources), Except: irisOf(x, body.Except), Seen: body.Seen},
		Operation: bulk.Operation{Action: body.Action, MoveTo: body.MoveTo, WithContents: body.WithContents, Delete: body.Delete},
		DryRun:    body.DryRun,
	}
	err = x.Read(func(r *resource.Reader) (err error) {
		if _, err := r.RequireProjects(); err != nil {
			return err
		}
		request.Query, err = body.listing(x, r)
		if err != nil {
			return err
		}
		return body.readValues(x, r, &request)
	})
	if err != nil {
		return err
	}
	result, err := bulk.Run(x.Write, request)
	return sendResult(x, result, err, body.DryRun)
}

// listing returns the body's query, or nil if it has none.
func (b *bulkBody) listing(x *exchange.Exchange, r *resource.Reader) (*listing.Listing, error) {
	if b.Query == "" && b.Where+b.SearchTerms != "" {
		return nil, fault.BulkBadQueryBase.With(`""`)
	} else if b.Query == "" {
		return nil, nil
	}
	rest, ok := strings.CutPrefix(string(x.BaseURL.Local(rdf.IRI(b.Query))), "/projects/")
	names := strings.Split(rest, "/")
	if !ok || strings.ContainsAny(rest, "?#") || len(names) != 2 && (len(names) != 4 || names[2] != "queries") {
		return nil, fault.BulkBadQueryBase.With(strconv.Quote(b.Query))
	}
	in, err := r.Collection(names[0], names[1])
	if err != nil {
		return nil, err
	}
	l := &listing.Listing{In: in, BaseURL: x.BaseURL}
	l.Query, err = params.ViewParser(x)(views.Query{Where: b.Where, SearchTerms: b.SearchTerms, Prefix: b.Prefix}, in)
	if err == nil && len(names) > 2 {
		_, err = params.Narrow(x, r, l, names[3])
	}
	return l, err
}

func (b *bulkBody) readValues(x *exchange.Exchange, r *resource.Reader, request *bulk.Request) error {
	among := shapesOf(r, request.Selection)
	for _, member := range [...]struct {
		sent map[string]json.RawMessage
		into *bulk.Values
	}{{b.Set, &request.Set}, {b.Add, &request.Add}, {b.Remove, &request.Remove}} {
		values := bulk.Values{}
		for _, name := range slices.Sorted(maps.Keys(member.sent)) {
			property, err := propertyNamed(x, r.Catalog.Schema, among, b.Prefix, name)
			if err != nil {
				return err
			}
			terms, ok := termsOf(x, member.sent[name])
			if !ok {
				return fault.BadTriageBody.With("unexpected value of " + strconv.Quote(name))
			}
			values[property] = append(values[property], terms...)
		}
		*member.into = values
	}
	return nil
}

// shapesOf returns the shapes in which a property's plain name is looked up: those of the selection or, if the
// caller can read none of it, all. The write then says what is wrong with the selection.
func shapesOf(r *resource.Reader, s bulk.Selection) (among []*shapes.Shape) {
	if s.Query != nil {
		return subclassesOf(s.Query.In)
	}
	for _, iri := range s.IRIs[:min(len(s.IRIs), bulk.Limit)] {
		if res, err := r.Head(new(record.Record), iri); err == nil && !slices.Contains(among, res.Shape) {
			among = append(among, res.Shape)
		}
	}
	if among == nil {
		return r.Catalog.Schema.Shapes
	}
	return among
}

// termsOf reads null, a value or an array of values. A value is a string, a number, a boolean, or {"uri": …} for a link.
func termsOf(x *exchange.Exchange, sent json.RawMessage) (terms []rdf.Term, ok bool) {
	var items []json.RawMessage
	if json.Unmarshal(sent, &items) != nil {
		items = []json.RawMessage{sent}
	}
	for _, item := range items {
		var text string
		var link map[string]string
		switch raw := string(item); {
		case raw == "null":
			return nil, false
		case raw == "true" || raw == "false":
			terms = append(terms, literal.OfBool(raw == "true"))
		case json.Unmarshal(item, &text) == nil:
			terms = append(terms, rdf.String(text))
		case json.Unmarshal(item, &link) == nil && len(link) == 1 && naming.IsURI(link["uri"]):
			terms = append(terms, x.BaseURL.Local(rdf.IRI(link["uri"])).Term())
		default:
			datatypes := []rdf.IRI{vocab.XSDInteger, vocab.XSDDecimal, vocab.XSDDouble}
			i := slices.IndexFunc(datatypes, func(datatype rdf.IRI) bool { return literal.Valid(raw, datatype) })
			if i < 0 {
				return nil, false
			}
			terms = append(terms, rdf.Typed(raw, datatypes[i]))
		}
	}
	return terms, true
}

func sendResult(x *exchange.Exchange, result *bulk.Result, err error, dryRun bool) error {
	if err != nil && (len(result.Failures) == 0 || fault.Of(err).Kind() != result.Failures[0].Reason.Kind() || x.Caller.IsAnonymous()) {
		return err
	} else if err != nil {
		return sendProblem(x, fault.Of(err), result.Failures)
	}
	o := outcome{Selected: result.Selected, Changed: len(result.Changed), DryRun: dryRun, Version: result.Version, Resources: []string{}}
	if result.ID != "" {
		o.Undo = x.URL(rdf.IRI(bulkPath + "/" + result.ID + "/undo"))
	}
	for _, iri := range result.Changed {
		o.Resources = append(o.Resources, x.URL(iri))
	}
	for change, count := range result.States {
		o.States = append(o.States, stateChange{change.From, change.To, count})
	}
	slices.SortFunc(o.States, func(a, b stateChange) int {
		return cmp.Or(strings.Compare(a.From, b.From), strings.Compare(a.To, b.To))
	})
	return exchange.SendPlainJSON(x, http.StatusOK, o)
}

func postMove(x *exchange.Exchange) error {
	body, err := readBody[moveBody](x)
	if err != nil {
		return err
	} else if body.Project == "" {
		return fault.MoveNeedsProject
	}
	result, err := bulk.Run(x.Write, bulk.Request{
		Selection: bulk.Selection{IRIs: []rdf.IRI{x.ResourceIRI()}, If: x.Precondition()},
		Operation: bulk.Operation{MoveTo: body.Project, WithContents: body.WithContents},
		DryRun:    body.DryRun,
	})
	return sendResult(x, result, err, body.DryRun)
}

func postUndo(x *exchange.Exchange) error {
	var body undoBody
	sent, err := x.Body()
	if err == nil && len(sent) > 0 {
		body, err = readBody[undoBody](x)
	}
	if err != nil {
		return err
	}
	result, err := bulk.Undo(x.Write, bulk.UndoRequest{ID: x.Named.ByName("write"), Except: irisOf(x, body.Except), DryRun: body.DryRun})
	return sendResult(x, result, err, body.DryRun)
}

func getWrites(x *exchange.Exchange) error {
	if x.Caller.IsAnonymous() {
		return fault.SignIn
	}
	var entries []bulk.Entry
	err := x.Read(func(r *resource.Reader) (err error) {
		entries, err = bulk.Recent(r)
		return err
	})
	if err != nil {
		return err
	}
	return exchange.SendPlainJSON(x, http.StatusOK, entries)
}
