package fault

// What goes wrong with the store's files and with PostgreSQL.
var (
	TruncatedFile = define(Internal,
		"{1} is cut short: it has {2} bytes and needs {3}. It was left as it is. Restore a backup.",
		"{1} ist abgeschnitten: Die Datei hat {2} Bytes und braucht {3}. Sie blieb unverändert. Spielen Sie eine Sicherung ein.")
	DamagedFile = define(Internal,
		"{1} is damaged ({2}). It was left as it is. If only the index is hit, oslcd check --rebuild mends it; otherwise restore a backup.",
		"{1} ist beschädigt ({2}). Die Datei blieb unverändert. Ist nur der Index betroffen, hilft oslcd check --rebuild; sonst spielen Sie eine Sicherung ein.")
	DamagedCopy = define(Internal,
		"{1} is damaged ({2}). It is only this node's copy of what PostgreSQL holds, so nothing is lost: oslcd check --rebuild makes it anew, also while the node serves.",
		"{1} ist beschädigt ({2}). Die Datei ist nur die Kopie dieses Knotens von dem, was PostgreSQL hält, also ist nichts verloren: oslcd check --rebuild legt sie neu an, auch im laufenden Betrieb.")
	DamagedBlob = define(Internal,
		"The stored content of an attachment is missing or damaged (SHA-256 {1}). Attach the same file again, or restore a backup. oslcd check --drop-damaged gives it up.",
		"Der gespeicherte Inhalt eines Anhangs fehlt oder ist beschädigt (SHA-256 {1}). Hängen Sie dieselbe Datei erneut an, oder spielen Sie eine Sicherung ein. oslcd check --drop-damaged gibt ihn auf.")
	DamagedBackup = define(Internal,
		"No backup was written, because the copy is damaged ({1}). Keep your older backups; none was changed. Run oslcd check, which says how to mend the store. If that finds nothing, back up to another disk.",
		"Es wurde keine Sicherung geschrieben, weil die Kopie beschädigt ist ({1}). Behalten Sie Ihre älteren Sicherungen; keine wurde verändert. oslcd check sagt, wie der Speicher zu reparieren ist. Findet es nichts, sichern Sie auf einen anderen Datenträger.")
	UnverifiedBackup = define(Internal,
		"No backup was written, because the copy cannot be verified in {1} ({2}). Back up to a local disk, and send the file on. For standard output, TMPDIR names the folder.",
		"Es wurde keine Sicherung geschrieben, weil sich die Kopie in {1} nicht prüfen lässt ({2}). Sichern Sie auf einen lokalen Datenträger und senden Sie die Datei weiter. Für die Standardausgabe nennt TMPDIR den Ordner.")
	BadBackup = define(Malformed,
		"This is no whole backup of an oslcd store ({1}). Nothing was changed. Use a file that oslcd backup wrote.",
		"Das ist keine vollständige Sicherung eines oslcd-Speichers ({1}). Nichts wurde geändert. Verwenden Sie eine Datei von oslcd backup.")
	NewerBackup = define(Malformed,
		"This backup has a newer format than this oslcd reads. Nothing was changed. Restore it with a newer oslcd.",
		"Diese Sicherung hat ein neueres Format, als dieses oslcd liest. Nichts wurde geändert. Spielen Sie sie mit einem neueren oslcd ein.")
	StoreNotEmpty = define(Conflict,
		"The store holds data, which a restore would replace. Back it up, and then add --force.",
		"Der Speicher enthält Daten, die eine Wiederherstellung ersetzen würde. Sichern Sie ihn und geben Sie dann --force an.")
	ForceReplaces = define(Conflict,
		"To put the backup in its place, add --force. The file is then kept beside it, as oslcd.db.damaged.",
		"Mit --force tritt die Sicherung an ihre Stelle. Die Datei bleibt dann als oslcd.db.damaged daneben erhalten.")
	BackupOverStore = define(Conflict,
		"{1} is the store's own file. Name another one for the backup.",
		"{1} ist die Datei des Speichers selbst. Nennen Sie für die Sicherung eine andere.")
	BackupOverSpecial = define(Conflict,
		"{1} is there and is no ordinary file. Name a file for the backup, or give - and redirect standard output.",
		"{1} gibt es schon, und es ist keine gewöhnliche Datei. Nennen Sie für die Sicherung eine Datei, oder geben Sie - an und leiten Sie die Standardausgabe um.")
	BackupStalled = define(Unavailable,
		"Nothing of the backup was taken for {1}, so it was given up. Run it again without a pause, to a disk that answers.",
		"Von der Sicherung wurde {1} lang nichts abgenommen, deshalb wurde sie abgebrochen. Wiederholen Sie sie ohne Pause, auf einen Datenträger, der antwortet.")
	NoStore = define(NotFound,
		"There is no store in {1}. Name the data directory with --data.",
		"In {1} liegt kein Speicher. Nennen Sie das Datenverzeichnis mit --data.")
	OtherStoreServed = define(Conflict,
		"The server that holds {1} has another store than --store names. Leave --store out, or name another directory with --data.",
		"Der Server, der {1} hält, hat einen anderen Speicher, als --store nennt. Lassen Sie --store weg oder nennen Sie mit --data ein anderes Verzeichnis.")
	NotADirectory = define(Conflict,
		"{1} is a file, and a store needs a directory. If it is a backup, restore it into one.",
		"{1} ist eine Datei, und ein Speicher braucht ein Verzeichnis. Ist es eine Sicherung, so spielen Sie sie in eines ein.")
	DirectoryOfNode = define(Conflict,
		"{1} belongs to a node whose data is in PostgreSQL. Give --store, or name another directory with --data.",
		"{1} gehört zu einem Knoten, dessen Daten in PostgreSQL liegen. Geben Sie --store an oder nennen Sie mit --data ein anderes Verzeichnis.")
	DirectoryOfStore = define(Conflict,
		"{1} holds a store of its own. To move it to PostgreSQL, back it up and restore that with --store and another --data.",
		"{1} enthält einen eigenen Speicher. Um ihn nach PostgreSQL zu verlegen, sichern Sie ihn und spielen Sie die Sicherung mit --store und einem anderen --data ein.")
	BadStoreURL = define(Malformed,
		"--store is no PostgreSQL URL. Give one such as postgres://oslcd@db.example.com/oslcd.",
		"--store ist keine PostgreSQL-URL. Geben Sie eine an wie postgres://oslcd@db.example.com/oslcd.")
	PostgresDown = define(Unavailable,
		"The server cannot use its PostgreSQL database now. Try again shortly.",
		"Der Server kann seine PostgreSQL-Datenbank gerade nicht nutzen. Versuchen Sie es gleich noch einmal.")
	OutcomeUnknown = define(Unavailable,
		"PostgreSQL did not confirm the change, so it may or may not be stored. Read before you repeat it.",
		"PostgreSQL hat die Änderung nicht bestätigt; sie ist vielleicht gespeichert, vielleicht nicht. Lesen Sie nach, bevor Sie sie wiederholen.")
	CatchingUp = define(Unavailable,
		"This node is still catching up with the others. Try again shortly.",
		"Dieser Knoten holt noch den Stand der anderen ein. Versuchen Sie es gleich noch einmal.")
)
