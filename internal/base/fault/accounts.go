package fault

// What the management of users, tokens and friends refuses.
var (
	BadUserName = define(Malformed,
		"{1} is no user name. Use up to 64 letters, digits and the signs . _ @ + -, starting with a letter or digit.",
		"{1} ist kein Benutzername. Verwenden Sie bis zu 64 Buchstaben, Ziffern und die Zeichen . _ @ + -, am Anfang einen Buchstaben oder eine Ziffer.")
	UserExists = define(Conflict,
		"There is already a user {1}. Choose another name.",
		"Es gibt schon einen Benutzer {1}. Wählen Sie einen anderen Namen.")
	NoSuchUser = define(NotFound,
		"There is no user {1}. Give the name that they sign in with; oslcd user list shows all.",
		"Es gibt keinen Benutzer {1}. Geben Sie den Anmeldenamen an; oslcd user list zeigt alle.")
	BadPassword = define(Malformed,
		"The password is empty, longer than 1024 bytes or more than one line. Choose another.",
		"Das Passwort ist leer, länger als 1024 Bytes oder mehrzeilig. Wählen Sie ein anderes.")
	PasswordsDiffer = define(Malformed,
		"The new password was not typed the same way twice. Type it again.",
		"Das neue Passwort wurde nicht zweimal gleich eingegeben. Geben Sie es erneut ein.")
	WrongCurrentPassword = define(Forbidden,
		"That is not your current password. Type it again, or ask an administrator to set a new one.",
		"Das ist nicht Ihr aktuelles Passwort. Geben Sie es erneut ein oder bitten Sie einen Administrator, ein neues zu setzen.")
	BadRole = define(Malformed,
		"{1} is no role. Give reader, writer, admin or none.",
		"{1} ist keine Rolle. Geben Sie reader, writer, admin oder none an.")
	LastAdministrator = define(Conflict,
		"{1} is the server's only administrator. Make someone else one first.",
		"{1} ist der einzige Administrator des Servers. Ernennen Sie zuerst einen weiteren.")
	FirstUserMustBeAdmin = define(Conflict,
		"The first user closes the server to strangers, so nobody could administer it afterwards. Give that user a password, and the role admin on the whole server.",
		"Der erste Benutzer schließt den Server für Fremde; danach könnte ihn niemand verwalten. Geben Sie ihm ein Passwort und die Rolle admin auf dem ganzen Server.")
	NotYourPerson = define(Forbidden,
		"{1} stands for a user. Only an administrator of the server may change it, or that user if they may write. Ask one of them.",
		"{1} steht für einen Benutzer. Ändern darf das nur ein Administrator des Servers oder, mit Schreibrecht, dieser Benutzer. Bitten Sie einen von beiden.")
	PersonNotDeletable = define(Conflict,
		"{1} stands for a user, whom histories name, and cannot be deleted. Remove the user and clear its properties instead.",
		"{1} steht für einen Benutzer, den Verläufe nennen, und lässt sich nicht löschen. Entfernen Sie den Benutzer und leeren Sie stattdessen die Eigenschaften.")

	NoSuchToken = define(NotFound,
		"There is no token {1}. oslcd token list and /admin/tokens show the IDs.",
		"Es gibt kein Token {1}. oslcd token list und /admin/tokens zeigen die IDs.")
	TooManyTokens = define(Conflict,
		"{1} already has {2} tokens. Revoke one first.",
		"{1} hat schon {2} Tokens. Widerrufen Sie zuerst eines.")
	BadLifetime = define(Malformed,
		"{1} is no lifetime for a token. Give one such as 90d or 12h, or never.",
		"{1} ist keine Laufzeit für ein Token. Geben Sie etwa 90d oder 12h an, oder never.")
	TextTooLong = define(Malformed,
		"The {1} is longer than {2} bytes. Shorten it.",
		"Die Angabe {1} ist länger als {2} Bytes. Kürzen Sie sie.")

	NoSuchFriend = define(NotFound,
		"No friend has the key {1}, and none is waiting with it. A request lapses after a week; have the other tool ask again.",
		"Kein Freund hat den Schlüssel {1}, und keiner wartet damit. Eine Anfrage verfällt nach einer Woche; lassen Sie das andere Werkzeug erneut anfragen.")
	BadFriendRequest = define(Malformed,
		`A request for a consumer key is JSON with a secret, such as {"name":"My tool","secret":"…"}. Send that; keys other than a shared secret are not supported.`,
		`Die Anfrage nach einem Consumer-Schlüssel ist JSON mit einem Geheimnis, etwa {"name":"Mein Werkzeug","secret":"…"}. Senden Sie das; andere Schlüssel als ein geteiltes Geheimnis werden nicht unterstützt.`)
	TooManyFriendRequests = define(TooMany,
		"{1} friends are already awaiting approval. Ask an administrator to clear /admin/friends.",
		"Es warten schon {1} Freunde auf Zustimmung. Bitten Sie einen Administrator, /admin/friends aufzuräumen.")
	UntrustedActsAsUser = define(Conflict,
		"Only a trusted friend may act as {1} on its own. Trust it, or name no user.",
		"Nur ein vertrauenswürdiger Freund darf selbständig als {1} handeln. Vertrauen Sie ihm oder nennen Sie keinen Benutzer.")
	BadOrigin = define(Malformed,
		"{1} is no origin. Give a scheme and a host, and a port if need be, such as https://jazz.example.com:9443.",
		"{1} ist kein Origin. Geben Sie Schema und Rechnernamen an, bei Bedarf mit Port, etwa https://jazz.example.com:9443.")
)

// What signing in refuses.
var (
	WrongPassword = define(Unauthenticated,
		"The user name or the password is wrong. Check both and try again.",
		"Der Benutzername oder das Passwort ist falsch. Prüfen Sie beides und versuchen Sie es erneut.")
	BadToken = define(Unauthenticated,
		"The token is unknown, revoked or expired. Get a new one.",
		"Das Token ist unbekannt, widerrufen oder abgelaufen. Besorgen Sie ein neues.")
	BadAuthorization = define(Unauthenticated,
		"The Authorization header cannot be read. Use Basic, Bearer or OAuth.",
		"Der Header Authorization ist nicht lesbar. Verwenden Sie Basic, Bearer oder OAuth.")
	TooManyAttempts = define(TooMany,
		"There have been too many attempts. Try again in {1} seconds.",
		"Es gab zu viele Versuche. Versuchen Sie es in {1} Sekunden erneut.")
	SignInBusy = define(Unavailable,
		"Too many passwords are waiting to be checked. Try again in a moment.",
		"Zu viele Passwörter warten auf ihre Prüfung. Versuchen Sie es gleich noch einmal.")
	NeedsLogin = define(Forbidden,
		"A token cannot do this. Sign in with a password, or on the login page.",
		"Mit einem Token geht das nicht. Melden Sie sich mit einem Passwort oder auf der Anmeldeseite an.")
	CrossSite = define(Forbidden,
		"The request comes from a page of another site, {1}. Use this server's own pages, or have that site listed as a friend (--friend-origin).",
		"Die Anfrage kommt von einer Seite einer anderen Website, {1}. Verwenden Sie die Seiten dieses Servers oder lassen Sie jene als Freund eintragen (--friend-origin).")
	LoopbackOnly = define(Forbidden,
		"A server with no users is open to its own machine only, and {1} is beyond that. Add a user with oslcd user add, or let everybody in with --open-without-users.",
		"Ein Server ohne Benutzer steht nur dem eigenen Rechner offen, und {1} geht darüber hinaus. Legen Sie mit oslcd user add einen Benutzer an oder lassen Sie mit --open-without-users alle herein.")

	IssuerUnreachable = define(Unavailable,
		"The OpenID Connect issuer {1} does not answer as one. Try again later; the server's log has the cause.",
		"Der OpenID-Connect-Aussteller {1} antwortet nicht als solcher. Versuchen Sie es später erneut; die Ursache steht im Protokoll des Servers.")
	IssuerRefused = define(Unauthenticated,
		"The identity provider did not confirm the sign-in ({1}). Sign in again.",
		"Der Identitätsanbieter hat die Anmeldung nicht bestätigt ({1}). Melden Sie sich erneut an.")
	SignInExpired = define(Unauthenticated,
		"This sign-in was not begun in this browser, or took too long. Sign in again.",
		"Diese Anmeldung wurde nicht in diesem Browser begonnen oder hat zu lange gedauert. Melden Sie sich erneut an.")
	BadIssuer = define(Malformed,
		"OpenID Connect needs an https URL as --oidc-issuer, which is {1}, and an --oidc-client-id. Give both.",
		"OpenID Connect braucht eine https-URL als --oidc-issuer (angegeben: {1}) und eine --oidc-client-id. Geben Sie beides an.")
)

// What OAuth 1.0a refuses.
var (
	OAuthParameterAbsent = define(Malformed,
		"The OAuth parameter {1} is missing. Add it and sign the request again.",
		"Der OAuth-Parameter {1} fehlt. Ergänzen Sie ihn und signieren Sie die Anfrage neu.")
	OAuthParameterRejected = define(Malformed,
		"The OAuth parameter {1} is malformed or given twice. Send it once, as RFC 5849 describes it.",
		"Der OAuth-Parameter {1} ist fehlerhaft oder doppelt angegeben. Senden Sie ihn einmal, wie RFC 5849 ihn beschreibt.")
	OAuthMethodRejected = define(Malformed,
		"The signature method {1} is not supported. Use HMAC-SHA1 or HMAC-SHA256.",
		"Das Signaturverfahren {1} wird nicht unterstützt. Verwenden Sie HMAC-SHA1 oder HMAC-SHA256.")
	OAuthNeedsCallback = define(Malformed,
		"The parameter oauth_callback is missing. Send a URL or oob, or have plain OAuth 1.0 allowed with --allow-oauth-1-0.",
		"Der Parameter oauth_callback fehlt. Senden Sie eine URL oder oob, oder lassen Sie einfaches OAuth 1.0 mit --allow-oauth-1-0 erlauben.")
	OAuthUnknownConsumer = define(Unauthenticated,
		"The consumer key {1} is unknown, or not yet approved. Ask an administrator to approve it at /admin/friends.",
		"Der Consumer-Schlüssel {1} ist unbekannt oder noch nicht bestätigt. Bitten Sie einen Administrator, ihn unter /admin/friends zu bestätigen.")
	OAuthBadSignature = define(Unauthenticated,
		"The signature does not match. Check the secrets, and that the request was signed for {1}.",
		"Die Signatur stimmt nicht. Prüfen Sie die Geheimnisse und ob die Anfrage für {1} signiert wurde.")
	OAuthBadTimestamp = define(Unauthenticated,
		"oauth_timestamp is more than five minutes from the server's time, {1}. Set the clock.",
		"oauth_timestamp weicht mehr als fünf Minuten von der Zeit des Servers ab, {1}. Stellen Sie die Uhr.")
	OAuthReplay = define(Unauthenticated,
		"This request was received before. Sign each request with a new nonce.",
		"Diese Anfrage ist schon einmal eingegangen. Signieren Sie jede Anfrage mit einer neuen Nonce.")
	OAuthNotAuthorized = define(Unauthenticated,
		"No user has authorized the request token, or oauth_verifier is wrong. Send the user to the authorization URL, and pass on the verifier.",
		"Kein Benutzer hat das Request-Token bestätigt, oder oauth_verifier ist falsch. Schicken Sie den Benutzer zur Autorisierungs-URL und geben Sie den Verifier weiter.")
	OAuthNeedsToken = define(Unauthenticated,
		"The friend {1} may not act without a user's token. Get one, or ask an administrator to trust it and name the user that it acts as.",
		"Der Freund {1} darf nicht ohne das Token eines Benutzers handeln. Besorgen Sie eines oder bitten Sie einen Administrator, ihm zu vertrauen und einen Benutzer für ihn zu nennen.")
	OAuthNeedsUsers = define(Conflict,
		"This server has no users whom a friend could act for. Add one with oslcd user add, or at /admin/users.",
		"Dieser Server hat keine Benutzer, für die ein Freund handeln könnte. Legen Sie mit oslcd user add oder unter /admin/users einen an.")
	OAuthRequestExpired = define(NotFound,
		"This request for access is unknown, answered or older than ten minutes. Start again from the other tool.",
		"Diese Zugriffsanfrage ist unbekannt, beantwortet oder älter als zehn Minuten. Beginnen Sie im anderen Werkzeug von vorn.")
)
