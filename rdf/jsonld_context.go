//nolint:forbidigo // json-gold takes and gives JSON as untyped values
package rdf

import (
	"encoding/hex"
	"errors"
	"fmt"
	"maps"
	"strconv"
	"strings"

	"github.com/piprate/json-gold/ld"

	"oslcd/internal/base/charset"
	"oslcd/internal/base/jsontree"
)

// An ldContext is a JSON-LD context. json-gold builds and checks its term
// definitions. What json-gold would alter or keeps private is held beside them.
type ldContext struct {
	*ld.Context
	base     string
	previous *ldContext // what nested nodes go back to, if this one does not propagate
	longest  int        // the length of the longest IRI that a term stands for
	scoped   map[ldScope]*ldContext
}

// An ldScope is a term's own context, as applied for a property or for a type.
type ldScope struct {
	term *ld.TermDefinition
	use  ldUse
}

type ldUse uint8

const (
	embedded    ldUse = iota
	forProperty       // may redefine protected terms
	forType           // does not propagate
)

// noLoader stands in for json-gold's loader, which opens addresses and files.
type noLoader struct{}

func (noLoader) LoadDocument(address string) (*ld.RemoteDocument, error) {
	return nil, remoteContext(address)
}

func remoteContext(address string) error {
	return errors.New("expected the context itself, found the address " + excerpt(address) + "; remote contexts are never fetched" + charset.Unsupported)
}

func (r *ldReader) emptyContext() *ldContext {
	options := &ld.JsonLdOptions{ProcessingMode: ld.JsonLd_1_1, DocumentLoader: noLoader{}}
	return &ldContext{Context: ld.NewContext(nil, options), base: string(r.options.Base)}
}

// canBeLDPrefix reports whether JSON-LD 1.1 lets a simple term for iri be a prefix.
func canBeLDPrefix(iri string) bool {
	return strings.ContainsAny(iri[len(iri)-1:], ":/?#[]@") && ld.IsAbsoluteIri(iri)
}

// embed applies the value of a @context key.
func (r *ldReader) embed(c *ldContext, v *jsontree.Node) (*ldContext, error) {
	local, err := untyped(v)
	if err != nil {
		return nil, err
	}
	c, err = r.apply(c, local, embedded)
	return c, v.Wrap(err)
}

// scope applies the context of a term, if it has one. Errors are placed at v.
func (r *ldReader) scope(c *ldContext, term *ld.TermDefinition, use ldUse, v *jsontree.Node) (*ldContext, error) {
	if term == nil || !term.HasContext {
		return c, nil
	}
	if known := c.scoped[ldScope{term, use}]; known != nil {
		return known, nil
	}
	result, err := r.apply(c, term.Context, use)
	if c.scoped == nil {
		c.scoped = map[ldScope]*ldContext{}
	}
	c.scoped[ldScope{term, use}] = result
	return result, v.Wrap(err)
}

// untyped converts a context for json-gold. Language tags are given in hexadecimal,
// since json-gold would lower their case.
func untyped(v *jsontree.Node) (any, error) {
	switch {
	case v.Kind == jsontree.Null:
		return nil, nil
	case v.Kind == jsontree.Boolean:
		return v.Text == "true", nil
	case v.Kind == jsontree.Number:
		number, err := strconv.ParseFloat(v.Text, 64)
		return number, v.Wrap(err)
	case v.Kind == jsontree.String && v.Key == "@language":
		if v.Text != "" && !isLanguageTag(v.Text) {
			return nil, v.Fail(notALanguage(v.Text))
		}
		return hex.EncodeToString([]byte(v.Text)), nil
	case v.Kind == jsontree.String:
		return v.Text, nil
	case v.Key == "@container" && len(v.Items) > 3:
		return nil, v.Fail("expected at most three keywords in @container")
	}
	array, object := []any{}, map[string]any{}
	for i := range v.Items {
		item := &v.Items[i]
		value, err := untyped(item)
		if err != nil {
			return nil, err
		}
		if _, repeated := object[item.Key]; repeated {
			return nil, repeatedKey(item)
		}
		if v.Kind == jsontree.Array {
			array = append(array, value)
		} else {
			object[item.Key] = value
		}
	}
	if v.Kind == jsontree.Array {
		return array, nil
	}
	return object, nil
}

// language returns the language of a string under a term, which may be nil.
func (c *ldContext) language(term *ld.TermDefinition) string {
	tag := c.Values.Language
	if term != nil && term.HasLanguage {
		tag = ""
		if term.Language != nil {
			tag = *term.Language
		}
	}
	decoded, _ := hex.DecodeString(tag) // untyped encoded it
	return string(decoded)
}

func (r *ldReader) apply(c *ldContext, local any, use ldUse) (*ldContext, error) {
	propagate, result := use != forType, c
	for _, part := range ld.Arrayify(local) {
		err := r.countExpansion(contextCost(result, part))
		if err != nil {
			return nil, errors.New("the contexts pass the limit on the work that a document of this size may take" + charset.Unsupported)
		}
		switch part := part.(type) {
		case nil:
			if len(result.Protected) > 0 && use != forProperty {
				return nil, errors.New("expected no null context here, since it would remove protected terms")
			}
			result = r.emptyContext()
		case string:
			err = remoteContext(part)
		case map[string]any:
			if setting, ok := part["@propagate"].(bool); ok {
				propagate = setting
			}
			result, err = r.define(result, maps.Clone(part), use)
		default:
			err = errors.New("expected an object or null as a context")
		}
		if err != nil {
			return nil, err
		}
	}
	if !propagate && result != c && result.previous == nil {
		result.previous = c
	}
	return result, nil
}

// define applies one context object, which it may change.
func (r *ldReader) define(c *ldContext, local map[string]any, use ldUse) (result *ldContext, err error) {
	result = &ldContext{Context: c.Context, base: c.base, previous: c.previous}
	if err := r.applySettings(result, local); err != nil {
		return nil, err
	}
	c.simplifyDefinitions(local)
	if use == forProperty && len(c.Protected) > 0 {
		result.Context = ld.CopyContext(c.Context)
		for term := range local {
			delete(result.TermDefinitions, term)
			delete(result.Protected, term)
		}
	}
	defer func() {
		if recover() != nil { // json-gold panics on some values of the wrong type
			result, err = nil, errors.New("expected a valid context, found a value of the wrong type in it")
		}
	}()
	if result.Context, err = result.Parse(local); err != nil {
		return nil, fmt.Errorf("expected a valid context, found this fault in it: %s", excerpt(err.Error()))
	}
	if vocabulary := result.Values.Vocab; vocabulary != nil {
		result.longest = len(*vocabulary)
	}
	for name, term := range result.TermDefinitions {
		if term != nil {
			result.longest = max(result.longest, len(term.ID))
		} else if result.Protected[name] {
			return nil, errors.New("expected the protected term " + excerpt(name) + " to keep its definition")
		}
	}
	return result, nil
}

// applySettings handles the entries that json-gold must not see: it would normalise
// the IRIs that it resolves.
func (r *ldReader) applySettings(c *ldContext, local map[string]any) error {
	if address, ok := local["@import"].(string); ok {
		return remoteContext(address)
	}
	if _, ok := local["@context"]; ok {
		return errors.New(`expected no "@context" directly in a context`)
	}
	if _, ok := local["@propagate"].(bool); ok {
		delete(local, "@propagate")
	}
	if base, ok := local["@base"].(string); ok {
		iri, err := r.checkedIRI(c.base, base)
		if err != nil {
			return err
		}
		c.base = string(iri)
		delete(local, "@base")
	} else if _, ok := local["@base"]; ok {
		c.base = ""
	}
	if vocabulary, ok := local["@vocab"].(string); ok && c.Values.Vocab == nil &&
		!strings.Contains(vocabulary, ":") && c.TermDefinitions[vocabulary] == nil {
		iri, err := r.checkedIRI(c.base, vocabulary)
		local["@vocab"] = string(iri)
		return err
	}
	return nil
}

// contextCost bounds the bytes that json-gold needs to apply part. It copies all
// terms, and each new one may stand for an IRI that others build up in a chain.
func contextCost(c *ldContext, part any) int {
	const perContext, perTerm = 512, 32
	local, _ := part.(map[string]any)
	chain, counted := c.longest+len(c.base)+jsonSize(local["@base"])+jsonSize(local["@vocab"]), map[string]bool{}
	for term, definition := range local {
		for _, text := range append(definitionTexts(definition), term) {
			prefix, _, _ := strings.Cut(text, ":")
			for _, name := range [...]string{prefix, text} {
				if other, defined := local[name]; defined && name != term && !counted[name] {
					counted[name] = true
					chain += len(name) + len(strings.Join(definitionTexts(other), ""))
				}
			}
		}
	}
	return perContext + jsonSize(part) + perTerm*len(c.TermDefinitions) + len(local)*(perTerm+chain)
}

// jsonSize is roughly the size of a JSON value.
func jsonSize(value any) int {
	size := 8
	switch value := value.(type) {
	case string:
		size += len(value)
	case []any:
		for _, item := range value {
			size += jsonSize(item)
		}
	case map[string]any:
		for key, item := range value {
			size += len(key) + jsonSize(item)
		}
	}
	return size
}

// definitionTexts returns the strings of a term definition.
func definitionTexts(definition any) (texts []string) {
	switch definition := definition.(type) {
	case string:
		texts = append(texts, definition)
	case map[string]any:
		for _, value := range definition {
			if text, ok := value.(string); ok {
				texts = append(texts, text)
			}
		}
	}
	return texts
}
