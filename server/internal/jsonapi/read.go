package jsonapi

import (
	"io"
	"net/http"
	"sync"

	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/server/internal/csvexport"
	"oslcd/store/query"
	"oslcd/store/record"
)

func (c *call) getType() error {
	if c.Named.ByName("type") == descriptionName {
		return c.describe()
	}
	if c.isDeletedList() {
		return c.listDeleted()
	}
	return c.list(false, c.ofType)
}

func (c *call) ofType(r *resource.Reader) (*kind, query.Condition, error) {
	k, err := c.kind(r)
	return k, nil, err
}

func (c *call) getElement() error {
	if c.Named.ByName("element") == nameName {
		return c.list(true, c.ofType)
	}
	return c.get(c.owner)
}

// owner returns the element that the path names first.
func (c *call) owner(r *resource.Reader) (*kind, *resource.Resource, error) {
	k, err := c.kind(r)
	if err != nil {
		return nil, nil, err
	}
	res, err := c.element(r, k, c.Named.ByName("element"))
	return k, res, err
}

// get answers with one element.
func (c *call) get(find func(*resource.Reader) (*kind, *resource.Resource, error)) error {
	if err := c.accept(); err != nil {
		return err
	}
	return c.sendOne(http.StatusOK, find)
}

func (c *call) sendOne(status int, find func(*resource.Reader) (*kind, *resource.Resource, error)) error {
	var body []byte
	err := c.Read(func(r *resource.Reader) error {
		k, res, err := find(r)
		if err != nil {
			return err
		}
		c.SetValidators(res)
		c.ShowsOthers() // related elements and counts
		renderer := c.renderer(r)
		body = renderer.appendElement(nil, res, k, c.format(k))
		return renderer.err
	})
	if err != nil {
		return err
	}
	return c.SendBytes(status, jsonType, append(body, '\n'))
}

// list answers with the elements that meet a condition, as the parameters filter,
// sort and page them.
func (c *call) list(namesOnly bool, among func(*resource.Reader) (*kind, query.Condition, error)) error {
	asCSV := csvexport.Wanted(c.Exchange)
	if err := c.accept(); err != nil && !asCSV {
		return err
	}
	var out *stream
	var l listing.Listing
	err := c.Read(func(r *resource.Reader) error {
		k, condition, err := among(r)
		if err != nil {
			return err
		}
		if l, err = c.listing(r, k, condition); err != nil || asCSV {
			return err
		}
		matches, err := listing.Match(r, l)
		if err != nil {
			return err
		}
		c.announcePage(l.Page, matches)
		matches.Into = new(record.Record)
		out = c.stream(k, func(r *resource.Reader) (*resource.Resource, error) { return listing.Next(r, matches) })
		if namesOnly {
			out.format = nameFormat
		}
		return out.fill(r)
	})
	if err != nil {
		return err
	} else if !asCSV {
		return out.send(http.StatusOK)
	}
	if namesOnly {
		l.Select = resource.Selection{{Property: l.In.Shape.TitleProperty()}}
	}
	return csvexport.Send(c.Exchange, l)
}

// listing returns what the parameters ask for, among the elements that meet a condition.
func (c *call) listing(r *resource.Reader, k *kind, among query.Condition) (l listing.Listing, err error) {
	l.In.Shape = k.shape
	key, err := c.Only(projectName)
	if err != nil {
		return l, err
	}
	if key != "" {
		if l.In.Project, err = r.Project(key); err != nil {
			return l, err
		}
	}
	filters, err := c.filters(r, k)
	if err != nil {
		return l, err
	}
	filters = append(filters, among)
	l.Query.Where = filters
	if l.Query.OrderBy, err = c.order(k); err != nil {
		return l, err
	}
	l.Page, err = c.page()
	return l, err
}

// A stream is an array of elements that is made a piece at a time, each in a
// transaction that has ended before the client is written to.
type stream struct {
	*call
	kind   *kind
	format format
	next   func(*resource.Reader) (*resource.Resource, error) // nil at the end

	chunk        []byte
	begun, ended bool
}

var chunks = sync.Pool{New: func() any { return new([]byte) }} //nolint:forbidigo // sync.Pool's signature

func (c *call) stream(k *kind, next func(*resource.Reader) (*resource.Resource, error)) *stream {
	return &stream{call: c, kind: k, format: c.format(k), next: next, chunk: append(*chunks.Get().(*[]byte), '[')}
}

const largeChunk = 512 << 10

// fill adds elements to the piece until it is large.
func (s *stream) fill(r *resource.Reader) error {
	renderer := s.renderer(r)
	renderer.spare = spares.Get().(*spareRecords)
	defer renderer.spare.release()
	for len(s.chunk) < largeChunk && renderer.err == nil {
		res, err := s.next(r)
		if err != nil {
			return err
		}
		if res == nil {
			s.chunk = append(s.chunk, "]\n"...)
			s.ended = true
			break
		}
		if s.begun {
			s.chunk = append(s.chunk, ',')
		}
		s.chunk = renderer.appendElement(s.chunk, res, s.kind, s.format)
		s.begun = true
	}
	return renderer.err
}

func (s *stream) send(status int) error {
	defer func() {
		if cap(s.chunk) <= 2*largeChunk {
			chunks.Put(new(s.chunk[:0]))
		}
	}()
	return s.Send(status, jsonType, func(w io.Writer) error {
		for {
			if _, err := w.Write(s.chunk); err != nil || s.ended {
				return err
			}
			s.chunk = s.chunk[:0]
			if err := s.Read(s.fill); err != nil {
				return err
			}
		}
	})
}
