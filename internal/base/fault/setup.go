package fault

// What the first run and the settings of projects refuse.
var (
	AlreadySetUp = define(Conflict,
		"This server has got its first user in the meantime. Sign in, or ask its administrator for an account.",
		"Dieser Server hat inzwischen seinen ersten Benutzer. Melden Sie sich an oder bitten Sie die Administration um ein Konto.")
	ProjectArchived = define(Conflict,
		"The project {1} is archived, and so read-only. Ask one of its administrators to unarchive it.",
		"Das Projekt {1} ist archiviert und daher schreibgeschützt. Bitten Sie seine Administration, die Archivierung aufzuheben.")
	ProjectChanged = define(Conflict,
		"Someone else changed that to {1} while you were editing, so nothing was saved. Saving again replaces it.",
		"Jemand anderes hat dies während Ihrer Bearbeitung in {1} geändert; daher wurde nichts gespeichert. Erneutes Speichern ersetzt es.")
	BadProjectBody = define(Malformed,
		"The body does not describe a project: {1}. Send an object with some of key, title, description and archived.",
		"Der Inhalt beschreibt kein Projekt: {1}. Senden Sie ein Objekt mit key, title, description oder archived.")
	ProjectKeyStays = define(Conflict,
		"A project's key is part of its URIs, and cannot change. Change its title instead.",
		"Der Schlüssel eines Projekts ist Teil seiner URIs und lässt sich nicht ändern. Ändern Sie stattdessen den Titel.")
)

// What adding to the types refuses.
var (
	NeedsName = define(Missing,
		"A name is missing. Give one of up to {1} characters.",
		"Ein Name fehlt. Geben Sie einen mit bis zu {1} Zeichen an.")
	NameTooLong = define(Malformed,
		"The name {1} is too long. Use up to {2} characters.",
		"Der Name {1} ist zu lang. Verwenden Sie bis zu {2} Zeichen.")
	NameInUse = define(Conflict,
		"The name {1} is in use here. Choose another.",
		"Der Name {1} wird hier schon verwendet. Wählen Sie einen anderen.")
	NeedsChoices = define(Missing,
		"There is nothing to choose from. Give the choices, one on each line.",
		"Es gibt nichts zur Auswahl. Geben Sie die Werte an, einen je Zeile.")
	TooManyChoices = define(Malformed,
		"An attribute can be added with up to {1} choices. Make it a link to a type of its own instead.",
		"Ein Attribut lässt sich mit bis zu {1} Werten anlegen. Verwenden Sie stattdessen einen Link auf einen eigenen Typ.")
	NoSuchChoice = define(Conflict,
		"{1} has no choice {2} any more. Choose another place for the new one.",
		"{1} hat den Wert {2} nicht mehr. Wählen Sie für den neuen einen anderen Platz.")
	TakesNoChoices = define(Conflict,
		"{1} has no list of choices to add to. Add an attribute of the kind Choice instead.",
		"{1} hat keine Auswahlliste, die sich ergänzen ließe. Fügen Sie stattdessen ein Attribut der Art Choice hinzu.")
	PersonNeedsNoMore = define(Conflict,
		"An attribute of people cannot be required, since a new user has no value for it. Make it optional.",
		"Ein Attribut von Personen kann nicht verpflichtend sein, da neue Benutzer keinen Wert dafür haben. Machen Sie es optional.")
	DecidedByLaterFile = define(Conflict,
		"A file of shapes that was added later decides this for {1}. Change that file instead.",
		"Eine später hinzugefügte Shape-Datei legt dies für {1} fest. Ändern Sie stattdessen diese Datei.")
	NoSuchShapesFile = define(NotFound,
		"No file of shapes has the name {1}.",
		"Keine Shape-Datei hat den Namen {1}.")
	BadFileName = define(Malformed,
		"{1} is no name for a file. Give one without a folder, such as risks.ttl.",
		"{1} ist kein Dateiname. Geben Sie einen ohne Ordner an, etwa risks.ttl.")
	FileChanged = define(Stale,
		"{1} has changed since you read it, so nothing was saved. Compare your text with the present one, and then save again.",
		"{1} hat sich seit dem Lesen geändert; daher wurde nichts gespeichert. Vergleichen Sie Ihren Text mit dem aktuellen und speichern Sie dann erneut.")
)

// What the editor of workflows refuses.
var (
	NoOwnWorkflow = define(NotFound,
		"{1} has no workflow of its own to edit.",
		"{1} hat keinen eigenen Workflow, der sich bearbeiten ließe.")
	WorkflowChanged = define(Conflict,
		"Someone else changed the workflow while you were editing, so nothing was saved. It now shows their changes and yours. Check it, and save again.",
		"Jemand anderes hat den Workflow während Ihrer Bearbeitung geändert; daher wurde nichts gespeichert. Er zeigt nun beide Änderungen. Prüfen Sie ihn und speichern Sie erneut.")
	WorkflowTooLarge = define(Malformed,
		"This editor takes up to {1} states and {2} actions. Edit a larger workflow as Turtle.",
		"Dieser Editor nimmt bis zu {1} Zustände und {2} Aktionen an. Bearbeiten Sie einen größeren Workflow als Turtle.")
	BadWorkflowForm = define(Malformed,
		"The form is incomplete or damaged. Open the workflow again.",
		"Das Formular ist unvollständig oder beschädigt. Öffnen Sie den Workflow erneut.")
	NeedsInitialState = define(Malformed,
		"New items need a state to start in. Choose one that stays.",
		"Neue Einträge brauchen einen Anfangszustand. Wählen Sie einen, der bleibt.")
	InitialStateImplied = define(Conflict,
		"Items without a stored state count as {1}, so new ones must start there too. Rename that state instead.",
		"Einträge ohne gespeicherten Zustand gelten als {1}; daher müssen auch neue dort beginnen. Benennen Sie stattdessen diesen Zustand um.")
	ActionNeedsStates = define(Malformed,
		"The action {1} needs a state to start in, and one to lead to. Choose them, or remove it.",
		"Die Aktion {1} braucht einen Ausgangs- und einen Zielzustand. Wählen Sie beide oder entfernen Sie sie.")
	StateNameStillStored = define(Conflict,
		"{1} is still the name of another state, whose items would be mixed up with this one's. Save that state's change first.",
		"{1} ist noch der Name eines anderen Zustands, dessen Einträge mit denen dieses Zustands vermischt würden. Speichern Sie zuerst dessen Änderung.")
	RemovedStateInUse = define(Conflict,
		"Some items are in a state that you have removed. Choose the state that they go to.",
		"Einige Einträge sind in einem Zustand, den Sie entfernt haben. Wählen Sie den Zustand, in den sie übergehen.")
)
