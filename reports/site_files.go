package reports

import (
	"bytes"
	"encoding/base64"
	"errors"
	"html/template"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"
)

// maxLinkedFile is the size of the largest file that a link brings into the site.
const maxLinkedFile = 32 << 20

// The extensions of files that are copied as they are. A browser runs no script of the site's origin from them.
var (
	imageExtensions    = []string{".png", ".apng", ".jpg", ".jpeg", ".gif", ".webp", ".avif", ".bmp", ".ico"}
	downloadExtensions = []string{".pdf", ".zip", ".gz", ".tgz", ".mp4", ".webm"}
)

// linkedFiles brings into the site the files of the manual that pages show or link to.
type linkedFiles struct {
	site *siteWriter
	top  string // the absolute path of the manual's top folder
	err  error  // from writing them
}

// A linkedFile is a file of the manual that is not a page.
type linkedFile struct {
	path      string // from the site's top folder
	extension string // in lower case
	content   []byte
	isHidden  bool // it is a dot-file or within a dot-folder, such as .env or .git/config
}

// read reads the target of a relative link, if it is within the folder that the user named.
func (l *linkedFiles) read(from *sitePage, link string) (file linkedFile, ok bool) {
	if from.Embedded {
		return file, false
	}
	top := filepath.FromSlash(l.top)
	limit := top
	if named, err := filepath.Abs(from.Root); from.Root != "" && err == nil && len(named) < len(top) {
		limit = named // as when only docs/en of docs is selected, and images are in docs/img
	}
	file.path = path.Join(path.Dir(from.source), link)
	source := filepath.Join(top, file.path)
	name, ok := realPathWithin(limit, source)
	if !ok {
		return file, false
	}
	if info, err := os.Stat(source); err != nil || !info.Mode().IsRegular() || info.Size() > maxLinkedFile {
		return file, false
	}
	if !filepath.IsLocal(file.path) {
		file.path = assetFolder + "files/" + name
	}
	content, err := os.ReadFile(source)
	file.content, file.extension, file.isHidden = content, strings.ToLower(path.Ext(name)), strings.Contains("/"+name, "/.")
	// A symbolic link must not give a file another type.
	return file, err == nil && strings.EqualFold(path.Ext(file.path), file.extension)
}

// realPathWithin returns a file's path from a folder, after following symbolic links. It fails if the file is outside.
func realPathWithin(folder, file string) (name string, ok bool) {
	folder, folderErr := filepath.EvalSymlinks(folder)
	file, fileErr := filepath.EvalSymlinks(file)
	name, err := filepath.Rel(folder, file)
	return filepath.ToSlash(name), errors.Join(folderErr, fileErr, err) == nil && filepath.IsLocal(name)
}

// svgURL returns an SVG as a data: URL. Within <img> its scripts do not run,
// but they would if it were a file of the site and someone opened that file.
func svgURL(content []byte) string {
	return "data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(content)
}

// imageURL returns the src of an image that a page shows.
func (l *linkedFiles) imageURL(from *sitePage, link string) (src string, ok bool) {
	switch file, isRead := l.read(from, link); {
	case isRead && file.extension == ".svg":
		return svgURL(file.content), true
	case isRead && slices.Contains(imageExtensions, file.extension):
		l.err = errors.Join(l.err, l.site.write(file.path, file.content))
		return relativeURL(from.Path, file.path, ""), true
	}
	return "", false
}

// linkTarget returns the file of the site that a link leads to. A text file or
// an SVG could hold a script, so it is shown in a page of its own and not copied.
func (l *linkedFiles) linkTarget(from *sitePage, link string) (target string, ok bool) {
	file, ok := l.read(from, link)
	if !ok {
		return "", false
	}
	if slices.Contains(imageExtensions, file.extension) || slices.Contains(downloadExtensions, file.extension) {
		l.err = errors.Join(l.err, l.site.write(file.path, file.content))
		return file.path, true
	}
	if file.isHidden || !utf8.Valid(file.content) || bytes.IndexByte(file.content, 0) >= 0 {
		return "", false
	}
	name := path.Base(file.path)
	data := map[string]any{"Name": name, "Text": string(file.content)}
	if file.extension == ".svg" {
		data["Image"] = template.URL(svgURL(file.content))
	}
	target = path.Join(assetFolder, "view", from.Language, file.path+".html")
	page := l.site.newLayout(target, name, from.Language)
	page.Body = l.site.render(from.Language, "file", data)
	l.err = errors.Join(l.err, l.site.writeHTML(target, page))
	return target, true
}
