package fault

// Why a text names no one resource.
var (
	NothingNamed = define(NotFound,
		"No resource has the identifier or the whole title {1}. Search for it, and give its identifier.",
		"Keine Ressource hat die Kennung oder den ganzen Titel {1}. Suchen Sie sie, und geben Sie ihre Kennung an.")
	SeveralNamed = define(Conflict,
		"{1} resources are called {2}. Give the identifier of one, such as: {3}.",
		"{1} Ressourcen heißen {2}. Geben Sie die Kennung einer davon an, etwa: {3}.")
)

// What the tools of MCP refuse.
var (
	UnreadableMessage = define(Malformed,
		"The JSON-RPC message cannot be read.",
		"Die JSON-RPC-Nachricht lässt sich nicht lesen.")
	NotOneMessage = define(Malformed,
		"The body must be one JSON-RPC message. Send each message of a batch in a request of its own.",
		"Der Inhalt muss eine einzelne JSON-RPC-Nachricht sein. Senden Sie jede Nachricht eines Stapels in einer eigenen Anfrage.")
	ArgumentsNotAnObject = define(Malformed,
		"The arguments of {1} must be an object, with some of: {2}.",
		"Die Argumente von {1} müssen ein Objekt sein, mit einigen von: {2}.")
	UnknownArgument = define(Malformed,
		"{1} has no argument {2}. It takes: {3}.",
		"{1} hat kein Argument {2}. Erlaubt sind: {3}.")
	MissingArgument = define(Missing,
		"{1} needs the argument {2}. {3}",
		"{1} braucht das Argument {2}. {3}")
	WrongArgumentType = define(Malformed,
		"The argument {1} must have the type {2}. {3}",
		"Das Argument {1} muss den Typ {2} haben. {3}")
	BadCursor = define(Malformed,
		"The cursor is not one that this call has given. Send the value of next as it is, or no cursor for the first page.",
		"Der Cursor stammt nicht von diesem Aufruf. Senden Sie den Wert von next unverändert, oder für die erste Seite keinen Cursor.")
	PartOrProperty = define(Malformed,
		"Give either part or property, to say which list to read. A cursor needs one of them.",
		"Geben Sie entweder part oder property an, um die Liste zu wählen. Ein Cursor braucht eines von beiden.")
	ChooseProject = define(NotFound,
		"There is no project {1}. Choose from: {2}.",
		"Es gibt kein Projekt {1}. Zur Wahl stehen: {2}.")
	ChooseProperty = define(Malformed,
		"The type {1} has no property {2}. Call describe for it, or choose from: {3}.",
		"Der Typ {1} hat keine Eigenschaft {2}. Rufen Sie describe dafür auf, oder wählen Sie aus: {3}.")
	NoTypeHasProperty = define(Malformed,
		"No type has a property {1}. Call describe with a type for its properties.",
		"Kein Typ hat eine Eigenschaft {1}. Rufen Sie describe mit einem Typ auf, um dessen Eigenschaften zu erfahren.")
	ChooseAction = define(NotFound,
		"The resource {1} has no action {2}. It now offers: {3}.",
		"Die Ressource {1} hat keine Aktion {2}. Derzeit bietet sie an: {3}.")
	TraceWhat = define(Missing,
		"Give the id of a resource to trace, or one of these projects: {1}.",
		"Geben Sie die id einer Ressource an, oder eines dieser Projekte: {1}.")
	InProperty = define(Conflict,
		"In {1}:",
		"Bei {1}:")
	NotAValue = define(Malformed,
		"{1} is no value. Give a text, a number, true, false, an array of those, or null.",
		"{1} ist kein Wert. Geben Sie einen Text, eine Zahl, true, false, ein Array davon oder null an.")
	NotAValueOf = define(Conflict,
		"{1} is not among the values of {2}, so it cannot be removed. Read the resource for those that it has.",
		"{1} gehört nicht zu den Werten von {2} und kann daher nicht entfernt werden. Lesen Sie die Ressource, um ihre Werte zu erfahren.")
	HasOneValue = define(Conflict,
		"{1} takes one value, and has one. Use set to replace it.",
		"{1} nimmt nur einen Wert an und hat schon einen. Ersetzen Sie ihn mit set.")
	NobodyIsMe = define(Conflict,
		"This server has no users, so “me” is nobody. Give a person's name.",
		"Dieser Server hat keine Benutzer, daher bezeichnet „me“ niemanden. Geben Sie den Namen einer Person an.")
	TruncatedText = define(Conflict,
		"The text for {1} is a truncated one, so storing it would lose the rest. Call read with that property for all of it.",
		"Der Text für {1} ist gekürzt; beim Speichern ginge der Rest verloren. Rufen Sie read mit dieser property auf, um ihn ganz zu lesen.")
	TruncatedList = define(Conflict,
		"{1} has {2} values, and set has only those that a result shows, so the others would be lost. Use add and remove.",
		"{1} hat {2} Werte, und set enthält nur die, die ein Ergebnis zeigt; die übrigen gingen verloren. Verwenden Sie add und remove.")
	SPARQLToolOnlyReads = define(Malformed,
		"This is an update, and sparql only reads. Use create, update or act.",
		"Das ist eine Änderung, und sparql liest nur. Verwenden Sie create, update oder act.")
	NothingToUpdate = define(Missing,
		"The update changes nothing. Give set, add, remove or type.",
		"Die Änderung ist leer. Geben Sie set, add, remove oder type an.")
	NotAtVersion = define(Stale,
		"The resource {1} is not at that version, so nothing was stored: someone may have changed it since. Read it again, check that your change still fits, and send the new version.",
		"Die Ressource {1} hat nicht diese Version, daher wurde nichts gespeichert: Jemand kann sie inzwischen geändert haben. Lesen Sie sie neu, prüfen Sie Ihre Änderung, und senden Sie die neue Version.")
)
