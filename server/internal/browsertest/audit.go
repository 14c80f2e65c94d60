package browsertest

import (
	"context"
	_ "embed"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/require"

	"oslcd/internal/testutil/testenv"
)

//go:embed audit.js
var auditScript string

// A Finding is a fault that axe-core, or a check of the layout, found in one element.
type Finding struct{ Rule, Impact, Help, Where string }

func (f Finding) String() string {
	return fmt.Sprintf("%s (%s): %s: %s", f.Rule, f.Impact, f.Help, f.Where)
}

// strictRules count whatever their impact.
var strictRules = []string{"link-in-text-block", "target-size", "landmark-unique", "heading-order"}

// IsFailure reports whether a page must not have the finding.
func (f Finding) IsFailure() bool {
	return f.Impact == "serious" || f.Impact == "critical" || slices.Contains(strictRules, f.Rule)
}

// EnableAudits prepares the pages that are loaded from now on for Axe and CheckLayout.
func (t *Tab) EnableAudits() {
	t.tb.Helper()
	axe, err := os.ReadFile(filepath.Join(testenv.NodeModules(t.tb, "axe-core"), "node_modules", "axe-core", "axe.min.js"))
	require.NoError(t.tb, err)
	// As one script for all pages it is compiled once. Those that are not audited never run it.
	source := "(() => {\nfunction loadAxe() {\n" + string(axe) + "\n}\n" + auditScript + "})()"
	t.runWithTimeout("adding axe-core", func(ctx context.Context) error {
		_, err := chromedp.Call(ctx, page.AddScriptToEvaluateOnNewDocument, page.AddScriptToEvaluateOnNewDocumentParams{Source: source})
		return err
	})
}

// Axe runs axe-core's usual rules, and that for the size of targets, on an element and all that is in it.
func (t *Tab) Axe(selector string) []Finding {
	t.tb.Helper()
	return t.findings("audit.runAxe(" + quote(selector) + ", false)")
}

// AxeColours repeats those of Axe's rules that depend on colours, after SetColorScheme.
func (t *Tab) AxeColours(selector string) []Finding {
	t.tb.Helper()
	return t.findings("audit.runAxe(" + quote(selector) + ", true)")
}

// CheckLayout finds an element's labels that break inside a word and its drawings' clipped texts, and a page that is too wide.
func (t *Tab) CheckLayout(selector string) []Finding {
	t.tb.Helper()
	return t.findings("audit.checkLayout(" + quote(selector) + ")")
}

func (t *Tab) findings(script string) (found []Finding) {
	t.tb.Helper()
	require.NoError(t.tb, json.Unmarshal([]byte(t.Eval(script)), &found))
	return found
}

// Screenshot writes what the viewport shows, or the whole page, to a PNG file.
func (t *Tab) Screenshot(file string, whole bool) {
	t.tb.Helper()
	capture := chromedp.CaptureScreenshot()
	if whole {
		capture = chromedp.FullScreenshot(100)
	}
	t.runWithTimeout("taking a screenshot", func(ctx context.Context) error {
		picture, err := chromedp.Run(ctx, capture)
		if err != nil {
			return err
		}
		return os.WriteFile(file, picture, 0o600)
	})
}
