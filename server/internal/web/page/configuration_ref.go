package page

import "oslcd/internal/app/configurations"

// RefOfConfiguration returns how a dialog or a preview names a baseline or a stream.
func RefOfConfiguration(c *configurations.Configuration) Ref {
	ref := Ref{IRI: c.IRI, Title: c.Title, Icon: "resource", State: Badge{Tone: "open"}}
	if c.Name != c.Title {
		ref.Identifier = c.Name
	}
	switch {
	case c.Baseline && c.Global:
		ref.Kind = "Global baseline"
	case c.Baseline:
		ref.Kind = "Baseline"
	case c.Global:
		ref.Kind = "Global stream"
	default:
		ref.Kind = "Stream"
	}
	if c.Baseline {
		ref.Icon, ref.State.Tone = "release", "closed"
	}
	ref.State.Text = ref.Kind
	return ref
}
