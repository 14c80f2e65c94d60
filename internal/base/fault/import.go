package fault

// Why an import would overwrite resources that are unrelated to it.
var (
	OtherStore = define(Conflict,
		"Nothing was imported. This looks like data from another server with the same URIs. Resources that differ from the one here: {1} of {2}.",
		"Es wurde nichts importiert. Das sieht nach Daten von einem anderen Server mit denselben URIs aus. Ressourcen, die von der hiesigen abweichen: {1} von {2}.")
	WouldReplace = define(Conflict,
		"At {1} it would replace {2} with {3}.",
		"Unter {1} würde {2} durch {3} ersetzt.")
	WouldReplaceDeleted = define(Conflict,
		"At {1} it would replace the deleted {2} with {3}.",
		"Unter {1} würde die gelöschte Ressource {2} durch {3} ersetzt.")
	AddOrOverwrite = define(Conflict,
		"Give the identifiers a prefix to add new resources beside the ones here, or confirm that those are to be overwritten.",
		"Geben Sie den Kennungen ein Präfix, damit neue Ressourcen neben den hiesigen entstehen, oder bestätigen Sie deren Überschreiben.")
	PrefixIsForRows = define(Conflict,
		"Beside a spreadsheet the prefix is for the rows alone, so import the RDF by itself.",
		"Neben einer Tabelle gilt das Präfix nur für deren Zeilen; importieren Sie das RDF daher allein.")
	ConcurrentCreation = define(Conflict,
		"{1} was created while the file was being read. Import it again.",
		"{1} wurde angelegt, während die Datei gelesen wurde. Importieren Sie sie erneut.")
)

// What an import that adopts nothing refuses.
var (
	AsIsNeedsRDF = define(Malformed,
		"--as-is is for RDF, and the rows of a spreadsheet always become resources. Import it without --as-is.",
		"--as-is ist für RDF gedacht; aus den Zeilen einer Tabelle werden immer Ressourcen. Importieren Sie sie ohne --as-is.")
	AsIsMakesNoResources = define(Malformed,
		"--as-is makes no resources, so --type, --id-prefix and --overwrite do not apply. Leave out one or the others.",
		"--as-is legt keine Ressourcen an, daher gelten --type, --id-prefix und --overwrite nicht. Lassen Sie das eine oder die anderen weg.")
	AsIsAboutResource = define(Conflict,
		"This is the URI of a resource of this server, which --as-is never changes. Leave it out, or import without --as-is.",
		"Das ist der URI einer Ressource dieses Servers, die --as-is nie ändert. Lassen Sie das Subjekt weg oder importieren Sie ohne --as-is.")
)
