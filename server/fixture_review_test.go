package server_test

import (
	"path"
	"slices"
	"strings"

	"github.com/stretchr/testify/require"

	"oslcd/internal/app/resource"
	"oslcd/internal/app/review"
	"oslcd/rdf"
)

// createReviewed adds a document to rd that has a requirement of its own, some other members, and an open review by those of
// the roles that may write. {name.review} is its key, {name.item} and {name.digest} are the requirement's, and {name.verdict} is on that.
func (s *Fixture) createReviewed(w *resource.Writer, name, otherMembers string) {
	s.create(w, "rd", "users", name+".reviewer", `foaf:name "Quokka reviewer"`)
	item, err := w.Get(s.create(w, "rd", "requirements", name+".item", `dcterms:title "Quokka item"`))
	require.NoError(s.T, err)
	document := s.create(w, "rd", "requirementCollections", name, `dcterms:title "Quokka reviewed"; oslc_rm:uses </resources/{`+name+`.item}>`+otherMembers)
	reviewers, err := review.Candidates(w.Reader, item.Project)
	require.NoError(s.T, err)
	reviewers = slices.DeleteFunc(reviewers, func(person rdf.IRI) bool {
		return !strings.Contains(string(person), "writer") && !strings.Contains(string(person), "admin") && person != resource.IRIOf(s.Names[name+".reviewer"])
	})
	v, err := review.Start(w, document, review.Draft{Title: "Quokka review", Reviewers: reviewers})
	require.NoError(s.T, err)
	require.NoError(s.T, review.Decide(w, v, reviewers[0], review.Decision{Item: item.IRI, Digest: item.TextDigest(), Outcome: review.Objected, Reason: "Quokka"}))
	progress, err := review.ReadProgress(w.Reader, v)
	require.NoError(s.T, err)
	s.Names[name+".review"], s.Names[name+".digest"] = v.Key(), item.TextDigest()
	s.Names[name+".writer"], s.Names[name+".as"] = path.Base(string(reviewers[0])), ""
	if len(reviewers) == 1 { // on a server without users, where a request names its reviewer
		s.Names[name+".as"] = "reviewer=" + string(reviewers[0]) + "&as=" + string(reviewers[0])
	}
	s.Names[name+".verdict"] = path.Base(string(progress.Items[0].Verdicts[0].IRI))
}

// review takes the requirement through a review that is cancelled, and one that approves it.
func (s *writeFixture) review() {
	document := s.Create("requirementCollections", s.fill(`<> dcterms:title "Reviewed" ; oslc_rm:uses </resources/{requirement}> .`))
	person := strings.TrimPrefix(s.Create("users", `<> foaf:name "Reviewer" .`), s.URL)
	start := func(in format, body string) request {
		location := s.send(s.Server, in, request("POST "+document+"/reviews "+body)).Header.Get("Location")
		require.NotEmpty(s.T, location)
		return request("POST " + location)
	}
	s.must(html, start(html, "reviewer="+person)+" _step=cancel")
	post, digest := start(generic, `{"reviewers":["`+person+`"]}`), s.get(resource.IRIOf(s.Names["requirement"])).TextDigest()
	s.must(generic, post+request("/verdicts?reviewer="+person+` [{"item":"{requirement}","verdict":"approved","digest":"`+digest+`"}]`))
	s.must(generic, post+` {"status":"approved"}`)
}
