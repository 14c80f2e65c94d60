package browsertest

import (
	"context"
	"encoding/json"
	"strings"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/require"
)

// The modifiers of Shortcut, which add up.
const (
	Alt   = 1
	Ctrl  = 2
	Shift = 8
)

// Shortcut presses a key with modifiers.
func (t *Tab) Shortcut(modifiers int64, key string) {
	t.tb.Helper()
	events := kb.Encode([]rune(key)[0])
	for _, event := range []input.DispatchKeyEventParams{*events[0], *events[len(events)-1]} {
		event.Modifiers = modifiers
		t.runWithTimeout("pressing a shortcut", func(ctx context.Context) error {
			_, err := chromedp.Call(ctx, input.DispatchKeyEvent, event)
			return err
		})
	}
}

// Select selects the first occurrence of a text inside an element, and gives that the focus.
// A "|" in the text puts the caret there instead.
func (t *Tab) Select(selector, text string) {
	t.tb.Helper()
	before, after, hasCaret := strings.Cut(text, "|")
	t.Wait(element(selector))
	t.Eval(`{
		const root = ` + element(selector) + `, before = ` + quote(before) + `, text = before + ` + quote(after) + `;
		root.focus();
		const texts = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
		while (!texts.nextNode().data.includes(text));
		const node = texts.currentNode, at = node.data.indexOf(text);
		getSelection().setBaseAndExtent(node, at + (` + map[bool]string{true: "before.length", false: "0"}[hasCaret] + `), node, at + before.length);
	}`)
}

// A Clipboard is what Paste pastes.
type Clipboard struct {
	Texts              map[string]string // by media type
	FileName, FileType string
	File               []byte
}

// Paste pastes into whatever has the focus.
func (t *Tab) Paste(c Clipboard) {
	t.tb.Helper()
	encoded, err := json.Marshal(c)
	require.NoError(t.tb, err)
	t.Eval(`{
		const c = ` + string(encoded) + `, clipboardData = new DataTransfer();
		for (const type in c.Texts) clipboardData.setData(type, c.Texts[type]);
		if (c.File) clipboardData.items.add(new File([Uint8Array.from(atob(c.File), b => b.charCodeAt(0))], c.FileName, {type: c.FileType}));
		document.activeElement.dispatchEvent(new ClipboardEvent("paste", {clipboardData, bubbles: true, cancelable: true}));
	}`)
}
