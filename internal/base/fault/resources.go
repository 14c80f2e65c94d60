package fault

// Why a read or write of a resource or a project is refused.
var (
	NoSuchResource = define(NotFound,
		"There is no resource at {1}. Check the address, or find the resource by a query.",
		"Unter {1} gibt es keine Ressource. Prüfen Sie die Adresse oder suchen Sie die Ressource mit einer Abfrage.")
	ResourceDeleted = define(Gone,
		"The resource at {1} was deleted. A writer of its project can restore it. Otherwise remove links to it, since nothing else gets its address.",
		"Die Ressource unter {1} wurde gelöscht. Wer in ihrem Projekt schreiben darf, kann sie wiederherstellen. Entfernen Sie sonst Verweise darauf, denn nichts anderes erhält ihre Adresse.")
	UnknownSubject = define(NotFound,
		"The graph says nothing about {1}. Check the URI, including its scheme and any fragment.",
		"Der Graph sagt nichts über {1}. Prüfen Sie den URI samt Schema und Fragment.")
	NoSuchProject = define(NotFound,
		"There is no project {1}. The catalog lists the projects, and oslcd project add makes one.",
		"Es gibt kein Projekt {1}. Der Katalog nennt die Projekte; oslcd project add legt eines an.")
	NoSuchType = define(NotFound,
		"There is no type {1}. Choose from: {2}.",
		"Es gibt keinen Typ {1}. Zur Wahl stehen: {2}.")
	ProjectExists = define(Conflict,
		"The project {1} already has that key or title. Choose another.",
		"Das Projekt {1} hat schon diesen Schlüssel oder Titel. Wählen Sie einen anderen.")
	TypeInUse = define(Conflict,
		"That would leave resources of the type {1} without a shape ({2} of them). Keep the shape in the file, or delete them first.",
		"Damit blieben Ressourcen vom Typ {1} ohne Shape ({2} Stück). Lassen Sie die Shape in der Datei oder löschen Sie diese zuerst.")
	BadBaseURL = define(Malformed,
		"{1} is no base URL. Give an http or https URL with no query or fragment, such as https://tools.example.com/oslc.",
		"{1} ist keine Basis-URL. Geben Sie eine http- oder https-URL ohne Abfrage und Fragment an, etwa https://tools.example.com/oslc.")

	SignIn = define(Unauthenticated,
		"This needs a user. Sign in and try again.",
		"Dafür ist ein Benutzer nötig. Melden Sie sich an und versuchen Sie es erneut.")
	NotPermitted = define(Forbidden,
		"{1} lacks the role {2} here. Ask an administrator for it.",
		"{1} fehlt hier die Rolle {2}. Bitten Sie einen Administrator darum.")

	ConcurrentChange = define(Stale,
		"{1} is not in the state that the request's precondition names; its ETag is now {2}. Read it again and repeat the change on that.",
		"{1} ist nicht in dem Zustand, den die Vorbedingung der Anfrage nennt; das ETag lautet jetzt {2}. Lesen Sie die Ressource neu und wiederholen Sie die Änderung.")
	NoSubject = define(Malformed,
		"The body describes no resource. Send one, with <> or a blank node as its subject.",
		"Der Inhalt beschreibt keine Ressource. Senden Sie eine, mit <> oder einem leeren Knoten als Subjekt.")
	SeveralSubjects = define(Malformed,
		"It is not clear which of the body's {1} subjects is the resource. Call it <> (in RDF/XML, rdf:about=\"\"), and send one at a time.",
		"Es ist unklar, welches der {1} Subjekte die Ressource ist. Nennen Sie sie <> (in RDF/XML rdf:about=\"\") und senden Sie eine nach der anderen.")
	WrongClass = define(Conflict,
		"A resource of the type {1} cannot also be a {2}. Remove that rdf:type, or use the factory for it.",
		"Eine Ressource vom Typ {1} kann nicht zugleich {2} sein. Entfernen Sie diesen rdf:type oder verwenden Sie die Fabrik dafür.")
	UnknownProperty = define(Conflict,
		"{1} is in no shape and on no resource. Check its spelling and its prefix.",
		"{1} kommt in keiner Shape und an keiner Ressource vor. Prüfen Sie Schreibweise und Präfix.")
	ReadOnlyProperty = define(Conflict,
		"{1} is set by the server. Leave it out of the update.",
		"{1} wird vom Server gesetzt. Lassen Sie die Eigenschaft in der Änderung weg.")

	NoSuchAction = define(NotFound,
		"{1} has no action {2}. The resource links to those that it has.",
		"{1} hat keine Aktion {2}. Die Ressource verweist auf ihre Aktionen.")
	ActionNotAvailable = define(Conflict,
		"The action {1} does not apply now, in the state {2}. On offer: {3}.",
		"Die Aktion {1} ist jetzt, im Zustand {2}, nicht anwendbar. Möglich sind: {3}.")
	NoTransitionToStatus = define(Conflict,
		"No action leads from {1} to {2}. On offer: {3}.",
		"Keine Aktion führt von {1} zu {2}. Möglich sind: {3}.")
	StatusContradictsAction = define(Conflict,
		"The action {1} leads to {2}, but the body asks for {3}. Leave the status as it is.",
		"Die Aktion {1} führt zu {2}, der Inhalt verlangt aber {3}. Lassen Sie den Status unverändert.")
	ActionNeedsValue = define(Conflict,
		"The action {1} needs a value of {2}. Send it with the action.",
		"Die Aktion {1} braucht einen Wert für {2}. Senden Sie ihn mit der Aktion.")
	ActionNeedsOneValue = define(Conflict,
		"The action {1} needs exactly one {2}, other than the resource itself. Send it with the action.",
		"Die Aktion {1} braucht genau ein {2}, und zwar nicht die Ressource selbst. Senden Sie es mit der Aktion.")

	NotComparable = define(Malformed,
		"The query compares {1} with {2}, which is no {3}. Correct the value.",
		"Die Abfrage vergleicht {1} mit {2}, was kein {3} ist. Berichtigen Sie den Wert.")
	ComputedInQuery = define(Malformed,
		"{1} is a link that the server adds when a resource is read, so a query cannot test it or sort by it. Name a stored property, such as the status.",
		"{1} ist ein Link, den der Server beim Lesen einer Ressource ergänzt; eine Abfrage kann ihn weder prüfen noch danach sortieren. Nennen Sie eine gespeicherte Eigenschaft, etwa den Status.")
	QueryTooSlow = define(Unavailable,
		"The query was stopped after {1}, the limit that --query-timeout sets. Narrow it.",
		"Die Abfrage wurde nach {1} abgebrochen, der Grenze aus --query-timeout. Grenzen Sie sie ein.")
	SelectionTooLarge = define(Malformed,
		"The selected properties reach more than {1} triples from {2}. Select fewer levels, or name properties instead of *.",
		"Die gewählten Eigenschaften erreichen von {2} aus mehr als {1} Tripel. Wählen Sie weniger Ebenen oder nennen Sie Eigenschaften statt *.")
)
