package reports

import (
	"bufio"
	"encoding/xml"
	"fmt"
	"strings"

	"github.com/xa-conform/xa-conform/runner"
)

type junitCounts struct {
	Tests    int `xml:"tests,attr"`
	Failures int `xml:"failures,attr"`
	Errors   int `xml:"errors,attr"`
	Skipped  int `xml:"skipped,attr"`
}

// add counts drift as failure, and a known failure as skipped, so that a CI
// system agrees with the exit status.
func (c *junitCounts) add(t runner.Totals) {
	c.Tests, c.Failures, c.Skipped = c.Tests+t.All(), c.Failures+t.Fail+t.Fixed, c.Skipped+t.Known+t.Skip
}

type junitSuites struct {
	XMLName xml.Name `xml:"testsuites"`
	junitCounts
	Suites []junitSuite `xml:"testsuite"`
}

// strictSuites is the root that the schema of Jenkins's xUnit plugin accepts.
type strictSuites struct {
	XMLName  xml.Name     `xml:"testsuites"`
	Tests    int          `xml:"tests,attr"`
	Failures int          `xml:"failures,attr"`
	Errors   int          `xml:"errors,attr"`
	Suites   []junitSuite `xml:"testsuite"`
}

type junitSuite struct {
	Name string `xml:"name,attr"`
	junitCounts
	Cases []junitCase `xml:"testcase"`
}

type junitCase struct {
	Name    string        `xml:"name,attr"`
	Class   string        `xml:"classname,attr"`
	File    string        `xml:"file,attr,omitempty"`
	Line    int           `xml:"line,attr,omitempty"`
	Failure *junitMessage `xml:"failure"`
	Error   *junitMessage `xml:"error"`
	Skipped *junitMessage `xml:"skipped"`
}

type junitMessage struct {
	Message string `xml:"message,attr"`
	Text    string `xml:",chardata"`
}

func writeJUnit(w *bufio.Writer, report *runner.Report, _ Options) error {
	return writeXML(w, suitesOf(report))
}

func writeStrictJUnit(w *bufio.Writer, report *runner.Report, _ Options) error {
	all := suitesOf(report)
	for _, suite := range all.Suites {
		for i := range suite.Cases {
			suite.Cases[i].File, suite.Cases[i].Line = "", 0
		}
	}
	return writeXML(w, strictSuites{Tests: all.Tests, Failures: all.Failures, Errors: all.Errors, Suites: all.Suites})
}

func writeXML(w *bufio.Writer, root any) error {
	fmt.Fprint(w, xml.Header)
	encoder := xml.NewEncoder(w)
	encoder.Indent("", " ")
	err := encoder.Encode(root)
	fmt.Fprintln(w)
	return err
}

func suitesOf(report *runner.Report) (all junitSuites) {
	pages := treesOf(examplesOf(report))
	for i, run := range report.Runs {
		for _, page := range pages {
			suite := junitSuite{Name: Printable(run.Implementation + ": " + page.Title)}
			suite.add(page.Totals[i])
			all.add(page.Totals[i])
			for n := range walk(page) {
				for _, e := range n.Examples {
					if e[i] != nil {
						suite.Cases = append(suite.Cases, junitCaseOf(e[i], suite.Name))
					}
				}
			}
			all.Suites = append(all.Suites, suite)
		}
		// These runs may have no failing case, and a CI system would show them as green.
		if run.Unfinished > 0 {
			all.addError(run, "interrupted", verdict(run))
		}
		if run.Trouble != "" && run.Totals.Skip == run.Totals.All() {
			all.addError(run, "nothing was tested", run.Trouble)
		}
	}
	return all
}

func (all *junitSuites) addError(run runner.Run, name, message string) {
	class := Printable(run.Implementation)
	only := junitCase{Name: name, Class: class, Error: &junitMessage{Message: Printable(message)}}
	all.Tests, all.Errors = all.Tests+1, all.Errors+1
	all.Suites = append(all.Suites, junitSuite{class, junitCounts{Tests: 1, Errors: 1}, []junitCase{only}})
}

// junitCaseOf names a case by its id, which lets a CI system follow its history.
func junitCaseOf(r *runner.Result, class string) junitCase {
	c := junitCase{Name: Printable(strings.TrimSpace(sectionOf(r) + " " + r.ID)), Class: class, File: Printable(r.File), Line: r.Line}
	if r.Status == runner.Pass {
		return c
	}
	message := &junitMessage{Printable(r.Reason), Printable(r.Place()) + "\n" + explanation(r)}
	if r.Status == runner.Known {
		message.Message = "known failure: " + message.Message
	}
	if r.Status.Drift() {
		c.Failure = message
	} else {
		c.Skipped = message
	}
	return c
}
