package explore

import (
	"cmp"
	"math"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/xa-conform/xa-conform/impl/xarpite"
	"github.com/xa-conform/xa-conform/spec"
)

// A Section is a section of the English specification.
type Section struct {
	Link       string   // as "page.md#anchor"
	Title      string   // in Markdown: the title of the page and its own heading
	Paragraphs []string // the text of its enclosing sections and then its own, without examples

	parent   *Section  // nil for the title of a page
	examples [][]trait // the traits of each example
}

// Rules finds the sections of the specification that a program most likely breaks.
//
// It works like a text search, with traits in place of words. Each trait is weighted by its
// inverse document frequency, so a rare builtin counts for more than a common
// operator. A section scores higher if it specifies a trait of the program, and if
// it has an example that is similar to the program.
type Rules struct {
	sections     []*Section
	exampleCount int           // the total number of examples in sections
	frequency    map[trait]int // how many of those examples have each trait
}

// NewRules indexes the English pages. It skips a page that specifies no feature,
// such as a tutorial.
func NewRules(pages []*spec.Page) *Rules {
	specifiesFeature := map[string]bool{}
	for _, f := range featuresByName() {
		specifiesFeature[pageOf(f.Section)] = true
	}
	r := &Rules{frequency: map[trait]int{}}
	for _, page := range pages {
		if page.Language == "en" && specifiesFeature[path.Base(page.File)] {
			r.addPage(page)
		}
	}
	return r
}

// pageOf returns the "page.md" of a link.
func pageOf(link string) string {
	file, _, _ := strings.Cut(link, "#")
	return file
}

func (r *Rules) addPage(page *spec.Page) {
	lines, anchors := page.Lines(), page.Anchors()
	var sections, ancestors []*Section
	for i, s := range page.Sections {
		end := len(lines)
		if i+1 < len(page.Sections) {
			end = page.Sections[i+1].Line - 1
		}
		section := &Section{Link: path.Base(page.File) + "#" + anchors[i], Title: strings.TrimLeft(lines[s.Line-1], "# ")}
		ancestors = ancestors[:min(len(ancestors), len(s.Path)-1)]
		if len(ancestors) > 0 {
			section.parent = ancestors[len(ancestors)-1]
			section.Title = ancestors[0].Title + ": " + section.Title
		}
		if len(ancestors) > 1 { // the text under a page's title is only an introduction
			section.Paragraphs = slices.Clone(section.parent.Paragraphs)
		}
		section.Paragraphs = append(section.Paragraphs, paragraphsOf(lines[s.Line:end])...)
		sections, ancestors = append(sections, section), append(ancestors, section)
	}
	for _, e := range page.Examples {
		section := sections[page.SectionAt(e.Line)]
		for _, argv := range e.Invocations("xa") {
			traits := traitsOfExample(argv, e.Expected)
			section.examples = append(section.examples, traits)
			r.exampleCount++
			for _, t := range traits {
				r.frequency[t]++
			}
		}
	}
	r.sections = append(r.sections, sections...)
}

var (
	// notProse matches a fenced code block, or a line that starts with a details tag or an HTML comment.
	notProse = regexp.MustCompile("(?ms)^````.*?^````+$|^```.*?^```$|^<(/?details|!--).*?$")

	// relativeLink matches a link within the specification, and captures its text.
	relativeLink = regexp.MustCompile("\\[((?:`[^`]*`|[^\\[\\]`])+)\\]\\((?:[\\w-]+\\.md(?:#[\\w-]+)?|#[\\w-]+)\\)")
)

// paragraphsOf returns the paragraphs, lists and tables in lines of Markdown. Links
// become plain text, since they would not work on another page.
func paragraphsOf(lines []string) (paragraphs []string) {
	text := notProse.ReplaceAllString(strings.Join(lines, "\n"), "")
	for paragraph := range strings.SplitSeq(relativeLink.ReplaceAllString(text, "$1"), "\n\n") {
		if paragraph = strings.Trim(paragraph, "\n"); paragraph != "" {
			paragraphs = append(paragraphs, paragraph)
		}
	}
	return paragraphs
}

// specialOutput matches the printed values that few examples have, and that rules
// are often about.
var specialOutput = regexp.MustCompile(`NaN|Infinity|NULL|-0\.0\b|\dE`)

// traitsOfExample returns all the traits of a command line, and a trait for each
// match of specialOutput in its output.
func traitsOfExample(argv []string, output string) (traits []trait) {
	for _, f := range xarpite.Uses(argv) {
		traits = append(traits, traitOfFeature(f.Name))
	}
	script := argv[len(argv)-1]
	traits = slices.Concat(traits, nonFeatureTraits(script, defaultAPI), receiversOf(script))
	for _, text := range specialOutput.FindAllString(output, -1) {
		traits = append(traits, trait{operandTrait, "prints " + strings.TrimLeft(text, "0123456789"), ""})
	}
	slices.SortFunc(traits, func(a, b trait) int { return strings.Compare(a.name, b.name) })
	return slices.Compact(traits)
}

// sectionLink matches the end of a link to a section, and captures "page.md#anchor".
var sectionLink = regexp.MustCompile(`([\w-]+\.md#[\w-]+)\)`)

// LinkedFrom returns the first section that a text in Markdown links to, or nil.
func (r *Rules) LinkedFrom(markdown string) *Section {
	for _, match := range sectionLink.FindAllStringSubmatch(markdown, -1) {
		if s := r.section(match[1]); s != nil {
			return s
		}
	}
	return nil
}

// section returns the section with the given link, or nil.
func (r *Rules) section(link string) *Section {
	if i := slices.IndexFunc(r.sections, func(s *Section) bool { return s.Link == link }); i >= 0 {
		return r.sections[i]
	}
	return nil
}

// printingNumbers is the section that every finding with the symptom WrongNumberFormat breaks.
const printingNumbers = "number.md#printing"

// closestTo returns the few sections that score best for a difference, the best first.
func (r *Rules) closestTo(d difference) []*Section {
	const (
		maxSections     = 4
		specifyingBonus = 0.6 // for specifying the program's rarest trait; an identical example scores 1
		samePageBonus   = 0.3 // for being on that trait's page, such as object.md for {}[0]
		mentionBonus    = 0.3 // for naming that trait, as a rule about several builtins does
		minShare        = 0.5 // a section is dropped if it scores less than this share of the best score
	)
	if d.symptom == WrongNumberFormat {
		return []*Section{r.section(printingNumbers)}
	}
	// The command line of a failing program ends in a !? handler. The handler's traits are in
	// ofCommandLine, so examples that also catch an error count as similar. They are not in
	// ofProgram, so the section that specifies !? gets no bonus.
	ofProgram, ofCommandLine := nonLiteralTraits(d.program), traitsOfExample(d.example.Argv, d.example.Expected)
	withLiterals := traitsOfExample([]string{"xa", d.program.Script()}, "")
	scores := map[*Section]float64{}
	for _, s := range r.sections {
		if len(s.Paragraphs) > 0 {
			scores[s] = r.bestSimilarity(ofCommandLine, s) +
				specifyingBonus*r.relevance(ofProgram, s.specifies) +
				samePageBonus*r.relevance(withLiterals, s.isOnPageOf) +
				mentionBonus*r.relevance(ofProgram, s.mentions)
		}
	}
	ranked := slices.SortedStableFunc(slices.Values(r.sections), func(a, b *Section) int { return cmp.Compare(scores[b], scores[a]) })
	minScore := minShare * scores[ranked[0]]
	closest := slices.DeleteFunc(ranked[:maxSections], func(s *Section) bool { return scores[s] < minScore })

	for _, link := range generalRules(ofProgram, d.example.Expected) {
		if s := r.section(link); s != nil && !slices.Contains(closest, s) {
			closest = append(closest, s)
		}
	}
	return closest
}

// longFraction matches a DOUBLE with so many digits that printing it may go wrong.
var longFraction = regexp.MustCompile(`\.\d{14}`)

// generalRules returns links to the sections that apply to a program whichever builtins
// it calls: those for its unusual operands, and for the digits in its output.
func generalRules(traits []trait, output string) (links []string) {
	for _, t := range ofKind(traits, operandTrait) {
		links = append(links, t.section)
	}
	if longFraction.MatchString(output) {
		links = append(links, printingNumbers)
	}
	return links
}

// relevance returns the greatest weight among the traits that match, divided by the
// greatest weight among all traits. It is 1 if the rarest trait matches, and 0 if none does.
func (r *Rules) relevance(traits []trait, matches func(trait) bool) float64 {
	maxMatching, maxOfAll := 0.0, 1.0
	for _, t := range traits {
		maxOfAll = max(maxOfAll, r.weight(t))
		if matches(t) {
			maxMatching = max(maxMatching, r.weight(t))
		}
	}
	return maxMatching / maxOfAll
}

func (s *Section) isOnPageOf(t trait) bool { return pageOf(s.Link) == pageOf(t.section) }

// specifies reports whether s is the section of t, or a subsection of it.
func (s *Section) specifies(t trait) bool {
	return s != nil && (s.Link == t.section || s.parent.specifies(t))
}

// mentions reports whether the text of s names the feature t.
func (s *Section) mentions(t trait) bool {
	spelling := featuresByName()[t.name].Spelling
	return spelling != "" && slices.ContainsFunc(s.Paragraphs, func(p string) bool { return strings.Contains(p, "`"+spelling+"`") })
}

// bestSimilarity compares the traits of a shrunk program with those of each example
// of s, and returns the highest weighted Tversky index: 1 for the same traits, and 0
// if none is shared.
func (r *Rules) bestSimilarity(program []trait, s *Section) (best float64) {
	// Every trait of a shrunk program matters, while an example has many that do not.
	const extraTraitCost = 0.25
	total := r.weight(program...)
	for _, example := range s.examples {
		missing, extra := r.weight(without(program, example)...), r.weight(without(example, program)...)
		best = max(best, (total-missing)/max(total+extraTraitCost*extra, 1))
	}
	return best
}

// weight returns the sum of the inverse document frequencies of traits. Each is rounded
// to a whole number, since the last digit of a logarithm differs between machines.
func (r *Rules) weight(traits ...trait) (sum float64) {
	const scale = 100
	for _, t := range traits {
		sum += math.Round(scale * math.Log(float64(r.exampleCount+1)/float64(r.frequency[t]+1)))
	}
	return sum
}
