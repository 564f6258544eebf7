// Package xarpite is the reference interpreter for the Xarpite language.
//
// An [Interpreter] runs scripts against a [Host], which is all that a script
// can reach. [Main] is the xa command. The package has no global state.
//
// # How a script runs
//
// The packages below internal/ follow the way of a script:
//
//   - syntax parses the source into a tree, by recursive descent.
//   - compile turns the tree into Go closures. It resolves each variable to a
//     slot in a frame, so no name is looked up at run time.
//   - value defines values, frames and errors.
//   - ops has the rule of each operator, conversion and call.
//   - builtin has one table row for each builtin. Usage messages and
//     [Features] read that table.
//   - scheduler lets one coroutine run at a time, and limits recursion and steps.
//   - output buffers standard output and standard error together. It flushes
//     before any wait, and within about 20 ms while a script computes.
//
// The others are libraries for those: regex (the dialect of regular
// expressions), json (keeps key order and number types), wtf8 (UTF-16 text in
// Go strings), rounded (correctly rounded maths), rank (a radix sort) and
// outline (the features that a script uses).
//
// Each builtin and operator names its section of the specification, and a test
// checks that the section exists. A fast path, such as those in
// compile/shortcut.go, is kept apart from the general rule, and a seeded test
// checks that the two agree.
//
// # Why it is fast
//
//   - A value is a small struct, so numbers and booleans allocate nothing.
//     Operators try the built-in types before they look for an override.
//   - A frame is reused unless a closure, a stream or a formula refers to it.
//     A call evaluates its arguments straight into the callee's frame, and
//     builds the array __ only if the function's body names it.
//   - A stream pushes its items to a callback. Throws, returns and a reader's
//     early stop are Go errors, not panics. A trace is collected as they return.
//   - An array made from a cached stream, such as that of SPLIT, shares the
//     stream's items until the array changes.
//   - A coroutine gets a goroutine only when it first runs. Deep recursion moves
//     to a new goroutine every 20,000 levels, to stay within Go's stack limit.
//   - A string is UTF-8 that may hold lone surrogates. It gets a UTF-16 index
//     when it is first indexed. Repeated concatenation appends to one buffer.
package xarpite
