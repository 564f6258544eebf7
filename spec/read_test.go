package spec_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"

	"github.com/xa-conform/xa-conform/spec"
)

// md lets a test write fences in a raw string, with ' for the backquote.
func md(s string) string { return strings.ReplaceAll(s, "'''", "```") }

func parse(t *testing.T, reader spec.Reader, content string) *spec.Page {
	t.Helper()
	page, err := reader.Parse("p.md", []byte(md(content)))
	if err != nil {
		t.Fatalf("%q: %v", content, err)
	}
	return page
}

func outline(page *spec.Page) (lines []string) {
	for _, e := range page.Examples {
		lines = append(lines, fmt.Sprintf("%d %s: %s => %s", e.Line, strings.Join(e.Section, "/"), e.Command, e.Expected))
	}
	return lines
}

func encode(e encoding.Encoding, s string) string {
	encoded, err := e.NewEncoder().String(md(s))
	if err != nil {
		panic(err)
	}
	return encoded
}

func TestAwkwardPagesReadAsACleanOne(t *testing.T) {
	const fence = "'''shell\n$ echo '茶\n# x'\n#  茶\n#\n'''\n"
	const clean = "# 題\n\n\n\n" + fence
	indent := func(prefix string) string {
		return prefix + strings.ReplaceAll(strings.TrimSuffix(fence, "\n"), "\n", "\n"+prefix)
	}
	want := []string{"6 題: echo '茶\n# x' =>  茶\n\n"}
	for name, c := range map[string]struct{ content, encoding string }{
		"clean":            {clean, ""},
		"CRLF":             {strings.ReplaceAll(clean, "\n", "\r\n"), ""},
		"CR":               {strings.ReplaceAll(clean, "\n", "\r"), ""},
		"BOM":              {"\uFEFF" + clean, ""},
		"no final newline": {strings.TrimSuffix(clean, "\n"), ""},
		"UTF-16LE":         {encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), clean), ""},
		"UTF-16BE":         {encode(unicode.UTF16(unicode.BigEndian, unicode.UseBOM), clean), "shift_jis"},
		"UTF-16, no BOM":   {encode(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), clean), "utf-16le"},
		"Shift_JIS":        {encode(japanese.ShiftJIS, clean), "Shift_JIS"},
		"EUC-JP":           {encode(japanese.EUCJP, clean), "euc-jp"},
		"ISO-2022-JP":      {encode(japanese.ISO2022JP, clean), "iso-2022-jp"},
		"UTF-8 among SJIS": {clean, "shift_jis"},
		"front matter":     {"---\ntitle: x\n---\n# 題\n" + fence, ""},
		"rules":            {"---\n# 題\n\n\n" + fence + "\n---\n", ""},
		"setext":           {"題\n===\n\n\n" + fence, ""},
		"markup":           {"# Old\n## Sub\n# [*`題`*](x) #\n\n" + fence, ""},
		"tildes":           {strings.ReplaceAll(clean, "'''", "~~~~"), ""},
		"attributes":       {strings.Replace(clean, "shell", ` SHELL title="a b" {1}`, 1), ""},
		"class":            {strings.Replace(clean, "shell", "{.shell .numbered}", 1), ""},
		"indented":         {"# 題\n\n\n\n'''shell\n  $ echo '茶\n  # x'\n  #  茶\n  #\n'''\n", ""},
		"tabs":             {strings.NewReplacer("$ ", "$\t", "#  ", "#\t ").Replace(clean), ""},
		"list":             {"# 題\n1. a\n   - b\n\n" + indent("     "), ""},
		"list with tabs":   {"# 題\n\n- a\n\n" + indent("\t"), ""},
		"quote":            {"# 題\n\n\n\n" + indent("> > "), ""},
		"details":          {"# 題\n\n<details>\n<summary>s</summary>\n" + fence + "</details>", ""},
		"after a sample":   {"# 題\n~~~md\n'''shell\n~~~\n" + fence, ""},
	} {
		if diff := cmp.Diff(want, outline(parse(t, spec.Reader{Encoding: c.encoding}, c.content))); diff != "" {
			t.Errorf("%s (-want +got):\n%s", name, diff)
		}
	}
}

func TestWhereACommandEnds(t *testing.T) {
	for _, command := range []string{
		"a", "a; b # remark", "a |\n# remark\nb", "a \\\n  b", "a\n\nb", "{\n$ x\n# y\n}", "a \"\n# $(b '\n$ ')\n\"", "a &", "a\n$x --flag",
		"cat <<'E'\n# x\n$ y\n#z\n\nE", "cat <<E; cat <<F\nE\n# x\nF", "if a; then\n  # x\n  b\nfi", "f() {\n# x\n:; }", "a ) b", "# just a remark",
		`a # C:\`, "a # C:\\\nb", "{ a # \\\n}", "a '#' \\\nb", "a \"#\\\n\"", `# \\`,
	} {
		got := outline(parse(t, spec.Reader{}, "'''shell\n$ "+command+"\n\n# out\n\n$ next\n'''"))
		want := []string{"2 : " + command + " => out\n", fmt.Sprintf("%d : next => ", strings.Count(command, "\n")+6)}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("(-want +got):\n%s", diff)
		}
	}
}

func TestMistakes(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ content, want string }{
		{"'''shell\n$ a\n", "1: this fence is never closed"},
		{"'''text\n\n# a", "1: this fence is never closed"},
		{"> '''shell\n> $ a\n\ntext", "1: this fence is never closed"},
		{"'''text\na\n\n'''shell\n$ b\n'''", "1: this fence is not closed before the shell fence on line 4"},
		{"'''shell\n$ a\n# b\n\n'''shell\n$ c\n'''", `5: this line starts with neither`},
		{"'''shell\n$ a 'b\n# c\n'''", "2: the command never ends: reached EOF without closing quote"},
		{"'''shell\n$ cat <<E\n# c\n'''", "2: the command never ends: unclosed here-document"},
		{"'''shell\n$ a \\\n# b\n'''", `2: the command ends in \`},
		{"'''shell\n$ a \\\n$ b\n# c\n'''", `2: the command ends in \`},
		{"'''shell\n$ echo $" + strings.Repeat("(", 400_000) + "\n'''", "2: the command has more than the limit of 20000 opening brackets"},
		{"[^1]: '''shell\n    $ a", "1: Markdown does not see a fence here"},
		{"'''shell\n# a\n# b\n$ c\n'''", "2: output comes before any command"},
		{"'''shell\nmake install\n$ a\n'''", "2: this line starts with neither"},
		{"'''shell\n$ a\nrm -r b\n'''", "3: this line would run as a command"},
		{"'''shell\n$ a\n$ b '\n# c'\n\nit's (so\n'''", "6: this line would run as a command"},
		{"'''shell\n$ a\nrm b\n$ c\n# a comment\n'''", "3: this line would run as a command"},
		{"'''shell\n$ a\n> b\n# c\n'''", "3: this line would run as a command"},
		{"'''shell\n$ a ) b\nc\n'''", "3: this line would run as a command"},
		{"'''shell\n$ a \"#\" \\\n# b\n'''", `2: the command ends in \`},
		{"<!-- xa-conform: status=256 -->\n'''shell\n$ a\n'''", `1: "status=256" needs an exit status`},
		{"'''shell\n$\n'''", "2: the prompt has no command"},
		{"'''shell\n$\u3000a\n'''", "2: $ must be followed by an ASCII space, not a full-width space"},
		{"'''shell\n$ a\n$\u00A0b\n'''", "3: $ must be followed by an ASCII space, not a no-break space"},
		{"'''shell\n$ \u3000a\n'''", "2: the command starts with a full-width space"},
		{"'''shell\n$ a\n#b\n'''", "3: # must be followed by an ASCII space, not 'b'"},
		{"'''shell\n$ a\n  # b\n'''", "3: there is white space before the #"},
		{"'''shell\n$ a\n＃ b\n'''", "3: the ＃ is full-width"},
		{"text\n\n    '''shell\n    $ a\n    '''", "3: Markdown does not see a fence here"},
		{"<!-- open\n\n'''shell\n$ a\n'''", "3: Markdown does not see a fence here"},
		{"<!-- xa-conform: retry=3 -->\n'''shell\n$ a\n'''", `1: unknown option "retry=3"`},
		{"<!-- xa-conform: skip -->\n'''shell\n$ a\n'''", "1: skip needs a reason"},
		{"<!-- xa-conform: timeout=5 -->\n'''shell\n$ a\n'''", `1: "timeout=5" needs a length of time`},
		{"<!-- xa-conform skip -->\n'''shell\n$ a\n'''", "1: options are written"},
		{"<!-- xa-conform: match=glob -->\ntext\n'''shell\n$ a\n'''", "1: these options are not directly before"},
		{"<!-- xa-conform: match=regex -->\n'''shell\n$ a\n# x)|(.*\n'''", "3: the expected output is not a regular expression"},
		{encode(japanese.ShiftJIS, "a\n配列"), "2: the text is not UTF-8; name its encoding, as in --encoding shift_jis"},
		{encode(japanese.ISO2022JP, "配列"), "1: the text is not UTF-8 but ISO-2022-JP"},
		{"a\x00\n\x00", "1: the text has NUL bytes"},
		{strings.Repeat("> - ", 100_000) + "a", "1: lists and quotes are nested deeper than the limit of 100"},
		{"'''shell\n$ " + strings.Repeat("(", 600_000) + "\n'''", "2: the command is longer than the limit of 512 KiB"},
		{strings.Repeat("a", 33<<20), " the page is larger than the limit of 32 MiB"},
	} {
		_, err := spec.Reader{}.Parse("p.md", []byte(md(c.content)))
		if err == nil || !strings.HasPrefix(err.Error(), "p.md:"+c.want) || strings.Contains(err.Error(), "\n") {
			t.Errorf("%.80q:\ngot  %v\nwant only p.md:%s", c.content, err, c.want)
		}
	}
}

func TestMistakesInOtherDialects(t *testing.T) {
	for _, c := range [][3]string{
		{"console", md("'''console\nhello\n$ a\n'''"), "2: output comes before any command"},
		{"console", md("'''console\n$ a 'b\nc'\n'''"), "2: the command never ends"},
		{"console", md("'''console\n$ a \\\nb\n'''"), `2: the command ends in \`},
		{"console", md("'''console\n$\u3000a\n'''"), "2: $ must be followed by an ASCII space"},
		{"paraphrase", "<[code-begin]>\n&gt; 1", "1: this block is never closed"},
		{"paraphrase", "<[code-begin]>\n1 ok.\n<[code-end]>", "2: output comes before"},
		{"paraphrase", "&gt; 1\n<[code-end]>", "2: <[code-begin]> and <[code-end]> must pair up"},
		{"dosato", "do say (1)\n", "1: this statement prints, but no // comment says what"},
		{"dosato", "do say 1 // 1\n", "1: this line seems to expect a value"},
		{"dosato", "make a = [1]\na#0 // 9\n", "2: this line seems to expect a value"},
		{"dosato", "do say (1) // 1\nThis will print 9\n", "2: this line seems to expect a value"},
		{"dosato", "do say (x) // Error:\n", "1: the comment does not say which error"},
	} {
		if _, err := (spec.Reader{Dialect: c[0]}).Parse("p", []byte(c[1])); err == nil || !strings.HasPrefix(err.Error(), "p:"+c[2]) {
			t.Errorf("%q:\ngot  %v\nwant p:%s", c[1], err, c[2])
		}
	}
}

func TestOtherFencesAreCounted(t *testing.T) {
	const content = "'''sh\n$\ta\n'''\n'''go\nb\n'''\n<!--\n'''shell\n$ c\n'''\n-->\n"
	want := []spec.Ignored{{File: "p.md", Line: 1, Reason: "labelled sh"}, {File: "p.md", Line: 8, Reason: "inside an HTML comment or element"}}
	if page := parse(t, spec.Reader{}, content); len(page.Examples) != 0 || !cmp.Equal(want, page.Ignored) {
		t.Errorf("examples %q, ignored %v", outline(page), page.Ignored)
	}
	if got := outline(parse(t, spec.Reader{Fences: []string{"SH"}}, content)); !cmp.Equal(got, []string{"2 : a => "}) {
		t.Errorf("with the label added: %q", got)
	}
}

func TestOptionsApplyToOneFence(t *testing.T) {
	page := parse(t, spec.Reader{}, "<!-- xa-conform: skip \"a: \\\"b\\\"\", timeout=2m\n  match=glob -->\n\n'''shell\n$ a\n# v?.* \\*\n'''\n'''shell\n$ b\n'''")
	first, second := page.Examples[0], page.Examples[1]
	if first.Skip != `a: "b"` || first.Timeout != 2*time.Minute || second.Skip != "" || second.Timeout != 0 {
		t.Errorf("got %+v and %+v", first, second)
	}
	for output, want := range map[string]bool{"v1.25 *\n": true, "v猫. *\n": true, "v1x2 *\n": false, "v1.2 x\n": false, "v1.\n2 *\n": false, "v1.2 *\nmore\n": false} {
		if regexp.MustCompile(first.Pattern).MatchString(output) != want {
			t.Errorf("%q: the match should be %v", output, want)
		}
	}
}

func write(t *testing.T, files map[string]string) {
	for name, content := range files {
		if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(name, []byte(md(content)), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

func TestFolders(t *testing.T) {
	t.Chdir(t.TempDir())
	const page = "'''shell\n$ a\n$ a\n'''"
	write(t, map[string]string{"docs/en/io/A B.MD": page, "docs/x.ja.markdown": page, "docs/x.txt": page, "docs/node_modules/x.md": page, "other/配列.md": page, "docs/配列.md": page})
	for link, target := range map[string]string{"docs/z": "../other", "docs/loop": "."} {
		if err := os.Symlink(target, link); err != nil {
			t.Fatal(err)
		}
	}
	pages, err := spec.Reader{}.Read("./docs/", "docs/en")
	var got []string
	for _, page := range pages {
		got = append(got, page.File+" "+page.Language+" "+page.Examples[1].ID)
	}
	want := []string{
		"docs/en/io/A B.MD en en/A B.MD#ca978112ca-2", "docs/x.ja.markdown ja x.ja.markdown#ca978112ca-2",
		"docs/z/配列.md  配列.md#ca978112ca-2", "docs/配列.md  配列.md#ca978112ca-2~2",
	}
	if diff := cmp.Diff(want, got); diff != "" || err != nil {
		t.Errorf("error %v; (-want +got):\n%s", err, diff)
	}

	write(t, map[string]string{"bad/a.md": "'''shell\n#a\n$\u3000b\n'''", "bad/b.md": "'''shell"})
	_, err = spec.Reader{}.Read("bad", "absent")
	if places := regexp.MustCompile(`(?m)^\S+`).FindAllString(fmt.Sprint(err), -1); !cmp.Equal(places, []string{"absent:", "bad/a.md:2:", "bad/a.md:3:", "bad/b.md:1:"}) {
		t.Errorf("not every mistake is reported at once:\n%v", err)
	}
}

func TestUntested(t *testing.T) {
	page := parse(t, spec.Reader{}, "# A\n## B\n### C\n## D\n'''shell\n$ a\n'''\n### E\n## D\n")
	if got := fmt.Sprint(page.Untested()); got != "[{[A B] 2 0 true} {[A D E] 8 0 true} {[A D] 9 0 true}]" {
		t.Error(got)
	}
}

func TestProse(t *testing.T) {
	const code = "'''sh\nmake\n'''\n"
	page := parse(t, spec.Reader{}, "# Text\nSee `x`.\n# `NAME`\n# Outer\n## Code\n"+code+"# Declared\n<!-- xa-conform: prose -->\n"+code+"## Inner\n"+code)
	var prose []string
	for _, section := range page.Sections {
		if section.Prose {
			prose = append(prose, strings.Join(section.Path, "/"))
		}
	}
	if want := []string{"Text", "Declared", "Declared/Inner"}; !cmp.Equal(want, prose) {
		t.Errorf("got %q, want %q", prose, want)
	}
}

func FuzzParse(f *testing.F) {
	f.Add([]byte(md("---\na: b\n---\n# T `x`\n> - <!-- xa-conform: match=glob -->\n>   '''shell\n>   $ cat <<E\n>   # a\n>   E\n>   # *\n>   '''\n")), uint8(0))
	f.Add([]byte(md("\xEF\xBB\xBFT\r\n=\r\n<details>\r\n~~~shell\r\n$ a \"$(b)\"\r\n#\r\n~~~")), uint8(1))
	f.Add([]byte("make a = [1]\ndo say (a) // [1]\n"), uint8(2))
	f.Add([]byte("<[code-begin]>\n&gt; 1 .\n array (size=1 data=0x1) [0]= 1 ok.\n<[code-end]>"), uint8(3))
	f.Add([]byte(md("{% highlight sh %}\n$ a\n{% endhighlight %}\n> '''console\n> $ a # \\\n> > b\n> c\n> '''")), uint8(4))
	f.Add([]byte("\x00\x80"), uint8(130))
	f.Add([]byte(md("'''console,skip \"x\" status=1\n  # a\n  $ b \\\n    c\n\n  > d\n\n  # e\n  $ f\n  > g\n'''")), uint8(129))
	f.Fuzz(func(t *testing.T, content []byte, variant uint8) {
		reader := []spec.Reader{{}, {Encoding: "shift_jis"}, {Dialect: "dosato"}, {Dialect: "paraphrase"}, {Dialect: "console"}}[variant%5]
		reader.KeepGoing = variant >= 128
		page, err := reader.Parse("p.md", content)
		if err != nil {
			return
		}
		outputs := map[string]string{}
		for _, e := range page.Examples {
			if _, err := regexp.Compile(e.Pattern); err != nil || e.Line < 1 {
				t.Fatalf("line %d, pattern %v", e.Line, err)
			}
			e.Invocations("a")
			if page.CanExpect(e, "new\n") == nil {
				outputs[e.ID] = "new\n"
			}
		}
		same, err := page.Rewrite(nil)
		if isUndecodable := len(page.Lines()) == 0 && len(page.Examples) > 0; isUndecodable && err != nil {
			return
		}
		if err != nil || string(same) != string(content) {
			t.Fatalf("rewriting nothing changed the page: %v", err)
		}
		_, _ = page.Rewrite(outputs) // it may refuse, but must not panic
	})
}

func BenchmarkEmbedded(b *testing.B) {
	for b.Loop() {
		if _, err := spec.Embedded(); err != nil {
			b.Fatal(err)
		}
	}
}
