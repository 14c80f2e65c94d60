package fault

import "slices"

// What the JSON API refuses.
var (
	AtIndex  = define(Malformed, "Nothing was changed. At index {1} of the array{2}:", "Nichts wurde geändert. Bei Index {1} des Arrays{2}:")
	InArray  = define(Malformed, "element {1} of the array", "Element {1} des Arrays")
	InFilter = define(Malformed, "In the filter on {1}:", "Im Filter auf {1}:")

	AskForJSON = define(NotAcceptable,
		"This address gives JSON only. Send Accept: application/json or, in a browser, add ?json to the URL.",
		"Diese Adresse liefert nur JSON. Senden Sie Accept: application/json oder hängen Sie im Browser ?json an die URL an.")
	NoSuchElement = define(NotFound,
		"None of the {1} has the id {2}. Take the UUID from the list at {3}.",
		"Unter {1} gibt es nichts mit der id {2}. Entnehmen Sie die UUID der Liste unter {3}.")
	NoSuchRelation = define(NotFound,
		"The {1} have no relation {2}. Choose from: {3}.",
		"Für {1} gibt es keine Beziehung {2}. Zur Wahl stehen: {3}.")
	NotRelated = define(NotFound,
		"{1} is not among the {2} of {3}. A GET of the relation lists those that are.",
		"{1} gehört nicht zu den {2} von {3}. Ein GET der Beziehung nennt alle, die dazugehören.")
	RelationByArray = define(MethodNotAllowed,
		"This relation can only be read here. Change it with a PUT of the array {1} on one of the {2}.",
		"Diese Beziehung ist hier nur lesbar. Ändern Sie sie mit einem PUT des Arrays {1} an einem Element von {2}.")
	ProjectRequired = define(Malformed,
		"It is not clear which project this is for. Give \"project\" in the body or the URL, as one of: {1}.",
		"Es ist unklar, für welches Projekt das gilt. Geben Sie \"project\" im Inhalt oder in der URL an: {1}.")

	ObjectExpected = define(Malformed,
		"An element is a JSON object, and this is {1}. Send an object.",
		"Ein Element ist ein JSON-Objekt, hier steht aber {1}. Senden Sie ein Objekt.")
	NeedsID = define(Malformed,
		"It is not clear which element is meant. Give its UUID as \"id\", or in the URL.",
		"Es ist unklar, welches Element gemeint ist. Geben Sie seine UUID als \"id\" oder in der URL an.")
	TooManyElements = define(TooLarge,
		"The array has {1} elements, and the limit is {2}. Split it over several requests, or use oslcd import.",
		"Das Array hat {1} Elemente, die Grenze liegt bei {2}. Verteilen Sie es auf mehrere Anfragen oder verwenden Sie oslcd import.")
	ArrayTooSlow = define(TooLarge,
		"Nothing was changed. The array was stopped after {1}, the limit that --query-timeout sets, at index {2}. Split it over several requests.",
		"Nichts wurde geändert. Das Array wurde nach {1}, der Grenze aus --query-timeout, bei Index {2} abgebrochen. Verteilen Sie es auf mehrere Anfragen.")
	NotAText = define(Conflict,
		"{1} cannot be {2}. Give a string, in double quotes.",
		"{1} kann nicht {2} sein. Geben Sie eine Zeichenkette in doppelten Anführungszeichen an.")
	NotANumber = define(Conflict,
		"{1} cannot be {2}. Give a number, without quotes.",
		"{1} kann nicht {2} sein. Geben Sie eine Zahl ohne Anführungszeichen an.")
	NotABoolean = define(Conflict,
		"{1} cannot be {2}. Give true or false, without quotes.",
		"{1} kann nicht {2} sein. Geben Sie true oder false ohne Anführungszeichen an.")
	NotATime = define(Conflict,
		"{1} cannot be {2}. Give a number of milliseconds since 1970, or a string such as \"2027-03-01T12:00:00Z\", up to the year 9999.",
		"{1} kann nicht {2} sein. Geben Sie die Millisekunden seit 1970 als Zahl an oder eine Zeichenkette wie \"2027-03-01T12:00:00Z\", höchstens bis zum Jahr 9999.")
	NotAReference = define(Conflict,
		"{1} cannot be {2}. Give a UUID, or an object with one as its \"id\"; null clears the reference.",
		"{1} kann nicht {2} sein. Geben Sie eine UUID an oder ein Objekt mit einer solchen als \"id\"; null entfernt den Verweis.")
	NotPairs = define(Conflict,
		"{1} cannot be {2}. Give an object with up to {3} keys, whose values are strings or null.",
		"{1} kann nicht {2} sein. Geben Sie ein Objekt mit bis zu {3} Schlüsseln an, deren Werte Zeichenketten oder null sind.")
	BadKey = define(Conflict,
		"{1} cannot be a key. Use from 1 to {2} characters.",
		"{1} kann kein Schlüssel sein. Verwenden Sie 1 bis {2} Zeichen.")

	BadRange = define(Malformed,
		"The header Range is {1}. Name the first and the last item, counted from 0, as in items=0-4.",
		"Der Header Range lautet {1}. Nennen Sie das erste und das letzte Element, ab 0 gezählt, etwa items=0-4.")
	NoSuchField = define(Malformed,
		"The {1} have no property {2}. Choose from: {3}.",
		"Für {1} gibt es keine Eigenschaft {2}. Zur Wahl stehen: {3}.")
	NotQueryable = define(Malformed,
		"{1} sums up other values, so it cannot be used here. Choose a property that is stored.",
		"{1} fasst andere Werte zusammen und ist hier nicht verwendbar. Wählen Sie eine gespeicherte Eigenschaft.")
	FilterNotListed = define(Malformed,
		"The parameter {1} belongs to no filter. Add filterFields={2}, or leave it out.",
		"Der Parameter {1} gehört zu keinem Filter. Ergänzen Sie filterFields={2} oder lassen Sie ihn weg.")
	FilterPairNotAllowed = define(Malformed,
		"The class {1} has no filter type {2}. Choose from: {3}.",
		"Die Klasse {1} hat keinen Filtertyp {2}. Zur Wahl stehen: {3}.")
	FilterClassMismatch = define(Malformed,
		"The property cannot be compared by {1} in the class {2}. Its class is {3}.",
		"Die Eigenschaft lässt sich nicht mit {1} in der Klasse {2} vergleichen. Ihre Klasse ist {3}.")
	FilterValueCount = define(Malformed,
		"The filter type {1} takes {2} × {3}, and was given {4}.",
		"Der Filtertyp {1} verlangt {2} × {3}, angegeben sind {4}.")
	FilterValueMismatch = define(Malformed,
		"{1} is not a value of the class {2}. Correct the value.",
		"{1} ist kein Wert der Klasse {2}. Berichtigen Sie den Wert.")
)

// Renamed returns the error with other names in its placeholders and those of its
// causes, for a protocol that names properties differently from the shapes.
func (e *Error) Renamed(names map[string]string) *Error {
	renamed := &Error{e.message, slices.Clone(e.values), e.cause, e.kind}
	for i, value := range e.values {
		if name, ok := names[value]; ok {
			renamed.values[i] = name
		}
	}
	if cause, ok := catalogued(e.cause); ok {
		renamed.cause = cause.Renamed(names)
	}
	return renamed
}
