package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/xa-conform/xa-conform/spec"
)

// readerFlags declares the flags that say how pages are read.
func readerFlags(flags *pflag.FlagSet) *spec.Reader {
	var r spec.Reader
	flags.StringSliceVar(&r.Fences, "fence", nil, "also run fences labelled `LABEL`")
	flags.StringVar(&r.Encoding, "encoding", "", "read pages that are not Unicode as `NAME`, such as shift_jis")
	flags.StringVar(&r.Dialect, "dialect", "", "read pages in the format `NAME`: "+strings.Join(spec.Dialects(), ", "))
	flags.BoolVar(&r.OneShell, "one-shell", false, "run the commands of each fence in one shell and one directory")
	flags.BoolVar(&r.KeepGoing, "keep-going", false, "count a malformed fence as a failure, and go on with the rest")
	return &r
}

// readPages is readPagesIn for every language.
func readPages(reader *spec.Reader, paths []string) ([]*spec.Page, error) {
	return readPagesIn(reader, paths, nil)
}

// readPagesIn reads the pages that --lang selects. A malformed fence in one of
// them is an error, unless --keep-going is given.
func readPagesIn(reader *spec.Reader, paths, languages []string) ([]*spec.Page, error) {
	pages, err := readWithMalformed(reader, paths)
	if err != nil {
		return nil, err
	}
	if pages, err = inLanguages(pages, languages); err != nil {
		return nil, err
	}
	if err := refuseMalformed(reader, spec.Examples(pages)); err != nil {
		return nil, err
	}
	return pages, nil
}

// readWithMalformed reads the pages in paths, or the embedded specification if
// there are none. It keeps a malformed fence as an example, since that is an error
// only if its page is selected: see refuseMalformed.
func readWithMalformed(reader *spec.Reader, paths []string) ([]*spec.Page, error) {
	tolerant := *reader
	tolerant.KeepGoing = true
	pages, err := tolerant.Read(paths...) // With no paths, this only checks the flags.
	switch {
	case err != nil || len(paths) > 0:
		return pages, err
	case reader.Dialect != "" && reader.Dialect != "markdown":
		return nil, errors.New("--dialect needs a PATH: the embedded specification is in the dialect markdown")
	case reader.OneShell:
		return nil, errors.New("--one-shell needs a PATH: the embedded specification says which fences share a shell")
	}
	return spec.Embedded()
}

// refuseMalformed returns an error that lists the malformed examples, unless there
// are none or --keep-going is given.
func refuseMalformed(reader *spec.Reader, examples []spec.Example) error {
	var errs []error
	for _, e := range examples {
		if e.Malformed != "" && !reader.KeepGoing {
			errs = append(errs, &spec.Error{File: e.File, Line: e.Line, Message: e.Malformed})
		}
	}
	if len(errs) == 0 {
		return nil
	}
	return errors.Join(append(errs, errors.New("--keep-going counts each such mistake as a failure, and goes on with the rest"))...)
}

// inLanguages returns the pages that --lang selects: those in one of the languages.
// It also keeps a page that has no language, unless the PATH that holds it has
// pages in one of the languages, which may be its translations.
func inLanguages(pages []*spec.Page, languages []string) ([]*spec.Page, error) {
	if len(languages) == 0 {
		return pages, nil
	}
	isWanted := func(page *spec.Page) bool {
		return slices.ContainsFunc(languages, func(tag string) bool { return strings.EqualFold(tag, page.Language) })
	}
	rootHasWanted := map[string]bool{}
	present := map[string]bool{} // the languages of the pages, in lower case
	for _, page := range pages {
		rootHasWanted[page.Root] = rootHasWanted[page.Root] || isWanted(page)
		if page.Language != "" {
			present[strings.ToLower(page.Language)] = true
		}
	}
	selected := slices.DeleteFunc(slices.Clone(pages), func(page *spec.Page) bool {
		return !isWanted(page) && (page.Language != "" || rootHasWanted[page.Root])
	})

	// A tag that no page has is probably mistyped. But a manual such as x.md and
	// x.ja.md does not name its first language, so there any tag may be right.
	mayBeUnnamed := len(present) < 2 && slices.ContainsFunc(selected, func(page *spec.Page) bool { return page.Language == "" })
	for _, tag := range languages {
		if !present[strings.ToLower(tag)] && !mayBeUnnamed {
			return nil, fmt.Errorf("no example found: no page is in the language %q", tag)
		}
	}
	return selected, nil
}

func isXarpite(reader *spec.Reader) bool { return slices.Contains(reader.Programs(), "xa") }

var errNoExample = errors.New("no example found")

// noExampleError says why pages have no example, and which flag would find some.
func noExampleError(reader *spec.Reader, pages []*spec.Page, paths []string) error {
	err := fmt.Errorf("%w in %s", errNoExample, strings.Join(paths, ", "))
	var ignored []spec.Ignored
	var labels []string
	for _, page := range pages {
		ignored, labels = append(ignored, page.Ignored...), append(labels, page.IgnoredLabels...)
	}
	if len(ignored) == 0 {
		return err
	}
	err = fmt.Errorf("%w; the fence at %s:%d does not run (%s)", err, ignored[0].File, ignored[0].Line, ignored[0].Reason)
	switch {
	case len(labels) == 0:
		return fmt.Errorf("%w; an example starts with \"$ \", in a fence labelled shell", err)
	case reader.Dialect == "console":
		return fmt.Errorf("%w; --fence %s runs the fences labelled %[2]s", err, labels[0])
	}
	return fmt.Errorf("%w; --fence %s runs the fences labelled %[2]s; if their output is plain, use --dialect console", err, labels[0])
}
