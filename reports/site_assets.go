package reports

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
)

// wasmPartSize is the size of the parts in which the browser loads the
// WebAssembly. A <script> reports no progress, so the page counts the parts.
const wasmPartSize = 256 << 10

func (w *siteWriter) writeAssets() error {
	script := "\"use strict\";\nconst japanese = " + asset("site.ja.json") + ";\n" + asset("site.js", "site.search.js", "play.js")
	return errors.Join(
		w.write(assetFolder+"site.css", []byte(asset("base.css", "site.css"))),
		w.write(assetFolder+"site.js", []byte(script)),
		w.write(assetFolder+"entry.js", []byte(asset("site.entry.js"))),
		w.writeData("search", w.searchIndex()),
		w.writeWasm())
}

// writeData writes a value that loadData in site.js reads. It is a script and
// not JSON, because a page that is opened from a file cannot use fetch.
func (w *siteWriter) writeData(name string, value any) error {
	encoded, err := json.Marshal(value)
	if err != nil {
		return err
	}
	return w.write(assetFolder+name+".js", fmt.Appendf(nil, "xaData[%q] = %s;\n", name, encoded))
}

func (w *siteWriter) writeWasm() error {
	if w.Wasm == nil {
		return nil
	}
	var compressed bytes.Buffer
	zipper := gzip.NewWriter(&compressed)
	zipper.Write(w.Wasm) // a write to memory cannot fail
	zipper.Close()
	var parts []string
	for part := range slices.Chunk(compressed.Bytes(), wasmPartSize) {
		name := fmt.Sprintf("reference.%d", len(parts))
		if err := w.writeData(name, part); err != nil { // JSON has bytes as Base64
			return err
		}
		parts = append(parts, name)
	}
	return w.writeData("reference", map[string]any{"worker": asset("worker.js"), "parts": parts})
}
