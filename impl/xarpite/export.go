package xarpite

import (
	"math/big"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/wtf8"
)

// An exporter converts Xarpite values to plain Go ones.
type exporter struct {
	rt    *value.Runtime
	guard value.CycleGuard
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
	switch x := v.Ref().(type) {
	case nil, *big.Int:
		return x, nil
	case *value.Blob:
		return x.Bytes, nil
	case *value.Array:
		return e.list(v, e.rt.Sequence(x.Len, x.At))
	case *value.Stream:
		return e.list(v, v)
	case *value.Object:
		entries := map[string]any{}
		return entries, e.guard.Enter(e.rt, v, func() (err error) {
			for key, item := range x.All() {
				if entries[wtf8.ToUTF8(key)], err = e.export(item); err != nil {
					return err
				}
			}
			return nil
		})
	}
	text, err := e.rt.ToText(v)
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
