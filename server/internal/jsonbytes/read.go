package jsonbytes

import (
	"bytes"
	"fmt"
	"strings"

	"oslcd/internal/base/charset"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/jsontree"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/vocab"
)

// maxValues keeps the memory for a body's nodes close to what a realistic body of the maximum size needs.
const maxValues = 1 << 20

func checkCount(values int) error {
	if values > maxValues {
		return fmt.Errorf("more than the limit of %d values", maxValues)
	}
	return nil
}

// Read reads a request's body. It refuses an object that has a key twice, since
// taking either value would lose the other.
func Read(x *exchange.Exchange) (*jsontree.Node, error) {
	return read(x, jsontree.Options{CheckCount: checkCount})
}

// ReadWithDuplicates is Read for a format in which a key may be repeated.
func ReadWithDuplicates(x *exchange.Exchange) (*jsontree.Node, error) {
	return read(x, jsontree.Options{CheckCount: checkCount, AllowDuplicateKeys: true})
}

func read(x *exchange.Exchange, options jsontree.Options) (*jsontree.Node, error) {
	body, err := x.Body()
	if err != nil {
		return nil, err
	}
	options.MaxDepth = x.MaxNesting
	root, err := jsontree.Read(charset.NewSource(bytes.NewReader(body), x.Charset()), options)
	return root, fault.OfSyntax("JSON", err)
}

// NumberLiteral returns a JSON number in the narrowest datatype that holds it as it is written.
func NumberLiteral(text string) rdf.Term {
	switch {
	case strings.ContainsAny(text, "eE"):
		return rdf.Typed(text, vocab.XSDDouble)
	case strings.Contains(text, "."):
		return rdf.Typed(text, vocab.XSDDecimal)
	}
	return rdf.Typed(text, vocab.XSDInteger)
}
