package dialog

import (
	"bytes"
	"context"
	"crypto/rand"
	"errors"
	"net/http"
	"strconv"
	"strings"
	"time"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/base/codec"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/form"
	"oslcd/store"
	"oslcd/vocab"
)

// A prefill is kept in the store, so that any node can show it. Its key is the time at which
// it expires and a secret. Senders are stored as a separate kind of setting, so that the
// cleanup need not read the prefills.
const (
	prefillParameter = "_prefill"
	prefillKind      = "prefill"
	senderKind       = "prefill sender"

	prefillLifetime = 8 * time.Hour // since the form needs it until it is sent
	maxPrefillBytes = 256 << 10
	maxPrefills     = 500 // of one sender, after which the oldest are evicted
)

// readBody reads a body with the first reader that does not pass it on.
func (o OSLC) readBody(x *exchange.Exchange, c catalog.Collection, address rdf.IRI) (rdf.Description, error) {
	for _, read := range o.PrefillReaders {
		if body, err := read(x, c, address); !errors.Is(err, exchange.ErrPass) {
			return body, err
		}
	}
	return rdf.Description{}, x.Unreadable(exchange.RDFTypes)
}

// readPrefill reads a body as the factory would, but nothing in it is required.
func (o OSLC) readPrefill(x *exchange.Exchange, c catalog.Collection, address rdf.IRI) (rdf.Description, error) {
	body, err := o.readBody(x, c, address)
	if errors.Is(err, fault.NoSubject) {
		return rdf.Description{Subject: address.Term()}, nil
	}
	// A value that is given by its name is to be chosen in the form, and one that is wrong is
	// for the user to fix.
	shape := form.Narrowed(c, body).Shape
	for i, t := range body.Graph {
		if p := shape.Property(t.Predicate); p != nil && t.Subject == body.Subject {
			if accepted, err := p.Accept(t.Object); err == nil {
				body.Graph[i].Object = accepted
			}
		}
	}
	return body, err
}

func (o OSLC) prefillCreation(x *exchange.Exchange) error {
	c, err := writable(x)
	if err != nil {
		return err
	}
	body, err := o.readPrefill(x, c, c.CreationDialogIRI())
	if err != nil {
		return err
	}
	packed := pack(c, body)
	if len(packed) > maxPrefillBytes {
		return fault.PrefillTooLarge.With(strconv.Itoa(maxPrefillBytes), x.URL(c.IRI()))
	}
	key, err := storePrefill(x.Context(), x.Service.Store(), x.Caller, packed, time.Now())
	if err != nil {
		return err
	}
	x.Set("Location", x.InConfiguration(x.URL(c.CreationDialogIRI())+"?"+prefillParameter+"="+key))
	x.SendStatus(http.StatusCreated)
	return nil
}

// pack begins with the dialog that the body is for, and then with a triple that names its subject.
func pack(c catalog.Collection, body rdf.Description) []byte {
	g := append(rdf.Graph{{Subject: body.Subject, Predicate: vocab.RDFType, Object: c.Shape.Class.Term()}}, body.Graph...)
	relabel := func(term rdf.Term) rdf.Term { // to differ from the blank nodes that the form will add
		if term.IsBlank() {
			return rdf.Blank("prefilled" + term.Value())
		}
		return term
	}
	for i, t := range g {
		g[i].Subject, g[i].Object = relabel(t.Subject), relabel(t.Object)
	}
	return codec.AppendTriples(packedStart(c), c.CreationDialogIRI(), g)
}

func packedStart(c catalog.Collection) []byte { return []byte(c.CreationDialogIRI() + "\n") }

func expired(key string, now time.Time) bool {
	end, _, _ := strings.Cut(key, "-")
	nanoseconds, _ := strconv.ParseInt(end, 36, 64)
	return now.UnixNano() >= nanoseconds
}

// storePrefill also removes those that have expired.
func storePrefill(ctx context.Context, db *store.Store, caller access.Caller, packed []byte, now time.Time) (key string, err error) {
	key = strconv.FormatInt(now.Add(prefillLifetime).UnixNano(), 36) + "-" + rand.Text()
	sender := []byte("by " + caller.Name) // never empty, which would delete the setting
	return key, db.Update(ctx, func(tx *store.Tx) error {
		var gone, own []string
		for key, value := range tx.Settings(senderKind) {
			if expired(key, now) {
				gone = append(gone, key)
			} else if bytes.Equal(value, sender) {
				own = append(own, key)
			}
		}
		for _, old := range append(gone, own[:max(0, len(own)+1-maxPrefills)]...) {
			if err := setPrefill(tx, old, nil, nil); err != nil {
				return err
			}
		}
		return setPrefill(tx, key, sender, packed)
	})
}

// setPrefill stores a prefill and its sender, or deletes both if they are nil.
func setPrefill(tx *store.Tx, key string, sender, packed []byte) error {
	if err := tx.SetSetting(senderKind, key, sender); err != nil {
		return err
	}
	return tx.SetSetting(prefillKind, key, packed)
}

// loadPrefill finds a prefill only in the dialog that it was sent to, where the
// caller's role in the project has been checked.
func loadPrefill(ctx context.Context, db *store.Store, c catalog.Collection, key string, now time.Time) (rdf.Description, error) {
	var stored []byte
	err := db.View(ctx, func(view *store.View) error {
		stored = view.Setting(prefillKind, key)
		return nil
	})
	if err != nil {
		return rdf.Description{}, err
	}
	packed, found := bytes.CutPrefix(stored, packedStart(c))
	if !found || expired(key, now) {
		return rdf.Description{}, fault.PrefillExpired
	}
	g, _, err := codec.UnpackTriples(string(packed), c.CreationDialogIRI())
	if err != nil {
		return rdf.Description{}, err
	}
	return rdf.Description{Subject: g[0].Subject, Graph: g[1:]}, nil
}
