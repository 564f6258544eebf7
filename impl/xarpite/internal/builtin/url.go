package builtin

import (
	"cmp"
	"fmt"
	"net/url"
	"path"
	"strings"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/wtf8"
)

func isURL(s string) bool {
	scheme, _, found := strings.Cut(s, "://")
	return found && (strings.EqualFold(scheme, "http") || strings.EqualFold(scheme, "https"))
}

// A urlText is a URL in parts, each spelled as the script spelled it. url.URL is
// not used, because it would change their escapes.
type urlText struct{ origin, path, query, fragment string }

func splitURL(text string) (u urlText) {
	text, u.fragment, _ = strings.Cut(text, "#")
	u.path, u.query, _ = strings.Cut(text, "?")
	if isURL(u.path) {
		scheme, rest, _ := strings.Cut(u.path, "://")
		host, path, _ := strings.Cut(rest, "/")
		u.origin, u.path = scheme+"://"+host, "/"+path
	}
	return u
}

func (u urlText) String() string {
	text := u.origin + u.path
	if u.query != "" {
		text += "?" + u.query
	}
	if u.fragment != "" {
		text += "#" + u.fragment
	}
	return text
}

// resolveURL resolves a path against a base URL. As on the official engines,
// "." and ".." stay in the result, and so does the query of the base.
func resolveURL(base, reference string) string {
	u, ref := splitURL(base), splitURL(reference)
	if !path.IsAbs(ref.path) {
		dir, _ := path.Split(u.path)
		ref.path = dir + ref.path
	}
	u.path = ref.path
	u.query = strings.Trim(u.query+"&"+ref.query, "&")
	u.fragment = cmp.Or(ref.fragment, u.fragment)
	return u.String()
}

// requestURL returns what is sent for a URL: without dots in its path, and with
// an escape for each character that a URL cannot hold.
func requestURL(address string) (string, error) {
	u := splitURL(wtf8.ToUTF8(address))
	if _, err := url.PathUnescape(u.path + "?" + u.query); err != nil {
		return "", value.Throwf("Failed to fetch %s: %v", address, err)
	}
	u.path, u.query, u.fragment = escapeUnsafe(u.path), escapeUnsafe(u.query), ""
	parsed, err := url.Parse(u.String())
	if err != nil {
		return "", hostError(err)
	}
	return parsed.ResolveReference(parsed).String(), nil
}

// escapeUnsafe percent-encodes the bytes that a URL cannot hold. It leaves % alone.
func escapeUnsafe(text string) string {
	var escaped []byte
	for _, b := range []byte(text) {
		if b <= ' ' || b > '~' || strings.IndexByte("\"<>\\^`{|}", b) >= 0 {
			escaped = fmt.Appendf(escaped, "%%%02X", b)
		} else {
			escaped = append(escaped, b)
		}
	}
	return string(escaped)
}

// sameResource reports whether two locations lead to one file.
func sameResource(a, b string) bool {
	if isURL(a) && isURL(b) {
		return path.Clean(a) == path.Clean(b)
	}
	return a == b
}
