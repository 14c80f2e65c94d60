package notify_test

import (
	"bytes"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/accounts"
	"oslcd/internal/app/attachments"
	"oslcd/internal/app/comments"
	"oslcd/internal/app/configurations"
	"oslcd/internal/app/notify"
	"oslcd/internal/app/resource"
	"oslcd/internal/app/review"
	"oslcd/internal/testutil/apptest"
	"oslcd/rdf"
	"oslcd/store"
)

const forBob = `dcterms:title "Leak" ; dcterms:contributor </resources/user-bob>`

func TestCreatorsAssigneesAndCommentersWatchUntilTheyStop(t *testing.T) {
	t.Parallel()
	s := newTeam(t)
	leak := s.create(ann, "main/defects", forBob)
	s.comment(bob, leak, "First")
	s.comment(cat, leak, "Second")
	assert.Equal(t, []string{"bob commented on 1: Leak [First]", "cat commented on 1: Leak [Second]"}, s.news(ann))
	assert.Equal(t, []string{"ann assigned you to 1: Leak []", "cat commented on 1: Leak [Second]"}, s.news(bob))
	assert.Empty(t, s.news(cat), "neither her own comment, nor one from before it")

	s.watch(ann, leak, false)
	s.comment(ann, leak, "Third")
	s.set(bob, leak, `dcterms:subject "pump"`)
	s.set(bob, leak, `dcterms:title "Big leak"`)
	s.set(bob, leak, `oslc_cm:status "In Progress"`)
	assert.Empty(t, s.news(ann), "a stop outlasts a comment")
	assert.Equal(t, []string{
		"ann commented on 1: Big leak [Third]", "bob edited 1: Big leak [Title]", "bob changed the state of 1: Big leak [Open → In Progress]",
	}, s.news(cat))
	s.comment(bob, leak, "@ann?")
	assert.Equal(t, []string{"bob mentioned you in 1: Big leak [@ann?]"}, s.news(ann))
}

func TestWhoeverStartsWatchingLaterIsNotToldOfEarlierChanges(t *testing.T) {
	t.Parallel()
	s := newTeam(t)
	leak := s.create(ann, "main/defects", `dcterms:title "Leak"`)
	s.comment(ann, leak, "Before")
	s.watch(cat, leak, true)
	s.set(ann, leak, forBob)
	assert.Equal(t, []string{"ann assigned you to 1: Leak []"}, s.news(bob))
	require.Len(t, s.inbox(cat), 1)
	assert.Equal(t, notify.Changed, s.inbox(cat)[0].Reason)
}

func TestMentions(t *testing.T) {
	t.Parallel()
	s := newTeam(t)
	for text, mentions := range map[string]bool{
		`"@bob"`: true, `"Ask (@BOB)."`: true, `"Thanks, @cat,@bob."`: true, `"<p>Hi</p><p>@bob</p>"^^rdf:XMLLiteral`: true,
		`"mail@bob"`: false, `"@bobby"`: false, `"@bob.smith"`: false, `"https://x.example/@bob"`: false, `"<code>@bob</code>"^^rdf:XMLLiteral`: false,
	} {
		s.create(ann, "main/defects", `dcterms:title "Leak" ; dcterms:description `+text)
		assert.Equal(t, mentions, len(s.news(bob)) == 1, text)
	}
	leak := s.create(ann, "main/defects", `dcterms:title "Leak" ; dcterms:description "@bob @ann @out"`)
	assert.Len(t, s.news(bob), 1)
	s.set(ann, leak, `dcterms:description "@bob, again"`)
	assert.Empty(t, s.news(bob), "he was in the text before")
	assert.Empty(t, s.news(ann))
	assert.Empty(t, s.news(apptest.Member("out", "main", access.CanRead)), "nothing was stored for one who could not read it")
}

func TestReviewRequestsAndSuspectLinks(t *testing.T) {
	t.Parallel()
	s := newTeam(t)
	need := s.create(ann, "main/requirements", `dcterms:title "Dry"`)
	s.create(bob, "main/tasks", `dcterms:title "Seal" ; oslc_cm:implementsRequirement </resources/1>`)
	s.create(access.Caller{Name: out.Name, Person: out.Person, Role: access.CanWrite}, "other/tasks", `dcterms:title "Elsewhere" ; oslc_cm:implementsRequirement </resources/1>`)
	document := s.create(ann, "main/requirementCollections", `dcterms:title "Pump" ; oslc_rm:uses </resources/1>`)
	s.do(ann, func(w *resource.Writer) error {
		_, err := review.Start(w, document, review.Draft{Reviewers: []rdf.IRI{ann.Person, cat.Person}})
		return err
	})
	s.set(ann, need, `dcterms:title "Very dry"`)
	assert.Equal(t, []string{"ann asked you to review 4: Pump [Review 1]"}, s.news(cat))
	assert.Equal(t, []string{"ann made a link suspect on 2: Seal [Very dry (1) has changed]"}, s.news(bob))
	assert.Empty(t, s.news(ann))
	assert.Empty(t, s.news(out), "the upstream end is hidden")
}

func TestWhatCannotBeReadNowIsLeftOut(t *testing.T) {
	t.Parallel()
	s := newTeam(t)
	leak := s.create(ann, "main/defects", forBob)
	s.comment(ann, leak, "Oops")
	require.Len(t, s.inbox(bob), 2)
	assert.Empty(t, s.inbox(apptest.Member("bob", "other", access.CanWrite)), "without his role")
	s.do(ann, func(w *resource.Writer) error { return comments.Delete(w, leak, "1", resource.Precondition{}) })
	assert.Len(t, s.inbox(bob), 1)
	s.Delete(leak)
	assert.Empty(t, s.news(bob))
}

func TestAChangeInAStreamLeadsThere(t *testing.T) {
	t.Parallel()
	s := newTeam(t)
	var stream *configurations.Configuration
	s.Write(func(w *resource.Writer) error {
		baseline, err := configurations.AddBaseline(w, configurations.MainIRI("main"), configurations.Draft{Name: "v1"})
		if err == nil {
			stream, err = configurations.AddStream(w, baseline.IRI, configurations.Draft{Name: "fixes"})
		}
		return err
	})
	_, err := s.In(stream.Context()).CreateAs(ann, "main/defects", forBob)
	require.NoError(t, err)
	news := s.inbox(bob)
	require.Len(t, news, 1)
	assert.Equal(t, "ann assigned you to 1: Leak", news[0].Sentence())
	assert.Equal(t, stream.IRI, news[0].Stream)
}

func TestAnInboxStaysSmall(t *testing.T) {
	t.Parallel()
	s := newTeam(t)
	s.CreateMany(1500, "main/defects", forBob)
	news := s.news(bob)
	require.Len(t, news, 11)
	assert.Contains(t, news[10], "Someone made 1490 more changes for you in ")

	first := s.inbox(bob)[0].ID
	for range notify.InboxLength {
		s.comment(ann, "/resources/1", "More")
	}
	all := s.inbox(bob)
	assert.LessOrEqual(t, len(all), notify.InboxLength)
	assert.Greater(t, all[len(all)-1].ID, first)
}

func TestEachEntryIsMadeOnceAndNothingIsCommittedWithoutOne(t *testing.T) {
	t.Parallel()
	s := newTeam(t)
	revision := s.Service.Store().SettingsRevision("")
	leak := s.create(ann, "main/defects", `dcterms:title "Leak"`)
	s.follow()
	assert.Equal(t, revision, s.Service.Store().SettingsRevision(""))

	s.set(ann, leak, forBob)
	var nodes sync.WaitGroup
	for range 4 {
		nodes.Go(func() {
			_, err := (&notify.Follower{Service: s.Service, Accounts: s.users, Log: s.follower.Log}).Step(t.Context())
			assert.NoError(t, err)
		})
	}
	nodes.Wait()
	assert.Len(t, s.news(bob), 1)
}

func TestARestoreTakesInboxesBackWithTheLog(t *testing.T) {
	t.Parallel()
	s := newTeam(t)
	leak := s.create(ann, "main/defects", forBob)
	s.follow()
	s.comment(ann, leak, "In the backup, but not yet in an inbox")
	var backup bytes.Buffer
	require.NoError(t, s.Service.Store().Backup(t.Context(), &backup))
	s.comment(ann, leak, "Lost")
	s.follow()
	s.CreateMany(3, "main/tasks", `dcterms:title "For nobody"`)
	s.follow()
	require.NoError(t, s.Service.Store().Restore(t.Context(), &backup, store.RestoreOptions{Force: true}))
	s.comment(ann, leak, "After")
	assert.Equal(t, []string{
		"ann assigned you to 1: Leak []", "ann commented on 1: Leak [In the backup, but not yet in an inbox]", "ann commented on 1: Leak [After]",
	}, s.news(bob))
}

func TestARemovedUsersSettingsGo(t *testing.T) {
	t.Parallel()
	s := newTeam(t)
	s.do(bob, func(w *resource.Writer) error {
		return notify.SetPreferences(w, apptest.Site(t), notify.Preferences{Address: "bob@example.org", Enabled: true})
	})
	s.watch(bob, s.create(ann, "main/defects", forBob), true)
	kept := func() (kinds []string) {
		s.follow()
		require.NoError(t, s.Service.Store().View(t.Context(), func(view *store.View) error {
			for _, kind := range []string{"inboxes", "watches", "mail-preferences", "mail-queue"} {
				if view.Setting(kind, string(bob.Person)) != nil {
					kinds = append(kinds, kind)
				}
			}
			return nil
		}))
		return kinds
	}
	require.Len(t, kept(), 4)
	require.NoError(t, s.users.RemoveUser(t.Context(), access.Operator, "bob"))
	require.NoError(t, s.users.AddUser(t.Context(), access.Operator, accounts.NewUser{Name: "bob", Role: access.CanRead}))
	assert.Empty(t, kept())
}

func TestNobodyIsToldOfWhatHasMovedOutOfTheirSight(t *testing.T) {
	t.Parallel()
	s := newTeam(t)
	require.NoError(t, s.users.SetRole(t.Context(), access.Operator, "cat", "", access.CanRead))
	leak := s.create(ann, "main/defects", forBob)
	s.watch(bob, leak, true)
	s.watch(cat, leak, true)
	require.Len(t, s.inbox(bob), 1)
	s.comment(ann, leak, "Not yet in an inbox, @bob")
	s.Write(func(w *resource.Writer) error {
		_, err := w.Move(leak, "other", attachments.FollowMove)
		return err
	})
	s.comment(out, leak, "Secret, @bob")
	assert.Empty(t, s.news(bob))
	s.ReadAs(bob, func(r *resource.Reader) {
		watches, err := notify.Watches(r)
		require.NoError(t, err)
		assert.Empty(t, watches)
	})
	assert.Equal(t, []string{
		"ann commented on 1: Leak [Not yet in an inbox, @bob]", "Someone edited 1: Leak [Project]", "out commented on 1: Leak [Secret, @bob]",
	}, s.news(access.Caller{Name: cat.Name, Person: cat.Person, Role: access.CanRead}))
}
