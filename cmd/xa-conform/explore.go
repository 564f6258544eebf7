package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/pflag"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/xa-conform/xa-conform/cmd/xa-conform/internal/explore"
	"github.com/xa-conform/xa-conform/impl/generate"
	"github.com/xa-conform/xa-conform/spec"
)

const exploreHelp = `Usage: xa-conform explore --bin PROGRAM [flags]

Generates programs, runs each on the reference and on PROGRAM, and shrinks each
difference to a short example. The result is a page that the reference passes
and PROGRAM fails, with a section for each likely cause and the rule that it
breaks. The same seed and count give the same page.

Exit status: 0 no difference, 1 differences found, 2 an error stopped the run.
`

const (
	defaultCount  = 2000
	maxRandomSeed = 1_000_000 // so that a seed is short enough to type
)

type exploreCommand struct {
	cli
	flags  *pflag.FlagSet
	launch *launchFlags

	bin, out, withoutFile string
	without, accepted     []string
	count                 int
	duration              time.Duration
	seed                  uint64
	failFast              bool
}

func setupExplore(c cli, flags *pflag.FlagSet) action {
	x := &exploreCommand{cli: c, flags: flags}
	flags.StringVar(&x.bin, "bin", "", "compare `PROGRAM`, a file or a command with arguments")
	flags.IntVar(&x.count, "count", 0, fmt.Sprintf("try `N` programs (default: %d)", defaultCount))
	flags.DurationVar(&x.duration, "for", 0, "run for `TIME` instead of a fixed count")
	flags.Uint64Var(&x.seed, "seed", 0, "generate programs from seed `N` (default: a random one)")
	flags.StringVar(&x.out, "out", "", "write the page to `FILE`, and not to standard output")
	flags.BoolVar(&x.failFast, "fail-fast", false, "stop at the first finding")
	flags.StringArrayVar(&x.without, "without", nil, "exclude `FEATURE`, such as CHUNK, ::push or <=>")
	flags.StringVar(&x.withoutFile, "without-file", "", "exclude the features in `FILE`, one per line")
	flags.StringArrayVar(&x.accepted, "accept", nil, "do not report the known bugs in the examples of `PAGE`")
	x.launch = declareLaunchFlags(flags)
	return x.run
}

// prepare validates the flags, and creates the folder of --out.
func (x *exploreCommand) prepare(args []string) error {
	switch {
	case len(args) > 0:
		return fmt.Errorf("explore takes no PATH, but was given %q; --out names the page to write", args[0])
	case x.bin == "":
		return errors.New("explore needs --bin PROGRAM")
	case x.flags.Changed("count") && x.flags.Changed("for"):
		return errors.New("--count and --for cannot be used together")
	case x.flags.Changed("count") && x.count < 1, x.flags.Changed("for") && x.duration <= 0:
		return errors.New("--count and --for must be positive")
	case x.out == "":
		return nil
	}
	out, err := os.Stat(x.out)
	if err == nil && out.IsDir() {
		return fmt.Errorf("--out %s is a folder; give a file name", x.out)
	}
	for _, page := range x.accepted {
		if accepted, err := os.Stat(page); err == nil && os.SameFile(out, accepted) {
			return fmt.Errorf("--out would overwrite %s, which holds the accepted differences", page)
		}
	}
	return os.MkdirAll(filepath.Dir(x.out), 0o777)
}

func (x *exploreCommand) run(args []string) (int, error) {
	if err := x.prepare(args); err != nil {
		return 0, err
	}
	if !x.flags.Changed("seed") {
		x.seed = rand.Uint64N(maxRandomSeed)
	}
	if x.duration == 0 {
		x.count = cmp.Or(x.count, defaultCount)
	}
	explorer, err := x.newExplorer()
	if err != nil {
		return 0, err
	}
	ctx, stop := interruptible()
	defer stop()
	findings, summary, err := x.explore(ctx, explorer)
	err = errors.Join(err, explorer.Session.Close())
	if err != nil && len(findings) == 0 {
		return 0, err
	}
	causes := explore.Causes(findings)
	err = errors.Join(err, x.write(explore.Page(causes, explorer.Timeout)))
	x.tellSummary(summary, len(causes))
	if ctx.Err() != nil {
		return interrupted, err
	}
	return statusOf(len(findings) > 0), err
}

func (x *exploreCommand) newExplorer() (*explore.Explorer, error) {
	r, err := x.launch.runner(x.cli)
	if err != nil {
		return nil, err
	}
	t, err := parseBin(x.bin, []string{"xa"})
	if err != nil {
		return nil, fmt.Errorf("--bin: %w", err)
	}
	pages, err := spec.Embedded()
	if err != nil {
		return nil, err
	}
	generator, err := x.newGenerator(pages)
	if err != nil {
		return nil, err
	}
	rules := explore.NewRules(pages)
	accepted, err := x.readAccepted(generator, rules)
	if err != nil {
		return nil, fmt.Errorf("--accept: %w", err)
	}
	session, err := r.Open(t.Implementation)
	return &explore.Explorer{
		Generator: generator, Rules: rules, Session: session,
		Timeout: r.Timeout, Count: x.count, FailFast: x.failFast, Accepted: accepted,
	}, err
}

// newGenerator returns a generator that mutates the English examples of pages.
func (x *exploreCommand) newGenerator(pages []*spec.Page) (*generate.Generator, error) {
	without := x.without
	if x.withoutFile != "" {
		listed, err := readFeatures(x.withoutFile)
		if err != nil {
			return nil, fmt.Errorf("--without-file: %w", err)
		}
		without = append(without, listed...)
	}
	var examples [][]string
	for _, e := range spec.Examples(pages) {
		if e.Language == "en" {
			examples = append(examples, e.Invocations("xa")...)
		}
	}
	return generate.New(x.seed, examples, without)
}

// readFeatures reads a feature from each line that is not blank and does not start with #.
// The file may be UTF-8, or UTF-16 with a byte order mark.
func readFeatures(file string) (features []string, err error) {
	content, err := os.ReadFile(file)
	if err != nil {
		return nil, err
	}
	text, _, err := transform.String(unicode.BOMOverride(unicode.UTF8.NewDecoder()), string(content))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", file, err)
	}
	for i, line := range strings.Split(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text), "\n") {
		name := strings.TrimSpace(line)
		if name == "" || strings.HasPrefix(name, "#") {
			continue
		}
		// Check each name now, so that an error can give its line.
		if _, err := generate.New(0, nil, []string{name}); err != nil {
			return nil, fmt.Errorf("%s:%d: %w", file, i+1, err)
		}
		features = append(features, name)
	}
	return features, nil
}

// readAccepted returns the scripts in the examples of the --accept pages. It leaves
// out those that explore cannot generate, such as one that reads a file, since no
// finding can have their cause.
func (x *exploreCommand) readAccepted(generator *generate.Generator, rules *explore.Rules) (accepted []explore.Accepted, err error) {
	pages, err := spec.Reader{}.Read(x.accepted...)
	if err != nil {
		return nil, err
	}
	for _, page := range pages {
		var unusable []string
		for _, e := range page.Examples {
			before := len(accepted)
			for _, argv := range e.Invocations("xa") {
				if p, ok := generator.Adopt(argv); ok {
					accepted = append(accepted, explore.Accepted{Program: p, Section: rules.LinkedFrom(e.Rule)})
				}
			}
			if len(accepted) == before {
				unusable = append(unusable, strconv.Itoa(e.Line))
			}
		}
		if len(unusable) > 0 {
			x.tell("%s: the examples on these lines are ignored, since explore cannot generate such programs: %s", page.File, strings.Join(unusable, ", "))
		}
	}
	return accepted, nil
}

// explore runs the explorer, with a progress bar on a terminal.
func (x *exploreCommand) explore(ctx context.Context, explorer *explore.Explorer) ([]*explore.Finding, explore.Summary, error) {
	end, err := explorer.Session.Call(ctx, []string{"xa", "1"}, 0)
	if err == nil && (end.Status != 0 || end.Abnormal != "") {
		why := cmp.Or(end.Abnormal, fmt.Sprintf("exit status %d", end.Status))
		x.tell("even `xa 1` fails (%s, after printing %.200q), so only one program is tried", why, end.Output)
		explorer.Count = 1
	}
	start := time.Now()
	if x.duration > 0 {
		explorer.Until = start.Add(x.duration)
	}
	draw, erase := x.progressBar()
	defer erase()
	if draw != nil {
		explorer.Progress = func(s explore.Summary) {
			if x.duration == 0 {
				draw(s.Programs+s.Skipped-s.Unexamined, x.count)
			} else {
				seconds := int(math.Ceil(x.duration.Seconds()))
				draw(min(int(time.Since(start).Seconds()), seconds), seconds)
			}
		}
	}
	return explorer.Explore(ctx)
}

func (x *exploreCommand) write(page string) error {
	if x.out != "" {
		return spec.WriteFile(x.out, []byte(page))
	}
	_, err := io.WriteString(x.stdout, page)
	return err
}

func (x *exploreCommand) tellSummary(s explore.Summary, causes int) {
	for _, line := range []struct {
		count int
		what  string
	}{
		{s.Accepted, "of the differences have an accepted cause"},
		{s.Unconfirmed, "of the differences did not recur when the program ran alone"},
		{s.Unexamined, "of the differences were not shrunk before the run ended"},
		{s.Skipped, "more programs were skipped, since they resemble one that hangs"},
	} {
		if line.count > 0 {
			x.tell("%d %s", line.count, line.what)
		}
	}
	x.tell("seed %d; programs: %d, differences: %d, causes: %d", x.seed, s.Programs, s.Differences, causes)
}
