// Package runner runs examples against an implementation, and maintains
// baselines of known failures. [Runner.Run] returns results, and [Runner.Test]
// runs the examples as Go subtests. Examples are shell commands. They run with
// the caller's permissions, without a sandbox.
//
// # Terms
//
//   - A page is a Markdown file, and a fence is a fenced code block in it.
//   - An example is a shell command in a fence, with its expected output.
//   - A translation is the same example in a page of another language.
//   - The implementation is the set of programs under test, such as xa and flc.
//     The reference is the implementation that is built into xa-conform.
//   - The harness is the process that uses this package.
//   - A call is one invocation of one of the implementation's programs.
//   - A plain call is a command that is only one call with literal arguments,
//     such as xa '1 + 2'. It needs no shell.
//   - A relay is a wrapper script that starts a program and logs how it ended.
//   - A worker is a long-lived process that handles many calls. See [Serve].
//   - A one-shell fence has the option one-shell. Its examples run in order in
//     one shared shell, and each command is a step of that shell.
//
// # How an example runs
//
// Package spec parses a page into examples. This package then does the following.
//
//  1. Plan (plan.go). Identical examples become one task. The tasks of a
//     one-shell fence form one batch. Any other task is a batch by itself.
//     Batches run in parallel.
//  2. Prepare (case.go, archive.go). Each batch gets a new directory. Each task
//     is written there as a case: a script for package testscript, with one line
//     that runs the command and one line that compares its output.
//  3. Start (internal/workspace). A plain call starts the program directly, or
//     is sent to a worker. Any other command runs in bash, with a relay on PATH
//     for each program (internal/relay).
//  4. Supervise (internal/process). The harness collects output until the
//     command ends, times out or prints too much. It then kills any remaining
//     processes. A workspace.Record contains the output, and says how the
//     command and each of its calls ended.
//  5. Judge (judge.go). The task fails after a crash, a timeout or a wrong exit
//     status. Otherwise testscript compares the output. Each example of the task
//     gets a [Result].
//
// # After the run
//
//   - cause*.go and symptom*.go group failures by cause.
//   - advice.go and internal/blame say which feature to implement next.
//   - baseline*.go reads and writes the list of known failures.
//   - shard.go splits and merges runs, and changes.go compares two reports.
//   - update*.go writes the actual output back to the pages.
package runner
