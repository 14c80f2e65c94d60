package querylang

import (
	"maps"
	"strconv"
	"strings"
	"unicode"

	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/store/query"
)

// Parser reads the parameters of OSLC Query 3.0, and holds what those of one
// request share. Its errors are from package fault.
type Parser struct {
	// Prefixes maps prefixes to namespaces. The map is never modified: Declare
	// replaces it with a copy.
	Prefixes map[string]string
	// Limits that are zero mean 64 KiB, 1,000 terms and 8 levels.
	Limits listing.Limits
	// PlainName, if set, returns the property that a name without a prefix stands for.
	PlainName func(name string) (rdf.IRI, error)

	// declared counts over all calls of Declare, each of which may copy the map.
	declared int
}

func (p *Parser) reader(parameter, text string) (reader, error) {
	s, err := newScanner(parameter, text, p.Limits)
	return reader{scanner: s, prefixes: p.Prefixes, plainName: p.PlainName}, err
}

// Declare reads the value of an oslc.prefix parameter, whose prefixes override
// those known so far. After an error the parser is as it was.
func (p *Parser) Declare(parameter string) error {
	s, err := newScanner("oslc.prefix", parameter, p.Limits)
	if err != nil || s.atEnd() {
		return err
	}
	s.terms = p.declared
	prefixes, copied := p.Prefixes, false
	for more := true; more; more = s.accept(",") {
		prefix, namespace, err := s.declaration()
		if err != nil {
			return err
		}
		if prefixes[prefix] == namespace {
			continue // most clients declare only what is built in
		}
		if !copied {
			prefixes, copied = make(map[string]string, len(p.Prefixes)+1), true
			maps.Copy(prefixes, p.Prefixes)
		}
		prefixes[prefix] = namespace
	}
	if err := s.finish(fault.ExpectedCommaOrEnd); err != nil {
		return err
	}
	p.Prefixes, p.declared = prefixes, s.terms
	return nil
}

// maxNamespaceBytes is in bytes. Each use of a prefix copies its namespace, so
// without a bound a small request could grow a thousandfold.
const maxNamespaceBytes = 1024

func (s *scanner) declaration() (prefix, namespace string, err error) {
	if err := s.count(); err != nil {
		return "", "", err
	}
	prefix = s.peekName()
	if prefix == "" || strings.Contains(prefix, ":") {
		return "", "", s.unexpected(fault.ExpectedPrefix)
	}
	s.pos += len(prefix)
	if err := s.expect("=", fault.ExpectedToken); err != nil {
		return "", "", err
	}
	start := s.start()
	iri, err := s.namespace()
	if len(iri) > maxNamespaceBytes {
		return "", "", s.errorAt(start, fault.NamespaceTooLong.With(strconv.Itoa(maxNamespaceBytes)))
	}
	return prefix, string(iri), err
}

// namespace takes a <URI>, or one without brackets up to a comma or a space, as
// Jazz's manual writes it.
func (s *scanner) namespace() (rdf.IRI, error) {
	bare := s.text[s.start():]
	if end := strings.IndexFunc(bare, func(c rune) bool { return c == ',' || c == '>' || unicode.IsSpace(c) }); end >= 0 {
		bare = bare[:end]
	}
	if !hasScheme(bare) {
		return s.absoluteURI()
	}
	s.pos += len(bare)
	return terms.Undraft(rdf.IRI(bare)), nil
}

// Where reads oslc.where. Blank text gives nil.
//
// Beyond the standard it takes "or", "not" and parentheses; p=* and p!=* for a
// property that is present or absent; a <URI> in the place of a property; and ^p
// for the link p followed backwards.
func (p *Parser) Where(text string) (query.Condition, error) {
	return p.where(text, nil)
}

func (p *Parser) where(text string, words *[]word) (query.Condition, error) {
	r, err := p.reader("oslc.where", text)
	if err != nil || r.atEnd() {
		return nil, err
	}
	r.words = words
	where, err := r.disjunction()
	if err == nil {
		err = r.finish(fault.ExpectedJoinOrEnd)
	}
	if err != nil {
		return nil, err
	}
	return where, nil
}

// Select reads oslc.select or oslc.properties; name says which, for messages.
// Blank text gives nil, and rdf:nil alone an empty Selection that is not nil.
// A property that is named twice is listed once.
func (p *Parser) Select(name, text string) (resource.Selection, error) {
	r, err := p.reader(name, text)
	if err != nil || r.atEnd() {
		return nil, err
	}
	return r.wholeSelection()
}

// OrderBy reads oslc.orderBy. Blank text gives nil. The + of an ascending key
// may be missing, since in a URL that does not escape it it arrives as a space.
func (p *Parser) OrderBy(text string) ([]query.SortKey, error) {
	r, err := p.reader("oslc.orderBy", text)
	if err != nil || r.atEnd() {
		return nil, err
	}
	return r.wholeSort()
}

// SearchTerms reads oslc.searchTerms. A term without quotes runs to the next
// comma. Blank terms are left out.
func (p *Parser) SearchTerms(text string) ([]string, error) {
	s, err := newScanner("oslc.searchTerms", text, p.Limits)
	if err != nil {
		return nil, err
	}
	var list []string
	for ; !s.atEnd(); s.accept(",") {
		if err := s.count(); err != nil {
			return nil, err
		}
		var term string
		if s.peek() != '"' {
			term, _, _ = strings.Cut(s.text[s.pos:], ",")
			s.pos += len(term)
		} else if term, err = s.quoted(); err != nil {
			return nil, err
		}
		term = strings.TrimSpace(term)
		if term != "" {
			list = append(list, term)
		}
	}
	return list, nil
}

// iri takes a prefixed name or a <URI>. If neither comes next it returns "".
func (r *reader) iri() (rdf.IRI, error) {
	if r.peek() == '<' {
		return r.absoluteURI()
	}
	name := r.peekName()
	prefix, local, ok := strings.Cut(name, ":")
	if !ok || strings.HasPrefix(r.text[r.pos+len(name):], "//") { // a URI without its brackets
		return "", nil
	}
	namespace, ok := r.prefixes[prefix]
	if !ok {
		return "", r.errorAt(r.pos, fault.UndeclaredPrefix.With(prefix))
	}
	r.pos += len(name)
	return terms.Undraft(rdf.IRI(namespace + local)), nil
}

// andAt reports whether OSLC Query's "and" stands at an offset. The standard needs no space
// around it, as in a:b=1anda:c=2, so the prefixes must tell it from the start of a name.
func (r *reader) andAt(offset int) bool {
	if r.cm || !strings.HasPrefix(r.text[offset:], "and") {
		return false
	}
	prefix, _, _ := strings.Cut(r.text[offset+len("and"):r.nameEnd(offset)], ":")
	_, declared := r.prefixes[prefix]
	return declared || prefix == ""
}
