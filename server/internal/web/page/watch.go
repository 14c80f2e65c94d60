package page

import (
	"io/fs"
	"sync/atomic"
)

var watcher atomic.Pointer[func(files fs.FS, names []string)]

// WatchTemplates has a function called with the files of each template that is rendered from
// now on. By it the test of accessibility knows that it has left out no page.
func WatchTemplates(rendered func(files fs.FS, names []string)) { watcher.Store(&rendered) }
