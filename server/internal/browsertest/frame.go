package browsertest

import (
	"context"
	"encoding/json"
	"errors"
	"strings"
	"time"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/dom"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/cdproto/target"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/require"
)

// A Frame is a document in a tab, of any origin. Each call looks it up again.
type Frame struct {
	tab *Tab
	url string
}

// Frame returns the innermost document whose URL contains a text.
func (t *Tab) Frame(url string) Frame { return Frame{t, url} }

func (f Frame) in(tree *page.FrameTree) cdp.FrameID {
	for _, child := range tree.ChildFrames {
		if id := f.in(child); id != "" {
			return id
		}
	}
	if strings.Contains(tree.Frame.URL, f.url) {
		return tree.Frame.ID
	}
	return ""
}

// evaluate shares the frame's elements, but not its scripts' variables.
func (f Frame) evaluate(ctx context.Context, script string) (*runtime.RemoteObject, error) {
	tree, err := chromedp.Call(ctx, page.GetFrameTree, cdp.Empty{})
	if err != nil {
		return nil, err
	}
	id := f.in(tree.FrameTree)
	if id == "" {
		return nil, errors.New("no frame shows " + f.url)
	}
	world, err := chromedp.Call(ctx, page.CreateIsolatedWorld, page.CreateIsolatedWorldParams{FrameID: id, WorldName: "test"})
	if err != nil {
		return nil, err
	}
	result, err := chromedp.Call(ctx, runtime.Evaluate, runtime.EvaluateParams{Expression: script, ContextID: world.ExecutionContextID})
	if err == nil && result.ExceptionDetails != nil {
		err = errors.New(result.Result.Description)
	}
	return result.Result, err
}

// until evaluates an expression until it is truthy, in a frame that has loaded.
func (f Frame) until(expression string) (result *runtime.RemoteObject) {
	f.tab.tb.Helper()
	f.tab.runWithTimeout("waiting in "+f.url+" for "+expression, func(ctx context.Context) (err error) {
		for ctx.Err() == nil {
			result, err = f.evaluate(ctx, `document.readyState === "complete" && (`+expression+`) || undefined`)
			if err == nil && result.Type != "undefined" {
				return nil
			}
			time.Sleep(25 * time.Millisecond)
		}
		return errors.Join(err, ctx.Err())
	})
	return result
}

// Wait waits until a JavaScript expression is truthy.
func (f Frame) Wait(expression string) {
	f.tab.tb.Helper()
	f.until(expression)
}

// Eval returns the value of a JavaScript expression as a string.
func (f Frame) Eval(expression string) (text string) {
	f.tab.tb.Helper()
	require.NoError(f.tab.tb, json.Unmarshal(f.until(`"=" + (`+expression+`)`).Value, &text))
	return text[1:]
}

func visible(selector string) string {
	return "[...document.querySelectorAll(" + quote(selector) + ")].find(e => e.checkVisibility())"
}

// Text waits for an element to be visible, and returns its text or, of a field, its value.
func (f Frame) Text(selector string) string {
	f.tab.tb.Helper()
	f.until(visible(selector))
	return f.Eval(`(e => e.matches("input, textarea, select") ? e.value : e.innerText)(` + visible(selector) + `)`)
}

// Hover moves the pointer onto an element once that is visible, and returns where it is.
func (f Frame) Hover(selector string) (x, y float64) {
	f.tab.tb.Helper()
	element := f.until(`(e => (e?.scrollIntoView({block: "nearest"}), e))(` + visible(selector) + `)`)
	f.tab.runWithTimeout("finding "+selector, func(ctx context.Context) error {
		boxes, err := chromedp.Call(ctx, dom.GetContentQuads, dom.GetContentQuadsParams{ObjectID: element.ObjectID})
		if err == nil {
			corners := boxes.Quads[0]
			x, y = (corners[0]+corners[4])/2, (corners[1]+corners[5])/2
		}
		return err
	})
	f.tab.Do(chromedp.MouseEvent(input.DispatchMouseEventTypeMouseMoved, x, y))
	return x, y
}

// Click clicks an element with the pointer.
func (f Frame) Click(selector string) {
	f.tab.tb.Helper()
	f.tab.Do(chromedp.MouseClickXY(f.Hover(selector)))
}

// Press sends keys to whatever has the focus, in any frame. A key carries its
// text, as a keyboard's does: chromedp sends that apart, where no script can prevent it.
func (t *Tab) Press(keys ...string) {
	t.tb.Helper()
	for _, key := range strings.Join(keys, "") {
		events := kb.Encode(key)
		down, up := *events[0], *events[len(events)-1]
		down.Text = events[1].Text
		t.runWithTimeout("pressing a key", func(ctx context.Context) error {
			_, downErr := chromedp.Call(ctx, input.DispatchKeyEvent, down)
			if downErr != nil {
				return downErr
			}
			_, upErr := chromedp.Call(ctx, input.DispatchKeyEvent, up)
			return upErr
		})
	}
}

// Popup returns the window that open makes the page open.
func (t *Tab) Popup(open func()) *Tab {
	t.tb.Helper()
	opener := chromedp.FromContext(t.Context).Target.TargetID // a tab gets events for other tests' windows too
	opened := chromedp.WaitNewTarget(t.Context, func(info *target.Info) bool { return info.OpenerID == opener && info.URL != "" })
	open()
	select {
	case id := <-opened:
		ctx, cancel := chromedp.NewContext(t.Context, chromedp.WithTargetID(id))
		t.tb.Cleanup(cancel)
		require.NoError(t.tb, chromedp.Do(ctx))
		return &Tab{Context: ctx, tb: t.tb}
	case <-time.After(timeout):
		require.FailNow(t.tb, "no window opened")
		return nil
	}
}
