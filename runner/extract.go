package runner

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/xa-conform/xa-conform/spec"
)

// standaloneRunner is the script run.sh in each extracted case. It replaces our
// testscript commands call and shell, but has no timeout, output limit or relays.
//
//	bash run.sh strict|lenient call PROGRAM ARGUMENT...
//	bash run.sh strict|lenient shell FILE
//
// In lenient mode, the two sed commands do the same as spec.Normalize: the first
// removes trailing spaces and leading blank lines, and the second removes trailing
// blank lines. As in judgeEnding, a status other than 0 then fails the case if there
// is no output (the file "compared" is empty). Even with output, the script fails on
// the statuses 126 (cannot run), 127 (not found) and 129 to 159 (killed by a signal).
const standaloneRunner = `judging=$1 verb=$2
shift 2
[ $verb = shell ] && set -- bash -c "$(<$1)"
mkdir bin home work
for name in flc xarpite; do
  type -P $name >/dev/null || ln -s "$(type -P xa)" bin/$name 2>/dev/null
done
(cd work && PATH=$WORK/bin:$PATH HOME=$WORK/home LANG=C.UTF-8 exec "$@") >output 2>&1 </dev/null
status=$?
if [ -n "$WANTED_STATUS" ]; then
  [ $status = $WANTED_STATUS ] || { cat output; echo "exit status $status"; exit 1; }
  status=0
fi
if [ $judging = strict ]; then
  cat output
  exit $status
fi
{ cat output; echo; } | LC_ALL=C sed -e 's/ *$//' -e '/./,$!d' | LC_ALL=C sed -e :a -e '/^\n*$/{$d;N;ba' -e '}' | tee compared
[ -s compared ] || exit $status
case $verb:$status in
  shell:141) ;; # a closed pipe
  *:12[679] | *:1[345]?) exit $status ;;
esac
`

// Extract writes each example into dir as a script for the standard testscript
// command. The scripts need only bash and the implementation on PATH. If flc or
// xarpite is not on PATH, they use xa instead.
//
// The scripts have no timeout and no output limit, and do not detect a crash inside
// a pipeline. Extract does not remove the scripts of an earlier extraction.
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
		archive, err := r.standalone(e)
		if err == nil {
			err = os.WriteFile(filepath.Join(dir, name+".txtar"), archive, 0o666)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// standalone returns the testscript case for e, with a title and run.sh added.
func (r Runner) standalone(e spec.Example) ([]byte, error) {
	mode := "lenient"
	if r.Strict {
		mode = "strict"
	}
	isProgram := func(name string) bool { return slices.Contains(spec.Reader{}.Programs(), name) }
	archive, err := r.archive(executionOf(&e), isProgram, "exec bash run.sh "+mode+" ")
	if err != nil {
		return nil, err
	}
	title := strconv.QuoteToGraphic(fmt.Sprintf("%s:%d %s", e.File, e.Line, strings.Join(e.Section, " > ")))
	head := "# " + title[1:len(title)-1] + "\n" // without the quotation marks
	if e.Malformed != "" {                      // the case prints the reason and fails, without running the example
		return []byte(head + `exec bash -c 'echo "$0"; exit 1' ` + scriptWords(collapseSpace(e.Malformed)) + "\n"), nil
	}
	if e.Skip != "" {
		head += "skip " + scriptWords(collapseSpace(e.Skip)) + "\n"
	}
	if e.Status != nil {
		head += fmt.Sprintf("env WANTED_STATUS=%d\n", *e.Status)
	}
	archive.Comment = append([]byte(head), archive.Comment...)
	archive.Files = append(archive.Files, txtar.File{Name: "run.sh", Data: []byte(standaloneRunner)})
	return txtar.Format(archive), nil
}
