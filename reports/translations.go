package reports

import (
	"fmt"
	"path"
	"strings"

	"github.com/xa-conform/xa-conform/runner"
)

// A foldedDetail is a result, with the places where translations have the same result.
type foldedDetail struct {
	detail
	translations []string // as file:line
}

func (d foldedDetail) also() string {
	if len(d.translations) == 0 {
		return ""
	}
	return " (also " + strings.Join(d.translations, ", ") + ")"
}

// foldTranslations joins the results that are the same in several languages.
func foldTranslations(details []detail, language string) (folded []foldedDetail) {
	type sameResult struct {
		run                               int
		status                            runner.Status
		reason, command, expected, actual string
	}
	groups := inTranslations(details, language, func(d detail) (sameResult, string) {
		return sameResult{d.Run, d.Status, d.Reason, d.Command, d.Expected, d.Actual}, d.Language
	})
	for _, group := range groups {
		d := foldedDetail{detail: group[0]}
		for _, other := range group[1:] {
			d.translations = append(d.translations, other.Place())
		}
		folded = append(folded, d)
	}
	return folded
}

// repeatedTranslations returns the pages that a table can hide, with their
// sections: those with the same counts as their translation in the preferred language.
func repeatedTranslations(pages []*node, language string) map[*node]bool {
	groups := inTranslations(pages, language, func(page *node) (string, string) {
		name, _, _ := strings.Cut(path.Base(page.Title), ".")
		return fmt.Sprint(name, page.Totals), page.Language
	})
	repeated := map[*node]bool{}
	for _, group := range groups {
		for n := range walk(group[1:]...) {
			repeated[n] = true
		}
	}
	return repeated
}

// inTranslations groups items that have the same key in different languages.
// The first of a group is in the preferred language, or else in English.
func inTranslations[T any, K comparable](items []T, preferred string, describe func(T) (key K, language string)) (groups [][]T) {
	type occurrence struct {
		key      K
		language string
	}
	preference := func(item T) int {
		_, language := describe(item)
		switch base := language[:strings.IndexAny(language+"-", "-_")]; base {
		case preferred:
			return 2
		case "en":
			return 1
		}
		return 0
	}
	// A key may occur several times in a language. Its nth item in each language goes to its nth group.
	seen, groupsOf := map[occurrence]int{}, map[K][]int{}
	for _, item := range items {
		key, language := describe(item)
		nth := seen[occurrence{key, language}]
		seen[occurrence{key, language}]++
		if nth == len(groupsOf[key]) {
			groupsOf[key], groups = append(groupsOf[key], len(groups)), append(groups, nil)
		}
		index := groupsOf[key][nth]
		group := append(groups[index], item)
		if preference(item) > preference(group[0]) {
			group[0], group[len(group)-1] = item, group[0]
		}
		groups[index] = group
	}
	return groups
}
