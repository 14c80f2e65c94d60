package fault

// What CM 1.0 and RM 1.0 refuse.
var (
	ForeignPropertyRequired = define(Missing,
		"The body lacks {1}. RM 1.0 requires a PUT to hold each property of another vocabulary that a GET shows. Send it back, or remove it through OSLC Core.",
		"Im Inhalt fehlt {1}. RM 1.0 verlangt in einem PUT jede Eigenschaft eines anderen Vokabulars, die ein GET zeigt. Senden Sie sie zurück oder entfernen Sie sie über OSLC Core.")
	UnknownFormat = define(UnsupportedMedia,
		"The server knows none of the formats in Accept. Ask for one of: {1}.",
		"Der Server kennt keines der Formate aus Accept. Verlangen Sie eines von: {1}.")
	UnsuitableFormat = define(NotAcceptable,
		"A body with the Content-Type {1} cannot stand for this resource. Send one of: {2}.",
		"Ein Inhalt mit dem Content-Type {1} kann diese Ressource nicht darstellen. Senden Sie eines von: {2}.")
	TwoSearches = define(Malformed,
		"Both oslc.searchTerms and oslc_cm.query search the full text. Give all the words in one of them.",
		"Sowohl oslc.searchTerms als auch oslc_cm.query durchsuchen den Volltext. Geben Sie alle Wörter in einem davon an.")
	NotAChangeRequest = define(Malformed,
		"The body is not one change request. Send one oslc_cm:ChangeRequest element, or one JSON object.",
		"Der Inhalt ist nicht genau ein Änderungsantrag. Senden Sie ein Element oslc_cm:ChangeRequest oder ein JSON-Objekt.")
	NotLinks = define(Malformed,
		"The body is not a link of {1}, nor a list of them. Give each link an rdf:resource.",
		"Der Inhalt ist weder ein Link für {1} noch eine Liste davon. Geben Sie jedem Link ein rdf:resource.")
	NoSuchLinks = define(NotFound,
		"{1} has no links called {2}. Name a property that holds links, with its prefix.",
		"{1} hat keine Links namens {2}. Nennen Sie eine Eigenschaft, die Links enthält, mit ihrem Präfix.")
	MixedContent = define(Malformed,
		"{1}, at line {2}, holds both text and elements. Send one or the other, or mark it rdf:parseType=\"Literal\".",
		"{1} in Zeile {2} enthält sowohl Text als auch Elemente. Senden Sie nur eines davon oder kennzeichnen Sie es mit rdf:parseType=\"Literal\".")
	BadAnnotation = define(Conflict,
		"A value of {1} has a language or a datatype that is not well formed. Give a language tag such as de-CH, or a whole URI.",
		"Ein Wert von {1} hat eine ungültige Sprache oder einen ungültigen Datentyp. Geben Sie ein Sprachkürzel wie de-CH oder einen vollständigen URI an.")
)
