package page

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
)

func TestHref(t *testing.T) {
	for target, want := range map[string]string{
		"/resources/7":          "/alm/resources/7",
		"https://example.org/a": "https://example.org/a",
		"javascript:x()":        "/alm/describe?uri=javascript%3Ax%28%29",
	} {
		assert.Equal(t, want, href("/alm", target))
	}
	assert.Equal(t, "/.//example.org", href("", "//example.org"))
}

func TestMidSentence(t *testing.T) {
	for name, want := range map[string]string{"Change request": "change request", "API test": "API test", "Étape": "étape", "X": "X", "": ""} {
		assert.Equal(t, want, MidSentence(name))
	}
}

func TestSourcesHoldOnlyOrigins(t *testing.T) {
	assert.Equal(t, "'self' https://example.org:8443", sources([]string{"https://example.org:8443/a;b", "https://a;script-src", "data:", ""}))
}

func TestWhenAndNumber(t *testing.T) {
	now := time.Date(2026, 3, 9, 12, 0, 0, 0, time.UTC)
	for age, want := range map[time.Duration]string{0: "just now", time.Hour: "1 hour ago", 50 * time.Hour: "2 days ago", 192 * time.Hour: "1 Mar 2026", -48 * time.Hour: "11 Mar 2026"} {
		assert.Contains(t, when(now.Add(-age), now), ">"+want+"<")
	}
	assert.Equal(t, []string{"999", "1,000", "-100,000"}, []string{Number(999), Number(1000), Number(-100000)})
}
