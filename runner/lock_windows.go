package runner

// lockFolderOf has no one to keep out: no example runs on Windows.
func lockFolderOf(string) (unlock func(), err error) { return func() {}, nil }
