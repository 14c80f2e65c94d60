package review_test

import (
	"bytes"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/accounts"
	"oslcd/internal/app/configurations"
	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/app/review"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/terms"
	"oslcd/internal/format/rdfio"
	"oslcd/internal/testutil/apptest"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/query"
)

var (
	walt = apptest.Writer
	wim  = apptest.Member("wim", "main", access.CanWrite)
	wes  = apptest.Member("wes", "main", access.CanWrite)
)

// A round is a document of the requirements a and b, which walt has sent to wim and wes.
type round struct {
	*apptest.App
	t              *testing.T
	document, a, b rdf.IRI
	key            string
}

func newRound(t *testing.T) *round {
	t.Helper()
	r := &round{App: apptest.New(t), t: t}
	for _, u := range []access.Caller{walt, wim, wes, apptest.Reader, apptest.OtherWriter} {
		require.NoError(t, accounts.New(r.Service).AddUser(t.Context(), access.Operator, accounts.NewUser{Name: u.Name, Projects: u.Projects}))
	}
	r.a, r.b = r.Create("main/requirements", `dcterms:title "Stop in 40 m"`), r.Create("main/requirements", `dcterms:title "Warn"`)
	r.document = r.newDocument(r.a, r.b)
	require.NoError(t, r.start(walt, wim.Person, wes.Person))
	return r
}

func (r *round) newDocument(members ...rdf.IRI) rdf.IRI {
	var uses strings.Builder
	for _, member := range members {
		fmt.Fprintf(&uses, " ; oslc_rm:uses <%s>", member)
	}
	return r.Create("main/requirementCollections", `dcterms:title "Brakes"`+uses.String())
}

func (r *round) start(by access.Caller, reviewers ...rdf.IRI) error {
	return r.WriteAs(by, func(w *resource.Writer) error {
		v, err := review.Start(w, r.document, review.Draft{Reviewers: reviewers})
		if err == nil {
			r.key = v.Key()
		}
		return err
	})
}

func (r *round) do(by access.Caller, step func(*resource.Writer, *review.Review) error) error {
	return r.WriteAs(by, func(w *resource.Writer) error {
		v, err := review.Get(w.Reader, r.document, r.key)
		if err != nil {
			return err
		}
		return step(w, v)
	})
}

func (r *round) decision(item rdf.IRI, outcome review.Outcome, reason string) review.Decision {
	return review.Decision{Item: item, Digest: r.Get(item).TextDigest(), Outcome: outcome, Reason: reason}
}

func (r *round) decide(by access.Caller, decisions ...review.Decision) error {
	return r.do(by, func(w *resource.Writer, v *review.Review) error { return review.Decide(w, v, "", decisions...) })
}

func (r *round) approve(item rdf.IRI, by ...access.Caller) {
	r.t.Helper()
	for _, reviewer := range by {
		require.NoError(r.t, r.decide(reviewer, r.decision(item, review.Approved, "")))
	}
}

func (r *round) finish(name string) error {
	return r.do(walt, func(w *resource.Writer, v *review.Review) error { return review.Finish(w, v, name) })
}

func (r *round) progress() (p *review.Progress) {
	r.t.Helper()
	r.Read(func(reader *resource.Reader) {
		v, err := review.Get(reader, r.document, r.key)
		require.NoError(r.t, err)
		p, err = review.ReadProgress(reader, v)
		require.NoError(r.t, err)
	})
	return p
}

func (r *round) states(items ...rdf.IRI) (states []string) {
	for _, item := range items {
		states = append(states, r.Get(item).Position().State.Status)
	}
	return states
}

func TestApprovedDocumentBecomesABaseline(t *testing.T) {
	t.Parallel()
	r := newRound(t)
	assert.Equal(t, []string{"In review", "In review"}, r.states(r.a, r.b))
	require.ErrorIs(t, r.start(walt, wim.Person), fault.ReviewIsOpen)
	r.approve(r.a, wim, wes)
	r.approve(r.b, wim)
	assert.Equal(t, review.Tally{Approved: 1, Waiting: 1}, r.progress().Tally)
	require.NoError(t, r.decide(wes, r.decision(r.b, review.Objected, "Of what?")))
	assert.Equal(t, []review.Tally{{Approved: 2}, {Approved: 1, Objected: 1}}, r.progress().ByReviewer)
	require.ErrorIs(t, r.finish(""), fault.ReviewNotApproved)

	stale := r.decision(r.b, review.Approved, "")
	r.Set(r.a, `dcterms:subject "not its text"`)
	r.Set(r.b, `dcterms:title "Warn of wear"`)
	assert.Equal(t, review.Tally{Approved: 1, Waiting: 1}, r.progress().Tally, "both verdicts on b have lapsed")
	require.ErrorIs(t, r.decide(wes, stale), fault.ChangedSinceRead)
	r.approve(r.b, wes)
	require.ErrorIs(t, r.finish(""), fault.ReviewNotApproved)
	r.approve(r.b, wim)
	require.ErrorIs(t, r.finish("main"), fault.ConfigurationNameTaken)
	assert.Equal(t, []string{"In review", "In review"}, r.states(r.a, r.b))
	require.NoError(t, r.finish(""))
	assert.Equal(t, []string{"Approved", "Approved"}, r.states(r.a, r.b))
	assert.Equal(t, []string{"/resources/user-wim", "/resources/user-wes"}, r.Values(r.a, terms.OwnApprovedBy))
	require.ErrorIs(t, r.decide(wes, r.decision(r.b, review.Objected, "Late")), fault.ReviewHasEnded)

	baseline := r.progress().Frozen
	require.NotNil(t, baseline)
	assert.Equal(t, "Brakes, Review 1", baseline.Name)
	r.Read(func(reader *resource.Reader) {
		c, err := configurations.Compare(reader, baseline.Context(), nil, configurations.Page{Limit: 9})
		require.NoError(t, err)
		assert.Zero(t, c.Totals, "the baseline has all that the review wrote")
	})
	r.Set(r.a, `dcterms:title "Stop in 35 m"`)
	assert.Equal(t, []string{"Draft", "Approved"}, r.states(r.a, r.b))
	assert.Equal(t, "Approved", r.In(baseline.Context()).Get(r.a).Position().State.Status)
	assert.Equal(t, review.Tally{Approved: 2}, r.progress().Tally)
	assert.Equal(t, "Stop in 40 m", r.progress().Items[0].Title())
}

func TestRefusedVerdictsChangeNothing(t *testing.T) {
	t.Parallel()
	r := newRound(t)
	good, outside := r.decision(r.a, review.Approved, ""), r.Create("main/requirements", `dcterms:title "Outside"`)
	for want, bad := range map[*fault.Message]review.Decision{
		fault.ObjectionNeedsReason: r.decision(r.b, review.Objected, " \n"),
		fault.ReviewTextTooLong:    r.decision(r.b, review.Objected, strings.Repeat("é", review.MaxTextLength+1)),
		fault.BadVerdict:           r.decision(r.b, review.Waiting, ""),
		fault.NotInReview:          r.decision(outside, review.Approved, ""),
		fault.VerdictNeedsDigest:   {Item: r.b, Outcome: review.Approved},
		fault.VerdictGivenTwice:    good,
	} {
		require.ErrorIs(t, r.decide(wim, good, bad), want)
	}
	require.ErrorIs(t, r.decide(walt, good), fault.NotAReviewer)
	require.ErrorIs(t, r.decide(apptest.Reader, good), fault.NotPermitted)
	require.ErrorIs(t, r.decide(access.Operator, good), fault.NameTheReviewer)
	require.ErrorIs(t, r.do(wim, func(w *resource.Writer, v *review.Review) error { return review.Decide(w, v, wes.Person, good) }), fault.NotAReviewer)
	assert.Equal(t, []review.Tally{{Waiting: 2}, {Waiting: 2}}, r.progress().ByReviewer)

	objection, other := r.decision(r.a, review.Objected, "No"), r.decision(r.b, review.Approved, "")
	require.NoError(t, r.decide(wim, objection))
	first := r.progress().Items[0].Verdicts[0]
	require.NoError(t, r.decide(wim, objection))
	require.NoError(t, r.do(wim, func(w *resource.Writer, v *review.Review) error { return review.DecideRest(w, v, "", good, other) }))
	assert.Equal(t, first, r.progress().Items[0].Verdicts[0])
	require.NoError(t, r.decide(wim, review.Decision{Item: r.a, Outcome: review.None}))
	assert.Equal(t, review.Tally{Approved: 1, Waiting: 1}, r.progress().ByReviewer[0])
}

func TestReviewFollowsItsDocument(t *testing.T) {
	t.Parallel()
	r := newRound(t)
	r.approve(r.a, wim, wes)
	added, obsolete := r.Create("main/requirements", `dcterms:title "Added"`), r.Create("main/requirements", `dcterms:title "Old" ; oslcd:reviewState "Obsolete"`)
	borrowed := r.Create("other/requirements", `dcterms:title "Borrowed"`)
	r.Set(r.document, fmt.Sprintf(`oslc_rm:uses <%s>, <%s>, <%s>, <%s>, <%s>, <https://elsewhere.example/1>`, r.a, r.b, added, obsolete, borrowed))
	assert.Equal(t, review.Tally{Approved: 1, Waiting: 2}, r.progress().Tally)
	r.Read(func(reader *resource.Reader) {
		_, linking, err := listing.Incoming(reader, r.a, "", query.Page{})
		require.NoError(t, err)
		assert.Equal(t, 1, linking.Total, "the document, and no verdict")
	})

	restore := func(iri rdf.IRI) {
		r.Write(func(w *resource.Writer) error {
			_, err := w.Restore(iri, resource.Precondition{})
			return err
		})
	}
	r.Delete(r.a)
	assert.Equal(t, review.Tally{Waiting: 2}, r.progress().Tally)
	restore(r.a)
	r.approve(r.b, wim)
	require.NoError(t, r.decide(wim, review.Decision{Item: r.b, Outcome: review.None}))
	r.Delete(r.document)
	require.ErrorIs(t, r.finish(""), fault.ResourceDeleted)
	restore(r.document)
	assert.Equal(t, review.Tally{Approved: 1, Waiting: 2}, r.progress().ByReviewer[0])

	r.approve(r.b, wim, wes)
	r.approve(added, wim, wes)
	require.NoError(t, r.finish("1.0"))
	assert.Equal(t, []string{"Approved", "Obsolete", "Draft"}, r.states(added, obsolete, borrowed))
}

func TestReviewersAndCancelling(t *testing.T) {
	t.Parallel()
	r := newRound(t)
	set := func(by access.Caller, reviewers ...rdf.IRI) error {
		return r.do(by, func(w *resource.Writer, v *review.Review) error { return review.SetReviewers(w, v, reviewers) })
	}
	require.NoError(t, r.decide(wes, r.decision(r.a, review.Objected, "No")))
	require.ErrorIs(t, set(wim, wim.Person), fault.NotYourReview)
	require.ErrorIs(t, r.do(wim, review.Cancel), fault.NotYourReview)
	require.ErrorIs(t, set(walt), fault.ReviewerCount)
	for _, unable := range []rdf.IRI{apptest.Reader.Person, apptest.OtherWriter.Person, r.a, "/resources/nobody"} {
		require.ErrorIs(t, set(walt, unable), fault.CannotReview, unable)
	}
	require.NoError(t, set(apptest.Admin, wim.Person, walt.Person, wim.Person))
	assert.Equal(t, review.Tally{Waiting: 2}, r.progress().Tally)

	second := *r
	second.document = r.newDocument(r.b)
	require.NoError(t, second.start(walt, wes.Person))
	require.NoError(t, r.do(walt, review.Cancel))
	assert.Equal(t, []string{"Draft", "In review"}, r.states(r.a, r.b))

	second.approve(r.b, wes)
	r.Delete(second.document)
	var asked [][]rdf.IRI
	r.Write(func(w *resource.Writer) error {
		_, err := w.Restore(second.document, resource.Precondition{})
		return err
	})
	r.Read(func(reader *resource.Reader) {
		for change, err := range reader.View.Changes(t.Context(), store.ChangeRange{}) {
			require.NoError(t, err)
			if request, ok := review.RequestIn(change); ok {
				asked = append(asked, append([]rdf.IRI{request.Document}, request.Reviewers...))
			}
		}
	})
	assert.Equal(t, [][]rdf.IRI{{r.document, wim.Person, wes.Person}, {r.document, walt.Person}, {second.document, wes.Person}}, asked)

	r.document = r.newDocument()
	require.ErrorIs(t, r.start(walt, wim.Person), fault.NothingToReview)
}

func TestReviewInAStream(t *testing.T) {
	t.Parallel()
	r := newRound(t)
	r.approve(r.a, wim, wes)
	r.approve(r.b, wim, wes)
	var baseline, stream *configurations.Configuration
	r.Write(func(w *resource.Writer) (err error) {
		baseline, err = configurations.AddBaseline(w, configurations.MainIRI("main"), configurations.Draft{Name: "b"})
		if err == nil {
			stream, err = configurations.AddStream(w, baseline.IRI, configurations.Draft{Name: "s"})
		}
		return err
	})
	frozen, branch := *r, *r
	frozen.App, branch.App = r.In(baseline.Context()), r.In(stream.Context())
	require.ErrorIs(t, frozen.finish(""), fault.BaselineFrozen)

	require.NoError(t, r.decide(wim, r.decision(r.a, review.Objected, "Too far")))
	time.Sleep(2 * time.Millisecond)
	branch.Set(r.a, `dcterms:title "Stop in 35 m"`)
	branch.approve(r.a, wim)
	assert.Equal(t, review.Tally{Approved: 1, Objected: 1}, r.progress().Tally)
	assert.Equal(t, review.Tally{Approved: 1, Waiting: 1}, branch.progress().Tally)
	branch.approve(r.a, wes)
	require.NoError(t, branch.finish("variant"))
	assert.Equal(t, stream.IRI, branch.progress().Frozen.Stream)
	assert.Equal(t, []string{"In review"}, r.states(r.a))

	request := configurations.MergeRequest{From: stream.IRI, Into: configurations.MainIRI("main")}
	_, err := configurations.New(r.Service, nil).Merge(t.Context(), access.Operator, request)
	require.NoError(t, err)
	assert.Equal(t, []string{"Approved", "Approved"}, r.states(r.a, r.b))
	assert.Equal(t, review.Finished, r.progress().State)
}

func TestReviewGoesThroughAnExport(t *testing.T) {
	t.Parallel()
	r := newRound(t)
	r.approve(r.a, wim, wes)
	require.NoError(t, r.decide(wes, r.decision(r.b, review.Objected, "Of <what>?")))
	var exported bytes.Buffer
	_, err := rdfio.Export(t.Context(), r.Service, access.Operator, &exported, rdf.NTriples, apptest.Site(t))
	require.NoError(t, err)
	importInto := func(a *apptest.App, by access.Caller, text, prefix string) error {
		source := rdfio.Source{Name: "export", Syntax: rdf.Turtle, Quads: rdf.NewReader(strings.NewReader(text), rdf.Turtle, rdf.ReadOptions{})}
		_, err := rdfio.Import(t.Context(), a.Service, by, []rdfio.Source{source}, rdfio.Options{BaseURL: apptest.Site(t), IDPrefix: prefix})
		return err
	}
	moved := &round{App: apptest.New(t), t: t, document: "/resources/X-3", key: r.key}
	require.NoError(t, importInto(moved.App, access.Operator, exported.String(), "X-"))
	assert.Equal(t, review.Tally{Approved: 1, Objected: 1}, moved.progress().Tally)
	assert.Equal(t, "Of <what>?", moved.progress().Items[1].Verdicts[1].Reason)

	var own strings.Builder // without the users' persons, which a writer may not import
	for line := range strings.Lines(exported.String()) {
		if subject, _, _ := strings.Cut(line, " "); !strings.Contains(subject, "/user-") {
			own.WriteString(line)
		}
	}
	forged := strings.Replace(own.String(), "Objection", "Approval", 1)
	require.ErrorIs(t, importInto(r.App, walt, forged, ""), fault.ImportOfReview)
	require.NoError(t, importInto(r.App, walt, own.String(), ""))
	assert.Equal(t, review.Tally{Approved: 1, Objected: 1}, r.progress().Tally)
}
