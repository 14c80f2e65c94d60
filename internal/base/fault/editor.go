package fault

// What the rich text editor and the page of a document refuse.
var (
	BadPastedFile = define(Malformed,
		"The file “{1}” in the text is damaged. Delete it there, and add it again.",
		"Die Datei „{1}“ im Text ist beschädigt. Löschen Sie sie dort und fügen Sie sie erneut ein.")
)
