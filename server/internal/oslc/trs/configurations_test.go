package trs_test

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/base/terms"
	"oslcd/server/internal/feedtest"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

const configurationFeed = "/trs/configurations"

func post(s *servertest.Server, container string) string {
	return s.Do(http.MethodPost, container, "").Want(http.StatusCreated).Header.Get("Location")
}

// selected returns the components and the configurations with their selections, and the versions that those have now.
func selected(s *servertest.Server) (all []string) {
	all = servertest.Values(s.Read("/components"), vocab.RDFSMember)
	g := s.Read("/configurations?oslc.select=oslc_config:selections")
	all = append(all, servertest.Values(g, vocab.RDFSMember)...)
	for _, selections := range servertest.Values(g, terms.ConfigSelections) {
		all = append(append(all, selections), servertest.Values(s.Read(selections), terms.ConfigSelects)...)
	}
	return all
}

func TestAFollowerOfConfigurationsLearnsOfEveryVersionInItsProjects(t *testing.T) {
	s := servertest.Start(t)
	s.AddProject("rd", catalog.ProjectSettings{})
	admin, member := s.AddUser("admin", access.CanAdminister).Server, s.AddUser("member", access.CanRead, "rd").Server
	followers := []*follower{{T: t, server: admin, set: configurationFeed}, {T: t, server: member, set: configurationFeed, lyo: true}}
	everSelected := [][]string{nil, nil}
	step := func() {
		for i, f := range followers {
			everSelected[i] = slices.Compact(slices.Sorted(slices.Values(append(everSelected[i], selected(f.server)...))))
			f.catchUp()
			require.Equal(t, everSelected[i], f.known())
		}
	}
	for _, f := range followers {
		f.readBase()
	}
	feedtest.ImportRequirements(admin, "rd", "r", 3)
	step()
	baseline := post(admin, "/configurations/main-rd/baselines")
	stream := post(admin, baseline+"/streams")
	post(admin, "/components/rd/configurations")
	post(admin, post(admin, "/configurations/main-main/baselines")+"/streams")
	step()
	inStream := admin.WithHeaders("Configuration-Context", stream)
	inStream.Turtle(http.MethodPost, "/projects/rd/changes", `<> dcterms:title "Only here" .`).Want(http.StatusCreated)
	feedtest.SetTitle(inStream, "/resources/r0", "Fixed")
	feedtest.SetTitle(admin, "/resources/r0", "Changed")
	feedtest.ImportRequirements(admin, "main", "hidden", 400)
	feedtest.ImportRequirements(admin, "rd", "more", 700)
	step()

	changed := func() (iris []string) {
		for _, e := range followers[1].catchUp() {
			require.Equal(t, terms.TRSModificationClass, e.Class)
			iris = append(iris, e.Changed)
		}
		return iris
	}
	feedtest.Delete(inStream, "/resources/r1")
	admin.Turtle(http.MethodPut, baseline, `<> dcterms:subject "tagged" .`, "If-Match", "*").Want(http.StatusOK)
	assert.Equal(t, []string{stream + "/selections", baseline}, changed())

	for i, f := range followers {
		assert.Greater(t, f.readBase(), 1)
		assert.Empty(t, f.catchUp())
		assert.Equal(t, everSelected[i], f.known())
	}
	for _, url := range followers[1].known() {
		if !strings.Contains(url, "/more") {
			member.Read(url)
		}
	}
	resources := &follower{T: t, server: member}
	resources.readBase()
	assert.NotContains(t, fmt.Sprint(resources.known(), resources.catchUp()), "/configurations")
}

func TestAFollowerOfConfigurationsStartsOverWhenAComponentChanges(t *testing.T) {
	s := servertest.Start(t)
	f := &follower{T: t, server: s, set: configurationFeed}
	for _, change := range []func(){
		func() { s.AddProject("rd", catalog.ProjectSettings{}) },
		func() { feedtest.SetTitle(s, "/components/rd", "Renamed") },
	} {
		f.readBase()
		change()
		_, met := f.since()
		assert.False(t, met)
	}
	for _, page := range []string{"/base/7-1", "/base/1-1", "/base/0-9", "/log/9"} {
		s.Get(configurationFeed + page).Want(http.StatusNotFound)
	}
}
