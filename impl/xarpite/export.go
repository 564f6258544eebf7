package xarpite

import (
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/ops"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/wtf8"
)

// An exporter converts Xarpite values to plain Go ones.
type exporter struct {
	rt    *ops.Runtime
	guard ops.CycleGuard
}

func (e *exporter) export(v value.Value) (any, error) {
	if n, ok := v.AsInt(); ok {
		return int(n), nil
	}
	if x, ok := v.AsDouble(); ok {
		return x, nil
	}
	if b, ok := v.AsBool(); ok {
		return b, nil
	}
	switch v.Class() {
	case value.NullClass:
		return nil, nil
	case value.BigClass:
		return v.Big(), nil
	case value.BlobClass:
		return v.Blob().Bytes, nil
	case value.ArrayClass:
		return e.list(v, e.rt.Sequence(v.Array().Len, v.Array().At))
	case value.StreamClass:
		return e.list(v, v)
	case value.ObjectClass:
		entries := map[string]any{}
		return entries, e.guard.Enter(e.rt, v, func() (err error) {
			for key, item := range v.Object().All() {
				if entries[wtf8.ToUTF8(key)], err = e.export(item); err != nil {
					return err
				}
			}
			return nil
		})
	}
	text, err := e.rt.TextOf(v)
	return wtf8.ToUTF8(text), err
}

func (e *exporter) list(container, stream value.Value) (any, error) {
	list := []any{}
	err := e.guard.Enter(e.rt, container, func() error {
		items, err := e.rt.Collect(stream)
		for i := 0; i < len(items) && err == nil; i++ {
			var item any
			item, err = e.export(items[i])
			list = append(list, item)
		}
		return err
	})
	return list, err
}
