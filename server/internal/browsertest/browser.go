// Package browsertest drives headless Chromium for tests. A test binary has one
// browser, and each Tab has cookies of its own. A test fails if a page logs an
// error, throws, or breaks its content security policy.
package browsertest

import (
	"context"
	"os"
	"os/exec"
	"strings"
	"sync"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/require"

	"oslcd/internal/testutil/testenv"
)

var browser struct {
	once sync.Once
	ctx  context.Context
	err  error
	stop func()
}

// Main runs a package's tests and then ends the browser. Call it from TestMain.
func Main(m *testing.M) {
	m.Run()
	if browser.stop != nil {
		browser.stop()
	}
}

// unusedFeatures are parts of the browser's own window, which starts a process
// for them with each Tab. Chromium ignores a name that it does not know.
var unusedFeatures = []string{
	"Translate", "InitialWebUI", "WebUIReloadButton", "WebUIOmniboxPopup", "WebUIOmniboxAimPopup", "WebUIOmniboxFullPopup",
	"PreloadTopChromeWebUI", "SpareRendererForSitePerProcess",
}

func start(program string) {
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(program), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("disable-features", strings.Join(unusedFeatures, ",")),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.*, EXCLUDE localhost"),
		// No page lives long enough to gain by the optimising compilers, whose threads take a quarter of the processor time.
		chromedp.Flag("js-flags", "--no-turbofan --no-maglev"),
		// Other sites' frames then share the tab's process, so that its selectors and console reach them.
		chromedp.Flag("disable-site-isolation-trials", true))
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox) // Chromium does not start as root with it
	}
	allocator, release := chromedp.NewExecAllocator(context.Background(), options...)
	ctx, cancel := chromedp.NewContext(allocator)
	browser.ctx = ctx
	browser.err = chromedp.Do(ctx)
	browser.stop = func() {
		cancel()
		release()
	}
}

// Open opens a URL in a new tab, which is closed when the test ends. Start the
// servers first, so that they outlive it.
func Open(tb testing.TB, url string) *Tab {
	tb.Helper()
	// The shell is the same engine without the browser's windows, and takes half the processor time.
	program, err := exec.LookPath("chromium-headless-shell")
	if err != nil {
		program = testenv.Program(tb, "chromium")
	}
	browser.once.Do(func() { start(program) })
	require.NoError(tb, browser.err)

	ctx, cancel := chromedp.NewContext(browser.ctx, chromedp.WithNewBrowserContext())
	tab := &Tab{Context: ctx, tb: tb}
	require.NoError(tb, chromedp.Do(ctx))
	messages := chromedp.Console(ctx)
	var consoleErrors []string
	var listener sync.WaitGroup
	listener.Go(func() {
		for message, err := range messages {
			if err != nil {
				return
			}
			if isConsoleError(message) {
				consoleErrors = append(consoleErrors, message.String()+" at "+message.URL)
			}
		}
	})
	tb.Cleanup(func() {
		cancel()
		listener.Wait()
		for _, consoleError := range consoleErrors {
			if !tab.expects(consoleError) {
				tb.Error("the browser's console has " + consoleError)
			}
		}
	})
	tab.Resize(1280, 800)
	tab.Go(url)
	return tab
}

func isConsoleError(message chromedp.ConsoleMessage) bool {
	// Chromium logs each refusal that a server sends, which tests cause on purpose.
	refusal := message.Source == "network" && strings.Contains(message.Text, "status of 4") && !strings.Contains(message.URL, "/assets/")
	return !refusal && (message.Type == chromedp.ConsoleError || message.IsException())
}
