package fault

// Why a step in the review of a document is refused.
var (
	ReviewIsOpen = define(Conflict,
		"{1} is in review already: {2}. Finish or cancel that review first.",
		"{1} wird bereits geprüft: {2}. Schließen Sie diese Prüfung zuerst ab oder brechen Sie sie ab.")
	ReviewHasEnded = define(Conflict,
		"The review {1} has ended, and takes no more changes. Start a new one.",
		"Die Prüfung {1} ist beendet und nimmt keine Änderungen mehr an. Beginnen Sie eine neue.")
	NothingToReview = define(Conflict,
		"{1} has no requirement to review. Obsolete ones and those of other projects do not count.",
		"{1} enthält keine Anforderung, die zu prüfen wäre. Veraltete und solche anderer Projekte zählen nicht.")
	ReviewerCount = define(Malformed,
		"A review needs at least one reviewer, and has at most {1}.",
		"Eine Prüfung braucht mindestens eine prüfende Person und hat höchstens {1}.")
	CannotReview = define(Conflict,
		"{1} cannot review here. A reviewer is a person of this server and, once it has users, a user who may write in the project {2}.",
		"{1} kann hier nicht prüfen. Prüfen können Personen dieses Servers; sobald er Benutzer hat, nur solche, die im Projekt {2} schreiben dürfen.")
	NotAReviewer = define(Forbidden,
		"Only the reviewers of {1} can give verdicts in it, each in their own name.",
		"Nur die Prüfenden von {1} können darin urteilen, und nur im eigenen Namen.")
	NameTheReviewer = define(Malformed,
		"Nobody is signed in, so the request must name the reviewer whose verdict this is.",
		"Niemand ist angemeldet; die Anfrage muss daher nennen, wessen Urteil dies ist.")
	NotYourReview = define(Forbidden,
		"Only whoever started the review {1}, or an administrator of its project, can cancel it or change its reviewers.",
		"Nur wer die Prüfung {1} begonnen hat oder ihr Projekt administriert, kann sie abbrechen oder ihre Prüfenden ändern.")
	NotInReview = define(Conflict,
		"{1} is not among the requirements of this review, or no longer.",
		"{1} gehört nicht oder nicht mehr zu den Anforderungen dieser Prüfung.")
	BadVerdict = define(Malformed,
		`{1} is no verdict. Use "approved", "objected" or "none".`,
		`{1} ist kein Urteil. Verwenden Sie "approved", "objected" oder "none".`)
	VerdictNeedsDigest = define(Malformed,
		"The verdict on {1} must say which text it is for. Send the digest that the review lists with that item.",
		"Das Urteil über {1} muss angeben, für welchen Text es gilt. Senden Sie den Digest, den die Prüfung zu diesem Eintrag nennt.")
	VerdictGivenTwice = define(Malformed,
		"The request has more than one verdict on {1}.",
		"Die Anfrage enthält mehr als ein Urteil über {1}.")
	ObjectionNeedsReason = define(Malformed,
		"An objection to {1} needs a reason.",
		"Ein Einwand gegen {1} braucht eine Begründung.")
	ChangedSinceRead = define(Conflict,
		"{1} has changed since you read it, so nothing was recorded. Read it again, and decide on what it says now.",
		"{1} wurde geändert, seit Sie es gelesen haben; deshalb wurde nichts gespeichert. Lesen Sie es erneut und entscheiden Sie über den jetzigen Text.")
	ReviewNotApproved = define(Conflict,
		"The review cannot be finished until every reviewer has approved every requirement. With objections: {1}. Waiting: {2}.",
		"Die Prüfung lässt sich erst abschließen, wenn alle Prüfenden jede Anforderung genehmigt haben. Mit Einwänden: {1}. Ausstehend: {2}.")
	ReviewTextTooLong = define(Malformed,
		"The text for {1} may have {2} characters at most.",
		"Der Text für {1} darf höchstens {2} Zeichen haben.")
	BadReviewChange = define(Malformed,
		`Send either "reviewers", or the "status" "approved" or "cancelled". Only "approved" takes a "baseline".`,
		`Senden Sie entweder "reviewers" oder als "status" "approved" oder "cancelled". Nur zu "approved" gehört eine "baseline".`)
	BadReviewFilter = define(Malformed,
		`{1} is no status of an item. Use "approved", "objected" or "waiting".`,
		`{1} ist kein Status eines Eintrags. Verwenden Sie "approved", "objected" oder "waiting".`)
	ImportOfReview = define(Forbidden,
		"The import would change {1}, which belongs to a review and speaks in other people's names. Only an administrator of the project can import that.",
		"Der Import würde {1} ändern; das gehört zu einer Prüfung und spricht im Namen anderer. Importieren kann das nur, wer das Projekt administriert.")
)
