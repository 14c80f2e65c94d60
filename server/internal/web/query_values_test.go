package web_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"oslcd/server/internal/servertest"
)

func TestChoicesCompareInTheOrderInWhichTheySort(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	for _, severity := range []string{"Minor", "Normal", "Major", "Blocker"} {
		s.Create("changes", `<> dcterms:title "`+severity+`" ; oslc_cm:severity oslc_cm:`+severity+` .`)
	}
	s.Create("changes", `<> dcterms:title "None" ; oslc_cm:parent </resources/4> .`)
	for where, want := range map[string]string{
		`severity>="Major"`:                     "#3 #4",
		`severity>oslc_cm:Major`:                "#4",
		`severity<"Major"`:                      "#1 #2",
		`severity<="major"`:                     "#1 #2 #3",
		`severity>"Blocker"`:                    "",
		`parent{severity>"Normal"}`:             "#5",
		`status>"In Progress" and title="None"`: "#5", // a text, which is "Open"
	} {
		assert.ElementsMatch(t, strings.Fields(want), strings.Fields(typeQuery(t, s, where).identifiers()), where)
	}
}

func TestAQueryNamesALinksTargetByItsTitle(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	spring := s.Create("releases", `<> dcterms:title "Spring 1.1" .`)
	autumn := s.Create("releases", `<> dcterms:title "Autumn" .`)
	s.Create("changes", `<> dcterms:title "Leak" ; oslcd:release <`+spring+`> .`)
	s.Create("changes", `<> dcterms:title "2" ; oslcd:release <`+autumn+`> ; oslc_cm:parent </resources/3> .`)
	s.Create("changes", `<> dcterms:title "Noise" ; oslc_cm:parent </resources/4> .`)
	for where, want := range map[string]string{
		`release="Spring 1.1"`:       "#3",
		`release!="Spring 1.1"`:      "#4",
		`release in ["1","Autumn"]`:  "#3 #4",
		`release="Winter"`:           "",
		`parent="Leak"`:              "#4",
		`child="5"`:                  "#4",
		`child="Noise"`:              "#4",
		`parent="2" or title="Leak"`: "#3",
	} {
		assert.ElementsMatch(t, strings.Fields(want), strings.Fields(typeQuery(t, s, where).identifiers()), where)
	}
}
