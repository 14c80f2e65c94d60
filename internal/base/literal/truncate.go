package literal

// Truncate returns a text's first so many characters, with an ellipsis if there are more.
func Truncate(text string, characters int) string {
	if len(text) <= characters {
		return text
	}
	for i := range text {
		if characters == 0 {
			return text[:i] + "…"
		}
		characters--
	}
	return text
}
