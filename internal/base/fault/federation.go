package fault

// What goes wrong in registering other servers, and in reaching them.
var (
	BadServerName = define(Malformed,
		"{1} cannot name a server. Use up to 64 letters, digits, - and _.",
		"{1} kann keinen Server benennen. Verwenden Sie bis zu 64 Buchstaben, Ziffern, - und _.")
	BadServerURL = define(Malformed,
		"The URL of a server must begin with http:// or https:// and a host, and hold no password, query, fragment or dot segment. Write it as in https://rm.example.org/rootservices.",
		"Die URL eines Servers muss mit http:// oder https:// und einem Rechnernamen beginnen und darf weder Passwort noch Abfrage, Fragment oder Punktsegment enthalten. Schreiben Sie sie wie https://rm.example.org/rootservices.")
	RootServicesOutsideScope = define(Malformed,
		"{1} is not below the scope {2}. Give a scope that the rootservices URL begins with.",
		"{1} liegt nicht unter dem Bereich {2}. Geben Sie einen Bereich an, mit dem die rootservices-URL beginnt.")
	BadServerCredentials = define(Malformed,
		"These credentials cannot be sent. Give either a user name, which has no colon, and its password, or a token, each on one line.",
		"Diese Zugangsdaten lassen sich nicht senden. Geben Sie entweder einen Benutzernamen ohne Doppelpunkt mit seinem Passwort oder ein Token an, jeweils in einer Zeile.")
	ServerNameTaken = define(Conflict,
		"A server named {1} is registered already. Choose another name, or remove that one first.",
		"Ein Server namens {1} ist bereits registriert. Wählen Sie einen anderen Namen oder entfernen Sie ihn zuerst.")
	ServerScopeTaken = define(Conflict,
		"{1} is registered already, as {2}. Remove that one first.",
		"{1} ist bereits als {2} registriert. Entfernen Sie diesen Server zuerst.")
	NoSuchServer = define(NotFound,
		"No server named {1} is registered. /admin/servers and oslcd remote list show those that are.",
		"Es ist kein Server namens {1} registriert. /admin/servers und oslcd remote list zeigen die registrierten.")
	NotOnARegisteredServer = define(NotFound,
		"{1} is on no registered server that you may use. Ask an administrator to register it.",
		"{1} liegt auf keinem registrierten Server, den Sie nutzen dürfen. Bitten Sie einen Administrator, ihn zu registrieren.")

	ServerUnreachable = define(Unavailable,
		"The server {1} cannot be reached ({2}). Check that it runs, and try again.",
		"Der Server {1} ist nicht erreichbar ({2}). Prüfen Sie, ob er läuft, und versuchen Sie es noch einmal.")
	ServerTooSlow = define(Unavailable,
		"The server {1} did not answer within {2}. Try again later.",
		"Der Server {1} hat nicht innerhalb von {2} geantwortet. Versuchen Sie es später noch einmal.")
	ServerRefused = define(Unavailable,
		"The server {1} does not let this one read {2}. Ask an administrator to check the credentials that it is registered with.",
		"Der Server {1} lässt diesen Server {2} nicht lesen. Bitten Sie einen Administrator, die hinterlegten Zugangsdaten zu prüfen.")
	ServerFailed = define(Unavailable,
		"The server {1} answered {2} with the status {3}. Try again later.",
		"Der Server {1} hat {2} mit dem Status {3} beantwortet. Versuchen Sie es später noch einmal.")
	ServerRedirectsOutside = define(Unavailable,
		"The server {1} redirects {2} out of its scope, or too often. Ask an administrator to register it by the URL that it uses itself.",
		"Der Server {1} leitet {2} aus seinem Bereich hinaus oder zu oft weiter. Bitten Sie einen Administrator, ihn mit der URL zu registrieren, die er selbst verwendet.")
	ServerAnswerTooLarge = define(Unavailable,
		"The server {1} answered {2} with more than {3} bytes, which is not read. Open the address itself.",
		"Der Server {1} hat {2} mit mehr als {3} Bytes beantwortet; das wird nicht gelesen. Öffnen Sie die Adresse direkt.")
	ServerAnswerUnreadable = define(Unavailable,
		"The server {1} answered {2} with something other than RDF. Check that the address is that of an OSLC document.",
		"Der Server {1} hat {2} nicht mit RDF beantwortet. Prüfen Sie, ob die Adresse zu einem OSLC-Dokument gehört.")
	ServerHasNoCatalog = define(Unavailable,
		"{2} names no catalog within the scope of the server {1}. Ask an administrator to check its URL and scope.",
		"{2} nennt keinen Katalog im Bereich des Servers {1}. Bitten Sie einen Administrator, URL und Bereich zu prüfen.")
	ServerHasTooManyProjects = define(Unavailable,
		"The server {1} has more than {2} catalogs and projects, and the rest are not read. Ask an administrator to register it with credentials that see fewer.",
		"Der Server {1} hat mehr als {2} Kataloge und Projekte; die übrigen werden nicht gelesen. Bitten Sie einen Administrator, Zugangsdaten zu hinterlegen, die weniger davon sehen.")
	NothingToPreview = define(NotFound,
		"The server {1} has nothing to show for {2}. Check the link.",
		"Der Server {1} hat zu {2} nichts anzuzeigen. Prüfen Sie den Verweis.")
)
