package fault

// Places in a query parameter. Each is given a cause from the lists below.
var (
	QueryAt = define(Malformed,
		"{1}, position {2}:",
		"{1}, Position {2}:")
	QueryFound = define(Malformed,
		"{1} has “{3}” at position {2}.",
		"{1} enthält „{3}“ an Position {2}.")
	QueryEnded = define(Malformed,
		"{1} ends too early, at position {2}.",
		"{1} endet zu früh, an Position {2}.")
)

// What a query's grammar allows at a place.
var (
	ExpectedProperty = define(Malformed,
		"Expected a property, such as {1}.",
		"Erwartet wird eine Eigenschaft, etwa {1}.")
	ExpectedOperator = define(Malformed,
		"Expected =, !=, <, <=, >, >=, “in” or “{”.",
		"Erwartet wird =, !=, <, <=, >, >=, „in“ oder „{“.")
	ExpectedLinkOperator = define(Malformed,
		"Expected =, !=, “in” or “{”, since ^ follows a link backwards.",
		"Erwartet wird =, !=, „in“ oder „{“, da ^ einem Link rückwärts folgt.")
	ExpectedValue = define(Malformed,
		"Expected a value: a text or date in double quotes, a number, true, false, or a URI in angle brackets.",
		"Erwartet wird ein Wert: ein Text oder Datum in doppelten Anführungszeichen, eine Zahl, true, false oder ein URI in spitzen Klammern.")
	ExpectedURI = define(Malformed,
		"Expected a whole URI in angle brackets, such as <http://example.org/terms#>.",
		"Erwartet wird ein vollständiger URI in spitzen Klammern, etwa <http://example.org/terms#>.")
	ExpectedDatatype = define(Malformed,
		"Expected a datatype, such as xsd:dateTime.",
		"Erwartet wird ein Datentyp, etwa xsd:dateTime.")
	ExpectedLanguage = define(Malformed,
		"Expected a language tag, such as en or de-CH.",
		"Erwartet wird ein Sprachkürzel, etwa en oder de-CH.")
	ExpectedPrefix = define(Malformed,
		"Expected a prefix and its namespace, such as ex=<http://example.org/terms#>.",
		"Erwartet wird ein Präfix mit seinem Namensraum, etwa ex=<http://example.org/terms#>.")
	ExpectedSearchText = define(Malformed,
		"Expected the words to search for, in double quotes.",
		"Erwartet werden die gesuchten Wörter, in doppelten Anführungszeichen.")
	ExpectedToken = define(Malformed,
		"Expected “{1}”.",
		"Erwartet wird „{1}“.")
	ExpectedClosing = define(Malformed,
		"Expected the {1} that closes the {2} at position {3}.",
		"Erwartet wird das {1}, das das {2} an Position {3} schließt.")
	ExpectedCommaOr = define(Malformed,
		"Expected a comma or “{1}”.",
		"Erwartet wird ein Komma oder „{1}“.")
	ExpectedCommaOrEnd = define(Malformed,
		"Expected a comma or the end.",
		"Erwartet wird ein Komma oder das Ende.")
	ExpectedJoinOr = define(Malformed,
		"Expected “and”, “or” or “{1}”.",
		"Erwartet wird „and“, „or“ oder „{1}“.")
	ExpectedJoinOrEnd = define(Malformed,
		"Expected “and”, “or” or the end.",
		"Erwartet wird „and“, „or“ oder das Ende.")
)

// What else a parser refuses.
var (
	QueryNotUTF8 = define(Malformed,
		"This is not UTF-8. Encode the text as UTF-8 before you percent-encode it.",
		"Das ist kein UTF-8. Kodieren Sie den Text vor der Prozentkodierung als UTF-8.")
	UndeclaredPrefix = define(Malformed,
		"The prefix “{1}” is not declared. Declare it with the parameter oslc.prefix={1}=<namespace URI>.",
		"Das Präfix „{1}“ ist nicht deklariert. Deklarieren Sie es mit dem Parameter oslc.prefix={1}=<Namensraum-URI>.")
	UnknownNameInQuery = define(Malformed,
		"No property is called “{1}”. Check its spelling and prefix; a text to search for goes in double quotes.",
		"Keine Eigenschaft heißt „{1}“. Prüfen Sie Schreibweise und Präfix; ein Suchtext steht in doppelten Anführungszeichen.")
	UnknownNameInSelection = define(Conflict,
		"No property is called “{1}”. Check its spelling and prefix, or ask for all properties with *.",
		"Keine Eigenschaft heißt „{1}“. Prüfen Sie Schreibweise und Präfix, oder fordern Sie mit * alle Eigenschaften an.")
	SortByScore = define(Malformed,
		"oslc:score cannot be a sort key. Leave it out: a search puts its best matches first anyway.",
		"oslc:score kann kein Sortierschlüssel sein. Lassen Sie es weg: Eine Suche liefert die besten Treffer ohnehin zuerst.")
	SearchMisplaced = define(Malformed,
		"A full-text search applies to the whole query, so it cannot stand under “or” or “not”, or in braces. Join it to the rest with “and”.",
		"Eine Volltextsuche gilt für die ganze Abfrage und kann daher nicht unter „or“ oder „not“ oder in geschweiften Klammern stehen. Verbinden Sie sie mit „and“ mit dem Rest.")
	ConflictingSearches = define(Malformed,
		"This full-text search cannot be joined to the one before it. Give either one list of alternatives, or texts of which at most one ends in *.",
		"Diese Volltextsuche lässt sich nicht mit der vorigen verbinden. Geben Sie entweder eine Liste von Alternativen an oder Texte, von denen höchstens einer auf * endet.")
	QueryTooLong = define(Malformed,
		"{1} has {2} bytes, and the limit on a query's length is {3}. Shorten it, or split it over several requests.",
		"{1} hat {2} Bytes, und die Grenze für die Länge einer Abfrage liegt bei {3}. Kürzen Sie sie, oder verteilen Sie sie auf mehrere Anfragen.")
	NamespaceTooLong = define(Malformed,
		"This namespace is over the limit of {1} bytes. Write the URIs that use it in full, in angle brackets.",
		"Dieser Namensraum überschreitet die Grenze von {1} Bytes. Schreiben Sie die URIs, die ihn verwenden, in spitzen Klammern aus.")
	QueryTooManyTerms = define(Malformed,
		"This is over the limit of {1} terms and values. Use fewer, or split them over several requests.",
		"Das überschreitet die Grenze von {1} Termen und Werten. Verwenden Sie weniger, oder verteilen Sie sie auf mehrere Anfragen.")
	QueryTooDeep = define(Malformed,
		"This is over the limit of {1} levels of nesting. Use fewer braces, parentheses, “not” or dots within one another.",
		"Das überschreitet die Grenze von {1} Verschachtelungsebenen. Verschachteln Sie weniger Klammern, „not“ oder Punkte ineinander.")
)

// NoPropertyNamed refuses a name without a prefix in a query that a user has typed.
var NoPropertyNamed = define(Malformed,
	"No property is called {1}. Use a property's label without its spaces, such as title or shortTitle.",
	"Keine Eigenschaft heißt {1}. Verwenden Sie die Bezeichnung einer Eigenschaft ohne Leerzeichen, etwa title oder shortTitle.")
