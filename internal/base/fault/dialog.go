package fault

// What goes wrong in delegated dialogs and previews. The first group is shown by
// the page's script, since only that knows who embeds the page.
var (
	NotAFriend = define(Forbidden,
		"This dialog may not answer {1}, which is no friend of this server. Ask an administrator to approve it under Administration, Friends.",
		"Dieser Dialog darf {1} nicht antworten, denn das ist kein Partner dieses Servers. Bitten Sie die Administration, ihn unter Administration, Friends zuzulassen.")
	NoReturnURL = define(Malformed,
		"The tool that opened this dialog asks for the answer by window name, but the window's name is no http or https URL. The tool must put its return URL there.",
		"Das Werkzeug, das diesen Dialog geöffnet hat, verlangt die Antwort über den Fensternamen, doch der ist keine http- oder https-URL. Es muss dort seine Rücksprung-URL eintragen.")
	UnknownDialogProtocol = define(Malformed,
		"The tool that opened this dialog asks for the protocol {1}, which is unknown. It must end the URL with #oslc-core-postMessage-1.0 or #oslc-core-windowName-1.0.",
		"Das Werkzeug, das diesen Dialog geöffnet hat, verlangt das unbekannte Protokoll {1}. Es muss die URL mit #oslc-core-postMessage-1.0 oder #oslc-core-windowName-1.0 beenden.")
	ServerNotResponding = define(Unavailable,
		"The server did not answer. Check the connection and try again.",
		"Der Server hat nicht geantwortet. Prüfen Sie die Verbindung und versuchen Sie es noch einmal.")
	PopupBlocked = define(Forbidden,
		"The browser blocked the window for signing in. Allow pop-ups for this site and try again.",
		"Der Browser hat das Fenster zum Anmelden blockiert. Erlauben Sie Pop-ups für diese Seite und versuchen Sie es noch einmal.")

	PrefillExpired = define(Gone,
		"The values that were sent for this dialog are no longer kept. Open the dialog again from the tool that sent them.",
		"Die Werte, die für diesen Dialog gesendet wurden, liegen nicht mehr vor. Öffnen Sie den Dialog erneut aus dem Werkzeug, das sie gesendet hat.")
	PrefillTooLarge = define(TooLarge,
		"The values for the dialog take more than {1} bytes. Send fewer, or create the resource by a POST to {2}.",
		"Die Werte für den Dialog umfassen mehr als {1} Bytes. Senden Sie weniger oder legen Sie die Ressource mit einem POST an {2} an.")
)
