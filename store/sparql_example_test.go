package store_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/sparql"
)

func ExampleView_SPARQL() {
	ctx := context.Background()
	dir, err := os.MkdirTemp("", "store")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir)
	s, err := store.Open(dir, store.Options{})
	if err != nil {
		log.Panic(err)
	}
	defer s.Close()

	err = s.Update(ctx, func(tx *store.Tx) error {
		var g rdf.Graph
		g.Add(rdf.IRI("urn:x:pump").Term(), "urn:x:part", rdf.IRI("urn:x:rotor").Term())
		g.Add(rdf.IRI("urn:x:rotor").Term(), "urn:x:part", rdf.IRI("urn:x:seal").Term())
		g.Add(rdf.IRI("urn:x:rotor").Term(), "urn:x:name", rdf.String("Rotor"))
		g.Add(rdf.IRI("urn:x:seal").Term(), "urn:x:name", rdf.String("Shaft seal"))
		return tx.Add(g...)
	})
	if err != nil {
		log.Panic(err)
	}

	q, err := sparql.ParseQuery(`SELECT ?name { x:pump x:part+/x:name ?name } ORDER BY ?name`,
		sparql.ParseOptions{Prefixes: map[string]string{"x": "urn:x:"}})
	if err != nil {
		log.Panic(err)
	}
	err = s.View(ctx, func(v *store.View) error {
		dataset, err := v.SPARQL(store.SPARQLOptions{})
		if err != nil {
			return err
		}
		for solution, err := range q.Solutions(ctx, dataset, sparql.Options{}) {
			if err != nil {
				return err
			}
			fmt.Println(solution[0].Value())
		}
		return nil
	})
	if err != nil {
		log.Panic(err)
	}
	// Output:
	// Rotor
	// Shaft seal
}
