package mcp

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/google/jsonschema-go/jsonschema"

	"oslcd/internal/app/configurations"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/naming"
	"oslcd/store/query"
)

// A name is an argument that is a string, but may be sent as a number, as identifiers often are.
type name string

func (n *name) UnmarshalJSON(data []byte) error {
	var number json.Number
	if data[0] != '"' && json.Unmarshal(data, &number) == nil {
		*n = name(number)
		return nil
	}
	var text string
	err := json.Unmarshal(data, &text)
	*n = name(strings.TrimSpace(text))
	return err
}

// checkArguments refuses an unknown argument and a missing one, and returns those that are names.
func checkArguments(tool string, schema *jsonschema.Schema, raw json.RawMessage) (map[string]name, error) {
	var given map[string]json.RawMessage
	known := strings.Join(schema.PropertyOrder, ", ")
	if len(raw) > 0 && json.Unmarshal(raw, &given) != nil {
		return nil, fault.ArgumentsNotAnObject.With(tool, known)
	}
	names := map[string]name{}
	for _, key := range slices.Sorted(maps.Keys(given)) {
		if schema.Properties[key] == nil {
			return nil, fault.UnknownArgument.With(tool, strconv.Quote(key), known)
		}
		var n name
		if json.Unmarshal(given[key], &n) != nil {
			n = name(given[key]) // its type is checked later
		}
		names[key] = n
	}
	for _, key := range schema.Required {
		if names[key] == "" {
			return nil, fault.MissingArgument.With(tool, key, schema.Properties[key].Description)
		}
	}
	return names, nil
}

// argumentError says which argument has the wrong type.
func argumentError(schema *jsonschema.Schema, err error) error {
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		for part := range strings.SplitSeq(mismatch.Field, ".") { // which begins with the names of embedded structs
			if p := schema.Properties[part]; p != nil {
				return fault.WrongArgumentType.With(part, cmp.Or(p.Type, "array of strings"), p.Description)
			}
		}
	}
	return err
}

// configured is the argument that every tool has.
type configured struct {
	Configuration name `json:"configuration,omitempty" jsonschema:"A baseline or a stream, by name or URI. Omit it for the current state."`
}

// useConfiguration makes the call work in the configuration that it names, if any, in the place of the request's.
func (c *call) useConfiguration(given map[string]name) error {
	text := string(given["configuration"])
	if text == "" {
		return nil
	}
	c.SetConfiguration(nil)
	iri := c.ConfigurationIRI(text)
	if !strings.HasPrefix(text, "/") && !naming.IsURI(text) {
		err := c.Read(func(r *resource.Reader) error {
			project, err := projectNamed(r, given["project"])
			if err != nil {
				return err
			}
			found, err := configurations.ByName(r, keyOf(project), text)
			if err == nil {
				iri = found.IRI
			}
			return err
		})
		if err != nil {
			return err
		}
	}
	resolved, err := c.Configurations.Resolve(c.Context(), c.Caller, c.BaseURL, iri)
	if err == nil {
		c.SetConfiguration(resolved)
	}
	return err
}

const (
	defaultLimit = 20
	maxLimit     = 100
)

// paged are the arguments that choose a page.
type paged struct {
	Limit  int  `json:"limit,omitempty" jsonschema:"The size of a page: 20 unless given, and 100 at most."`
	Cursor name `json:"cursor,omitempty" jsonschema:"The value of next in the previous result. Keep the other arguments as they were."`
}

func (p paged) size() int {
	if p.Limit <= 0 {
		return defaultLimit
	}
	return min(p.Limit, maxLimit)
}

// page returns the page of a query. Its cursor skips and repeats nothing while the assistant changes what it has found.
func (p paged) page() (query.Page, error) {
	page := query.Page{Limit: p.size()}
	if p.Cursor == "" {
		return page, nil
	}
	if _, err := fmt.Sscanf(string(p.Cursor), "v%d-%d", &page.From.AsOf, &page.From.Anchor); err != nil || page.From.Anchor == 0 {
		return page, fault.BadCursor
	}
	return page, nil
}

func cursorAfter(result *query.Result) string {
	if !result.More || len(result.Hits) == 0 {
		return ""
	}
	after := result.After()
	return fmt.Sprintf("v%d-%d", after.AsOf, after.Anchor)
}

// offset returns a cursor that is a number.
func (p paged) offset() (int, error) {
	n, err := strconv.ParseUint(cmp.Or(string(p.Cursor), "0"), 10, 62)
	if err != nil {
		return 0, fault.BadCursor
	}
	return int(n), nil
}

// A list is a page of a longer one.
type list[T any] struct { //nolint:forbidigo // any item
	Total int    `json:"total,omitempty"`
	Next  string `json:"next,omitempty"`
	Items []T    `json:"items"`
}

// pageOf shows a page of items that are all in memory.
func pageOf[T, Shown any](p paged, all []T, show func(T) Shown) (*list[Shown], error) { //nolint:forbidigo // any item
	from, err := p.offset()
	if err != nil {
		return nil, err
	}
	from = min(from, len(all))
	to := min(from+p.size(), len(all))
	page := &list[Shown]{Total: len(all), Items: showAll(all[from:to], show)}
	if to < len(all) {
		page.Next = strconv.Itoa(to)
	}
	return page, nil
}

func showAll[T, Shown any](items []T, show func(T) Shown) []Shown { //nolint:forbidigo // any item
	shown := make([]Shown, len(items))
	for i, item := range items {
		shown[i] = show(item)
	}
	return shown
}
