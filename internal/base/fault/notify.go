package fault

// What notifications and webhooks refuse.
var (
	InboxNeedsUser = define(Conflict,
		"Watches and inboxes belong to users, and this server has none yet. Add one, and sign in.",
		"Beobachtungen und Posteingänge gehören Benutzern, und dieser Server hat noch keine. Legen Sie einen an und melden Sie sich an.")
	TooManyWatches = define(Conflict,
		"You have started or stopped watching {1} resources, which is the limit. Remove some from the list at /inbox/watches.",
		"Sie haben für {1} Ressourcen das Beobachten ein- oder ausgeschaltet; das ist die Grenze. Entfernen Sie einige aus der Liste unter /inbox/watches.")
	NoSuchNotification = define(NotFound,
		"Your inbox has no entry {1}. Open the inbox again.",
		"Ihr Posteingang hat keinen Eintrag {1}. Öffnen Sie den Posteingang erneut.")
	BadMailAddress = define(Malformed,
		"{1} is not an e-mail address. Give one address, such as ada@example.org.",
		"{1} ist keine E-Mail-Adresse. Geben Sie eine einzelne Adresse an, etwa ada@example.org.")
	BadMailServer = define(Malformed,
		"The mail server {1} is not a host with a port. Give one such as mail.example.org:587.",
		"Der Mailserver {1} ist kein Host mit Port. Geben Sie ihn etwa als mail.example.org:587 an.")
	MailNeedsSender = define(Missing,
		"Mail needs the address of its sender. Give one, as with --smtp-from oslcd@example.org.",
		"E-Mails brauchen die Adresse ihres Absenders. Geben Sie eine an, etwa mit --smtp-from oslcd@example.org.")
	MailPasswordExposed = define(Malformed,
		"The password for {1} would cross the network unencrypted. Use starttls or tls, or name no user.",
		"Das Passwort für {1} ginge unverschlüsselt über das Netz. Verwenden Sie starttls oder tls, oder nennen Sie keinen Benutzer.")

	NoSuchWebhook = define(NotFound,
		"There is no webhook {1}. The list at /admin/webhooks has their names.",
		"Es gibt keinen Webhook {1}. Die Liste unter /admin/webhooks enthält ihre Namen.")
	WebhookExists = define(Conflict,
		"There is a webhook {1} already. Choose another name, or change that one.",
		"Es gibt bereits einen Webhook {1}. Wählen Sie einen anderen Namen oder ändern Sie den vorhandenen.")
	TooManyWebhooks = define(Conflict,
		"The server has {1} webhooks, which is the limit. Remove one first.",
		"Der Server hat {1} Webhooks; das ist die Grenze. Entfernen Sie zuerst einen.")
	BadWebhookURL = define(Malformed,
		"A webhook needs an http or https URL of up to 2,000 characters, without a user, a password or a fragment. Give one such as https://ci.example.org/hook.",
		"Ein Webhook braucht eine http- oder https-URL mit bis zu 2.000 Zeichen, ohne Benutzer, Passwort und Fragment. Geben Sie etwa https://ci.example.org/hook an.")
	NothingToSkip = define(Conflict,
		"The webhook {1} has no failed event to skip. Load its log again.",
		"Der Webhook {1} hat kein fehlgeschlagenes Ereignis, das sich überspringen ließe. Laden Sie sein Protokoll erneut.")
)
