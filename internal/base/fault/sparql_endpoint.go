package fault

// What the SPARQL endpoint refuses.
var (
	SPARQLTooLong = define(Malformed,
		"The query has {1} bytes, and --max-sparql-query sets a limit of {2}. Shorten it, or split it over several requests.",
		"Die Abfrage hat {1} Bytes, und --max-sparql-query setzt eine Grenze von {2}. Kürzen Sie sie, oder verteilen Sie sie auf mehrere Anfragen.")
	SPARQLResultTooLarge = define(Malformed,
		"The result is longer than {1} bytes, the limit that --max-sparql-result sets. Add a LIMIT, and check that the patterns share their variables.",
		"Das Ergebnis ist länger als {1} Bytes, die Grenze aus --max-sparql-result. Ergänzen Sie ein LIMIT, und prüfen Sie, ob die Muster gemeinsame Variablen haben.")
	SPARQLNoRoom = define(Unavailable,
		"The server has no room for another large result now. Try again shortly, or add a LIMIT.",
		"Der Server hat gerade keinen Platz für ein weiteres großes Ergebnis. Versuchen Sie es gleich noch einmal, oder ergänzen Sie ein LIMIT.")
	SPARQLTooManyQueries = define(Unavailable,
		"Too many long queries are waiting: {1} run at a time, the limit that --max-sparql-long-queries sets. Try again shortly, or narrow the query.",
		"Zu viele lange Abfragen warten: Es laufen {1} zugleich, die Grenze aus --max-sparql-long-queries. Versuchen Sie es gleich noch einmal, oder grenzen Sie die Abfrage ein.")
	SPARQLUpdateAsQuery = define(Malformed,
		"This is an update, and was sent as a query. POST it in the parameter update, or as application/sparql-update.",
		"Das ist eine Änderung, gesendet wurde sie aber als Abfrage. Senden Sie sie per POST im Parameter update oder als application/sparql-update.")
	SPARQLUpdateByGet = define(Malformed,
		"A GET changes nothing. Send the update by POST.",
		"Ein GET ändert nichts. Senden Sie die Änderung per POST.")
	SPARQLOneQuery = define(Malformed,
		"The request has {1} queries. Send one, either in the parameter query or as a body of the type application/sparql-query.",
		"Die Anfrage enthält {1} Abfragen. Senden Sie eine, entweder im Parameter query oder als Inhalt vom Typ application/sparql-query.")
	SPARQLNotUTF8 = define(UnsupportedMedia,
		"SPARQL is always sent in UTF-8, and Content-Type names {1}. Send UTF-8.",
		"SPARQL wird immer in UTF-8 gesendet, Content-Type nennt aber {1}. Senden Sie UTF-8.")
	SPARQLWrongFormat = define(NotAcceptable,
		"The result of this query cannot be written as {1}. Choose from: {2}.",
		"Das Ergebnis dieser Abfrage lässt sich nicht als {1} schreiben. Zur Wahl stehen: {2}.")
)

// What goes wrong with SERVICE.
var (
	SPARQLServiceRefused = define(Malformed,
		"SERVICE <{1}> is on no registered server that you may use. Ask an administrator to register it.",
		"SERVICE <{1}> liegt auf keinem registrierten Server, den Sie nutzen dürfen. Bitten Sie einen Administrator, ihn zu registrieren.")
	SPARQLServiceTooDeep = define(Malformed,
		"SERVICE may lead through at most {1} servers in a row. Put the SERVICE patterns side by side, and not inside one another.",
		"SERVICE darf über höchstens {1} Server hintereinander führen. Stellen Sie die SERVICE-Muster nebeneinander statt ineinander.")
	SPARQLServiceFailed = define(Unavailable,
		"The server {1} answered a SERVICE with the status {2} and the text “{3}”. Check its pattern, or try again later.",
		"Der Server {1} hat einen SERVICE mit dem Status {2} und dem Text „{3}“ beantwortet. Prüfen Sie dessen Muster, oder versuchen Sie es später noch einmal.")
	SPARQLServiceUnreadable = define(Unavailable,
		"The server {1} did not answer {2} with the results of a SELECT ({3}). Check that the address is that of a SPARQL endpoint.",
		"Der Server {1} hat {2} nicht mit den Ergebnissen eines SELECT beantwortet ({3}). Prüfen Sie, ob die Adresse zu einem SPARQL-Endpunkt gehört.")
)

// SPARQLTextOrFile is how oslcd sparql refuses its arguments.
var SPARQLTextOrFile = define(Malformed,
	"There must be one text. Give it either as the argument, in quotes, or with --file.",
	"Es muss genau einen Text geben. Nennen Sie ihn entweder als Argument, in Anführungszeichen, oder mit --file.")
