package server_test

import (
	"context"
	"encoding/base64"
	"errors"
	"fmt"
	"log"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"os"
	"strings"
	"time"

	"oslcd/rdf"
	"oslcd/server"
	"oslcd/store"
	"oslcd/vocab"
)

// A program serves oslcd below a path of its own, and then uses it as a client.
func Example() {
	if err := embed(); err != nil {
		log.Fatal(err)
	}
	// Output: 201 http://localhost/oslc/resources/1 Open
}

func embed() error {
	dir, err := os.MkdirTemp("", "example")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)

	graph, err := store.Open(dir, store.Options{})
	if err != nil {
		return err
	}
	defer graph.Close()
	srv, err := server.Open(graph, server.Options{BaseURL: "http://localhost/oslc", Logger: slog.New(slog.DiscardHandler)})
	if err != nil {
		return err
	}
	defer srv.Close()
	mux := http.NewServeMux()
	mux.Handle("/oslc/", srv)
	site := httptest.NewServer(mux) // or http.ListenAndServe
	defer site.Close()

	request, err := http.NewRequest(http.MethodPost, site.URL+"/oslc/projects/main/defects",
		strings.NewReader(`<> <http://purl.org/dc/terms/title> "The pump hums" .`))
	if err != nil {
		return err
	}
	request.Header = http.Header{"Content-Type": {"text/turtle"}, "Accept": {"text/turtle"}}
	response, err := site.Client().Do(request)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	defect, err := rdf.ReadGraph(response.Body, rdf.Turtle, rdf.ReadOptions{})
	uri := rdf.IRI(response.Header.Get("Location"))
	fmt.Println(response.StatusCode, uri, defect.Object(uri.Term(), vocab.CMStatus).Value())
	return err
}

// openServer returns a server on an empty store, for the examples.
func openServer() (srv *server.Server, cleanUp func()) {
	dir, err := os.MkdirTemp("", "example")
	check(err)
	graph, err := store.Open(dir, store.Options{})
	check(err)
	srv, err = server.Open(graph, server.Options{BaseURL: "http://localhost", Logger: slog.New(slog.DiscardHandler)})
	check(err)
	return srv, func() {
		check(srv.Close())
		check(graph.Close())
		check(os.RemoveAll(dir))
	}
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

// statusOf returns the status of a GET from the server's own machine, with an Authorization header unless that is "".
func statusOf(srv http.Handler, path, authorization string) int {
	request := httptest.NewRequest(http.MethodGet, "http://localhost"+path, nil)
	request.RemoteAddr = "127.0.0.1:1234"
	if authorization != "" {
		request.Header.Set("Authorization", authorization)
	}
	response := httptest.NewRecorder()
	srv.ServeHTTP(response, request)
	return response.Code
}

func ExampleServer_Import() {
	srv, cleanUp := openServer()
	defer cleanUp()

	const turtle = `
		@prefix dcterms: <http://purl.org/dc/terms/> .
		<https://example.org/bugs/1> a <http://open-services.net/ns/cm#Defect> ; dcterms:title "The pump hums" .`
	for range 2 {
		file := server.File{Name: "defects.ttl", Content: strings.NewReader(turtle)}
		report, err := srv.Import(context.Background(), server.ImportOptions{}, file)
		check(err)
		fmt.Println(report.Created, "created,", report.Unchanged, "unchanged")
	}
	// Output:
	// 1 created, 0 unchanged
	// 0 created, 1 unchanged
}

// A spreadsheet with problems is refused whole, and the report says where they are.
func ExampleServer_Import_spreadsheet() {
	srv, cleanUp := openServer()
	defer cleanUp()

	options := server.ImportOptions{Type: "requirement", Columns: map[string]string{"Shall statement": "title"}}
	file := server.File{Name: "needs.csv", Content: strings.NewReader("ID,Shall statement\nR-1,Pump quietly\nR-2,\n")}
	report, err := srv.Import(context.Background(), options, file)
	fmt.Println(errors.Is(err, server.ErrInvalid))
	for _, column := range report.Columns {
		fmt.Println(column.Heading, "fills", column.Property)
	}
	for _, problem := range report.Problems {
		fmt.Printf("%s has a problem in %s%d\n", problem.File, problem.Column, problem.Row)
	}
	// Output:
	// true
	// ID fills dcterms:identifier
	// Shall statement fills dcterms:title
	// needs.csv has a problem in B3
}

// A program that sets up its project at each start ignores ErrExists.
func ExampleServer_AddProject() {
	srv, cleanUp := openServer()
	defer cleanUp()

	for range 2 {
		err := srv.AddProject(context.Background(), "pumps", server.ProjectOptions{Title: "Pumps"})
		if !errors.Is(err, server.ErrExists) {
			check(err)
		}
	}
	fmt.Println(statusOf(srv, "/projects/pumps", ""))
	// Output: 200
}

func ExampleServer_AddShapes() {
	srv, cleanUp := openServer()
	defer cleanUp()

	const hazards = `
		@prefix oslc: <http://open-services.net/ns/core#> .
		[] a oslc:ResourceShape ; oslc:describes <https://example.org/ns#Hazard> ;
			oslc:property [ oslc:propertyDefinition <http://purl.org/dc/terms/title> ; oslc:occurs oslc:Exactly-one ] .`
	fmt.Println(statusOf(srv, "/projects/main/hazards", ""))
	check(srv.AddShapes(context.Background(), server.File{Name: "hazards.ttl", Content: strings.NewReader(hazards)}))
	fmt.Println(statusOf(srv, "/projects/main/hazards", ""))
	// Output:
	// 404
	// 200
}

func ExampleServer_AddUser() {
	srv, cleanUp := openServer()
	defer cleanUp()

	check(srv.AddUser(context.Background(), "ada", server.UserOptions{
		Password:     "made-up password",
		ProjectRoles: map[string]server.Role{"main": server.RoleWriter},
	}))
	basic := "Basic " + base64.StdEncoding.EncodeToString([]byte("ada:made-up password"))
	fmt.Println(statusOf(srv, "/projects/main", ""), statusOf(srv, "/projects/main", basic))
	// Output: 401 200
}

func ExampleServer_AddToken() {
	srv, cleanUp := openServer()
	defer cleanUp()

	ctx := context.Background()
	check(srv.AddUser(ctx, "reports", server.UserOptions{Role: server.RoleReader}))
	token, err := srv.AddToken(ctx, "reports", server.TokenOptions{Label: "nightly report", Lifetime: 24 * time.Hour})
	check(err)
	fmt.Println(statusOf(srv, "/projects/main", "Bearer "+token))
	// Output: 200
}

func ExampleServer_Close() {
	srv, cleanUp := openServer()
	defer cleanUp()

	check(srv.Close())
	fmt.Println(statusOf(srv, "/projects/main", ""))
	fmt.Println(srv.AddProject(context.Background(), "pumps", server.ProjectOptions{}))
	// Output:
	// 503
	// server: closed
}

func ExampleServer_Shutdown() {
	srv, cleanUp := openServer()
	defer cleanUp()

	ctx, cancel := context.WithTimeout(context.Background(), 20*time.Second) // for the requests under way
	defer cancel()
	err := srv.Shutdown(ctx)
	fmt.Println(err, statusOf(srv, "/projects/main", ""))
	// Output: <nil> 503
}
