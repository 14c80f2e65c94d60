package fault

// What goes wrong in OSLC Link Discovery.
var (
	NoLinkTargets = define(Malformed,
		"The request names no resource. Give one or more as oslc_ldm:resources.",
		"Die Anfrage nennt keine Ressource. Geben Sie eine oder mehrere als oslc_ldm:resources an.")
	TooManyLinkTargets = define(Malformed,
		"The request names too many resources or predicates. The limit is {1} of each.",
		"Die Anfrage nennt zu viele Ressourcen oder Prädikate. Die Grenze liegt bei je {1}.")
)
