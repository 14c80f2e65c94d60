package webhooks_test

import (
	"bytes"
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/attachments"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/app/webhooks"
	"oslcd/internal/testutil/pgtest"
	"oslcd/server"
	"oslcd/server/internal/servertest"
	"oslcd/store"
)

func TestEventsAreSignedAndSayWhatChanged(t *testing.T) {
	t.Parallel()
	r := newReceiver(t, http.StatusNoContent)
	ada := servertest.Start(t).AddUser("ada", access.CanAdminister)
	s := ada.Server
	create(s, "Before the webhook")
	r.subscribe(s, "ci", "")
	leak := create(s, "Leak")
	patch(s, leak, `{"dcterms:title":"Big leak"}`)
	s.Turtle(http.MethodPost, leak+"/comments", `<> dcterms:description "Seen" .`).Want(http.StatusCreated)
	s.Do(http.MethodPost, leak+"/attachments", "Log", "Content-Type", "text/plain", "Slug", "a.txt").Want(http.StatusCreated)

	r.expect("resource.created Leak")
	m := r.next()
	assert.Equal(t, "resource.updated Big leak", m.String())
	assert.Equal(t, []string{leak, "main", "Open", ada.Person}, []string{m.Data.Resource.URI, m.Data.Resource.Project, m.Data.Resource.State, m.Data.Actor})
	assert.Equal(t, "map[dcterms:title:{[Leak] [Big leak]}]", fmt.Sprint(m.Data.Changes))
	assert.Equal(t, "Seen", r.next().Data.Comment.Text)
	r.expect("attachment.created Big leak")

	plain := create(s, "Plain")
	s.Do(http.MethodDelete, plain, "").Want(http.StatusOK)
	s.Turtle(http.MethodPost, plain+"/restore", "")
	r.expect("resource.created Plain", "resource.deleted Plain", "resource.restored Plain")

	old := r.secret
	r.secret = decode(t, send(s, http.MethodPost, "/ci/rotate", "")).Secret
	assert.NotEqual(t, old, r.secret)
	send(s, http.MethodPost, "/ci/ping", "").Want(http.StatusOK)
	r.expect("webhook.ping ")
	for _, path := range []string{"/admin/webhooks", "/admin/webhooks/ci"} {
		for _, format := range []string{"text/html", "application/json"} {
			assert.NotContains(t, s.Get(path, "Accept", format).Want(http.StatusOK).Body, "whsec_")
		}
	}
}

func TestAFilterSeesEachResourceAsItsChangeLeftIt(t *testing.T) {
	t.Parallel()
	r, s := newReceiver(t, http.StatusOK), servertest.Start(t)
	s.AddProject("other", catalog.ProjectSettings{})
	r.subscribe(s, "ci", `,"paused":true,"project":"main","type":"defects","where":"dcterms:subject=\"pump\"","events":["resource.updated","resource.deleted"]`)
	for _, collection := range []string{"main/tasks", "other/defects", "main/defects"} {
		url := s.Turtle(http.MethodPost, "/projects/"+collection, `<> dcterms:title "New"; dcterms:subject "pump" .`).Want(http.StatusCreated).Header.Get("Location")
		patch(s, url, `{"dcterms:title":"Matches in `+collection+`"}`)
		patch(s, url, `{"dcterms:title":"No longer","dcterms:subject":"valve"}`)
		patch(s, url, `{"dcterms:title":"Again","dcterms:subject":"pump"}`)
		s.Do(http.MethodDelete, url, "").Want(http.StatusOK)
	}
	assert.Empty(t, r.messages)
	send(s, http.MethodPost, "/ci/resume", "").Want(http.StatusOK)
	r.expect("resource.updated Matches in main/defects", "resource.updated Again", "resource.deleted Again")
}

func TestAFailedEventHoldsUpLaterOnesAcrossARestart(t *testing.T) {
	t.Parallel()
	r, s := newReceiver(t, http.StatusTemporaryRedirect), servertest.Start(t)
	r.subscribe(s, "ci", "")
	create(s, "First")
	create(s, "Second")
	first := r.next()
	h := logged(t, s, "ci", 1)
	assert.Equal(t, "failing", h.State)
	assert.Equal(t, "A redirect is not followed", h.Deliveries[0].Error)

	s.Restart(server.Options{})
	assert.Equal(t, first.id(), r.next().id())
	h = logged(t, s, "ci", 2)
	assert.GreaterOrEqual(t, h.Deliveries[0].Time.Sub(h.Deliveries[1].Time).Seconds(), 0.99, "it backs off")
	r.status.Store(http.StatusOK)
	send(s, http.MethodPost, "/ci/retry", "").Want(http.StatusOK)
	m := r.next()
	for m.id() == first.id() {
		m = r.next()
	}
	assert.Equal(t, "resource.created Second", m.String())

	logged(t, s, "ci", 4)
	s.Restart(server.Options{})
	create(s, "Third")
	r.expect("resource.created Third")
}

func TestGoneStopsAWebhookAndSkipGivesUpOneEvent(t *testing.T) {
	t.Parallel()
	r, s := newReceiver(t, http.StatusGone), servertest.Start(t)
	r.subscribe(s, "ci", "")
	send(s, http.MethodPost, "/ci/skip", "").Want(http.StatusConflict)
	create(s, "Refused")
	create(s, "Next")
	r.expect("resource.created Refused")
	assert.Equal(t, "gone", logged(t, s, "ci", 1).State)
	r.status.Store(http.StatusOK)
	send(s, http.MethodPost, "/ci/skip", "").Want(http.StatusOK)
	r.expect("resource.created Next")
	assert.Equal(t, "active", logged(t, s, "ci", 3).State)
}

func TestASilentReceiverHoldsUpNoWriteAndNoOtherWebhook(t *testing.T) {
	t.Parallel()
	silent, live := newReceiver(t, 0), newReceiver(t, http.StatusOK)
	s := servertest.Start(t)
	silent.subscribe(s, "silent", "")
	live.subscribe(s, "live", "")
	create(s, "First")
	silent.expect("resource.created First")
	live.expect("resource.created First")
	var turtle strings.Builder
	for i := range 300 {
		fmt.Fprintf(&turtle, `ex:n%03d a oslc_cm:Task; dcterms:title "%[1]d" .`, i)
	}
	s.Import("main", turtle.String())
	for i := range 300 {
		live.expect(fmt.Sprint("resource.created ", i))
	}
	assert.Empty(t, decode(t, s.Get("/admin/webhooks/silent")).Deliveries, "its first request is still open")
	assert.Len(t, logged(t, s, "live", webhooks.LogLength).Deliveries, webhooks.LogLength)
}

func TestARestoreIsAnnouncedAndUsesNoIDTwice(t *testing.T) {
	t.Parallel()
	r, s := newReceiver(t, http.StatusOK), servertest.Start(t)
	r.subscribe(s, "ci", "")
	create(s, "Kept")
	r.expect("resource.created Kept")
	logged(t, s, "ci", 1)
	var backup bytes.Buffer
	require.NoError(t, s.Service.Store().Backup(t.Context(), &backup))
	create(s, "Lost")
	lost := r.next()
	require.NoError(t, s.Service.Store().Restore(t.Context(), &backup, store.RestoreOptions{Force: true}))
	create(s, "Of the same version")
	r.expect("store.restored ")
	m := r.next()
	assert.Equal(t, "resource.created Of the same version", m.String())
	assert.NotEqual(t, lost.id(), m.id())
}

func TestNodesSendEachEventOnceAndInOrder(t *testing.T) {
	t.Parallel()
	url, r := pgtest.URL(t), newReceiver(t, http.StatusOK)
	nodes := []*servertest.Server{servertest.StartNode(t, url, server.Options{}), servertest.StartNode(t, url, server.Options{})}
	r.subscribe(nodes[0], "ci", "")
	for round := range 3 {
		for i := range 10 {
			create(nodes[i%2], fmt.Sprint(round, ".", i))
		}
		for i := range 10 {
			r.expect(fmt.Sprint("resource.created ", round, ".", i))
		}
		logged(t, nodes[0], "ci", 10*(round+1))
		nodes[round%2].Restart(server.Options{})
	}
}

func TestBadWebhooksAreRefused(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	good := `"paused":true,"url":"` + s.URL + `/healthz"`
	send(s, http.MethodPost, "", `{"name":"ci",`+good+`}`).Want(http.StatusCreated)
	for members, want := range map[string]string{
		`"name":"CI"`: "already", `"name":"a/b"`: "cannot be part of a URL", `"url":"ftp://127.0.0.1/"`: "http or https", `"url":"/healthz"`: "http or https",
		`"url":"http://a:b@127.0.0.1/"`: "without a user", `"project":"none"`: "none", `"type":"none"`: "none", `"where":"nope:x=1"`: "nope",
		`"events":["created"]`: "resource.created", `"wehre":""`: "wehre",
	} {
		r := send(s, http.MethodPost, "", `{"name":"new",`+good+`,`+members+`}`)
		assert.Equal(t, 4, r.Status/100, members)
		assert.Contains(t, r.Body, want, members)
	}
	read := s.Get("/admin/webhooks/ci").Body
	assert.JSONEq(t, "["+read+"]", s.Get("/admin/webhooks").Body)
	send(s, http.MethodPut, "/ci", read).Want(http.StatusOK)
	send(s, http.MethodDelete, "/ci", "").Want(http.StatusNoContent)
	s.Get("/admin/webhooks/ci").Want(http.StatusNotFound)
}

func TestAMoveIsOneEventAndEarlierOnesKeepTheirProject(t *testing.T) {
	t.Parallel()
	from, to, s := newReceiver(t, http.StatusOK), newReceiver(t, http.StatusOK), servertest.Start(t)
	s.AddProject("other", catalog.ProjectSettings{})
	from.subscribe(s, "from", `,"project":"main","paused":true`)
	to.subscribe(s, "to", `,"project":"other"`)
	leak := create(s, "Leak")
	s.Turtle(http.MethodPost, leak+"/comments", `<> dcterms:description "Seen" .`).Want(http.StatusCreated)
	s.Write(func(w *resource.Writer) error {
		_, err := w.Move("/resources/1", "other", attachments.FollowMove)
		return err
	})
	patch(s, leak, `{"dcterms:title":"Moved"}`)
	create(s, "Stays")
	send(s, http.MethodPost, "/from/resume", "").Want(http.StatusOK)
	assert.Equal(t, "main", from.next().Data.Resource.Project)
	from.expect("comment.created Leak", "resource.created Stays")
	to.expect("resource.updated Leak", "resource.updated Moved")
}

func TestAnAssigneeWhoIsOnlyANameIsAmongTheChanges(t *testing.T) {
	t.Parallel()
	r, s := newReceiver(t, http.StatusNoContent), servertest.Start(t)
	leak := create(s, "Leak")
	r.subscribe(s, "ci", "")
	for _, step := range [][2]string{{"Ann", "{[] [Ann]}"}, {"Bo", "{[Ann] [Bo]}"}} {
		s.Do(http.MethodPost, "/bulk", `{"resources":["`+leak+`"],"set":{"contributor":"`+step[0]+`"}}`, "Content-Type", "application/json").Want(http.StatusOK)
		assert.Equal(t, "map[dcterms:contributor:"+step[1]+"]", fmt.Sprint(r.next().Data.Changes))
	}
}

func TestAFilterFollowsARenamedStateAndAnEventKeepsItsOwn(t *testing.T) {
	t.Parallel()
	r, s := newReceiver(t, http.StatusNoContent), servertest.Start(t)
	s.Form("/admin/types", "name", "Risk", "basis", "states").Want(http.StatusSeeOther) // which has a state Open too
	r.subscribe(s, "ci", `,"project":"main","where":"oslc_cm:status=\"Open\"","paused":true`)
	create(s, "Leak")
	const workflow = "/admin/projects/main/workflow"
	form := s.Get(workflow, "Accept", "text/html").FormFields("#workflow-form")
	form.Set("s0.name", "Backlog")
	form.Set("do", "save")
	s.Do(http.MethodPost, workflow, form.Encode(), "Content-Type", "application/x-www-form-urlencoded").Want(http.StatusSeeOther)
	send(s, http.MethodPost, "/ci/resume", "").Want(http.StatusOK)
	assert.Equal(t, []string{"Open", "Backlog"}, []string{r.next().Data.Resource.State, r.next().Data.Resource.State})
}
