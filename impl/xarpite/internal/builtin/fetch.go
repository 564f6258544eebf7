package builtin

import (
	"errors"
	"fmt"
	"net/http"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
)

func fetchRows() []section {
	return []section{
		spec("io.md#input-and-output",
			fn("FETCH", "(url: STRING): STRING", 1, 1, fetchAs(decoded[[]byte])).impure().overNetwork(),
			fn("FETCHB", "(url: STRING): BLOB", 1, 1, fetchAs(newBlob)).impure().overNetwork()),
	}
}

// badStatus is an HTTP status other than 2xx.
type badStatus string

func (s badStatus) Error() string { return string(s) }

// escapingRedirects returns a client like the given one that escapes the query
// of a redirect. Package http would send a space there as it is, which makes the
// request line malformed.
func escapingRedirects(client *http.Client) *http.Client {
	escaping := *client
	escaping.CheckRedirect = func(request *http.Request, via []*http.Request) error {
		request.URL.RawQuery = escapeUnsafe(request.URL.RawQuery)
		if client.CheckRedirect != nil {
			return client.CheckRedirect(request, via)
		}
		const defaultLimit = 10 // of package http
		if len(via) >= defaultLimit {
			return fmt.Errorf("stopped after %d redirects", defaultLimit)
		}
		return nil
	}
	return &escaping
}

// fetch returns the body at address. Other coroutines run meanwhile.
func (e *env) fetch(address string) ([]byte, error) {
	if e.host.HTTP == nil {
		return nil, denied("network")
	}
	address, err := requestURL(address)
	if err != nil {
		return nil, err
	}
	body, err := block(e.Runtime, func() ([]byte, error) {
		request, err := http.NewRequestWithContext(e.Scheduler.Context, http.MethodGet, address, nil)
		if err != nil {
			return nil, err
		}
		response, err := escapingRedirects(e.host.HTTP).Do(request)
		if err != nil {
			return nil, err
		}
		defer response.Body.Close()
		if response.StatusCode/100 != 2 {
			return nil, badStatus("HTTP " + response.Status)
		}
		return readAll(response.Body)
	})
	if _, ok := errors.AsType[badStatus](err); ok {
		return nil, err
	}
	return body, hostError(err)
}

// fetchAs returns a builtin that fetches its argument and converts the body.
func fetchAs(convert func([]byte) Value) function {
	return onText(func(e *env, address string) (Value, error) {
		body, err := e.fetch(address)
		if status, ok := err.(badStatus); ok {
			err = value.Throwf("Failed to fetch %s: %s", address, status)
		}
		return convert(body), err
	})
}
