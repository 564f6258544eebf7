package compile

var WithoutShortcuts = Options{noShortcuts: true}
