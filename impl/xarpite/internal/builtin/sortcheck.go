package builtin

import "github.com/xa-conform/xa-conform/impl/xarpite/internal/value"

// This file finds out whether the outcome of a sort depends on its algorithm,
// which the specification leaves open. One sort cannot show that, so a metered
// run calls the script's function again, for the pairs that the sort skipped.
//
// Spec: stream-functions.md#sort

// maxCheckedDistance keeps the check linear: a key is compared only with the
// keys within this many places of it.
const maxCheckedDistance = 8

// effects changes whenever the script does something that it or its user can see.
func (e *env) effects() int { return e.Mutations + e.Output.Writes }

// checkKeyFailure reports if the key getter, which has failed with failure,
// fails in another way for one of the other items.
func (e *env) checkKeyFailure(getter Value, others []Value, failure error) {
	if !e.Scheduler.Metered() || !isScriptFailure(failure) {
		return
	}
	for _, item := range others {
		if _, err := e.Call(getter, item); err != nil && !sameFailure(err, failure) {
			e.Scheduler.Unspecified()
			return
		}
	}
}

// checkComparator reports if another algorithm could have ended differently.
// The sort has put keys in order, or has failed with failure.
func (e *env) checkComparator(keys []Value, order []int32, direction int, compare comparator, failure error) {
	var portable bool
	if failure == nil {
		sorted := make([]Value, len(keys))
		for i, from := range order {
			sorted[i] = keys[from]
		}
		portable = isConsistent(sorted, direction, compare)
	} else if isScriptFailure(failure) {
		portable = alwaysFails(keys[:min(len(keys), maxCheckedDistance)], compare, failure)
	}
	if !portable {
		e.Scheduler.Unspecified()
	}
}

// isConsistent reports whether compare agrees with the order of sorted for each
// pair, whichever way round it is asked.
func isConsistent(sorted []Value, direction int, compare comparator) bool {
	firstTied := 0 // the index of the first key that ties with sorted[j]
	for j := range sorted {
		for i := j - 1; i >= max(j-maxCheckedDistance, 0); i-- {
			forward, forwardErr := compare(sorted[i], sorted[j])
			backward, backwardErr := compare(sorted[j], sorted[i])
			if i == j-1 && forward != 0 {
				firstTied = j
			}
			agrees := forward == 0 && backward == 0
			if i < firstTied {
				agrees = forward*direction < 0 && backward*direction > 0
			}
			if !agrees || forwardErr != nil || backwardErr != nil {
				return false
			}
		}
	}
	return true
}

// alwaysFails reports whether every comparison of two keys fails as failure did.
func alwaysFails(keys []Value, compare comparator, failure error) bool {
	for i, a := range keys {
		for j, b := range keys {
			if i == j {
				continue
			}
			if _, err := compare(a, b); !sameFailure(err, failure) {
				return false
			}
		}
	}
	return true
}

// isScriptFailure reports whether err is a throw or a native error. After any
// other error, such as that of EXIT, the script must not be called again.
func isScriptFailure(err error) bool { return sameFailure(err, err) }

// sameFailure reports whether a portable script cannot tell two errors apart.
func sameFailure(a, b error) bool {
	switch a := a.(type) {
	case *value.Error:
		b, ok := b.(*value.Error)
		return ok && (!a.IsFromScript && !b.IsFromScript || a.Message == b.Message)
	case *value.Throw:
		b, ok := b.(*value.Throw)
		return ok && (a.IsMessage && b.IsMessage || value.Equal(a.Value, b.Value))
	}
	return false
}
