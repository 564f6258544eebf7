package builtin

import (
	"errors"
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
		response, err := e.host.HTTP.Do(request)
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

func fetchAs(convert func([]byte) Value) function {
	return onText(func(e *env, address string) (Value, error) {
		body, err := e.fetch(address)
		if status, ok := err.(badStatus); ok {
			err = value.Throwf("Failed to fetch %s: %s", address, status)
		}
		return convert(body), err
	})
}
