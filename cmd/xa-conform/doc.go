// Command xa-conform runs the examples of a manual against an implementation
// of its language. See xa-conform --help, and the manual in cmd/README.md.
//
// The command connects three packages. Package spec reads pages, package runner
// runs their examples, and package reports formats the results.
//
// # Terms
//
//   - A page is one file of a manual, usually in Markdown.
//   - A fence is a fenced code block in a page.
//   - An example is a shell command in a fence, with its expected output.
//   - The specification is the manual that is embedded in this program.
//   - The reference is the interpreter that is part of this program.
//   - A target is an implementation to test: a value of --bin, or the reference.
//   - A feature is a part of the language, such as a builtin or an operator.
//   - A baseline is a file that lists the examples that are known to fail.
//   - Drift is an unexpected result: an example fails and is not in the
//     baseline, or it passes and is in the baseline. In the parity subcommand,
//     drift is instead a difference between the translations of a page.
//
// # Files
//
// cli.go selects the subcommand and parses its flags. Each subcommand has a file
// of the same name, with its help text and its setup function. Flags that several
// subcommands share are in pages.go (how pages are read), selector.go (which
// examples run), launch.go (how examples are started) and output.go (where the
// report goes).
//
// The default subcommand, in run.go, has these steps:
//
//  1. targets.go parses --bin and --alias.
//  2. selector.go reads the pages and selects examples.
//  3. execute.go runs the examples on each implementation.
//  4. update.go rewrites the pages, if --update is given.
//  5. rerun.go and advice.go add rerun commands and advice to the report.
//  6. output.go prints the report.
//
// With --watch, watch.go repeats these steps whenever a file changes.
//
// Most tests are testscript files in testdata: see TestScripts.
package main
