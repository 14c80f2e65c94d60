package fault

// What stands in the way of reading or changing a document's outline.
var (
	NotADocument = define(NotFound,
		"{1} is not a requirement collection, so it has no outline.",
		"{1} ist keine Anforderungssammlung und hat daher keine Gliederung.")
	PlaceGone = define(Conflict,
		"The place {1} is not in the outline of {2}. Somebody may have removed it; read the document again.",
		"Die Stelle {1} steht nicht in der Gliederung von {2}. Vielleicht wurde sie entfernt; lesen Sie das Dokument erneut.")
	BadPlaceKey = define(Malformed,
		"{1} cannot name a place. Use up to 64 letters, digits, hyphens and underscores, and begin with a letter or a digit.",
		"{1} kann keine Stelle benennen. Verwenden Sie bis zu 64 Buchstaben, Ziffern, Binde- und Unterstriche, und beginnen Sie mit einem Buchstaben oder einer Ziffer.")
	PlaceRepeated = define(Malformed,
		"The place {1} comes twice in the outline. To show something twice, give it two places.",
		"Die Stelle {1} kommt in der Gliederung zweimal vor. Um etwas zweimal zu zeigen, geben Sie ihm zwei Stellen.")
	MoveIntoItself = define(Conflict,
		"A section cannot be moved into itself. Choose a place outside it.",
		"Ein Abschnitt lässt sich nicht in sich selbst verschieben. Wählen Sie eine Stelle außerhalb.")
	OutlineTooDeep = define(Conflict,
		"An outline can have {1} levels at most.",
		"Eine Gliederung kann höchstens {1} Ebenen haben.")
	CannotPlace = define(Conflict,
		"{1} cannot be put into the document: there is no such resource, or you may not read it.",
		"{1} lässt sich nicht in das Dokument einfügen: Es gibt keine solche Ressource, oder Sie dürfen sie nicht lesen.")
	DocumentInItself = define(Conflict,
		"A document cannot be put into its own outline.",
		"Ein Dokument lässt sich nicht in seine eigene Gliederung einfügen.")
	TextOfOtherProject = define(Conflict,
		"{1} is a heading or a note of another project. Write a new one in this document.",
		"{1} ist eine Überschrift oder Anmerkung eines anderen Projekts. Schreiben Sie in diesem Dokument eine neue.")
	TextAsMember = define(Conflict,
		"{1} is a heading or a note, so it cannot be a value of oslc_rm:uses. Put it into the outline, {2}.",
		"{1} ist eine Überschrift oder Anmerkung und kann daher kein Wert von oslc_rm:uses sein. Fügen Sie es in die Gliederung {2} ein.")
	EmptyEntry = define(Missing,
		"A new heading, note or requirement needs a title or a text.",
		"Eine neue Überschrift, Anmerkung oder Anforderung braucht einen Titel oder einen Text.")
)

// Why an item cannot become a requirement, a heading or a note.
var (
	NoSuchKindChange = define(Conflict,
		"This cannot become {1}. The requirements, headings and notes of the document's project can become one another.",
		"Dies kann nicht zu {1} werden. Die Anforderungen, Überschriften und Anmerkungen im Projekt des Dokuments lassen sich ineinander umwandeln.")
	KindHasState = define(Conflict,
		"{1} has the state {2}. Take it back to {3} before you change its kind.",
		"{1} hat den Zustand {2}. Setzen Sie es auf {3} zurück, bevor Sie seine Art ändern.")
	KindIsShared = define(Conflict,
		"{1} is in another document or collection too. Take it out there before you change its kind.",
		"{1} steht auch in einem anderen Dokument oder einer anderen Sammlung. Nehmen Sie es dort heraus, bevor Sie seine Art ändern.")
	KindHasLinks = define(Conflict,
		"{1} has links, which count only for a requirement. Remove them before you change its kind.",
		"{1} hat Verknüpfungen, die nur bei einer Anforderung zählen. Entfernen Sie diese, bevor Sie seine Art ändern.")
)

// What the flags of an export must fit.
var (
	FormatTakesNoDocument = define(Malformed,
		"RDF is exported as a whole graph. Leave --document out, or choose one of these formats: {1}.",
		"RDF wird als ganzer Graph exportiert. Lassen Sie --document weg oder wählen Sie eines dieser Formate: {1}.")
	FormatNeedsDocument = define(Malformed,
		"An export as {1} has one document. Add --document with the identifier of a requirement collection.",
		"Ein Export als {1} enthält ein Dokument. Ergänzen Sie --document mit der Kennung einer Anforderungssammlung.")
	DocumentWithType = define(Malformed,
		"A document is exported with all that stands in it. Leave out --type or --document.",
		"Ein Dokument wird mit allem exportiert, was darin steht. Lassen Sie --type oder --document weg.")
	DocumentInOtherProject = define(Malformed,
		"{1} is in the project {2}. Name that one, or leave --project out.",
		"{1} liegt im Projekt {2}. Nennen Sie dieses oder lassen Sie --project weg.")
	BinaryOnTerminal = define(Malformed,
		"A terminal cannot show {1}. Send the output to a file, as in: > export.{1}",
		"Ein Terminal kann {1} nicht anzeigen. Leiten Sie die Ausgabe in eine Datei um, etwa mit: > export.{1}")
)

// What the body of a request to an outline must be.
var (
	OutlineNeedsPlaces = define(Missing,
		"The body has no outline. Give <> a list as its oslcd:places; the empty list () removes all.",
		"Der Inhalt hat keine Gliederung. Geben Sie <> eine Liste als oslcd:places; die leere Liste () entfernt alles.")
	PlacesNotAList = define(Malformed,
		"The oslcd:places of {1} is not a well-formed rdf:List. In Turtle, write it as ( <a> <b> ).",
		"oslcd:places von {1} ist keine wohlgeformte rdf:List. Schreiben Sie sie in Turtle als ( <a> <b> ).")
	NotInOutline = define(Conflict,
		"Writing an outline cannot set the {1} of {2}. Leave it out, and change an existing resource at its own URI.",
		"Das Schreiben einer Gliederung kann {1} von {2} nicht setzen. Lassen Sie es weg, und ändern Sie eine vorhandene Ressource unter ihrem eigenen URI.")
	NeedsOneSpot = define(Malformed,
		`Say where it goes by one of "after", "before", "firstIn" and "lastIn", with the key of a place. For the last two, "" is the whole document.`,
		`Geben Sie das Ziel mit genau einem von "after", "before", "firstIn" und "lastIn" und dem Schlüssel einer Stelle an. Bei den letzten beiden steht "" für das ganze Dokument.`)
	BadOutlineItem = define(Malformed,
		`An item of an outline is an object with "id", "uri" or "place" for what exists, or with "kind" (heading, note or requirement) for something new. Its "children" are an array. This is not: {1}`,
		`Ein Eintrag einer Gliederung ist ein Objekt mit "id", "uri" oder "place" für Vorhandenes oder mit "kind" (heading, note oder requirement) für Neues. Seine "children" sind ein Array. Dies ist keiner: {1}`)
	OutlineNotAnArray = define(Malformed,
		"An outline is an array of items, and not {1}.",
		"Eine Gliederung ist ein Array von Einträgen und nicht {1}.")
)
