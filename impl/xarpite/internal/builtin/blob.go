package builtin

import (
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/ops"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
)

func blobRows() []section {
	return []section{
		spec("blob.md#blobof",
			static(value.BlobClass, "of", "(blobLike: BLOB_LIKE): BLOB", 1, 1, func(e *env, args []Value) (Value, error) {
				bytes, err := e.bytesOf(args[0])
				return newBlob(bytes), err
			})),
		spec("blob.md#toarray",
			method(value.BlobClass, "toArray", "(): ARRAY<INT>", 0, many, onBlob(blobToArray))),
	}
}

func newBlob(bytes []byte) Value { return (&value.Blob{Bytes: bytes}).Value() }

func blobToArray(e *env, blob *value.Blob, _ []Value) (Value, error) {
	length := func() int { return len(blob.Bytes) }
	byteAt := func(i int) Value { return value.Int(int32(blob.Bytes[i])) }
	return e.ToArray(e.Sequence(length, byteAt))
}

// eachBytes passes the bytes of a BLOB_LIKE to write, piece by piece.
func (e *env) eachBytes(blobLike Value, write func([]byte) error) error {
	var (
		guard ops.CycleGuard
		one   [1]byte
		visit Yield
	)
	visit = func(v Value) error {
		switch v.Class() {
		case value.BlobClass:
			return write(v.Blob().Bytes)
		case value.StreamClass:
			return e.Each(v, visit)
		case value.ArrayClass:
			a := v.Array()
			return guard.Enter(e.Runtime, v, func() error { return e.Each(e.Sequence(a.Len, a.At), visit) })
		}
		if _, ok := v.AsNumber(); !ok {
			return value.Throwf("Invalid element for BLOB: %s", e.TextForMessage(v))
		}
		n, err := e.Round(v)
		if err != nil {
			return err
		}
		one[0] = byte(n)
		return write(one[:])
	}
	return visit(blobLike)
}

// bytesOf returns all the bytes of a BLOB_LIKE.
func (e *env) bytesOf(blobLike Value) ([]byte, error) {
	var b boundedBuffer
	err := e.eachBytes(blobLike, b.add)
	return b.bytes, err
}

// writeBlobLike calls write once for each item of a stream of BLOB_LIKEs, so
// nothing is written of an item that turns out to be invalid.
func (e *env) writeBlobLike(stream Value, write func([]byte) error) error {
	var buffer boundedBuffer
	return e.Each(stream, func(item Value) error {
		buffer.bytes = buffer.bytes[:0]
		if err := e.eachBytes(item, buffer.add); err != nil {
			return err
		}
		return write(buffer.bytes)
	})
}
