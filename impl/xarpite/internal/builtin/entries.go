package builtin

import "strings"

// An Entry describes one name of a builtin.
type Entry struct {
	Name    string // such as SUM, BLOB.of, ARRAY::push or ::UC
	Kind    Kind
	Member  string // Name without its class: of, push, UC
	AliasOf string // the Name that it is another spelling of, or ""
	Section string // of spec/en, as page.md#anchor

	// Signature has a line for each form. For a constant it is the Name.
	Signature string
	// MinArgs and MaxArgs do not count a receiver. MaxArgs is -1 for no limit.
	MinArgs, MaxArgs int
	APIVersions      []int

	Constant bool
	Pure     bool // it is deterministic, touches no host and does not sleep
	Network  bool // it cannot be used without a network
}

// Entries lists each name once, as the first API version that has it defines it.
func Entries() []Entry {
	var entries []Entry
	indexOf := map[string]int{}
	for _, version := range []int{4, 5} {
		for _, entry := range EntriesIn(version) {
			if i, listed := indexOf[entry.Name]; listed {
				entries[i].APIVersions = append(entries[i].APIVersions, version)
				continue
			}
			indexOf[entry.Name] = len(entries)
			entries = append(entries, entry)
		}
	}
	return entries
}

// EntriesIn lists the builtins of one API version.
func EntriesIn(apiVersion int) []Entry {
	var entries []Entry
	for name, r := range table(apiVersion) {
		entry := Entry{
			Name: r.qualified(name), Kind: r.kind, Member: name, Section: r.section,
			Signature: r.qualified(name), MinArgs: r.min, MaxArgs: r.max, APIVersions: []int{apiVersion},
			Constant: r.forms == "", Pure: !r.effects, Network: r.network,
		}
		if name != r.name {
			entry.AliasOf = r.qualified(r.name)
		}
		if !entry.Constant {
			entry.Signature = strings.Join(r.signatures(name), "\n")
		}
		if r.max == many {
			entry.MaxArgs = -1
		}
		entries = append(entries, entry)
	}
	return entries
}
