package main

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// A workload is one job, written in each language in the way that is usual there.
type workload struct {
	name  string
	input string   // standard input
	xa    string   // the script
	jq    []string // gojq's arguments; nil if jq is not used for such a job
	awk   string   // mawk's program; "" if awk is not used for such a job
}

func workloads() []workload {
	random := rand.New(rand.NewPCG(1, 1))
	prose := lines(40_000, func() string {
		return fmt.Sprintf("the t%d 猫 sat on m%d", random.IntN(2000), random.IntN(500))
	})
	trips := lines(150_000, func() string {
		return fmt.Sprintf("bus%d stop-%d %d late", random.IntN(400), random.IntN(9000), random.IntN(60))
	})
	orders := lines(40_000, func() string {
		return fmt.Sprintf(`{"sku":"s%d","qty":%d,"paid":%t,"notes":["gift"]}`, random.IntN(9000), random.IntN(20), random.IntN(3) > 0)
	})
	return []workload{{
		name: "start, and print a product",
		xa:   `6 * 7`,
		jq:   []string{"-n", `6 * 7`},
	}, {
		name: "make 700,000 recursive calls",
		xa:   `choose := n, k -> k == 0 || k == n ? 1 : choose(n - 1; k - 1) + choose(n - 1; k); choose(21; 10)`,
		jq:   []string{"-n", `def choose($n; $k): if $k == 0 or $k == $n then 1 else choose($n - 1; $k - 1) + choose($n - 1; $k) end; choose(21; 10)`},
	}, {
		name: "map, filter and count 800,000 numbers",
		xa:   `1 .. 800000 | _ * 3 >> FILTER[n -> n % 4 == 1] >> COUNT`,
		jq:   []string{"-n", `reduce (range(1; 800001) * 3 | select(. % 4 == 1)) as $n (0; . + 1)`},
	}, {
		name: "sort 150,000 numbers",
		xa:   `[1 .. 150000 | _ * 613 % 50021 >> SORT].70000`,
		jq:   []string{"-n", `[range(1; 150001) * 613 % 50021] | sort | .[70000]`},
	}, {
		name:  "count the distinct words among 240,000",
		input: prose,
		xa:    `INL | SPLIT(" "; _) >> DISTINCT >> COUNT`,
		jq:    []string{"-nR", `[inputs | split(" ")[]] | unique | length`},
		awk:   `{ for (i = 1; i <= NF; i++) if (!seen[$i]++) n++ } END { print n }`,
	}, {
		name:  "filter and sum 40,000 lines of JSON",
		input: orders,
		xa:    `INL | JSOND(_) >> FILTER[order -> order.paid] | _.qty >> SUM`,
		jq:    []string{"-n", `[inputs | select(.paid).qty] | add`},
	}, {
		name:  "sum a column of 150,000 lines",
		input: trips,
		xa:    `INL | [SPLIT(" "; _)] | +_.2 >> SUM`,
		jq:    []string{"-nR", `[inputs | split(" ")[2] | tonumber] | add`},
		awk:   `{ sum += $3 } END { print sum }`,
	}, {
		name:  "select among those lines by a pattern",
		input: trips,
		xa:    `INL >> FILTER[line -> line =~ /stop-[0-9]*5 [1-3][0-9] /]`,
		jq:    []string{"-rR", `select(test("stop-[0-9]*5 [1-3][0-9] "))`},
		awk:   `/stop-[0-9]*5 [1-3][0-9] /`,
	}, {
		name:  "replace the numbers in those lines",
		input: trips,
		xa:    `INL | _::replace(/[0-9]+/g; "N")`,
		jq:    []string{"-rR", `gsub("[0-9]+"; "N")`},
		awk:   `{ gsub(/[0-9]+/, "N"); print }`,
	}, {
		name:  "print two of their columns, aligned",
		input: trips,
		xa:    `INL | [SPLIT(" "; _)] | "$%-12s(_.1)$%3d(+_.2)"`,
		awk:   `{ printf "%-12s%3d\n", $2, $3 }`,
	}}
}

// lines returns count lines of text, each made by a call of line.
func lines(count int, line func() string) string {
	var text strings.Builder
	for range count {
		text.WriteString(line() + "\n")
	}
	return text.String()
}
