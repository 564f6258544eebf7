package spec_test

import (
	"os"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"

	"github.com/xa-conform/xa-conform/spec"
)

// The page is built twice, with the old output and with the new: rewriting the
// one must give exactly the bytes of the other.
func TestRewriteChangesOnlyTheOutput(t *testing.T) {
	t.Parallel()
	output := rapid.SliceOfN(rapid.SampledFrom([]string{"a", "", " b ", "表\t", "$ c", "# d", "```", "~~~", "'", "> e"}), 0, 4)
	rapid.Check(t, func(t *rapid.T) {
		var before, after strings.Builder
		var outputs []string
		both := func(s string) { before.WriteString(s); after.WriteString(s) }
		for range rapid.IntRange(1, 4).Draw(t, "fences") {
			container := rapid.SampledFrom([][2]string{{"", ""}, {"# 題", ""}, {"", "> "}, {"- a", "  "}, {"> 1. a", ">    "}, {"<details>", ""}}).Draw(t, "container")
			prefix, mark := container[1], rapid.SampledFrom([]string{"```", "`````", "~~~"}).Draw(t, "mark")
			both("text  \n\n" + container[0] + "\n" + prefix + mark + "shell\n")
			for range rapid.IntRange(1, 3).Draw(t, "examples") {
				command := rapid.SampledFrom([]string{"$ a", "$ a '\n# b\n$ c'", "$ cat <<E\n# a\nE"}).Draw(t, "command")
				both(prefix + strings.ReplaceAll(command, "\n", "\n"+prefix) + "\n")
				text := ""
				for _, page := range []*strings.Builder{&before, &after} {
					text = ""
					for _, line := range output.Draw(t, "output") {
						text += line + "\n"
						if line != "" {
							line = " " + line
						}
						page.WriteString(prefix + "#" + line + "\n")
					}
				}
				outputs = append(outputs, text)
				both(rapid.SampledFrom([]string{"", prefix + "\n"}).Draw(t, "gap"))
			}
			both(prefix + mark + "\n\n")
		}
		lineEnd := rapid.SampledFrom([]string{"\n", "\r\n", "\r"}).Draw(t, "line end")
		e := rapid.SampledFrom([]encoding.Encoding{unicode.UTF8, unicode.UTF8BOM, unicode.UTF16(unicode.BigEndian, unicode.UseBOM), japanese.ShiftJIS}).Draw(t, "encoding")
		stored := func(page *strings.Builder) string {
			s, _ := e.NewEncoder().String(strings.ReplaceAll("題\n\n"+strings.TrimSpace(page.String()), "\n", lineEnd))
			return s
		}

		page, err := spec.Reader{Encoding: "shift_jis"}.Parse("p.md", []byte(stored(&before)))
		if err != nil || len(page.Examples) != len(outputs) {
			t.Fatalf("%q: %v", &before, err)
		}
		byID := map[string]string{}
		for i, example := range page.Examples {
			byID[example.ID] = outputs[i]
		}
		if got, err := page.Rewrite(byID); err != nil || string(got) != stored(&after) {
			t.Fatalf("error %v\ngot  %q\nwant %q", err, got, stored(&after))
		}
	})
}

func TestRewriteRefuses(t *testing.T) {
	page := parse(t, spec.Reader{Encoding: "shift_jis"}, encode(japanese.ShiftJIS, "題\n'''shell\n$ a\n'''\n<!-- xa-conform: match=glob -->\n'''shell\n$ b\n# *\n'''"))
	for _, c := range []struct {
		example      int
		output, want string
	}{
		{0, "\xFF\n", "not UTF-8"}, {0, "a\r\n", "U+000D"}, {0, "\x1b[0m\n", "U+001B"},
		{0, "a", "does not end in a newline"}, {0, "😀\n", "cannot be written in Shift JIS"}, {1, "a\n", "is a pattern"},
	} {
		if _, err := page.Rewrite(map[string]string{page.Examples[c.example].ID: c.output}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q: got %v, want %q", c.output, err, c.want)
		}
	}
}

func TestUpdateKeepsTheFile(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, map[string]string{"real/p.md": "'''shell\n$ a\n# old\n'''"})
	if os.Chmod("real/p.md", 0o640) != nil || os.Symlink("real/p.md", "link.md") != nil {
		t.Fatal("cannot set the file up")
	}
	pages, err := spec.Reader{}.Read("link.md")
	if err != nil {
		t.Fatal(err)
	}
	outputs := map[string]string{pages[0].Examples[0].ID: "new\n"}
	err = pages[0].Update(outputs)
	content, _ := os.ReadFile("real/p.md")
	info, _ := os.Stat("real/p.md")
	entries, _ := os.ReadDir("real")
	if err != nil || string(content) != md("'''shell\n$ a\n# new\n'''") || info.Mode() != 0o640 || len(entries) != 1 {
		t.Errorf("error %v, content %q, mode %v, files %v", err, content, info.Mode(), entries)
	}
	if err := pages[0].Update(outputs); err == nil || !strings.Contains(err.Error(), "the page changed") {
		t.Errorf("updating a page that has changed since it was read: %v", err)
	}
}

func TestRewriteKeepsWhatMayNotBeOutput(t *testing.T) {
	check := func(reader spec.Reader, lines string, wantRefusal bool) {
		t.Helper()
		page := parse(t, reader, "```shell\n$ a\n"+lines+"\n```")
		if err := page.CanExpect(page.Examples[0], "# new\n"); (err != nil) != wantRefusal {
			t.Errorf("%q: got %v", lines, err)
		}
	}
	for _, line := range []string{" $ b", "$b", "＄ b", "(venv) $ b", "me@host:~$ b", "[me@host d]$ b", "% b", `PS C:\> b`, "# b", "  # b"} {
		check(console, line, true)
	}
	for _, line := range []string{"b", "$5", "50% done", "issue #1", "a > b"} {
		check(console, line, false)
	}
	check(spec.Reader{}, "# 1\n\n# comment", true)
	check(spec.Reader{}, "\n# comment", true)
	check(spec.Reader{}, "# 1\n#\n# 2\n", false)
}
