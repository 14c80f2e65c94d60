package fault

// What is wrong with a request for the change feed, a fragment or incoming links.
var (
	NoSuchFeedPage = define(NotFound,
		"The change feed has no such page for you. Start again from /trs.",
		"Der Änderungs-Feed hat für Sie keine solche Seite. Beginnen Sie wieder bei /trs.")
	BadPatternTerm = define(Malformed,
		`The parameter {1} is {2}, which is no term. Give an absolute IRI, "text", "text"@language, "text"^^IRI, ?variable or nothing.`,
		`Der Parameter {1} lautet {2} und ist kein Term. Geben Sie eine absolute IRI, "Text", "Text"@Sprache, "Text"^^IRI, ?Variable oder nichts an.`)
	NotAnAbsoluteIRI = define(Malformed,
		"The parameter {1} is {2}, which is no absolute IRI. Give it whole, with its scheme, and percent-encode it.",
		"Der Parameter {1} lautet {2} und ist keine absolute IRI. Geben Sie sie vollständig mit Schema und prozentkodiert an.")
)
