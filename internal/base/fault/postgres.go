package fault

// PostgresReadOnly is the refusal to use any PostgreSQL but a writable primary.
var PostgresReadOnly = define(Unavailable,
	"The server reaches only a PostgreSQL that is a standby or read-only, and needs the primary. Try again shortly; if this lasts, have --store lead to the primary.",
	"Der Server erreicht nur ein PostgreSQL, das ein Standby oder schreibgeschützt ist, und braucht den Primärserver. Versuchen Sie es gleich noch einmal; hält das an, muss --store zum Primärserver führen.")
