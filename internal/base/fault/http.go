package fault

// What is wrong with an HTTP request, whatever its protocol.
var (
	NoSuchAddress = define(NotFound,
		"Nothing is served at {1}. Start from {2}, which leads to every service.",
		"Unter {1} wird nichts angeboten. Beginnen Sie bei {2}; von dort ist jeder Dienst erreichbar.")
	WrongMethod = define(MethodNotAllowed,
		"{1} does not take {2}. Use one of: {3}.",
		"{1} nimmt kein {2} an. Verwenden Sie: {3}.")
	NoAcceptableFormat = define(NotAcceptable,
		"None of the formats in Accept is on offer here. Ask for one of: {1}.",
		"Keines der Formate aus Accept wird hier angeboten. Verlangen Sie eines von: {1}.")
	UnreadableFormat = define(UnsupportedMedia,
		"A body with the Content-Type {1} is not read here. Send one of: {2}.",
		"Ein Inhalt mit dem Content-Type {1} wird hier nicht gelesen. Senden Sie eines von: {2}.")
	UnreadableCoding = define(UnsupportedMedia,
		"A body with the Content-Encoding {1} is not read here. Send it as it is, or with gzip.",
		"Ein Inhalt mit dem Content-Encoding {1} wird hier nicht gelesen. Senden Sie ihn unverändert oder mit gzip.")
	BodyTooLarge = define(TooLarge,
		"The body is larger than {1} bytes, the limit that --max-body sets. Send less, or use oslcd import.",
		"Der Inhalt ist größer als {1} Bytes, die Grenze aus --max-body. Senden Sie weniger oder verwenden Sie oslcd import.")
	BodyBroken = define(Malformed,
		"The body did not arrive whole ({1}). Send it again.",
		"Der Inhalt kam nicht vollständig an ({1}). Senden Sie ihn noch einmal.")
	BadHost = define(Malformed,
		"The Host header {1} is no host name. Send the name that the server is reached by.",
		"Der Host-Header {1} ist kein Rechnername. Senden Sie den Namen, unter dem der Server erreichbar ist.")
	NeedsIfMatch = define(Malformed,
		"A PUT needs the header If-Match, so that it cannot undo another's change. Send the ETag that a GET gave. (--require-if-match=false lifts this.)",
		"Ein PUT braucht den Header If-Match, damit es keine fremde Änderung überschreibt. Senden Sie das ETag aus einem GET. (--require-if-match=false hebt das auf.)")
	UnsupportedModel = define(Malformed,
		"The header Link asks for the type {1}, but only RDF sources are created here. Leave it out, or ask for ldp:RDFSource.",
		"Der Header Link verlangt den Typ {1}, doch hier entstehen nur RDF-Quellen. Lassen Sie ihn weg oder verlangen Sie ldp:RDFSource.")
	NeedsParameter = define(Malformed,
		"The parameter {1} is missing. Add it to the URL.",
		"Der Parameter {1} fehlt. Ergänzen Sie ihn in der URL.")
	BadParameter = define(Malformed,
		"The parameter {1} is {2}. Give it one of: {3}.",
		"Der Parameter {1} lautet {2}. Erlaubt ist: {3}.")
	BadEscape = define(Malformed,
		"The parameter {1} has a % that starts no escape. Write it as %25.",
		"Im Parameter {1} steht ein %, das keine Escape-Folge einleitet. Schreiben Sie es als %25.")
	ConflictingParameter = define(Malformed,
		"The parameter {1} is given twice, with different values. Give it once.",
		"Der Parameter {1} ist zweimal mit verschiedenen Werten angegeben. Geben Sie ihn einmal an.")
	NestedInUpdate = define(Malformed,
		"{1} selects properties of another resource, which an update cannot change. Name the properties of this one only.",
		"{1} wählt Eigenschaften einer anderen Ressource, die eine Änderung nicht erreicht. Nennen Sie nur Eigenschaften dieser Ressource.")
	BadJSONBody = define(Malformed,
		"The body is not the JSON that this address takes: {1}",
		"Der Inhalt ist nicht das JSON, das diese Adresse annimmt: {1}")
)

// Why an overloaded server refuses a request.
var (
	Overloaded = define(Unavailable,
		"The server is working on {1} requests, the limit that --max-requests sets. Try again shortly.",
		"Der Server bearbeitet {1} Anfragen, die Grenze aus --max-requests. Versuchen Sie es gleich noch einmal.")
	TooManyBodies = define(Unavailable,
		"The server is taking too many large bodies at once. Try again shortly.",
		"Der Server nimmt gerade zu viele große Inhalte zugleich an. Versuchen Sie es gleich noch einmal.")
)
