package fault

// What a SPARQL update refuses.
var (
	AtOperation = define(Malformed, "In the operation at line {1}, column {2}:", "In der Operation in Zeile {1}, Spalte {2}:")

	NotOneUpdate = define(Malformed,
		"A request may have one update and no query. Send it either in the parameter update or as a body of the type application/sparql-update.",
		"Eine Anfrage darf eine Änderung und keine Abfrage enthalten. Senden Sie sie entweder im Parameter update oder als Inhalt vom Typ application/sparql-update.")
	UpdateWithTwoDatasets = define(Malformed,
		"The request has using-graph-uri or using-named-graph-uri, and the update has WITH or USING. Name the graphs in one way only.",
		"Die Anfrage enthält using-graph-uri oder using-named-graph-uri und die Änderung WITH oder USING. Geben Sie die Graphen nur auf eine Weise an.")
	UpdateTooLarge = define(TooLarge,
		"The update is over the limit of {1} resources or {2} triples, and nothing was changed. Split it, for example by a subquery with LIMIT.",
		"Die Änderung überschreitet die Grenze von {1} Ressourcen oder {2} Tripeln, und nichts wurde geändert. Teilen Sie sie auf, etwa durch eine Unterabfrage mit LIMIT.")
	UpdateTooSlow = define(Malformed,
		"The update took longer than the limit of {1}, and nothing was changed. Narrow its WHERE, or split it, for example by a subquery with LIMIT.",
		"Die Änderung hat die Zeitgrenze von {1} überschritten, und nichts wurde geändert. Schränken Sie ihr WHERE ein oder teilen Sie sie auf, etwa durch eine Unterabfrage mit LIMIT.")
	UpdateWithMalformedTerm = define(Malformed,
		"The update makes the triple {1}, which has a relative IRI or a malformed language tag. Check what IRI, STRDT and STRLANG are given.",
		"Die Änderung erzeugt das Tripel {1}, das einen relativen IRI oder ein ungültiges Sprachkürzel enthält. Prüfen Sie die Argumente von IRI, STRDT und STRLANG.")
	UpdateOfUnknownResource = define(Conflict,
		"There is no resource at {1}. Check the URI. To create one, give it the type of a shape, such as oslc_cm:Defect.",
		"Unter {1} gibt es keine Ressource. Prüfen Sie den URI. Um eine anzulegen, geben Sie ihr den Typ einer Shape, etwa oslc_cm:Defect.")
	UpdateInWrongGraph = define(Conflict,
		"A triple about {1} cannot be in the graph {2}, since each resource is a graph of its own. Leave out GRAPH or WITH.",
		"Ein Tripel über {1} kann nicht im Graphen {2} stehen, da jede Ressource ein eigener Graph ist. Lassen Sie GRAPH oder WITH weg.")
	UpdateWithLooseNode = define(Conflict,
		"Nothing links to the new blank node that has {1}. Link to it, give it an IRI, or give it the type of a shape to create a resource.",
		"Nichts verweist auf den neuen leeren Knoten mit {1}. Verweisen Sie auf ihn, geben Sie ihm einen IRI oder, um eine Ressource anzulegen, den Typ einer Shape.")
	UpdateNeedsProject = define(Conflict,
		"It is not clear which project this is for. Give a new resource one oslc:serviceProvider, and insert other subjects along with a resource. You may write to: {1}.",
		"Es ist unklar, für welches Projekt das bestimmt ist. Geben Sie einer neuen Ressource genau einen oslc:serviceProvider und fügen Sie andere Subjekte zusammen mit einer Ressource ein. Schreiben dürfen Sie in: {1}.")
	UpdateNeedsType = define(Conflict,
		"Only a resource or a comment can have this {1}. To create a resource, give a new subject the type of a shape, such as oslc_cm:Defect.",
		"Nur eine Ressource oder ein Kommentar kann diesen Wert für {1} haben. Um eine Ressource anzulegen, geben Sie einem neuen Subjekt den Typ einer Shape, etwa oslc_cm:Defect.")
	UpdateOfComment = define(Conflict,
		"A comment cannot be edited by SPARQL. Send a PUT to its URI, or delete all of its triples to delete it.",
		"Ein Kommentar lässt sich nicht mit SPARQL bearbeiten. Senden Sie ein PUT an seinen URI oder löschen Sie alle seine Tripel, um ihn zu löschen.")
	PatchOfOtherGraph = define(Conflict,
		"The patch names the graph {1}, which is not this resource's. Leave out GRAPH or WITH, or send the update to /sparql.",
		"Der Patch nennt den Graphen {1}, der nicht zu dieser Ressource gehört. Lassen Sie GRAPH oder WITH weg oder senden Sie die Änderung an /sparql.")
)
