package fault

// What an edit of a comment refuses.
var (
	OnlyAuthorEdits = define(Forbidden,
		"Only its author or an administrator may edit the comment {1}. Add a comment of your own.",
		"Den Kommentar {1} dürfen nur sein Verfasser und Administratoren bearbeiten. Fügen Sie einen eigenen Kommentar hinzu.")
	CommentWithoutText = define(Missing,
		"A comment needs a text. Type one.",
		"Ein Kommentar braucht einen Text. Geben Sie einen ein.")
	CommentNeedsMember = define(Missing,
		"A comment needs a text. Send an object whose member \"text\" is a string.",
		"Ein Kommentar braucht einen Text. Senden Sie ein Objekt, dessen Element \"text\" eine Zeichenkette ist.")
	CommentChanged = define(Conflict,
		"This comment was changed while you edited it. It now reads as shown. Save again to replace that with your text.",
		"Dieser Kommentar wurde geändert, während Sie ihn bearbeitet haben. Er lautet nun wie gezeigt. Speichern Sie erneut, um ihn durch Ihren Text zu ersetzen.")
	CommentNotAtVersion = define(Conflict,
		"The comment {1} is not at that version. Read the comments again, and give its number and its version.",
		"Der Kommentar {1} hat nicht diese Version. Lesen Sie die Kommentare erneut, und geben Sie seine Nummer und seine Version an.")
)
