package fault

// Why a token of the OpenID Connect issuer is refused. A refusal is a chain of
// causes: JWTRefused or IssuerRefused, then what was found, then the fix.
var (
	JWTRefused = define(Unauthenticated,
		"The bearer token is refused.",
		"Das Bearer-Token wird abgelehnt.")

	ClaimIs = define(Unauthenticated,
		"The token's {1} is {2}.",
		"Im Token hat {1} den Wert {2}.")
	ClaimMissing = define(Unauthenticated,
		"The token has no {1}.",
		"Dem Token fehlt {1}.")
	NotAJWT = define(Unauthenticated,
		"It is no signed JWT. Send all of the access token, and have the issuer sign it but not encrypt it.",
		"Es ist kein signiertes JWT. Senden Sie das ganze Access-Token, und lassen Sie es vom Aussteller signieren, aber nicht verschlüsseln.")
	MalformedClaims = define(Unauthenticated,
		"One of its standard claims is malformed. The server's log has the cause.",
		"Einer seiner Standard-Claims ist fehlerhaft. Die Ursache steht im Protokoll des Servers.")

	FixTokenType = define(Unauthenticated,
		"Such a token has another purpose. A request needs an access token, and a login an ID token.",
		"Ein solches Token hat einen anderen Zweck. Eine Anfrage braucht ein Access-Token, eine Anmeldung ein ID-Token.")
	FixDPoP = define(Unauthenticated,
		"It is bound to a key by DPoP, which this server does not check. Get one without DPoP.",
		"Es ist per DPoP an einen Schlüssel gebunden, was dieser Server nicht prüft. Besorgen Sie eines ohne DPoP.")
	FixIssuer = define(Unauthenticated,
		"This server's --oidc-issuer is {1}, which must be the same to the letter. Get the token by that URL, or correct the option. In Keycloak, the option hostname fixes the URL.",
		"--oidc-issuer dieses Servers ist {1} und muss genau übereinstimmen. Holen Sie das Token über diese URL oder korrigieren Sie die Option. In Keycloak legt die Option hostname die URL fest.")
	FixEntraVersion = define(Unauthenticated,
		"Its ver is 1.0, and this server's --oidc-issuer is {1}. In Entra, set requestedAccessTokenVersion to 2 in the manifest of this server's app registration.",
		"Sein ver ist 1.0, und --oidc-issuer dieses Servers ist {1}. Setzen Sie in Entra requestedAccessTokenVersion im Manifest der App-Registrierung dieses Servers auf 2.")
	FixAudience = define(Unauthenticated,
		"This server needs the audience {1}. Ask the issuer for a token with that aud, or set --oidc-audience to the one that it uses for this server.",
		"Dieser Server braucht die Audience {1}. Fordern Sie ein Token mit diesem aud an oder setzen Sie --oidc-audience auf den Wert, den der Aussteller für diesen Server verwendet.")
	FixKeycloakAudience = define(Unauthenticated,
		"This server needs the audience {1} (--oidc-audience). In Keycloak, give the client that gets the token, whose azp is {2}, an Audience mapper that adds it to the access token.",
		"Dieser Server braucht die Audience {1} (--oidc-audience). Geben Sie in Keycloak dem Client, der das Token holt (azp ist {2}), einen Audience-Mapper, der sie ins Access-Token einträgt.")
	FixEntraAudience = define(Unauthenticated,
		"This server needs the audience {1} (--oidc-audience), and a token for Microsoft Graph or another API will not do. In Entra, add a scope under Expose an API, set requestedAccessTokenVersion to 2, and ask for the scope api://CLIENT-ID/.default.",
		"Dieser Server braucht die Audience {1} (--oidc-audience); ein Token für Microsoft Graph oder eine andere API genügt nicht. Legen Sie in Entra unter Expose an API einen Scope an, setzen Sie requestedAccessTokenVersion auf 2 und fordern Sie den Scope api://CLIENT-ID/.default an.")
	FixClientID = define(Unauthenticated,
		"It must be this server's --oidc-client-id, which is {1}.",
		"Dort muss --oidc-client-id dieses Servers stehen, also {1}.")
	FixClientSecret = define(Unauthenticated,
		"If that fails too, an administrator must check --oidc-client-id and --oidc-client-secret.",
		"Scheitert auch das, muss ein Administrator --oidc-client-id und --oidc-client-secret prüfen.")
	FixSubject = define(Unauthenticated,
		"A user is known by that claim, so have the issuer add it. In Keycloak, the client scope basic does.",
		"An diesem Claim wird ein Benutzer erkannt; lassen Sie ihn vom Aussteller eintragen. In Keycloak tut das der Client-Scope basic.")
	FixLifetime = define(Unauthenticated,
		"It is not valid at the server's time, {1}. Get a new one, or set the clock.",
		"Zur Zeit des Servers, {1}, gilt es nicht. Besorgen Sie ein neues oder stellen Sie die Uhr.")
	FixIssuedAt = define(Unauthenticated,
		"With --oidc-group-role, a user's newest token decides, so each needs the time when it was issued. Have the issuer add that claim, or set the clock; the server's time is {1}.",
		"Mit --oidc-group-role entscheidet das neueste Token eines Benutzers, daher braucht jedes den Zeitpunkt seiner Ausstellung. Lassen Sie diesen Claim vom Aussteller eintragen oder stellen Sie die Uhr; die Zeit des Servers ist {1}.")
	FixAlgorithm = define(Unauthenticated,
		"Have the issuer sign it with a published key, as RS256 does. It announces {1}.",
		"Lassen Sie es vom Aussteller mit einem veröffentlichten Schlüssel signieren, wie bei RS256. Er kündigt {1} an.")
	FixSignature = define(Unauthenticated,
		"Its signature matches no key of this server's --oidc-issuer, {1}. Get a new one from there.",
		"Seine Signatur passt zu keinem Schlüssel von --oidc-issuer dieses Servers, {1}. Besorgen Sie dort ein neues.")
)

// What is wrong with the settings for OpenID Connect.
var (
	IssuerMismatch = define(Unavailable,
		"The OpenID Connect issuer {1} calls itself {2}. --oidc-issuer must be the same to the letter; for Entra, it has the tenant's ID.",
		"Der OpenID-Connect-Aussteller {1} nennt sich {2}. --oidc-issuer muss genau übereinstimmen; bei Entra enthält es die ID des Mandanten.")
	BadGroupRole = define(Malformed,
		"{1} gives no role to a group. Write --oidc-group-role as GROUP=ROLE or GROUP=PROJECT:ROLE, with a project's key and the role reader, writer or admin.",
		"{1} gibt keiner Gruppe eine Rolle. Schreiben Sie --oidc-group-role als GRUPPE=ROLLE oder GRUPPE=PROJEKT:ROLLE, mit dem Schlüssel eines Projekts und der Rolle reader, writer oder admin.")
)
