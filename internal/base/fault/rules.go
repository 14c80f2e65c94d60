package fault

// What is wrong with the rules in a shape, and what those rules refuse.
var (
	RuleNeedsLink = define(Malformed,
		"{1} has {2}, so it must be a link to a type that has a shape. Give it the oslc:valueType oslc:Resource and such a class as its oslc:range.",
		"{1} hat {2} und muss daher auf einen Typ mit Shape verweisen. Geben Sie als oslc:valueType oslc:Resource an und eine solche Klasse als oslc:range.")
	BadBacklink = define(Malformed,
		"An oslcd:backlink of {1} is incomplete. Give it an oslc:name fit for a URL, a class that has a shape as its oslc:range, and a link of that shape as its oslc:propertyDefinition.",
		"Ein oslcd:backlink von {1} ist unvollständig. Geben Sie einen URL-tauglichen oslc:name an, eine Klasse mit Shape als oslc:range und einen Verweis dieser Shape als oslc:propertyDefinition.")
	BadExclusion = define(Malformed,
		"An oslcd:noOverlap of {1} is incomplete. Give it a property of that shape as oslcd:per, and two that each hold one date as oslcd:begins and oslcd:ends.",
		"Ein oslcd:noOverlap von {1} ist unvollständig. Geben Sie eine Eigenschaft dieser Shape als oslcd:per an und zwei mit je einem Datum als oslcd:begins und oslcd:ends.")

	LinkTargetMissing = define(Conflict,
		"{1} refers to {2}, which does not exist on this server. Correct the reference, or create that first.",
		"{1} verweist auf {2}, was es auf diesem Server nicht gibt. Berichtigen Sie den Verweis oder legen Sie das Ziel zuerst an.")
	LinkToWrongType = define(Conflict,
		"{1} refers to {2}, which is of the type {3}. Choose one of the type {4}.",
		"{1} verweist auf {2} vom Typ {3}. Wählen Sie ein Ziel vom Typ {4}.")
	StillReferenced = define(Conflict,
		"{1} cannot be deleted, since {2} needs it as its {3}. Change or delete that first.",
		"{1} kann nicht gelöscht werden, da {2} es als {3} braucht. Ändern oder löschen Sie jenes zuerst.")
	StillReferencedByHidden = define(Conflict,
		"{1} cannot be deleted, since something that you may not read needs it. Ask an administrator.",
		"{1} kann nicht gelöscht werden, da etwas es braucht, das Sie nicht lesen dürfen. Fragen Sie einen Administrator.")
	EndsTooEarly = define(Conflict,
		"{1} must be later than {2}. Correct one of the two.",
		"{1} muss später sein als {2}. Berichtigen Sie eine der beiden Angaben.")
	Overlaps = define(Conflict,
		"The time overlaps that of {1}, which has the same {2} from {3} to {4}. Choose another time.",
		"Die Zeit überschneidet sich mit der von {1}, das dasselbe {2} von {3} bis {4} belegt. Wählen Sie eine andere Zeit.")
	OverlapsHidden = define(Conflict,
		"The time overlaps that of something with the same {1} that you may not read. Choose another time.",
		"Die Zeit überschneidet sich mit etwas, das dasselbe {1} belegt und das Sie nicht lesen dürfen. Wählen Sie eine andere Zeit.")
)
