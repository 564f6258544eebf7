package relay

// No example runs on Windows. These let the subcommands that run none compile.

func run(call *Call, _ []string) { call.Fate, call.Status = Unstarted, 126 }
func imitate(call Call) int      { return call.Status }

func answer(call *Call, argv []string, _ func([]string) int) { run(call, argv) }
