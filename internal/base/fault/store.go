package fault

// What the store refuses.
var (
	DirectoryInUse = define(Unavailable,
		"The data directory {1} is in use by another oslcd process. Stop that one, or name another directory with --data.",
		"Das Datenverzeichnis {1} wird von einem anderen oslcd-Prozess benutzt. Beenden Sie ihn oder nennen Sie mit --data ein anderes Verzeichnis.")
	NotAStoreFile = define(Internal,
		"{1} is not an oslcd database, or its start is damaged. It was left as it is. Restore a backup, or name another directory with --data.",
		"{1} ist keine oslcd-Datenbank oder am Anfang beschädigt. Die Datei blieb unverändert. Spielen Sie eine Sicherung ein oder nennen Sie mit --data ein anderes Verzeichnis.")
	NewerFormat = define(Internal,
		"{1} has format version {2}, and this oslcd reads version {3}. It was left as it is. Use a newer oslcd.",
		"{1} hat die Formatversion {2}, dieses oslcd liest Version {3}. Die Datei blieb unverändert. Verwenden Sie ein neueres oslcd.")
	Closed = define(Unavailable,
		"The server is stopping. Try again shortly.",
		"Der Server wird beendet. Versuchen Sie es gleich noch einmal.")
	DiskFull = define(NoSpace,
		"The server's disk is full, so nothing was changed. Try again when there is room.",
		"Der Datenträger des Servers ist voll, deshalb wurde nichts geändert. Versuchen Sie es erneut, wenn Platz frei ist.")
	Unfinished = define(Unavailable,
		"An import is accepted but stored only in part. Make room on the disk, and it is finished by itself. A backup to another disk has all of it. To give up the rest, run oslcd check --drop-import.",
		"Ein Import ist angenommen, aber nur zum Teil gespeichert. Schaffen Sie Platz, dann wird er von selbst abgeschlossen. Eine Sicherung auf einen anderen Datenträger enthält ihn ganz. Um den Rest aufzugeben, führen Sie oslcd check --drop-import aus.")
	JournalLost = define(Unavailable,
		"An import is stored only in part, and {1}, which has the rest, is missing or damaged. Nothing can be written until that file is back in the data directory. Otherwise restore a backup, or run oslcd check --drop-import and then the import again.",
		"Ein Import ist nur zum Teil gespeichert, und {1} mit dem Rest fehlt oder ist beschädigt. Es lässt sich nichts schreiben, bis diese Datei wieder im Datenverzeichnis liegt. Spielen Sie sonst eine Sicherung ein, oder führen Sie oslcd check --drop-import und dann den Import erneut aus.")
	BadPageLink = define(Malformed,
		"This page link was not made by this server. Start again from the first page.",
		"Dieser Seitenverweis stammt nicht von diesem Server. Beginnen Sie wieder mit der ersten Seite.")
)

// PostgresReadOnly is the refusal to use any PostgreSQL but a writable primary.
var PostgresReadOnly = define(Unavailable,
	"The server reaches only a PostgreSQL that is a standby or read-only, and needs the primary. Try again shortly; if this lasts, have --store lead to the primary.",
	"Der Server erreicht nur ein PostgreSQL, das ein Standby oder schreibgeschützt ist, und braucht den Primärserver. Versuchen Sie es gleich noch einmal; hält das an, muss --store zum Primärserver führen.")
