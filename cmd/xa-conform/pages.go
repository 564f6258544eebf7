package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/xa-conform/xa-conform/spec"
)

// declareReaderFlags declares the flags that say how pages are read.
func declareReaderFlags(flags *pflag.FlagSet) *spec.Reader {
	var r spec.Reader
	flags.StringSliceVar(&r.Fences, "fence", nil, "also run fences whose language label is `LABEL`, such as sh")
	flags.StringVar(&r.Encoding, "encoding", "", "read pages that are not Unicode in the encoding `NAME`, such as shift_jis")
	flags.StringVar(&r.Dialect, "dialect", "", "read pages in the format `NAME`: "+strings.Join(spec.Dialects(), ", "))
	flags.BoolVar(&r.OneShell, "one-shell", false, "run the commands of each fence in one shell and one directory")
	flags.BoolVar(&r.KeepGoing, "keep-going", false, "count a malformed fence as a failure, and continue with the other examples")
	return &r
}

// readPages reads the pages in the given languages, or all pages if languages is
// empty. A malformed fence in those pages is an error, unless --keep-going is given.
func readPages(reader *spec.Reader, paths, languages []string) ([]*spec.Page, error) {
	pages, err := readWithMalformed(reader, paths)
	if err != nil {
		return nil, err
	}
	if pages, err = filterByLanguage(pages, languages); err != nil {
		return nil, err
	}
	if err := checkMalformed(reader, spec.Examples(pages)); err != nil {
		return nil, err
	}
	return pages, nil
}

// readWithMalformed reads the pages in paths, or the specification if paths is empty.
// A malformed fence is not an error here, because the flags may yet leave it out. It
// becomes an example with Malformed set. Call checkMalformed after selecting.
func readWithMalformed(reader *spec.Reader, paths []string) ([]*spec.Page, error) {
	tolerant := *reader
	tolerant.KeepGoing = true
	pages, err := tolerant.Read(paths...) // With no paths, this only checks the flags.
	switch {
	case err != nil || len(paths) > 0:
		return pages, err
	case reader.Dialect != "" && reader.Dialect != "markdown":
		return nil, errors.New("--dialect needs a PATH: the built-in specification is always in the dialect markdown")
	case reader.OneShell:
		return nil, errors.New("--one-shell needs a PATH: the built-in specification already marks the fences that need it")
	}
	return spec.Embedded()
}

// checkMalformed returns an error that lists the malformed examples. It returns nil
// if there are none, or if --keep-going is given.
func checkMalformed(reader *spec.Reader, examples []spec.Example) error {
	var errs []error
	for _, e := range examples {
		if e.Malformed != "" && !reader.KeepGoing {
			errs = append(errs, &spec.Error{File: e.File, Line: e.Line, Message: e.Malformed})
		}
	}
	if len(errs) == 0 {
		return nil
	}
	return errors.Join(append(errs, errors.New("--keep-going counts each malformed fence as a failure, and continues with the other examples"))...)
}

// filterByLanguage applies --lang: it returns the pages in one of languages.
//
// A page with no language is dropped only if its PATH argument also has a page in a
// wanted language. For example, take a directory with x.md and x.ja.md. --lang ja
// drops x.md, and --lang en keeps it.
func filterByLanguage(pages []*spec.Page, languages []string) ([]*spec.Page, error) {
	if len(languages) == 0 {
		return pages, nil
	}
	isWanted := func(page *spec.Page) bool {
		return slices.ContainsFunc(languages, func(tag string) bool { return strings.EqualFold(tag, page.Language) })
	}
	rootHasWanted := map[string]bool{} // by PATH argument
	present := map[string]bool{}       // the languages of the pages, in lower case
	for _, page := range pages {
		rootHasWanted[page.Root] = rootHasWanted[page.Root] || isWanted(page)
		if page.Language != "" {
			present[strings.ToLower(page.Language)] = true
		}
	}
	selected := slices.DeleteFunc(slices.Clone(pages), func(page *spec.Page) bool {
		if page.Language == "" {
			return !isWanted(page) && rootHasWanted[page.Root]
		}
		return !isWanted(page)
	})

	// A tag that no page has is probably a typo. The exception is a manual such as
	// x.md and x.ja.md: the language of x.md is unknown, so any tag may mean that page.
	// The exception does not apply if two or more languages are known, as with en/ and
	// ja/. A page with no language is then probably not a translation.
	hasUnknownLanguage := slices.ContainsFunc(selected, func(page *spec.Page) bool { return page.Language == "" })
	acceptsAnyTag := hasUnknownLanguage && len(present) <= 1
	for _, tag := range languages {
		if !present[strings.ToLower(tag)] && !acceptsAnyTag {
			return nil, fmt.Errorf("no example found: no page is in the language %q", tag)
		}
	}
	return selected, nil
}

// isXarpite reports whether the reader's dialect is for Xarpite manuals, which are
// in Markdown. The other dialects are for plain-text manuals of other languages.
func isXarpite(reader *spec.Reader) bool { return slices.Contains(reader.Programs(), "xa") }

var errNoExample = errors.New("no example found")

// noExampleError returns the error for pages that have no example. If a fence was
// ignored, the error says why, and names a flag that would make it run.
func noExampleError(reader *spec.Reader, pages []*spec.Page, paths []string) error {
	err := fmt.Errorf("%w in %s", errNoExample, strings.Join(paths, ", "))
	var ignored []spec.Ignored
	var labels []string
	for _, page := range pages {
		ignored = append(ignored, page.Ignored...)
		labels = append(labels, page.IgnoredLabels...)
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
	return fmt.Errorf("%w; --fence %s runs the fences labelled %[2]s; if their output lines do not start with #, use --dialect console", err, labels[0])
}
