package compile

import (
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/ops"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/syntax"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
)

// A part is a stretch of text or an embedded value.
type part struct {
	code   Code
	format *syntax.Format // or nil
	at     *value.Position
}

// Spec: string.md#embedding
func (c *compiler) template(n *syntax.Template) Code {
	rt, parts := c.rt, make([]part, len(n.Parts))
	for i, node := range n.Parts {
		if embedding, ok := node.(*syntax.Embedding); ok {
			parts[i] = part{c.embedded(embedding), embedding.Format, c.at(node)}
		} else {
			parts[i] = part{c.expr(node), nil, c.at(n)}
		}
	}
	return func(f *Frame) (Value, error) {
		var joiner value.Joiner
		for _, part := range parts {
			v, err := part.code(f)
			if err != nil {
				return null, err
			}
			if err := part.add(rt, &joiner, v); err != nil {
				return null, part.at.Annotate(err)
			}
		}
		v, err := joiner.Value()
		return v, parts[0].at.Annotate(err)
	}
}

func (p part) add(rt *ops.Runtime, joiner *value.Joiner, v Value) error {
	if p.format != nil {
		return addFormatted(rt, joiner, p.format, v)
	}
	s, err := rt.ToString(v)
	if err != nil {
		return err
	}
	return joiner.Add(value.String(s))
}
