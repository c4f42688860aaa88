package http

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/cutplan/cutplan/http/internal/request"
	"github.com/cutplan/cutplan/internal/test/shoptest"
)

// browser is headless Chromium, showing one page of a shop.
type browser struct {
	*shop
	tab context.Context
}

// chromium is started once for all the tests, since a start costs as much as a short test. It is nil if there is none on the PATH.
var chromium = sync.OnceValues(func() (context.Context, error) {
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		if program, err := exec.LookPath(name); err == nil {
			options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(program), chromedp.WindowSize(1400, 900),
				chromedp.Flag("disable-component-update", true), chromedp.Flag("no-sandbox", os.Geteuid() == 0), chromedp.WSURLReadTimeout(time.Minute),
				chromedp.Flag("disable-gpu", true), chromedp.Flag("disable-software-rasterizer", true),
				chromedp.Flag("disable-features", "Translate,BackForwardCache,SpareRendererForSitePerProcess,RenderDocument,WebUIOmniboxPopup,WebUIOmniboxAimPopup"))
			var ctx context.Context
			ctx, stopChromium = chromedp.NewExecAllocator(context.Background(), options...)
			ctx, _ = chromedp.NewContext(ctx) // it ends with the allocator
			return ctx, chromedp.Do(ctx)
		}
	}
	return nil, nil
})

var stopChromium context.CancelFunc = func() {}

func TestMain(m *testing.M) {
	defer func() { stopChromium() }()
	m.Run()
}

// newBrowser opens a window with cookies and storage of its own.
func newBrowser(t *testing.T) browser {
	shared, err := chromium()
	if err != nil {
		t.Fatal(err)
	} else if shared == nil {
		t.Skip("there is no chromium on the PATH")
	}
	s := newShop(t, Config{})
	bounded, giveUp := context.WithTimeout(shared, 3*time.Minute)
	t.Cleanup(giveUp)
	tab, stop := chromedp.NewContext(bounded, chromedp.WithNewBrowserContext())
	t.Cleanup(func() {
		if t.Failed() {
			text, _ := chromedp.Run(tab, chromedp.Evaluate[string]("document.body.innerText"))
			t.Logf("the page, whose server has now stopped, says:\n%.3000s", text)
		}
		stop()
	})
	return browser{s, tab}
}

func (b browser) open(path string) {
	b.Helper()
	b.do(chromedp.Navigate(b.URL + path))
}

// watch opens a page that must follow the line to the end of the test with no reload.
func (b browser) watch(path string) {
	b.open(path)
	evaluate[chromedp.Void](b, `window.neverReloaded = true`)
	b.sees("#connection", "●")
	b.Cleanup(func() { b.until(`window.neverReloaded`) })
}

func (b browser) do(actions ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	if err := chromedp.Do(b.tab, actions...); err != nil {
		b.Fatal(err)
	}
}

func evaluate[T any](b browser, script string) T {
	b.Helper()
	value, err := chromedp.Run(b.tab, chromedp.Evaluate[T](script))
	if err != nil {
		b.Fatal(err)
	}
	return value
}

func (b browser) until(condition string) {
	b.Helper()
	shoptest.Eventually(b.TB, condition, func() bool {
		holds, err := chromedp.Run(b.tab, chromedp.Evaluate[bool]("Boolean("+condition+")"))
		return err == nil && holds // it fails while the browser goes to another page
	})
}

// shown is a script for the first visible element that matches a selector and holds a text.
func shown(selector, text string) string {
	return fmt.Sprintf(`[...document.querySelectorAll(%q)].find((e) => e.checkVisibility() && e.textContent.includes(%q))`, selector, text)
}

func (b browser) sees(selector, text string) {
	b.Helper()
	b.until(shown(selector, text))
}

// click finds and presses in one step, since a live page may replace a button at any time.
func (b browser) click(selector, text string) {
	b.Helper()
	b.until(fmt.Sprintf(`document.readyState === "complete" && ((e) => e && !e.disabled && !e.ariaDisabled && (e.click(), true))(%s)`, shown(selector, text)))
}

// fill types over what a field holds.
func (b browser) fill(selector, keys string) {
	b.Helper()
	b.until(fmt.Sprintf(`document.readyState === "complete" && ((e) => e && (e.focus(), e.select(), true))(%s)`, shown(selector, "")))
	b.do(chromedp.KeyEvent(keys))
}

func (b browser) choose(selector, value string) {
	b.Helper()
	b.until(fmt.Sprintf(`document.readyState === "complete" && ((e) => e && (e.value = %q, ["input", "change"].map((type) => e.dispatchEvent(new Event(type, {bubbles: true})))))(%s)`, value, shown(selector, "")))
}

// paste gives the grid what a spreadsheet puts on the clipboard.
func (b browser) paste(text string) {
	b.Helper()
	b.until(`document.activeElement.matches("#grid input")`)
	evaluate[chromedp.Void](b, fmt.Sprintf(`{
		const clipboardData = new DataTransfer();
		clipboardData.setData("text/plain", %q);
		document.activeElement.dispatchEvent(new ClipboardEvent("paste", {clipboardData, bubbles: true, cancelable: true}));
	}`, text))
}

// recorded waits until the types of all that the browser has recorded end as given.
func (b browser) recorded(types string) {
	b.Helper()
	shoptest.Eventually(b.TB, "the events "+types, func() bool {
		var story string
		events, _ := b.line.Store.Entries(b.Context(), "", 0, 1000)
		for _, e := range events {
			if e.Actor == request.Local.Name && !strings.HasPrefix(e.Type, "Run") && !strings.HasPrefix(e.Type, "Plan") {
				story += " " + e.Type
			}
		}
		return strings.HasSuffix(story, " "+types)
	})
}

// tap waits out the pause in which the terminal takes a tap for the second half of a double one.
func (b browser) tap(selector string, times int) {
	b.Helper()
	b.sees(selector, "")
	b.until(`!document.body.ariaBusy && performance.now() - (document.querySelector("dialog[open]")?.opened ?? window.tapped ?? 0) > 600`)
	b.sees(selector, "")
	at := evaluate[[2]float64](b, fmt.Sprintf(`(() => {
		const r = document.querySelector(%q).getBoundingClientRect();
		return [r.x + r.width / 2, r.y + r.height / 2];
	})()`, selector))
	for range times {
		b.do(chromedp.MouseClickXY(at[0], at[1]))
	}
	evaluate[chromedp.Void](b, `window.tapped = performance.now()`)
}
