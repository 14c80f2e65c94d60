package page

import (
	"fmt"
	"html/template"
)

const ring = "M1.75 8a6.25 6.25 0 1 0 12.5 0a6.25 6.25 0 1 0-12.5 0"

// icons holds the strokes of each icon, on a grid of 16 by 16. A type's icon has
// the name of its class, in lower case.
var icons = map[string]string{
	"changerequest":          ring + "M7 8a1 1 0 1 0 2 0a1 1 0 1 0-2 0",
	"defect":                 "M4.75 7a3.25 3.25 0 0 1 6.5 0v3a3.25 3.25 0 0 1-6.5 0zM8 8v5M2 8.5h2.5M11.5 8.5H14M2.75 4l2.25 1.75M13.25 4L11 5.75M2.75 13L5 11.25M13.25 13L11 11.25M6 2l.75 1.75M10 2l-.75 1.75",
	"task":                   "M4 2.25h8A1.75 1.75 0 0 1 13.75 4v8A1.75 1.75 0 0 1 12 13.75H4A1.75 1.75 0 0 1 2.25 12V4A1.75 1.75 0 0 1 4 2.25zM5.5 8.25l1.75 1.75l3.25-3.75",
	"enhancement":            "M8 1.75l1.7 4.55L14.25 8L9.7 9.7L8 14.25L6.3 9.7L1.75 8L6.3 6.3z",
	"requirement":            "M3.25 1.75h6l3.5 3.5v9h-9.5zM5.75 8h4.5M5.75 11h3",
	"requirementcollection":  "M8 2l6.25 3.25L8 8.5L1.75 5.25zM1.75 8.25L8 11.5l6.25-3.25M1.75 11.25L8 14.5l6.25-3.25",
	"release":                "M2 2h5.5l6.75 6.75l-5.5 5.5L2 7.5zM5.25 5.25h.01",
	"person":                 "M5.25 5a2.75 2.75 0 1 0 5.5 0a2.75 2.75 0 1 0-5.5 0M2.75 14a5.25 4 0 0 1 10.5 0",
	"team":                   "M3.5 5.25a2.25 2.25 0 1 0 4.5 0a2.25 2.25 0 1 0-4.5 0M1.5 13.25a4.25 3.5 0 0 1 8.5 0M10.25 3.1a2.25 2.25 0 0 1 0 4.3M12 10.2a4 3.4 0 0 1 2.5 3.05",
	"application":            "M2 2.75h12v10.5H2zM2 6h12M4.25 4.4h.01",
	"initiative":             ring + "M5.25 8a2.75 2.75 0 1 0 5.5 0a2.75 2.75 0 1 0-5.5 0",
	"environment":            "M4.5 12.5a3 3 0 0 1-.4-5.97a4 4 0 0 1 7.8 0a3 3 0 0 1-.4 5.97z",
	"environmentreservation": "M2.25 3.5h11.5v10.25H2.25zM2.25 6.75h11.5M5.25 1.75v3M10.75 1.75v3",
	"testcase":               "M5.5 1.75h5M6.5 1.75v4.5l-3.9 6.5a1 1 0 0 0 .9 1.5h9a1 1 0 0 0 .9-1.5L9.5 6.25v-4.5M4.5 10h7",
	"resource":               "M8 1.75l5.5 3v6.5l-5.5 3l-5.5-3v-6.5zM2.5 4.75l5.5 3l5.5-3M8 7.75v6.5",

	"check":    "M3 8.5l3.25 3.25L13 4.5",
	"close":    "M4 4l8 8M12 4l-8 8",
	"code":     "M5 4.5L1.5 8L5 11.5M11 4.5L14.5 8L11 11.5",
	"comment":  "M2 2.75h12v8.5H7.5L4.5 14v-2.75H2z",
	"compare":  "M2.5 5h11M10.75 2.25L13.5 5l-2.75 2.75M13.5 11h-11M5.25 8.25L2.5 11l2.75 2.75",
	"down":     "M4.5 6.25L8 9.75l3.5-3.5",
	"edit":     "M11 2.25L13.75 5l-8 8l-3.5.75l.75-3.5zM9.5 3.75l2.75 2.75",
	"external": "M6.5 3H3v10h10V9.5M9.5 2.5h4v4M13.5 2.5L8 8",
	"filter":   "M2 4h12M4.5 8h7M6.75 12h2.5",
	"flag":     "M3.5 14.25V2.5h9l-2 3.25l2 3.25h-9",
	"history":  ring + "M8 4.75V8l2.25 1.5",
	"home":     "M2.5 7L8 2.25L13.5 7v6.75h-3.75v-4h-3.5v4H2.5z",
	"info":     ring + "M8 7.5V11M8 5h.01",
	"key":      "M2 11a3 3 0 1 0 6 0a3 3 0 1 0-6 0M7.25 8.75l6.25-6.25M11.25 4.75l2 2",
	"left":     "M9.75 4.5L6.25 8l3.5 3.5",
	"link":     "M6.25 9.75l3.5-3.5M7.25 4.25l1-1a3.18 3.18 0 0 1 4.5 4.5l-1 1M8.75 11.75l-1 1a3.18 3.18 0 0 1-4.5-4.5l1-1",
	"lock":     "M3.25 7h9.5v7h-9.5zM5.25 7V4.75a2.75 2.75 0 0 1 5.5 0V7",
	"merge":    "M2.75 3.25a1.5 1.5 0 1 0 3 0a1.5 1.5 0 1 0-3 0M2.75 12.75a1.5 1.5 0 1 0 3 0a1.5 1.5 0 1 0-3 0M10.5 9a1.5 1.5 0 1 0 3 0a1.5 1.5 0 1 0-3 0M4.25 4.75v6.5M4.25 4.75C4.5 7.75 7 9 10.5 9",
	"plus":     "M8 3v10M3 8h10",
	"project":  "M1.75 3h4.5l1.5 2h6.5v8H1.75z",
	"right":    "M6.25 4.5L9.75 8l-3.5 3.5",
	"search":   "M2.25 7a4.75 4.75 0 1 0 9.5 0a4.75 4.75 0 1 0-9.5 0M10.5 10.5L14 14",
	"server":   "M2 2.5h12V7H2zM2 9h12v4.5H2zM4.75 4.75h.01M4.75 11.25h.01",
	"settings": "M2 4.5h6.5M12.5 4.5H14M2 11.5h1.5M7.5 11.5H14M8.75 4.5a1.75 1.75 0 1 0 3.5 0a1.75 1.75 0 1 0-3.5 0M3.75 11.5a1.75 1.75 0 1 0 3.5 0a1.75 1.75 0 1 0-3.5 0",
	"stream":   "M2.75 12.75a1.5 1.5 0 1 0 3 0a1.5 1.5 0 1 0-3 0M10.25 4a1.5 1.5 0 1 0 3 0a1.5 1.5 0 1 0-3 0M4.25 1.75v9.5M11.75 5.5c0 4.25-7.5 1.75-7.5 5.75",
	"trace":    "M1.5 8a1.75 1.75 0 1 0 3.5 0a1.75 1.75 0 1 0-3.5 0M10.75 3.5a1.75 1.75 0 1 0 3.5 0a1.75 1.75 0 1 0-3.5 0M10.75 12.5a1.75 1.75 0 1 0 3.5 0a1.75 1.75 0 1 0-3.5 0M5 7.25l5.75-3M5 8.75l5.75 3",
	"trash":    "M2.5 4.25h11M6 4.25V2.25h4v2M4 4.25l.6 9.5h6.8l.6-9.5",
	"up":       "M4.5 9.75L8 6.25l3.5 3.5",
	"warning":  "M8 2l6.5 11.5h-13zM8 6.5v3M8 11.5h.01",
}

// Icon returns an icon as inline SVG in the colour of the text around it.
func Icon(name string) (template.HTML, error) {
	strokes, ok := icons[name]
	if !ok {
		return "", fmt.Errorf("there is no icon %q", name)
	}
	return template.HTML(`<svg xmlns="http://www.w3.org/2000/svg" class="icon icon-` + name +
		`" width="16" height="16" viewBox="0 0 16 16" aria-hidden="true"><path d="` + strokes + `"/></svg>`), nil
}
