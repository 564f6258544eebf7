package builtin

import "slices"

func sliceRows() []section { return filterRows() }
func orderRows() []section { return slices.Concat(sortRows(), groupRows()) }
