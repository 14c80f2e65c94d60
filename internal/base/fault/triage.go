package fault

// What stands in the way of a write to many resources, or of undoing one.
var (
	BulkRefused = define(Conflict,
		"Nothing was changed, since this is not possible for {1} of {2}: {3}. The reason for the first:",
		"Nichts wurde geändert, da dies bei {1} von {2} nicht möglich ist: {3}. Der Grund bei der ersten:")
	BulkTooMany = define(TooLarge,
		"That would be {1} resources, and one write takes at most {2}. Narrow the selection.",
		"Das wären {1} Ressourcen; ein Schreibvorgang nimmt höchstens {2}. Schränken Sie die Auswahl ein.")
	BulkNoSelection = define(Malformed,
		"Nothing is selected. Give either some resources or a query.",
		"Nichts ist ausgewählt. Geben Sie entweder Ressourcen oder eine Abfrage an.")
	BulkOneOperation = define(Malformed,
		"Say what to do, and only one of these: change values or take an action; move; delete.",
		"Geben Sie an, was geschehen soll, und nur eines davon: Werte ändern oder eine Aktion ausführen; verschieben; löschen.")
	BulkSetAndMore = define(Malformed,
		"{1} is both set and changed in another way. Either set its values, or add and remove some.",
		"{1} wird gesetzt und zugleich anders geändert. Setzen Sie entweder die Werte oder fügen Sie welche hinzu und entfernen andere.")
	BulkNoCurrentUser = define(Conflict,
		"{1} stands for the signed-in user, and there is none. Name a person.",
		"{1} steht für den angemeldeten Benutzer, und es gibt keinen. Nennen Sie eine Person.")
	BulkNotOfType = define(Conflict,
		"The type {1} has no property {2}.",
		"Der Typ {1} hat keine Eigenschaft {2}.")
	BulkAmbiguousName = define(Malformed,
		"Several properties are called {1}. Name the one that you mean with its prefix, such as {2}.",
		"Mehrere Eigenschaften heißen {1}. Nennen Sie die gemeinte mit ihrem Präfix, etwa {2}.")
	BulkBadQueryBase = define(Malformed,
		"{1} is no query base of this server. Give that of a collection or a view, such as /projects/main/changes.",
		"{1} ist keine Abfragebasis dieses Servers. Geben Sie die einer Sammlung oder Ansicht an, etwa /projects/main/changes.")
	BulkOutdated = define(Stale,
		"{1} has changed since you saw it. Look at it again, and then repeat this.",
		"{1} wurde geändert, seit Sie es gesehen haben. Sehen Sie es erneut an und wiederholen Sie den Vorgang.")
	BadTriageBody = define(Malformed,
		"The body is not the JSON object that this address takes: {1}.",
		"Der Inhalt ist nicht das JSON-Objekt, das diese Adresse annimmt: {1}.")

	NoSuchBulkWrite = define(NotFound,
		"You have made no write {1} that can be undone. Only your own latest {2} can be.",
		"Sie haben keinen Schreibvorgang {1} vorgenommen, der sich rückgängig machen lässt. Das geht nur bei Ihren letzten {2}.")
	AlreadyUndone = define(Conflict,
		"That write has been undone already.",
		"Dieser Schreibvorgang wurde bereits rückgängig gemacht.")
	ChangedSinceWrite = define(Conflict,
		"{1} has been changed again since, in {2}, and undoing would overwrite that.",
		"{1} wurde seither erneut geändert, in {2}; das Rückgängigmachen würde dies überschreiben.")
	DeletedAgain = define(Conflict,
		"{1} has been restored and deleted again since.",
		"{1} wurde seither wiederhergestellt und erneut gelöscht.")
	UndoStateGone = define(Conflict,
		"{1} was in the state {2}, which its workflow no longer has.",
		"{1} war im Zustand {2}, den sein Workflow nicht mehr hat.")
)

// Moving a resource to another project.
var (
	MovedAway = define(Gone,
		"{1} has moved to a project that you may not read. Ask an administrator for a role there.",
		"{1} wurde in ein Projekt verschoben, das Sie nicht lesen dürfen. Bitten Sie einen Administrator um eine Rolle dort.")
	MoveOnlyInMain = define(Conflict,
		"A resource moves between the main streams of two projects, and {1} is not one. Switch to main first.",
		"Eine Ressource wird zwischen den Haupt-Streams zweier Projekte verschoben, und {1} ist keiner. Wechseln Sie zuerst zu main.")
	PersonNotMovable = define(Conflict,
		"{1} stands for a user, and belongs to the whole server. It cannot move to another project.",
		"{1} steht für einen Benutzer und gehört zum ganzen Server. Es lässt sich nicht in ein anderes Projekt verschieben.")
	MoveNeedsProject = define(Malformed,
		"Name the project to move to.",
		"Nennen Sie das Projekt, in das verschoben werden soll.")
	PartLeftBehind = define(Conflict,
		"{1} was removed before its resource moved to this project, and only an edit in the main stream can bring it back. Add it there by hand first.",
		"{1} wurde entfernt, bevor seine Ressource in dieses Projekt verschoben wurde; nur eine Bearbeitung im Haupt-Stream kann es zurückholen. Fügen Sie es zuerst dort von Hand hinzu.")
	MergeOfMoved = define(Conflict,
		"It has moved to another project, which a merge does not reach. Keep the target's side, or move it back first.",
		"Es wurde in ein anderes Projekt verschoben, das ein Merge nicht erreicht. Behalten Sie die Seite des Ziels oder verschieben Sie es zuerst zurück.")
)

// Saved views.
var (
	NoSuchView = define(NotFound,
		"There is no view {1}. /views lists those that you have.",
		"Es gibt keine Ansicht {1}. /views nennt die Ihren.")
	ViewNeedsTitle = define(Malformed,
		"A view needs a title of one line and at most {1} characters.",
		"Eine Ansicht braucht einen einzeiligen Titel mit höchstens {1} Zeichen.")
	ViewTitleTaken = define(Conflict,
		"There is a view {1} of this list already. Change that one, or choose another title.",
		"Für diese Liste gibt es bereits eine Ansicht {1}. Ändern Sie diese oder wählen Sie einen anderen Titel.")
	ViewNeedsUser = define(Conflict,
		"A personal view needs a signed-in user. Save it for the project instead.",
		"Eine persönliche Ansicht braucht einen angemeldeten Benutzer. Speichern Sie sie stattdessen für das Projekt.")
	ViewStaysInCollection = define(Conflict,
		"A view stays with its list, {1}. Save a new one for another.",
		"Eine Ansicht bleibt bei ihrer Liste, {1}. Speichern Sie für eine andere eine neue.")
	ViewHasSearch = define(Malformed,
		"The view {1} searches for words already, and two searches cannot be combined. Narrow it by a condition instead.",
		"Die Ansicht {1} sucht bereits nach Wörtern, und zwei Suchen lassen sich nicht verbinden. Schränken Sie sie stattdessen durch eine Bedingung ein.")
	ViewBadLayout = define(Malformed,
		"{1} is no layout. Take list or board.",
		"{1} ist kein Layout. Nehmen Sie list oder board.")
	BoardNeedsWorkflow = define(Conflict,
		"A board has a column for each state, and the type {1} has no workflow.",
		"Ein Board hat eine Spalte je Zustand, und der Typ {1} hat keinen Workflow.")
	ViewTooLarge = define(TooLarge,
		"A view may take at most {1} bytes. Shorten its query.",
		"Eine Ansicht darf höchstens {1} Bytes umfassen. Kürzen Sie ihre Abfrage.")
	TooManyViews = define(Conflict,
		"There are {1} such views in this project already. Delete one first.",
		"In diesem Projekt gibt es bereits {1} solche Ansichten. Löschen Sie zuerst eine.")
)
