package xarpite_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/xa-conform/xa-conform/impl/xarpite"
)

func TestNetwork(t *testing.T) {
	files := map[string]string{
		"/text":                       "お茶\n",
		"/lib/main.xa1":               `"main+" & USE("./part")`,
		"/lib/part.xa1":               `LOCATION::taker(15)`,
		"/hop/":                       "landed",
		"/lib/use.xa1":                `reference -> USE(reference)`,
		"/self.xa1":                   `USE("./self.xa1")`,
		"/loud.xa1":                   `OUT("loaded"); {}`,
		"/repo/org/x/y/2.0/y-2.0.xa1": `"from the repository"`,
	}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch text, ok := files[r.URL.Path]; {
		case r.URL.Path == "/slow":
			<-r.Context().Done()
		case strings.HasPrefix(r.URL.Path, "/echo"):
			fmt.Fprintf(w, "'%s'", r.RequestURI)
		case strings.HasPrefix(r.URL.Path, "/hop/x"):
			http.Redirect(w, r, strings.TrimSuffix(r.URL.Path, "x"), http.StatusFound)
		case r.URL.Path == "/moved":
			w.Header().Set("Location", "/echo/a b?q=c d&r=あ%20#part")
			w.WriteHeader(http.StatusFound)
		case ok:
			fmt.Fprint(w, text)
		default:
			http.NotFound(w, r)
		}
	}))
	defer server.Close()

	for _, c := range [][2]string{
		{`JSON(FETCH("$U/text")), $#FETCHB("$U/text")`, "\"お茶\\n\"\n7"},
		{`FETCH("$U/none") !? (e => e)`, "Failed to fetch U/none: HTTP 404 Not Found"},
		{`FETCH("$U/echo/a b/../あ%2F?q=a b&r=あ%20#part")`, "'/echo/%E3%81%82%2F?q=a%20b&r=%E3%81%82%20'"},
		{`"/echo%", "/echo?q=%zz" | (FETCH(U & _) !? (e => e ?= STRING))`, "TRUE\nTRUE"},
		{`FETCH("$U/moved")`, "'/echo/a%20b?q=c%20d&r=%E3%81%82%20'"},
		{`20, 21 | (FETCH("$U/hop/" & "x" * _) !? (e => e ?= ERROR))`, "landed\nTRUE"},
		{`"../echo/a%20b", "./../echo?v=1", "/echo/c d" | USE("$U/lib/use")(_)`, "/echo/a%20b\n/echo?v=1\n/echo/c%20d"},
		{`XA('XA("LOCATION"; reference: "../c?y=2")'; reference: "$U/a/b?x=1#z")`, "U/a/../c?x=1&y=2#z"},
		{`USE("$U/self.xa1") !? (e => e.message)`, "the module U/./self.xa1 is used while it is being loaded"},
		{`USE("$U/lib")`, "main+/lib/./part.xa1"},
		{`INC += "$U/repo"; USE("org.x:y:2.0")`, "from the repository"},
		{`INC += "$U"; WRITE("lib.xa1"; "'local'"); INC::unshift("."); USE("lib")`, "local"},
		{`p := [1 .. 3 | LAUNCH(=> USE("$U/loud.xa1"))]; COUNT(DISTINCT(p()::await()))`, "loaded\n1"},
		{`USE("$U/none.xa1") !? (e => LINES(e) >> GET[2])`, "- U/none.xa1 (HTTP 404 Not Found)"},
		{`LAUNCH(=> OUT("meanwhile")); FETCH("$U/text")::take(2)`, "meanwhile\nお茶"},
	} {
		expect(t, nil, []string{"xa", "U := ARGS.0; " + c[0], server.URL}, strings.ReplaceAll(c[1], "U/", server.URL+"/")+"\n", 0)
	}
	impatient := func(h *xarpite.Host) { h.HTTP = &http.Client{Timeout: 50 * time.Millisecond} }
	for _, function := range []string{"FETCH", "USE"} {
		expect(t, impatient, []string{"xa", function + `(ARGS.0) !? (e => "Timeout" @ e.message)`, server.URL + "/slow"}, "TRUE\n", 0)
	}
}
