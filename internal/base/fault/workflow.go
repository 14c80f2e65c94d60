package fault

// Why a project cannot have a workflow, and which changes of a resource a workflow forbids.
var (
	UnknownWorkflowTerm = define(Malformed,
		"{1} has {2}, which means nothing there. Choose from: {3}.",
		"{1} hat {2}, was dort keine Bedeutung hat. Zur Wahl stehen: {3}.")
	NotInWorkflow = define(Malformed,
		"{1} has {2}, but is no part of the workflow. List it under {3}, or remove it.",
		"{1} hat {2}, gehört aber nicht zum Workflow. Führen Sie es unter {3} auf oder entfernen Sie es.")
	AliasNotAName = define(Malformed,
		"{1} has {2} as an oslcd:alias. Give a name, in quotes.",
		"{1} hat {2} als oslcd:alias. Geben Sie einen Namen in Anführungszeichen an.")
	SetAndCleared = define(Malformed,
		"The action {1} both sets and clears {2}. Remove one of them.",
		"Die Aktion {1} setzt und leert zugleich {2}. Entfernen Sie eines davon.")
	StateKeepsOpen = define(Malformed,
		"The state {1} keeps oslc_cm:open or oslc_cm:inProgress, which only a state can decide. List it under oslcd:holds, or remove it.",
		"Der Zustand {1} behält oslc_cm:open oder oslc_cm:inProgress bei, worüber nur ein Zustand entscheidet. Führen Sie es unter oslcd:holds auf oder entfernen Sie es.")
	OpenAndClosed = define(Malformed,
		"In the state {1} work could be both oslc_cm:open and oslc_cm:closed. Remove one of them.",
		"Im Zustand {1} könnte zugleich oslc_cm:open und oslc_cm:closed gelten. Entfernen Sie eines davon.")
	ActionNeverApplies = define(Malformed,
		"The action {1} would never be on offer, since it would change nothing or what it requires never holds. Correct it, or remove it.",
		"Die Aktion {1} wäre nie möglich, da sie nichts änderte oder ihre Voraussetzung nie gilt. Berichtigen oder entfernen Sie sie.")
	DeadEndState = define(Malformed,
		"Work can be open in the state {1} with no action on offer. Add one that leads on from there.",
		"Im Zustand {1} kann Arbeit offen sein, ohne dass eine Aktion möglich ist. Ergänzen Sie eine, die von dort weiterführt.")
	ActionPropertyTaken = define(Conflict,
		"The action {1} would be shown as {2}, which change requests have for something else. Give it another oslc:propertyDefinition.",
		"Die Aktion {1} erschiene als {2}, was Änderungsanträge schon anders verwenden. Geben Sie ihr ein anderes oslc:propertyDefinition.")
	ActionOnFixedProperty = define(Conflict,
		"The action {1} requires or clears {2}, which the server sets or a change request must keep. Name another property.",
		"Die Aktion {1} verlangt oder leert {2}, was der Server setzt oder ein Änderungsantrag behalten muss. Nennen Sie eine andere Eigenschaft.")
	WorkflowLacksUsedStatus = define(Conflict,
		"The workflow would strand change requests ({1} in all), having no state or no action for them: {2}. Give a state that status as its oslcd:alias, or move them first.",
		"Der Workflow ließe Änderungsanträge stranden (insgesamt {1}), da er keinen Zustand oder keine Aktion für sie hat: {2}. Geben Sie einem Zustand diesen Status als oslcd:alias oder bewegen Sie sie zuerst weiter.")
	RequirementStays = define(Conflict,
		"What the action {1} required must stay until another action undoes it.",
		"Was die Aktion {1} verlangt hat, muss bleiben, bis eine andere Aktion sie aufhebt.")
)
