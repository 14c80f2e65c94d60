package fault

// Why a workflow's approvals cannot work as it states them.
var (
	BadLapse = define(Malformed,
		"The state {1} has oslcd:lapsesTo, which needs an action with oslcd:approves, and one other state that is not approved.",
		"Der Zustand {1} hat oslcd:lapsesTo; das verlangt eine Aktion mit oslcd:approves und genau einen anderen Zustand, der nicht genehmigt ist.")
	OptionalWithPredicates = define(Malformed,
		"The workflow is optional, so resources need not store its initial state {1}, and no predicate can hold there. Remove its oslcd:holds.",
		"Der Workflow ist optional; Ressourcen müssen seinen Anfangszustand {1} also nicht speichern, und dort kann kein Prädikat gelten. Entfernen Sie dessen oslcd:holds.")
	CannotBeApproved = define(Malformed,
		"oslcd:approves names {1}, which is not a property that people edit on {2}.",
		"oslcd:approves nennt {1}; das ist keine Eigenschaft, die sich an {2} bearbeiten lässt.")
	ApprovalWithoutEffect = define(Malformed,
		"The action {1} has oslcd:approves, so it must set a predicate, or lead to a state other than the initial one.",
		"Die Aktion {1} hat oslcd:approves und muss daher ein Prädikat setzen oder in einen anderen als den Anfangszustand führen.")
)
