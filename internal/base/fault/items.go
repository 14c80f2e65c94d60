package fault

// What comments, link collections, patches, predefined queries, and parents and children refuse.
var (
	NoDiscussion = define(NotFound,
		"{1} has no discussion, since its shape lacks oslc:discussedBy. Add that property with oslcd shapes add.",
		"{1} hat keine Diskussion, da der Shape oslc:discussedBy fehlt. Ergänzen Sie die Eigenschaft mit oslcd shapes add.")
	EmptyComment = define(Missing,
		"A comment needs a text. Give it one dcterms:description.",
		"Ein Kommentar braucht einen Text. Geben Sie genau ein dcterms:description an.")
	ReplyTargetMissing = define(Conflict,
		"{1} is no comment of this discussion. Give oslc:inReplyTo the URI of one, or leave it out.",
		"{1} ist kein Kommentar dieser Diskussion. Geben Sie in oslc:inReplyTo den URI eines solchen an oder lassen Sie es weg.")
	NotTheAuthor = define(Forbidden,
		"Only its author or an administrator may delete the comment {1}. Ask one of them.",
		"Den Kommentar {1} dürfen nur sein Verfasser und Administratoren löschen. Bitten Sie einen von ihnen darum.")

	NoSuchParentOrChild = define(Conflict,
		"{1} cannot be a value of {2}, since it is no change request of this server that you can read. Check the URI.",
		"{1} kann kein Wert von {2} sein, da es kein für Sie lesbarer Änderungsantrag dieses Servers ist. Prüfen Sie den URI.")
	ParentCycle = define(Conflict,
		"{1} would be its own ancestor. Give it another oslc_cm:parent, or first take that parent out from under it.",
		"{1} wäre sein eigener Vorfahr. Geben Sie ein anderes oslc_cm:parent an oder lösen Sie dieses zuerst aus dem Zweig darunter.")
	DuplicateCycle = define(Conflict,
		"{1} would be a duplicate of itself or of one of its own duplicates. Give it another oslc_cm:duplicateOf, or first reopen that duplicate or remove its link.",
		"{1} wäre ein Duplikat von sich selbst oder von einem seiner Duplikate. Geben Sie ein anderes oslc_cm:duplicateOf an oder öffnen Sie jenes Duplikat zuerst wieder bzw. entfernen Sie seinen Link.")
	NoLinks = define(Missing,
		"The body has no link. Give each as <> rdfs:member <target>.",
		"Der Inhalt enthält keinen Verweis. Geben Sie jeden als <> rdfs:member <Ziel> an.")
	ListNotQueried = define(Malformed,
		"This list does not take {1}. Leave that out, or ask a query base.",
		"Diese Liste nimmt {1} nicht an. Lassen Sie es weg oder fragen Sie eine Abfragebasis.")
	NoSuchQuery = define(NotFound,
		"{1} has no predefined query {2}. The service provider lists those that there are: {3}.",
		"{1} hat keine vordefinierte Abfrage {2}. Der Service Provider nennt die vorhandenen: {3}.")
	PatchOfOtherSubject = define(Conflict,
		"The patch has {1} as a subject, which is no part of this resource. Write <> for the resource, and patch each other one at its own URI.",
		"Der Patch hat {1} als Subjekt, was kein Teil dieser Ressource ist. Schreiben Sie <> für die Ressource und ändern Sie jede andere unter ihrem eigenen URI.")
	MergePatchNoObject = define(Malformed,
		`A merge patch is one JSON object. Send one, such as {"dcterms:title": "New"}.`,
		`Ein Merge-Patch ist genau ein JSON-Objekt. Senden Sie eines, etwa {"dcterms:title": "Neu"}.`)
	ChildrenInImport = define(Conflict,
		"An import cannot set oslcd:child. Give each child an oslc_cm:parent instead.",
		"Ein Import kann oslcd:child nicht setzen. Geben Sie stattdessen jedem Kind ein oslc_cm:parent.")
)
