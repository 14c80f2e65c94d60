package fault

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
