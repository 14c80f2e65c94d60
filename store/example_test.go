package store_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"log"
	"os"

	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/query"
	"oslcd/store/record"
	"oslcd/vocab"
)

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

// openTemporary returns an empty store, and the function that removes it.
func openTemporary() (*store.Store, func()) {
	dir, err := os.MkdirTemp("", "example")
	check(err)
	s, err := store.Open(dir, store.Options{})
	check(err)
	return s, func() { check(errors.Join(s.Close(), os.RemoveAll(dir))) }
}

const (
	pump  rdf.IRI = "https://example.org/pump"
	valve rdf.IRI = "https://example.org/valve"
	grams rdf.IRI = "https://example.org/grams"
)

// addParts stores two made-up parts.
func addParts(tx *store.Tx) error {
	var g rdf.Graph
	g.Add(pump.Term(), vocab.DCTitle, rdf.String("Garden pump"))
	g.Add(pump.Term(), grams, rdf.Typed("2400", vocab.XSDInteger))
	g.Add(valve.Term(), vocab.DCTitle, rdf.String("Garden valve"))
	g.Add(valve.Term(), grams, rdf.Typed("90", vocab.XSDInteger))
	return tx.Add(g...)
}

func Example() {
	s, remove := openTemporary()
	defer remove()
	ctx := context.Background()

	check(s.Update(ctx, func(tx *store.Tx) error {
		return tx.Add(rdf.Triple{Subject: pump.Term(), Predicate: vocab.DCTitle, Object: rdf.String("Garden pump")})
	}))

	check(s.View(ctx, func(v *store.View) error {
		for quad, err := range v.Match(ctx, rdf.Term{}, vocab.DCTitle, rdf.Term{}) {
			if err != nil {
				return err
			}
			fmt.Println(quad.Subject, quad.Object)
		}
		return nil
	}))
	// Output: <https://example.org/pump> "Garden pump"
}

func ExampleView_Find() {
	s, remove := openTemporary()
	defer remove()
	ctx := context.Background()
	check(s.Update(ctx, addParts))

	lightestFirst := query.Query{
		Where:   query.Compare{Property: grams, Operator: query.Less, Values: []rdf.Term{rdf.Typed("5000", vocab.XSDInteger)}},
		OrderBy: []query.SortKey{{Path: []rdf.IRI{grams}}},
	}
	check(s.View(ctx, func(v *store.View) error {
		result, err := v.Find(ctx, lightestFirst, query.Page{Limit: 1})
		if err != nil {
			return err
		}
		var r record.Record
		err = v.Load(&r, store.Key{Number: result.Hits[0].Number}, nil)
		fmt.Println(r.Value(vocab.DCTitle).Value(), "is the first of", result.Total)
		return err
	}))
	// Output: Garden valve is the first of 2
}

// A follower waits for a commit, reads the changes since its last position, and waits again.
func ExampleStore_Wait() {
	s, remove := openTemporary()
	defer remove()
	ctx := context.Background()
	go func() { check(s.Update(ctx, addParts)) }()

	var seen uint64
	_, err := s.Wait(ctx, seen)
	check(err)
	check(s.View(ctx, func(v *store.View) error {
		for change, err := range v.Changes(ctx, store.ChangeRange{After: seen}) {
			if err != nil {
				return err
			}
			fmt.Println(change.Version, change.IRI, len(change.Added))
			seen = change.Version
		}
		return nil
	}))
	// Output:
	// 1 https://example.org/pump 2
	// 2 https://example.org/valve 2
}

func ExampleStore_Backup() {
	s, remove := openTemporary()
	defer remove()
	ctx := context.Background()
	check(s.Update(ctx, addParts))

	var backup bytes.Buffer
	check(s.Backup(ctx, &backup))

	err := s.Restore(ctx, &backup, store.RestoreOptions{})
	fmt.Println(errors.Is(err, store.ErrNotEmpty))

	other, removeOther := openTemporary()
	defer removeOther()
	check(other.Restore(ctx, &backup, store.RestoreOptions{}))
	fmt.Println(other.Status().Version)
	// Output:
	// true
	// 2
}

// A baseline keeps what a project had, and a stream goes on from there beside the main one.
func ExampleTx_AddBaseline() {
	s, remove := openTemporary()
	defer remove()
	ctx := context.Background()
	setTitle := func(tx *store.Tx, text string) error {
		r := &record.Record{Header: record.Header{IRI: pump, Project: "garden"}}
		r.Graph.Add(r.Subject(), vocab.DCTitle, rdf.String(text))
		return tx.Put(r)
	}

	var release, fixes store.Configuration
	check(s.Update(ctx, func(tx *store.Tx) (err error) {
		check(setTitle(tx, "Pump"))
		release, err = tx.AddBaseline("garden", store.Main)
		check(err)
		fixes, err = tx.AddStream(release.ID)
		check(err)
		check(setTitle(tx, "Quiet pump"))
		inFixes, err := tx.At(fixes.ID)
		check(err)
		return setTitle(inFixes, "Pump, resealed")
	}))

	check(s.View(ctx, func(v *store.View) error {
		for _, id := range []store.ConfigurationID{store.Main, release.ID, fixes.ID} {
			at, err := v.At(id)
			check(err)
			r, err := at.Get(pump)
			check(err)
			differing, err := at.Differences(ctx, v)
			check(err)
			fmt.Println(r.Value(vocab.DCTitle).Value(), differing)
		}
		return nil
	}))

	err := s.Update(ctx, func(tx *store.Tx) error {
		inRelease, err := tx.At(release.ID)
		check(err)
		return inRelease.Delete(pump)
	})
	fmt.Println(errors.Is(err, store.ErrFrozen))
	// Output:
	// Quiet pump []
	// Pump [https://example.org/pump]
	// Pump, resealed [https://example.org/pump]
	// true
}
