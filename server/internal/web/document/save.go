package document

import (
	"errors"
	"net/http"
	"strings"

	"oslcd/internal/app/documents"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/form"
	"oslcd/server/internal/web/page"
	"oslcd/vocab"
)

// changeable returns the resource that an edit names. It need not be in the document any more, so that nothing typed is lost.
func changeable(x *exchange.Exchange, r *resource.Reader) (*resource.Resource, error) {
	if _, err := r.DocumentHead(x.ResourceIRI()); err != nil {
		return nil, err
	}
	res, err := r.Get(targetOf(x))
	if err != nil {
		return nil, err
	}
	return res, r.MayChange(res)
}

// save stores the title and the text that the request has. It refuses one that someone else has changed too, and then answers with theirs.
func save(x *exchange.Exchange) error {
	var res *resource.Resource
	err := form.Write(x, func(w *resource.Writer) (_ *resource.Resource, err error) {
		if res, err = changeable(x, w.Reader); err != nil {
			return nil, err
		}
		patch, err := typedPatch(x, res)
		if err != nil {
			return nil, err
		}
		return w.Patch(res.IRI, resource.Update{}, patch)
	})
	if err == nil {
		return sendJSON(x, http.StatusOK, answer{})
	} else if !errors.Is(err, fault.TextConflict) {
		return err
	}
	a := answer{Message: x.Message(fault.Of(err)), Edit: editableOf(res, documents.OwnTitle(res))}
	if text := res.Value(vocab.DCDescription); !text.IsZero() {
		if a.Theirs, err = page.Fragment(x, string(page.Rich(text))); err != nil {
			return err
		}
	}
	return sendJSON(x, http.StatusConflict, a)
}

func typedPatch(x *exchange.Exchange, res *resource.Resource) (patch resource.Patch, err error) {
	stored := editableOf(res, documents.OwnTitle(res))
	set := func(property rdf.IRI, value rdf.Term) {
		if old := res.Value(property); !old.IsZero() && old != value {
			patch.Deleted.Add(res.Subject(), property, old)
		}
		if !value.IsZero() {
			patch.Inserted.Add(res.Subject(), property, value)
		}
	}
	text, hasText, err := typedValue(x, res, textParameter, vocab.DCDescription, stored.TextWas)
	if err != nil {
		return patch, err
	}
	title, hasTitle, err := typedValue(x, res, titleParameter, vocab.DCTitle, stored.TitleWas)
	if err != nil {
		return patch, err
	}
	set(vocab.DCDescription, text)
	if hasTitle && title.IsZero() || !hasTitle && hasText && stored.Title == "" {
		var ok bool
		title, ok = documents.TitleFor(res, text)
		if !ok {
			return patch, fault.EmptyEntry
		}
	}
	set(vocab.DCTitle, title)
	return patch, nil
}

// typedValue returns what a property is to be, which is zero for nothing, and whether the request changes it.
// digest is that of its stored value.
func typedValue(x *exchange.Exchange, res *resource.Resource, name string, property rdf.IRI, digest string) (value rdf.Term, changed bool, err error) {
	old := res.Value(property)
	typed, ok := form.TypedText(x, name)
	if !ok || typed.Digest() == digest {
		return old, false, nil
	}
	if strings.TrimSpace(typed.Text) != "" {
		if value, err = typed.Term(x, old, res.IRI, "Text"); err != nil {
			return old, false, err
		}
	}
	if value != old && x.Parameter(digestPrefix+name) != digest {
		return old, false, fault.TextConflict
	}
	return value, true, nil
}

// getFields answers with the form of one of the document's resources.
func getFields(x *exchange.Exchange) error {
	var f *form.Form
	err := x.Read(func(r *resource.Reader) error {
		res, err := changeable(x, r)
		if err == nil {
			f = form.Edit(x, res)
		}
		return err
	})
	if err != nil {
		return err
	}
	return sendFields(x, http.StatusOK, f)
}

func saveFields(x *exchange.Exchange) error {
	var f *form.Form
	err := form.Write(x, func(w *resource.Writer) (*resource.Resource, error) {
		res, err := changeable(x, w.Reader)
		if err != nil {
			return nil, err
		}
		f = form.Edit(x, res)
		return f.Update(w, "")
	})
	if err == nil {
		return sendJSON(x, http.StatusOK, answer{})
	} else if status := f.Refused(err); status != 0 {
		return sendFields(x, status, f)
	}
	return err
}

func sendFields(x *exchange.Exchange, status int, f *form.Form) error {
	fields, _, err := f.Render()
	if err != nil {
		return err
	}
	markup, err := page.Fragment(x, string(fields))
	if err != nil {
		return err
	}
	return sendJSON(x, status, answer{Fields: markup})
}
