package sparql

import (
	"io/fs"
	"strings"
)

// An example is a file in the folder examples, whose first line is a comment with its title.
type example struct{ Title, Text string }

// examples are in the order of their files' names. The first is in the editor of an empty page.
var examples = func() (all []example) {
	names, _ := fs.Glob(files, "examples/*.rq") // neither the pattern nor an embedded file can fail
	for _, name := range names {
		content, _ := files.ReadFile(name)
		text := strings.TrimSpace(lineBreaks.Replace(string(content)))
		title, _, _ := strings.Cut(text, "\n")
		all = append(all, example{strings.TrimPrefix(title, "# "), text})
	}
	return all
}()
