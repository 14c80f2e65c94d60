package jsonapi

import (
	"cmp"
	"net/http"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/jsontree"
	"oslcd/server/internal/jsonbytes"
)

// store writes the body's elements, and answers with them as they then are.
func (c *call) store(status int, write func(*resource.Writer, *input, *jsontree.Node) (*resource.Resource, error)) error {
	body, err := c.readBody()
	if err != nil {
		return err
	}
	if err := c.accept(); err != nil {
		return err
	}
	if body.Kind == jsontree.Array && c.Named.ByName("element") != "" {
		return fault.ObjectExpected.With(body.String())
	}
	var k *kind
	var written []*resource.Resource
	err = c.Write(func(w *resource.Writer) (err error) {
		if k, err = c.kind(w.Reader); err != nil {
			return err
		}
		in := c.input(w, k)
		written, err = c.each(in, body, func(object *jsontree.Node) (*resource.Resource, error) { return write(w, in, object) })
		return err
	})
	switch {
	case err != nil:
		return err
	case body.Kind == jsontree.Array:
		return c.stream(k, func(*resource.Reader) (next *resource.Resource, _ error) {
			if len(written) > 0 {
				next, written = written[0], written[1:]
			}
			return next, nil
		}).send(status)
	case status == http.StatusCreated:
		c.Set("Location", c.URL(k.path())+written[0].UUID.String())
	}
	return c.sendOne(status, func(*resource.Reader) (*kind, *resource.Resource, error) { return k, written[0], nil })
}

func (c *call) create() error {
	return c.store(http.StatusCreated, func(w *resource.Writer, in *input, object *jsontree.Node) (*resource.Resource, error) {
		project, err := c.projectFor(w.Reader, object)
		if err != nil {
			return nil, err
		}
		u, err := in.update(object, nil)
		if err != nil {
			return nil, err
		}
		return w.Create(catalog.Collection{Project: project, Shape: in.kind.shape}, u.Body)
	})
}

// projectFor returns the project of a new element: the one that the URL or the
// object names, else the default one, else the only one that the caller may write to.
func (c *call) projectFor(r *resource.Reader, object *jsontree.Node) (*catalog.Project, error) {
	if named := object.Member(projectName); named != nil && named.Kind != jsontree.String && named.Kind != jsontree.Null {
		return nil, fault.NotAText.With(projectName, named.String())
	}
	if key := cmp.Or(c.Parameter(projectName), object.TextAt(projectName)); key != "" {
		return r.Project(key)
	}
	return r.ProjectToWriteIn()
}

// targetOf returns the element that a part of the path names or, if the path ends
// before that, the one that a value of the body does.
func (c *call) targetOf(r *resource.Reader, k *kind, part string, n *jsontree.Node) (*resource.Resource, error) {
	id := cmp.Or(c.Named.ByName(part), idOf(n))
	if id == "" {
		return nil, fault.NeedsID
	}
	return c.element(r, k, id)
}

func (c *call) readBody() (*jsontree.Node, error) {
	if c.ContentType() != jsonType {
		return nil, c.Unreadable([]string{jsonType})
	}
	return jsonbytes.Read(c.Exchange)
}

// bodyUnless reads the body, which a path that has a part does not need.
func (c *call) bodyUnless(part string) (*jsontree.Node, error) {
	switch {
	case c.Named.ByName(part) != "":
		return new(jsontree.Node), nil
	case c.Request.ContentLength == 0:
		return nil, fault.NeedsID
	}
	return c.readBody()
}

func (c *call) update() error {
	return c.store(http.StatusOK, func(w *resource.Writer, in *input, object *jsontree.Node) (*resource.Resource, error) {
		current, err := c.targetOf(w.Reader, in.kind, "element", object)
		if err != nil {
			return nil, err
		}
		u, err := in.update(object, current)
		if err != nil {
			return nil, err
		}
		u.If = c.Precondition()
		return w.Update(current.IRI, u)
	})
}

func (c *call) delete() error {
	body, err := c.bodyUnless("element")
	if err != nil {
		return err
	}
	return c.change(func(w *resource.Writer) error {
		k, err := c.kind(w.Reader)
		if err != nil {
			return err
		}
		in, targetOf := c.input(w, k), func(n *jsontree.Node) (*resource.Resource, error) { return c.targetOf(w.Reader, k, "element", n) }
		toDelete, err := c.each(in, body, targetOf)
		if err != nil {
			return err
		}
		for _, res := range toDelete {
			w.WillDelete(res)
		}
		_, err = c.each(in, body, func(n *jsontree.Node) (*resource.Resource, error) {
			res, err := targetOf(n) // again, since the array may have it twice
			if err != nil {
				return nil, err
			}
			return res, w.Delete(res.IRI, c.Precondition())
		})
		return err
	})
}

// change makes a change whose answer has no body.
func (c *call) change(write func(*resource.Writer) error) error {
	err := c.Write(write)
	if err == nil {
		c.SendStatus(http.StatusOK)
	}
	return err
}
