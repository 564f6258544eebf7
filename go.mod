module github.com/xa-conform/xa-conform

go 1.26.8

require (
	github.com/dlclark/regexp2/v2 v2.13.3
	github.com/rivo/uniseg v0.4.7
	github.com/rogpeppe/go-internal v1.16.0
	github.com/spf13/pflag v1.1.0
	github.com/yuin/goldmark v1.8.7
	golang.org/x/sys v0.50.0
	golang.org/x/term v0.48.0
	golang.org/x/text v0.44.0
	mvdan.cc/sh/v3 v3.14.1
)

require golang.org/x/tools v0.52.0 // indirect
