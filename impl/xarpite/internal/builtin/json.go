package builtin

import (
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/json"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
)

func jsonRows() []section {
	const (
		indent = "([indent: [indent: ]STRING | NUMBER | NULL; ]"
		each   = indent + "values: STREAM<VALUE>): STREAM<STRING>"
	)
	return []section{
		spec("json.md#json-and-",
			fn("JSON", indent+"value: VALUE): STRING", 1, 2, toJSON)),
		spec("json.md#jsond-and-",
			fn("JSOND", "(json: STRING): VALUE", 1, 1, unary(json.DecodeValue))),
		spec("json.md#jsonl-and-jsons",
			fn("JSONL", each, 1, 2, toJSONLines),
			fn("JSONS", each, 1, 2, toJSONLines).inAPI(4)),
		spec("json.md#jsonld-and-jsonsd",
			fn("JSONLD", "(jsons: STREAM<STRING>): STREAM<VALUE>", 1, 1, fromJSONLines).alias("JSONSD")),
	}
}

// layout reads the indent option, if args has one.
func (e *env) layout(args []Value, otherwise json.Layout) (json.Layout, error) {
	if len(args) == 1 {
		return otherwise, nil
	}
	option, err := optionallyNamed(args[0], "indent")
	if err != nil || option.IsNull() {
		return json.Layout{}, err
	}
	toIndent := e.TextOf
	if _, ok := option.AsNumber(); ok {
		toIndent = e.spaces
	}
	indent, err := toIndent(option)
	return json.Layout{Indented: true, Indent: indent}, err
}

// spaces returns the indent that a number stands for.
func (e *env) spaces(number Value) (string, error) {
	n, err := e.Round(number)
	if err != nil {
		return "", err
	}
	if n <= 0 {
		return "", value.Throwf("Indent must be positive")
	}
	indent, err := e.Multiply(value.Text(" "), value.Count(n))
	return value.String(indent).Text(), err
}

func toJSON(e *env, args []Value) (Value, error) {
	layout, err := e.layout(args, json.DefaultLayout(e.config.APIVersion))
	if err != nil {
		return null, err
	}
	return json.Encode(e.Runtime, last(args), layout)
}

func toJSONLines(e *env, args []Value) (Value, error) {
	layout, err := e.layout(args, json.Layout{})
	if err != nil {
		return null, err
	}
	return e.Map(last(args), func(item Value) (Value, error) { return json.Encode(e.Runtime, item, layout) })
}

func fromJSONLines(e *env, args []Value) (Value, error) {
	source := args[0]
	if !source.IsStream() {
		text, err := e.TextOf(source)
		if err != nil {
			return null, err
		}
		return e.decodeUnlessBlank(text)
	}
	return value.NewStream(func(yield Yield) error {
		emit := func(text string) error {
			v, err := e.decodeUnlessBlank(text)
			if err != nil {
				return err
			}
			return e.Each(v, yield)
		}
		var joiner json.Joiner
		err := e.eachText(source, func(line string) error {
			text, complete, err := joiner.Add(line)
			if !complete {
				return err
			}
			return emit(text)
		})
		if err != nil {
			return err
		}
		return emit(joiner.Rest())
	}), nil
}

func (e *env) decodeUnlessBlank(text string) (Value, error) {
	if json.IsBlank(text) {
		return value.StreamOf(nil), nil
	}
	return json.Decode(e.Runtime, text)
}
