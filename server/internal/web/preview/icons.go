package preview

import (
	"embed"
	"fmt"
	"net/http"
	"strings"

	"oslcd/internal/base/fault"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
)

const iconsPath = "/icons/"

// rasters holds each icon at 16 and 32 pixels, for the many clients that cannot draw SVG.
// "go test -run Icons -update" regenerates them.
//
//go:embed icons
var rasters embed.FS

// backgrounds gives each type's icon a coloured tile, so that it is visible on any page.
var backgrounds = map[string]string{
	"changerequest": "#52607a", "defect": "#d1343e", "task": "#1f8a4c", "enhancement": "#7a4bd1",
	"requirement": "#3d5bd9", "requirementcollection": "#1f76b8", "release": "#b96a08",
	"person": "#0f8585", "testcase": "#6b7d12", "resource": "#737b8a",
}

func getIcon(x *exchange.Exchange) error {
	file, mediaType := x.Named.ByName("file"), "image/png"
	image, err := rasters.ReadFile("icons/" + file)
	if name, ok := strings.CutSuffix(file, ".svg"); ok {
		mediaType = "image/svg+xml"
		image, err = drawIcon(name)
	}
	if err != nil {
		return fault.NoSuchAddress.With(x.Path, x.URL("/rootservices"))
	}
	x.Set("Cache-Control", "public, max-age=86400")
	x.Set("Vary", "Accept-Encoding")
	return x.SendBytes(http.StatusOK, mediaType, image)
}

// drawIcon puts the strokes that the pages show for a type on its tile.
func drawIcon(name string) ([]byte, error) {
	strokes, err := page.Icon(name)
	background, ok := backgrounds[name]
	if !ok {
		background = backgrounds["resource"]
	}
	return fmt.Appendf(nil, `<svg xmlns="http://www.w3.org/2000/svg" width="16" height="16" viewBox="0 0 16 16">`+
		`<rect width="16" height="16" rx="3.5" fill="%s"/><g transform="translate(2 2) scale(.75)" fill="none" stroke="#fff" `+
		`stroke-width="1.6" stroke-linecap="round" stroke-linejoin="round">%s</g></svg>`, background, strokes), err
}
