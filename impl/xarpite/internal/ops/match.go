package ops

import "github.com/xa-conform/xa-conform/impl/xarpite/internal/value"

// MatchRegex returns the first match or NULL, or a stream of all if r is global.
//
// Spec: regex.md#string--regex
func (rt *Runtime) MatchRegex(r *value.Regex, subject Value) (Value, error) {
	text, err := rt.TextOf(subject)
	if err != nil {
		return null, err
	}
	if r.Global {
		matches, err := r.Find(text, -1)
		all := make([]Value, 0, matches.Len())
		for match := range matches.All {
			all = append(all, match.Groups(text))
		}
		return value.StreamOf(all), err
	}
	match, err := r.First(text)
	if len(match) == 0 {
		return null, err
	}
	return match.Groups(text), nil
}

// Match is subject =~ pattern, for each item if subject is a stream.
//
// Spec: regex.md#matching-a-stream
func (rt *Runtime) Match(subject, pattern Value) (Value, error) {
	if subject.IsStream() {
		return rt.FlatMap(subject, func(item Value) (Value, error) { return rt.matchOne(item, pattern) })
	}
	return rt.matchOne(subject, pattern)
}

func (rt *Runtime) matchOne(subject, pattern Value) (Value, error) {
	if r := pattern.Regex(); r != nil {
		return rt.MatchRegex(r, subject)
	}
	return rt.Send(pattern, "_=~_", subject)
}

// Mismatch is subject !~ pattern.
//
// Spec: regex.md#string--regex-1
func (rt *Runtime) Mismatch(subject, pattern Value) (Value, error) {
	return rt.Map(subject, func(item Value) (Value, error) {
		result, err := rt.matchOne(item, pattern)
		if err != nil {
			return null, err
		}
		matched, err := rt.ToBool(result)
		return value.Bool(!matched), err
	})
}

// NewRegex compiles a pattern for a literal or for REGEX.new.
func (rt *Runtime) NewRegex(pattern string, flags Value) (Value, error) {
	if rt.Scheduler.Metered() {
		return value.NewRegex(pattern, flags, rt.Scheduler)
	}
	return value.NewRegex(pattern, flags, nil)
}
