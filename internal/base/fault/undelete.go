package fault

// What stands in the way of restoring a deleted resource, or an earlier revision.
var (
	NotDeleted = define(Conflict,
		"{1} is not deleted, so nothing was restored.",
		"{1} ist nicht gelöscht; daher wurde nichts wiederhergestellt.")
	CannotRestore = define(Conflict,
		"{1} cannot be restored as it was, so nothing was changed. Change or delete what is in its way first.",
		"{1} lässt sich nicht wie zuvor wiederherstellen; daher wurde nichts geändert. Ändern oder löschen Sie zuerst, was im Weg ist.")
	RestoreFirst = define(Conflict,
		"{1} needs {2} as its {3}, and that is deleted. Restore it first.",
		"{1} braucht {2} als {3}, und das ist gelöscht. Stellen Sie es zuerst wieder her.")
	TypeRemoved = define(Conflict,
		"{1} is of the type {2}, which no longer has a shape. Add that shape again first.",
		"{1} ist vom Typ {2}, der keine Shape mehr hat. Fügen Sie zuerst diese Shape wieder hinzu.")
	ImportedAgain = define(Conflict,
		"{1} has been imported again as {2}, which has its UUID or its origin. Delete that first.",
		"{1} wurde erneut importiert, als {2} mit derselben UUID oder Herkunft. Löschen Sie dieses zuerst.")
	ImportedAgainHidden = define(Conflict,
		"{1} has been imported again, as something that you may not read. Ask an administrator.",
		"{1} wurde erneut importiert, als etwas, das Sie nicht lesen dürfen. Fragen Sie einen Administrator.")
	NoSuchRevision = define(NotFound,
		"{1} has no revision {2} with values. Take a version from its history, other than that of a deletion.",
		"{1} hat keine Revision {2} mit Werten. Nehmen Sie eine Version aus dem Verlauf, aber nicht die einer Löschung.")
	RevertNeedsIfMatch = define(Malformed,
		"Going back to a revision needs the header If-Match, so that it cannot undo a change that you have not seen. Send the resource's ETag.",
		"Die Rückkehr zu einer Revision braucht den Header If-Match, damit sie keine Änderung überschreibt, die Sie nicht kennen. Senden Sie das ETag der Ressource.")
)

// Why a restoration leaves out a link. {1} has the link, {2} is its property, and {3} its target.
var (
	LinkHolderDeleted = define(Conflict,
		"{1} had {3} as its {2}, but is deleted.",
		"{1} hatte {3} als {2}, ist aber gelöscht.")
	LinkTargetDeleted = define(Conflict,
		"{1} had {3} as its {2}, but that is deleted.",
		"{1} hatte {3} als {2}, aber das ist gelöscht.")
	LinkHolderReadOnly = define(Conflict,
		"{1} had {3} as its {2}, but you may not change it.",
		"{1} hatte {3} als {2}, aber Sie dürfen es nicht ändern.")
	LinkReplaced = define(Conflict,
		"{1} had {3} as its {2}, but now has another.",
		"{1} hatte {3} als {2}, hat jetzt aber etwas anderes.")
	LinkNoLongerAllowed = define(Conflict,
		"{1} had {3} as its {2}, which its shape no longer allows.",
		"{1} hatte {3} als {2}, was seine Shape nicht mehr erlaubt.")
)
