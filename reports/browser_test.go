package reports_test

import (
	"context"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"

	"github.com/xa-conform/xa-conform/reports"
	"github.com/xa-conform/xa-conform/runner"
)

type browser struct {
	*testing.T
	ctx context.Context
}

func startBrowser(t *testing.T) browser {
	var path string
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		if found, err := exec.LookPath(name); err == nil && path == "" {
			path = found
		}
	}
	if path == "" {
		t.Skip("the HTML is not tested in a browser: there is no chromium or google-chrome on PATH")
	}
	// chromedp turns the sandbox off by itself for root, and only for root.
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.DisableGPU, chromedp.WSURLReadTimeout(time.Minute),
		chromedp.Flag("disable-component-update", true), chromedp.Flag("disable-quic", true), chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND"))
	ctx, stopProcess := chromedp.NewExecAllocator(context.Background(), options...)
	t.Cleanup(stopProcess)
	ctx, stop := chromedp.NewContext(ctx)
	t.Cleanup(stop)
	return browser{t, ctx}
}

func (b browser) do(action chromedp.Action[chromedp.Void]) {
	b.Helper()
	if err := chromedp.Do(b.ctx, action); err != nil {
		b.Fatal(err)
	}
}

func (b browser) open(report *runner.Report) {
	dir := b.TempDir()
	if err := reports.WriteFiles(dir, report); err != nil {
		b.Fatal(err)
	}
	b.do(chromedp.Navigate("file://" + filepath.Join(dir, "report.html")))
}

func (b browser) evaluate(script string) string {
	b.Helper()
	result, err := chromedp.Run(b.ctx, chromedp.Evaluate[string]("String("+script+")"))
	if err != nil {
		b.Fatal(err)
	}
	return result
}

func TestHTMLInBrowser(t *testing.T) {
	b := startBrowser(t)
	b.open(matrix())
	const visible = `[...document.querySelectorAll(".node > .row .title > span, .example summary code, #nothing")].filter(e => e.checkVisibility()).map(e => e.textContent).join(", ")`
	for _, c := range []struct{ status, language, text, want string }{
		{"fail", "", "", "en/a.md, Arrays, Literals, en/a.md:9"},
		{"skip", "", "", "ja/a.md, 配列, 並べ替え, ja/a.md:20"},
		{"differ", "", "", "en/a.md, Arrays, Literals, en/a.md:9, Sorting, en/a.md:20"},
		{"pass", "ja", "", "ja/a.md, 配列, リテラル, 並べ替え, ja/b.md, 文字列"},
		{"", "", "loop", "en/a.md, Arrays, Sorting, en/a.md:20"},
		{"", "", "文字", "ja/b.md, 文字列"},
		{"fail", "ja", "", "Nothing matches the filters."},
		{"", "ja", "", "ja/a.md, 配列, リテラル, ja/a.md:5, 並べ替え, ja/a.md:20, ja/b.md"},
	} {
		for id, value := range map[string]string{"status": c.status, "language": c.language, "text": c.text} {
			b.evaluate(`(e => { e.value = "` + value + `"; e.dispatchEvent(new Event("input", {bubbles: true})) })(document.getElementById("` + id + `"))`)
		}
		if got := b.evaluate(visible); got != c.want {
			t.Errorf("%q %q %q shows\n%s\nwant\n%s", c.status, c.language, c.text, got, c.want)
		}
	}

	backgrounds := map[string]bool{}
	for _, scheme := range []string{"light", "dark"} {
		media := emulation.SetEmulatedMediaParams{Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: scheme}}}
		if _, err := chromedp.Call(b.ctx, emulation.SetEmulatedMedia, media); err != nil {
			t.Fatal(err)
		}
		backgrounds[b.evaluate("getComputedStyle(document.body).backgroundColor")] = true
	}
	if len(backgrounds) != 2 {
		t.Errorf("light and dark look the same: %v", backgrounds)
	}

	b.do(chromedp.EmulateViewport(360, 700))
	b.open(hostileReport())
	if got := b.evaluate(`[document.title, document.scripts.length, document.images.length, document.documentElement.scrollWidth <= 360]`); got != "Conformance report,1,0,true" {
		t.Errorf("title, scripts, images and whether it fits a phone: %s", got)
	}
	for _, place := range []string{".node .node .title", ".example pre", ".diff .actual"} {
		if got := b.evaluate(`document.querySelector("` + place + `").textContent`); !strings.Contains(got, "<script>") {
			t.Errorf("%s shows %q", place, got)
		}
	}
}
