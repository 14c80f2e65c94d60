package fault

// What goes wrong in naming a configuration, and in working in one.
var (
	NoSuchConfiguration = define(NotFound,
		"There is no baseline or stream {1}. oslcd baseline list and oslcd stream list show those that exist.",
		"Es gibt keine Baseline und keinen Stream {1}. oslcd baseline list und oslcd stream list zeigen die vorhandenen.")
	AmbiguousConfiguration = define(Malformed,
		"The projects {2} each have a configuration named {1}. Name the project, or give the configuration's URI.",
		"Die Projekte {2} haben je eine Konfiguration namens {1}. Nennen Sie das Projekt oder geben Sie die URI der Konfiguration an.")
	UnknownContext = define(Malformed,
		"{1} is no configuration that you may use. Give the URI of a baseline or a stream of this server or of a registered one.",
		"{1} ist keine Konfiguration, die Sie nutzen dürfen. Geben Sie die URI einer Baseline oder eines Streams dieses oder eines registrierten Servers an.")
	SeveralContexts = define(Malformed,
		"The request names two configurations, {1} and {2}. Name one.",
		"Die Anfrage nennt zwei Konfigurationen, {1} und {2}. Nennen Sie nur eine.")
	BaselineFrozen = define(Conflict,
		"{1} is a baseline, which never changes. Make the change in a stream: in main, or in one that you start from this baseline.",
		"{1} ist eine Baseline und ändert sich nie. Nehmen Sie die Änderung in einem Stream vor: in main oder in einem, den Sie von dieser Baseline abzweigen.")
	StreamArchived = define(Conflict,
		"The stream {1} is archived. Make the change in another stream, or ask an administrator to restore this one.",
		"Der Stream {1} ist archiviert. Nehmen Sie die Änderung in einem anderen Stream vor oder bitten Sie einen Administrator, diesen wiederherzustellen.")
	ProjectNotInContext = define(Conflict,
		"The project {1} is not part of the configuration {2}. Make the change in one of that project's streams.",
		"Das Projekt {1} gehört nicht zur Konfiguration {2}. Nehmen Sie die Änderung in einem Stream dieses Projekts vor.")
	InStream = define(Conflict, "In the stream {1}:", "Im Stream {1}:")
)

// What goes wrong in making and changing configurations.
var (
	BadConfigurationName = define(Malformed,
		"{1} cannot name a baseline or a stream. Use one line of up to 100 characters that is no URI and does not begin with a slash.",
		"{1} kann keine Baseline und keinen Stream benennen. Verwenden Sie eine Zeile mit bis zu 100 Zeichen, die keine URI ist und nicht mit einem Schrägstrich beginnt.")
	ConfigurationNameTaken = define(Conflict,
		"The project {2} has a baseline or a stream named {1} already. Choose another name.",
		"Das Projekt {2} hat bereits eine Baseline oder einen Stream namens {1}. Wählen Sie einen anderen Namen.")
	NotAStream = define(Conflict,
		"{1} is a baseline, and a stream is needed here. Name a stream.",
		"{1} ist eine Baseline, hier wird aber ein Stream gebraucht. Nennen Sie einen Stream.")
	NotABaseline = define(Conflict,
		"{1} is a stream, and a stream starts from a baseline. Make a baseline of it first.",
		"{1} ist ein Stream, ein Stream beginnt aber bei einer Baseline. Legen Sie zuerst eine Baseline davon an.")
	MainNotArchivable = define(Conflict,
		"A project's stream main cannot be archived or deleted.",
		"Der Stream main eines Projekts kann weder archiviert noch gelöscht werden.")
	BaselineHasOldStates = define(Conflict,
		"{1} of the resources have a state that the present workflow lacks: {2}. Give a state of the workflow each such name as an oslcd:alias.",
		"{1} der Ressourcen haben einen Zustand, den der heutige Workflow nicht kennt: {2}. Geben Sie jeden solchen Namen einem Zustand des Workflows als oslcd:alias.")
	NotAGlobalStream = define(Conflict,
		"{1} is no global stream, so its contributions cannot be set.",
		"{1} ist kein globaler Stream; seine Beiträge lassen sich daher nicht festlegen.")
	BadContribution = define(Conflict,
		"{1} cannot be a contribution. Give the URI of a baseline or a stream that you may read, of this server or of a registered one.",
		"{1} kann kein Beitrag sein. Geben Sie die URI einer Baseline oder eines Streams dieses oder eines registrierten Servers an, die Sie lesen dürfen.")
	ContributionNotAccepted = define(Conflict,
		"{1} cannot be a contribution, since its oslc_config:acceptedBy does not name streams. Choose another configuration of that server.",
		"{1} kann kein Beitrag sein, da sein oslc_config:acceptedBy keine Streams nennt. Wählen Sie eine andere Konfiguration jenes Servers.")
	ContributedTwice = define(Conflict,
		"{1} is among the contributions twice. Remove one.",
		"{1} kommt unter den Beiträgen zweimal vor. Entfernen Sie einen.")
	ContributionCycle = define(Conflict,
		"{1} would contribute to itself. Remove one of the contributions that lead back to it.",
		"{1} würde zu sich selbst beitragen. Entfernen Sie einen der Beiträge, die dorthin zurückführen.")
	TooManyContributions = define(Conflict,
		"{1} has more than {2} contributions in all, or more than {3} levels of them. Use a smaller configuration.",
		"{1} hat insgesamt mehr als {2} Beiträge oder mehr als {3} Ebenen davon. Verwenden Sie eine kleinere Konfiguration.")
	ContributionsChanged = define(Conflict,
		"The contributions of {1} changed meanwhile. Try again.",
		"Die Beiträge von {1} haben sich inzwischen geändert. Versuchen Sie es noch einmal.")
	RemoteBaselineFailed = define(Unavailable,
		"The server {1} made no baseline of {2}. Make one there, and contribute that in the stream's place.",
		"Der Server {1} hat keine Baseline von {2} angelegt. Legen Sie dort eine an und tragen Sie diese anstelle des Streams bei.")
)

// What goes wrong in a merge.
var (
	CannotMerge = define(Conflict,
		"{1} cannot be merged into {2}. Merge a baseline or a stream into another stream of the same project; for global ones, merge their contributions.",
		"{1} lässt sich nicht mit {2} zusammenführen. Führen Sie eine Baseline oder einen Stream mit einem anderen Stream desselben Projekts zusammen, bei globalen deren Beiträge.")
	MergeConflicts = define(Conflict,
		"Nothing was merged, since conflicts are unresolved: {1}. Choose a side for each.",
		"Es wurde nichts zusammengeführt, da Konflikte ungelöst sind: {1}. Wählen Sie für jeden eine Seite.")
	ResolveByFlags = define(Conflict,
		"Give --resolve ID=source or --resolve ID=target for one, or --prefer for all.",
		"Geben Sie --resolve ID=source oder --resolve ID=target für einen an oder --prefer für alle.")
	StaleResolution = define(Conflict,
		"Nothing was merged, since there is no conflict {1}: its resource may have changed since it was shown. Look at the conflicts again.",
		"Es wurde nichts zusammengeführt, da es keinen Konflikt {1} gibt: Seine Ressource wurde vielleicht seit der Anzeige geändert. Sehen Sie sich die Konflikte erneut an.")
	MergedIRITaken = define(Conflict,
		"Another project has something else under this URI. Delete the resource in the source, and create it there anew.",
		"Ein anderes Projekt führt unter dieser URI etwas anderes. Löschen Sie die Ressource in der Quelle und legen Sie sie dort neu an.")
	MergedTypeGone = define(Conflict,
		"Its type no longer has a shape. Add the shape again, or delete the resource in the source.",
		"Ihr Typ hat keine Shape mehr. Fügen Sie die Shape wieder hinzu oder löschen Sie die Ressource in der Quelle.")
)
