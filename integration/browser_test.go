//go:build integration

package integration

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"

	"github.com/basintime/basintime/internal/fixture"
)

// faultsOnPage lists figures that are empty, too small or not numbers, pictures that do not decode,
// and content wider than the page.
const faultsOnPage = `(async () => {
	const faults = [], figures = [...document.querySelectorAll('figure')];
	if (figures.length === 0) faults.push('no figure');
	for (const figure of figures) {
		// Some figures take turns in one place.
		for (const choice of document.querySelectorAll('input[type=radio]'))
			if (!figure.checkVisibility()) choice.click();
		const svg = figure.querySelector('svg'), box = svg.getBoundingClientRect();
		const tooSmall = box.width < 200 || box.height < 100, empty = svg.querySelectorAll('path, circle').length < 3;
		const notNumbers = /NaN|Inf/.test(svg.innerHTML.replace(/base64,[^"]*/, ''));
		if (tooSmall || empty || notNumbers)
			faults.push('not drawn: ' + figure.querySelector('figcaption').textContent);
	}
	for (const image of document.querySelectorAll('image'))
		await image.decode().catch(() => faults.push('a broken picture'));
	if (/NaN|%!/.test(document.body.innerText)) faults.push('an unformatted value');
	if (document.documentElement.scrollWidth > innerWidth) faults.push('wider than the window');
	return faults;
})()`

func TestEveryReportInChromium(t *testing.T) {
	dir, record := t.TempDir(), fixture.Repo("testdata/gauge.csv")
	reports := [][]string{
		{"run", sample, "--outlet", sampleOutlet},
		{"batch", sample, "--auto", "3,15"},
		{"fit", "batch"},
		{"formulas", "--basin", "run", "--set", "p2_24h=80mm", "--set", "cn=70"},
		{"plane"},
		{"network", sample, "--outlet", sampleOutlet, "--subbasin-area", "5", "--cn", "70"},
		{"observe", record, "--rain", record, "--area", "45", "--threshold", "10", "--basin", "run"},
		{"hydrograph", "--basin", "run", "--idf", fixture.Repo("testdata/idf.csv"), "--duration", "6h", "--cn", "75",
			"--transform", "varying,constant,scs,time-area,clark,kinematic"},
		{"calibrate", "--area", "45", "--t0", "3", "--beta", "0.3", "--rain", record, "--flow", record,
			"--events", "observe/events.csv"},
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.WindowSize(1000, 900),
		chromedp.Flag("disable-quic", true),
		chromedp.Flag("disable-component-update", true),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0))
	limited, stop := context.WithTimeout(t.Context(), 5*time.Minute)
	defer stop()
	allocator, release := chromedp.NewExecAllocator(limited, options...)
	defer release()
	browser, closeBrowser := chromedp.NewContext(allocator)
	defer closeBrowser()

	var lock sync.Mutex
	var complaints []string
	fixture.Must(0, chromedp.Do(browser, chromedp.Navigate("about:blank")))
	fixture.Must(0, chromedp.Listen(browser, func(event any) {
		lock.Lock()
		defer lock.Unlock()
		switch event := event.(type) {
		case *log.EventEntryAdded:
			complaints = append(complaints, event.Entry.Text)
		case *runtime.EventExceptionThrown:
			complaints = append(complaints, event.ExceptionDetails.Text)
		case *network.EventRequestWillBeSent:
			if url := event.Request.URL; !strings.HasPrefix(url, "data:") && !strings.HasSuffix(url, "/report.html") {
				complaints = append(complaints, "requests "+url)
			}
		}
	}))
	for _, arguments := range reports {
		name := arguments[0]
		run(t, dir, append([]string{program, "-o", name}, arguments...)...)
		fixture.Must(0, chromedp.Do(browser, chromedp.Navigate("file://"+filepath.Join(dir, name, "report.html"))))
		faults := fixture.Must(chromedp.Run(browser, chromedp.Evaluate[[]string](faultsOnPage, chromedp.EvalAwaitPromise)))
		if name == "network" {
			checkPointing(browser, t)
		}
		captures := map[string]chromedp.Action[[]byte]{
			".png": chromedp.FullScreenshot(100),
			".pdf": chromedp.PrintToPDF(),
		}
		for extension, capture := range captures {
			picture := fixture.Must(chromedp.Run(browser, capture))
			fixture.Must(0, os.WriteFile(filepath.Join(pictures(), "report-"+name+extension), picture, 0o600))
		}
		lock.Lock()
		if faults, complaints = append(faults, complaints...), nil; len(faults) > 0 {
			t.Errorf("%s: %q", name, faults)
		}
		lock.Unlock()
	}
}
