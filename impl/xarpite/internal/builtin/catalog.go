package builtin

import "sync"

// A catalog is the table of one API version, sorted by where a script finds
// each name. Rows hold no state, so all runs share it and none changes it.
type catalog struct {
	globals map[string]namedRow // by qualified name
	members []namedRow          // of the classes and of MATH, in the table's order
}

// A namedRow is a row with the name or alias that it goes by.
type namedRow struct {
	row  *row
	name string
}

var catalogs = map[int]func() catalog{
	4: sync.OnceValue(func() catalog { return newCatalog(4) }),
	5: sync.OnceValue(func() catalog { return newCatalog(5) }),
}

func newCatalog(apiVersion int) catalog {
	c := catalog{globals: make(map[string]namedRow, 200)}
	for name, r := range table(apiVersion) {
		if r.kind == Global || r.kind == Extension {
			c.globals[r.qualified(name)] = namedRow{r, name}
		} else {
			c.members = append(c.members, namedRow{r, name})
		}
	}
	return c
}
