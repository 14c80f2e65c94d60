package page

// These follow a resource's IRI.
const (
	// ReviewsPath leads to the reviews of a document.
	ReviewsPath = "/reviews"
	// ChangesPath leads to how the text differs from that of the version in the parameter "since".
	ChangesPath = "/changes"
)
