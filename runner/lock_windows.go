package runner

// lockFolderOf does nothing: no example runs on Windows, so nothing writes a baseline.
func lockFolderOf(string) (unlock func(), err error) { return func() {}, nil }
