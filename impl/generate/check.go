package generate

import (
	"context"
	"errors"
	"regexp"
	"slices"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/xa-conform/xa-conform/impl/internal/feature"
	"github.com/xa-conform/xa-conform/impl/xarpite"
)

// newProgram runs a script on the reference and returns it as a Program. It returns
// nil if the script is not usable, as the package comment defines it.
func (g *Generator) newProgram(script string, apiVersion int) *Program {
	nodes := nodesOf(script, apiVersion)
	if !g.mayRun(nodes) {
		return nil
	}
	output, err := run(script, apiVersion)
	fails := err != nil
	// The command lines of a failing program catch its error with !?, so they need feature.Catch.
	if fails && (!isScriptError(err) || g.excluded[feature.Catch]) || !isPrintable(output) {
		return nil
	}
	// Reject a script whose error no handler catches, such as a jump to an undeclared
	// label. It would end a joined script early.
	joinedOutput, err := run(withHandler(script), apiVersion)
	if err != nil || fails != g.IsRefusal(joinedOutput) {
		return nil
	}
	return &Program{
		script: script, apiVersion: apiVersion, features: g.distinctiveFeatures(nodes, apiVersion),
		fails: fails, output: output, joinedOutput: joinedOutput,
	}
}

var (
	upperCaseWord = regexp.MustCompile(`\b[A-Z][A-Z0-9_]*\b`)

	// optionOrBlank matches an argument that xa would not treat as a script.
	optionOrBlank = regexp.MustCompile(`^(-[A-Za-z]|--[a-z]*|\s*)$`)
)

// mayRun reports whether a script is valid, uses no excluded feature, and
// names no impure builtin other than OUT.
func (g *Generator) mayRun(nodes []*node) bool {
	if len(nodes) == 0 {
		return false
	}
	script := nodes[0].script
	if !isPrintable(script) || optionOrBlank.MatchString(script) {
		return false
	}
	if inner, ok := wrappedSyntaxError(script); ok {
		script = inner
	}
	// Search the source text and not the syntax tree. The tree omits a builtin that
	// a variable or a mount seems to shadow, but the script may still call that builtin.
	for _, word := range upperCaseWord.FindAllString(script, -1) {
		f, isFeature := g.features[word]
		if isFeature && !f.Pure && word != feature.Out {
			return false
		}
	}
	return !slices.ContainsFunc(nodes, func(n *node) bool {
		return slices.ContainsFunc(n.Uses, func(name string) bool { return g.excluded[name] })
	})
}

// callOfXA matches what scriptWriter.addSyntaxError returns.
var callOfXA = regexp.MustCompile(`^XA\("((?:[^"\\$]|\\["\\$n])*)"\)$`)

// wrappedSyntaxError returns inner if script is XA("inner") and inner has a syntax
// error. XA is impure in general, but such a call runs nothing.
func wrappedSyntaxError(script string) (inner string, ok bool) {
	match := callOfXA.FindStringSubmatch(script)
	if match == nil {
		return "", false
	}
	inner = strings.NewReplacer(`\\`, `\`, `\"`, `"`, `\$`, "$", `\n`, "\n").Replace(match[1])
	return inner, nodesOf(inner, defaultAPI) == nil && nodesOf(inner, nextAPI) == nil
}

// isPrintable reports whether text can be written on a Markdown page and read back.
func isPrintable(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool {
		return r == utf8.RuneError || unicode.IsControl(r) && r != '\n' && r != '\t'
	})
}

// isScriptError reports whether err is a thrown value or a native error of the
// script. It is false if the script exceeded one of the limits below.
func isScriptError(err error) bool {
	failure, ok := errors.AsType[*xarpite.Error](err)
	return ok && failure.Unwrap() == nil
}

// The limits on a run of the reference.
const (
	// maxSteps is low enough that a slow implementation does not seem to hang. It
	// counts steps and not time, so that every machine keeps the same programs.
	maxSteps = 10_000

	// maxOutput, in bytes, keeps an example short enough to read.
	maxOutput = 600

	// timeLimit only guards against work that the reference does not count as steps.
	// Running maxSteps steps takes about a thousandth of this time.
	timeLimit = 5 * time.Second
)

var (
	errUnspecified   = errors.New("the script depends on unspecified behaviour")
	errTooMuchOutput = errors.New("the script prints too much")
)

// run runs a script on the reference, with no input, files or environment.
func run(script string, apiVersion int) (output string, err error) {
	ctx, cancel := context.WithTimeout(context.Background(), timeLimit)
	defer cancel()
	var stdout, stderr limitedBuffer
	isUnspecified := false
	reference := xarpite.Interpreter{
		Host:          xarpite.Host{Stdout: &stdout, Stderr: &stderr},
		APIVersion:    apiVersion,
		MaxSteps:      maxSteps,
		OnUnspecified: func() { isUnspecified = true },
	}
	err = reference.Run(ctx, script)
	// Standard error can only hold the report of a failed coroutine, whose text is unspecified.
	if isUnspecified || len(stderr.text) > 0 {
		return "", errUnspecified
	}
	return string(stdout.text), err
}

// A limitedBuffer is a Writer that fails once it would hold more than maxOutput bytes.
type limitedBuffer struct{ text []byte }

func (b *limitedBuffer) Write(p []byte) (int, error) {
	if len(b.text)+len(p) > maxOutput {
		return 0, errTooMuchOutput
	}
	b.text = append(b.text, p...)
	return len(p), nil
}
