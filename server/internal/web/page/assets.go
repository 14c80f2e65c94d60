package page

import (
	"crypto/sha256"
	"embed"
	"encoding/hex"
	"io/fs"
	"net/http"
	"path"
	"strings"
	"sync"

	"oslcd/internal/base/fault"
	"oslcd/server/internal/exchange"
)

//go:embed assets
var assetFiles embed.FS

// Assets is the route that serves the stylesheet, the script and the images.
var Assets = exchange.Route{Method: http.MethodGet, Path: "/assets/:file", Handle: getAsset, Unversioned: true}

var assetTypes = map[string]string{".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml", ".png": "image/png"}

// bundle holds all stylesheets as one and all scripts as one, each in the order
// of their files' names.
type bundle struct {
	style, script string            // paths, which change with the content
	content       map[string][]byte // by extension
}

const bundlePrefix = "oslcd-"

var bundles = sync.OnceValue(func() *bundle {
	b := &bundle{content: map[string][]byte{}}
	join := func(extension, before, after string) string {
		names, _ := fs.Glob(assetFiles, "assets/*"+extension) // neither the pattern nor an embedded file can fail
		for _, name := range names {
			text, _ := assetFiles.ReadFile(name)
			b.content[extension] = append(b.content[extension], before+string(text)+after...)
		}
		sum := sha256.Sum256(b.content[extension])
		return "/assets/" + bundlePrefix + hex.EncodeToString(sum[:6]) + extension
	}
	b.style = join(".css", "", "\n")
	b.script = join(".js", "(() => {\n\"use strict\";\n", "})();\n") // a scope for each file
	return b
})

func getAsset(x *exchange.Exchange) error {
	name := x.Named.ByName("file")
	extension := path.Ext(name)
	if joined, ok := bundles().content[extension]; ok && strings.HasPrefix(name, bundlePrefix) {
		// A page from another version gets this one's, but must not keep it.
		if x.Path == bundles().style || x.Path == bundles().script {
			x.Set("Cache-Control", "public, max-age=31536000, immutable")
			x.Set("Vary", "Accept-Encoding")
		}
		return x.SendBytes(http.StatusOK, assetTypes[extension], joined)
	}
	image, err := assetFiles.ReadFile("assets/" + name)
	if err != nil || !strings.HasPrefix(assetTypes[extension], "image/") {
		return fault.NoSuchAddress.With(x.Path, x.URL("/rootservices"))
	}
	x.Set("Cache-Control", "public, max-age=86400")
	return x.SendBytes(http.StatusOK, assetTypes[extension], image)
}
