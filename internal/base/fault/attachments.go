package fault

// What attachments refuse.
var (
	AttachmentTooLarge = define(TooLarge,
		"The file is over the limit of {1} for an attachment, and nothing was stored. Send a smaller one, or start the server with a higher --max-attachment.",
		"Die Datei überschreitet die Grenze von {1} für einen Anhang, und nichts wurde gespeichert. Senden Sie eine kleinere oder starten Sie den Server mit einem höheren --max-attachment.")
	AttachmentWithoutContent = define(NotFound,
		"The content of the attachment {1} is not in this project, since an RDF import brings only its descriptor. Send the file with PUT to {2}.",
		"Der Inhalt des Anhangs {1} ist nicht in diesem Projekt, da ein RDF-Import nur seine Beschreibung mitbringt. Senden Sie die Datei mit PUT an {2}.")
	BadAttachmentKey = define(Malformed,
		"{1} cannot end the URI of an attachment. Use up to 64 letters, digits, hyphens and underscores.",
		"{1} kann nicht am Ende des URI eines Anhangs stehen. Verwenden Sie bis zu 64 Buchstaben, Ziffern, Binde- und Unterstriche.")
	AttachmentNeedsName = define(Missing,
		"An attachment needs a name. Give it one dcterms:title that is a text.",
		"Ein Anhang braucht einen Namen. Geben Sie genau ein dcterms:title an, das ein Text ist.")
	NotInDescriptor = define(Conflict,
		"An attachment's descriptor cannot keep {1}. Only dcterms:title and dcterms:description can be set.",
		"Die Beschreibung eines Anhangs kann {1} nicht aufnehmen. Nur dcterms:title und dcterms:description lassen sich setzen.")
	NoFileToAttach = define(Missing,
		"The form has no file. Choose one, and send it again.",
		"Das Formular enthält keine Datei. Wählen Sie eine aus und senden Sie es erneut.")
	TooManyFilesToAttach = define(TooLarge,
		"The form has more than {1} files, and nothing was stored. Send them in several parts.",
		"Das Formular enthält mehr als {1} Dateien, und nichts wurde gespeichert. Senden Sie sie in mehreren Teilen.")
	AttachmentModel = define(Malformed,
		"An attachment is an ldp:NonRDFSource, and cannot be an {1}. Leave out that Link header.",
		"Ein Anhang ist eine ldp:NonRDFSource und kann kein {1} sein. Lassen Sie diesen Link-Header weg.")
	PartialAttachment = define(Malformed,
		"An attachment is sent whole, so Content-Range is not taken. Send all of the file without that header.",
		"Ein Anhang wird als Ganzes gesendet, daher wird Content-Range nicht angenommen. Senden Sie die ganze Datei ohne diesen Header.")
)
