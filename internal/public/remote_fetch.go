package public

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"time"

	"golang.org/x/net/http/httpproxy"
)

// A request is tried so many times without gaining a chunk. The pauses between grow from a hundredth of the patience.
const tries = 5

// The proxy is read at the start, because on Windows cutting GDAL off from the network overwrites these variables.
var proxy = httpproxy.FromEnvironment()

func newClient() *http.Client {
	choose := proxy.ProxyFunc()
	return &http.Client{Transport: &http.Transport{
		Proxy:               func(request *http.Request) (*url.URL, error) { return choose(request.URL) },
		MaxIdleConnsPerHost: 16,
		IdleConnTimeout:     time.Minute,
	}}
}

// final is a failure that another try would not mend.
type final struct{ error }

func (f final) Unwrap() error { return f.error }

// fetch gets chunks into the cache, and hands each on. After a failure it goes on from the first that is missing.
func (f *file) fetch(first, last int64, deliver func(number int64, chunk []byte)) error {
	if f.store.Offline {
		return fmt.Errorf("%s: this part is not in the cache, and the network is not to be used", shown(f.Address))
	}
	failures := 0
	for {
		err := f.request(first, last, func(number int64, chunk []byte) {
			if number == first && first <= last {
				deliver(number, chunk)
				first, failures = first+1, 0
			}
		})
		if first > last {
			return nil
		}
		failures++
		if errors.As(err, new(final)) {
			return fmt.Errorf("%s: %w", shown(f.Address), err)
		} else if failures == tries {
			reason := cmp.Or(err, errors.New("the server sent another part")).Error()
			return fmt.Errorf("%s: %s (tried %d times); what was fetched is kept, so try again later",
				shown(f.Address), reason, tries)
		}
		time.Sleep(f.store.Patience / 100 << failures)
	}
}

// request asks once. It gives up on a server that is silent, but never on one that is only slow.
func (f *file) request(first, last int64, deliver func(number int64, chunk []byte)) error {
	patience := f.store.Patience
	limited, stop := context.WithCancelCause(context.Background())
	defer stop(nil)
	silence := time.AfterFunc(patience, func() { stop(fmt.Errorf("the server sent nothing for %v", patience)) })
	defer silence.Stop()

	request, err := http.NewRequestWithContext(limited, http.MethodGet, f.Address, nil)
	if err != nil {
		return final{err}
	}
	request.Header.Set("Range", fmt.Sprintf("bytes=%d-%d", first*chunkSize, (last+1)*chunkSize-1))
	request.Header.Set("User-Agent", "basintime")
	response, err := f.store.client.Do(request)
	if err != nil {
		return cmp.Or(context.Cause(limited), errors.Unwrap(err)) // the wrapper would only repeat the address
	}
	defer func() { _ = response.Body.Close() }()
	start, end, err := f.accept(response)
	if err == nil {
		err = f.receive(watched{response.Body, func() { silence.Reset(patience) }}, start, end, deliver)
	}
	if cause := context.Cause(limited); err != nil && cause != nil {
		return cause
	}
	return err
}

// watched tells of each read.
type watched struct {
	io.Reader
	alive func()
}

func (w watched) Read(buffer []byte) (int, error) {
	defer w.alive()
	return w.Reader.Read(buffer)
}

// shown is an address without its password.
func shown(address string) string {
	if parsed, err := url.Parse(address); err == nil {
		return parsed.Redacted()
	}
	return address
}
