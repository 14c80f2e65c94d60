package fault

// What the rich text editor and the page of a document refuse.
var (
	BadPastedFile = define(Malformed,
		"The file “{1}” in the text is damaged. Delete it there, and add it again.",
		"Die Datei „{1}“ im Text ist beschädigt. Löschen Sie sie dort und fügen Sie sie erneut ein.")
	UnknownDocumentEdit = define(Malformed,
		"{1} is not something that the page of a document does. Load the page again.",
		"{1} ist kein Vorgang der Dokumentseite. Laden Sie die Seite neu.")
	TooManyItems = define(Malformed,
		"Ask for at most {1} items of a document at a time.",
		"Fordern Sie höchstens {1} Einträge eines Dokuments auf einmal an.")
	TextConflict = define(Conflict,
		"Someone else changed this while you were editing it. Compare the two versions, and choose which one stays.",
		"Während Ihrer Bearbeitung hat jemand anderes diesen Text geändert. Vergleichen Sie beide Fassungen und wählen Sie, welche bleibt.")
)
