package fault

// What the SPARQL engine refuses.
var (
	SPARQLMemory = define(Malformed,
		"The query needs more than {1} MiB of memory. Narrow its patterns, add a LIMIT, or sort and group fewer solutions.",
		"Die Abfrage braucht mehr als {1} MiB Speicher. Grenzen Sie ihre Muster ein, ergänzen Sie ein LIMIT oder sortieren und gruppieren Sie weniger Lösungen.")
	SPARQLUnknownFunction = define(Malformed,
		"There is no function <{1}> with {2} arguments. Use those of SPARQL 1.1.",
		"Es gibt keine Funktion <{1}> mit {2} Argumenten. Verwenden Sie die von SPARQL 1.1.")
	SPARQLSearchNeedsText = define(Malformed,
		`oslcd:search takes the words to look for as a string, as in ?s oslcd:search "seal leak*".`,
		`oslcd:search erwartet die gesuchten Wörter als Zeichenkette, wie in ?s oslcd:search "seal leak*".`)
	SPARQLNoTextIndex = define(Malformed,
		"oslcd:search and oslcd:score need the store's text index, which this data does not have. Use CONTAINS or REGEX.",
		"oslcd:search und oslcd:score brauchen den Textindex des Speichers, den diese Daten nicht haben. Verwenden Sie CONTAINS oder REGEX.")
	SPARQLNoService = define(Malformed,
		"SERVICE cannot be used here.",
		"SERVICE lässt sich hier nicht verwenden.")
	SPARQLNoEndpoint = define(Malformed,
		"The variable of a SERVICE is not bound to an IRI. Bind it in the same group, before the SERVICE.",
		"Die Variable eines SERVICE ist an keine IRI gebunden. Binden Sie sie in derselben Gruppe, vor dem SERVICE.")
	SPARQLTooManyCalls = define(Malformed,
		"The query needs more than {1} calls to other servers. Use fewer SERVICE patterns.",
		"Die Abfrage braucht mehr als {1} Aufrufe anderer Server. Verwenden Sie weniger SERVICE-Muster.")
	SPARQLGraphManagement = define(Malformed,
		"{1} is not supported: each graph is a resource, and nothing is fetched. Use INSERT and DELETE, or import a file.",
		"{1} wird nicht unterstützt: Jeder Graph ist eine Ressource, und nichts wird abgerufen. Verwenden Sie INSERT und DELETE oder importieren Sie eine Datei.")
)
