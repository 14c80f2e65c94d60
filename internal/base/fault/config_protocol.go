package fault

// What goes wrong in OSLC Configuration Management.
var (
	NoSuchVersion = define(NotFound,
		"There is no version at {1}. A configuration's selections list those that it has.",
		"Unter {1} gibt es keine Version. Die Selections einer Konfiguration nennen ihre Versionen.")
	ComponentNeedsName = define(Missing,
		"A component needs a name. Give it a dcterms:title, or its key as dcterms:identifier.",
		"Eine Komponente braucht einen Namen. Geben Sie ihr einen dcterms:title oder ihren Schlüssel als dcterms:identifier.")
	ConfigurationNeeds = define(Missing,
		"Give the configuration exactly one {1}, as a URI of this server.",
		"Geben Sie der Konfiguration genau ein {1}, als URI dieses Servers.")
	NeedsOneURI = define(Malformed,
		"The value of {1} must be one URI. Correct it, and send the request again.",
		"Der Wert von {1} muss genau eine URI sein. Korrigieren Sie ihn und senden Sie die Anfrage erneut.")
	OtherComponent = define(Conflict,
		"{1} belongs to another component. Name a configuration of {2}.",
		"{1} gehört zu einer anderen Komponente. Nennen Sie eine Konfiguration von {2}.")
	NoChangeSets = define(Conflict,
		"This server has no change sets. Start a stream from a baseline, and merge it later.",
		"Dieser Server kennt keine Change Sets. Beginnen Sie einen Stream bei einer Baseline und führen Sie ihn später zusammen.")
	NothingToConfigure = define(Forbidden,
		"You may write in no project, and so can make no baseline or stream. Ask an administrator for the role writer.",
		"Sie dürfen in keinem Projekt schreiben und können daher weder Baseline noch Stream anlegen. Bitten Sie einen Administrator um die Rolle writer.")
)
