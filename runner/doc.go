// Package runner runs examples against an implementation, and keeps baselines of
// known failures. [Runner.Run] returns results, and [Runner.Test] runs the
// examples as Go subtests. Examples are shell commands that run with the
// caller's rights.
//
// # The life of a call
//
// Package spec reads a page into examples. From there to a verdict:
//
//  1. Plan (plan.go). Identical examples become one task. The tasks of a
//     one-shell fence form one batch, and any other task is a batch by itself.
//     Several batches run at a time.
//  2. Prepare (case.go, archive.go). A batch gets a new directory. Each task is
//     written there as a testscript case: a line that runs the command, and a
//     line that compares its output.
//  3. Start (internal/workspace). A plain call, which is one call of the
//     implementation with literal arguments, starts the program directly, or
//     goes to a worker if the program calls [Serve]. Any other command goes to
//     bash. There each of the implementation's names is a relay: a script that
//     starts the program and logs how it ended (internal/relay).
//  4. Supervise (internal/process). The output is collected until the command
//     ends, times out or prints too much. Then its other processes are ended.
//     The result is a record: the output, and one process.Ending for the
//     command and for each call in it.
//  5. Judge (judge.go). A crash, a time-out or a wrong exit status decides the
//     verdict at once. Otherwise testscript compares the output. The outcome
//     becomes a [Result] for each example of the task.
//
// # After the run
//
// cause*.go and symptom*.go group failures by cause. advice.go and internal/blame
// say what to implement next. baseline*.go keeps known failures, shard.go splits
// and merges runs, and update.go writes actual output back to the pages.
package runner
