package browsertest

import (
	"context"
	"encoding/json"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/require"
)

// timeout is long, since the machine may be busy. Only a failing test reaches it.
const timeout = 45 * time.Second

// A Tab is a page in the browser. Its methods take CSS selectors, wait for the
// element, and end the test if they fail.
type Tab struct {
	// Context is for chromedp's own functions.
	Context context.Context

	tb       testing.TB
	expected []string
}

// AllowConsoleError lets the console have errors that contain a text.
func (t *Tab) AllowConsoleError(text string) { t.expected = append(t.expected, text) }

func (t *Tab) expects(consoleError string) bool {
	return slices.ContainsFunc(t.expected, func(text string) bool { return strings.Contains(consoleError, text) })
}

func (t *Tab) runWithTimeout(what string, run func(context.Context) error) {
	t.tb.Helper()
	ctx, cancel := context.WithTimeout(t.Context, timeout)
	defer cancel()
	require.NoError(t.tb, run(ctx), what)
}

// Do runs chromedp's actions.
func (t *Tab) Do(steps ...chromedp.Action[chromedp.Void]) {
	t.tb.Helper()
	t.runWithTimeout("running actions", func(ctx context.Context) error { return chromedp.Do(ctx, steps...) })
}

// Load runs actions that lead to another page, waits for it, and returns its status.
func (t *Tab) Load(steps ...chromedp.Action[chromedp.Void]) (status int) {
	t.tb.Helper()
	t.runWithTimeout("loading a page", func(ctx context.Context) error {
		response, err := chromedp.RunResponse(ctx, steps...)
		if response != nil {
			status = int(response.Status)
		}
		return err
	})
	return status
}

// Go loads a URL.
func (t *Tab) Go(url string) {
	t.tb.Helper()
	t.Do(chromedp.Navigate(url))
}

// Click clicks an element.
func (t *Tab) Click(selector string) {
	t.tb.Helper()
	t.Do(chromedp.Click(chromedp.CSS(selector)))
}

// Follow clicks a link or a form's button, and returns the status of the page that it loads.
func (t *Tab) Follow(selector string) int {
	t.tb.Helper()
	return t.Load(chromedp.Click(chromedp.CSS(selector)))
}

// Type types into an element, key by key.
func (t *Tab) Type(selector, text string) {
	t.tb.Helper()
	t.Do(chromedp.SendKeys(chromedp.CSS(selector), text))
}

// Fill replaces the value of a field.
func (t *Tab) Fill(selector, text string) {
	t.tb.Helper()
	t.Wait(element(selector))
	t.Eval(`{ const e = ` + element(selector) + `; e.value = ` + quote(text) + `; e.dispatchEvent(new Event("input", {bubbles: true})) }`)
}

// Text returns the text of an element as it is shown, or the value of a field.
func (t *Tab) Text(selector string) string {
	t.tb.Helper()
	t.Wait(element(selector))
	return t.Eval(`(e => e.matches("input, textarea, select") ? e.value : e.innerText ?? e.textContent)(` + element(selector) + `)`)
}

// Eval runs JavaScript, waits if it gives a promise, and returns the result: a
// string as it is, and anything else as JSON.
func (t *Tab) Eval(script string) (result string) {
	t.tb.Helper()
	t.runWithTimeout(script, func(ctx context.Context) error {
		encoded, err := chromedp.Run(ctx, chromedp.Evaluate[[]byte](script, chromedp.EvalAwaitPromise))
		if err := json.Unmarshal(encoded, &result); err != nil {
			result = string(encoded)
		}
		return err
	})
	return result
}

// Wait waits until a JavaScript expression is truthy, across navigations.
func (t *Tab) Wait(expression string) {
	t.tb.Helper()
	t.runWithTimeout("waiting for "+expression, func(ctx context.Context) error {
		for {
			holds, err := chromedp.Run(ctx, chromedp.Evaluate[bool]("!!("+expression+")"))
			if holds || ctx.Err() != nil {
				return err
			}
			time.Sleep(25 * time.Millisecond)
		}
	})
}

// Resize sets the size of the viewport.
func (t *Tab) Resize(width, height int64) {
	t.tb.Helper()
	t.Do(chromedp.EmulateViewport(width, height))
}

// SetColorScheme sets the preferred colour scheme: "light" or "dark".
func (t *Tab) SetColorScheme(scheme string) {
	t.tb.Helper()
	t.runWithTimeout("setting the scheme", func(ctx context.Context) error {
		features := []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: scheme}}
		_, err := chromedp.Call(ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Features: features})
		return err
	})
}

func element(selector string) string { return "document.querySelector(" + quote(selector) + ")" }

func quote(text string) string {
	encoded, _ := json.Marshal(text) // a string cannot fail
	return string(encoded)
}
