package runner

// lockDirOf does nothing: no example runs on Windows, so nothing writes a baseline.
func lockDirOf(string) (unlock func(), err error) { return func() {}, nil }
