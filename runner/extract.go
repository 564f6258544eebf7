package runner

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"unicode"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/xa-conform/xa-conform/spec"
)

// standaloneRunner does in bash what our own testscript commands do, but for
// the time-out, the cap on output and the watch for crashes within a pipeline.
const standaloneRunner = `mkdir bin home work
for name in flc xarpite; do
  type -P $name >/dev/null || ln -s "$(type -P xa)" bin/$name 2>/dev/null
done
(cd work && PATH=$WORK/bin:$PATH HOME=$WORK/home LANG=C.UTF-8 exec bash -c "$(<../command.sh)") >output 2>&1 </dev/null
status=$?
if [ "$1" = strict ]; then
  cat output
  exit $status
fi
{ cat output; echo; } | LC_ALL=C sed -e 's/ *$//' -e '/./,$!d' | LC_ALL=C sed -e :a -e '/^\n*$/{$d;N;ba' -e '}' | tee compared
if [ $status -ge 126 ] && [ $status -ne 128 ] && [ $status -lt 160 ] || [ ! -s compared ]; then
  exit $status
fi
`

// Extract writes each example into dir as a case for the stock testscript
// command, which needs only bash and the implementation on its PATH.
func (r Runner) Extract(dir string, examples []spec.Example) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	taken := map[string]bool{}
	for _, e := range examples {
		name := strings.Map(func(r rune) rune {
			if unicode.IsLetter(r) || unicode.IsDigit(r) {
				return unicode.ToLower(r)
			}
			return '-'
		}, e.ID)
		for taken[name] {
			name += "_"
		}
		taken[name] = true
		archive, err := r.archive(e)
		if err == nil {
			err = os.WriteFile(filepath.Join(dir, name+".txtar"), archive, 0o666)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (r Runner) archive(e spec.Example) ([]byte, error) {
	var script strings.Builder
	title := strconv.QuoteToGraphic(fmt.Sprintf("%s:%d %s", e.File, e.Line, strings.Join(e.Section, " > ")))
	fmt.Fprintf(&script, "# %s\n", title[1:len(title)-1])
	if e.Skip != "" {
		fmt.Fprintf(&script, "skip %s\n", quoteWord(strings.Join(strings.Fields(e.Skip), " ")))
	}
	files := []txtar.File{
		{Name: "command.sh", Data: []byte(e.Command + "\n")},
		{Name: "expected", Data: []byte(r.comparable(e.Expected))},
		{Name: "run.sh", Data: []byte(standaloneRunner)},
	}
	for i, file := range files {
		// Wider than txtar.NeedsQuote, which itself panics on "-- --".
		if strings.Contains("\n"+string(file.Data), "\n--") {
			quoted, err := txtar.Quote(file.Data)
			if err != nil {
				return nil, err
			}
			files[i].Data = quoted
			fmt.Fprintf(&script, "unquote %s\n", file.Name)
		}
	}
	mode := ""
	if r.Strict {
		mode = " strict"
	}
	fmt.Fprintf(&script, "exec bash run.sh%s\n", mode)
	if e.Pattern == "" {
		script.WriteString("cmp stdout expected\n")
	} else {
		fmt.Fprintf(&script, "stdout %s\n", quoteWord(strings.ReplaceAll(e.Pattern, "\n", `\n`)))
	}
	return txtar.Format(&txtar.Archive{Comment: []byte(script.String() + "\n"), Files: files}), nil
}
