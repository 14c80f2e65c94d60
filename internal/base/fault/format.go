package fault

// What the checksums and the conversion of an earlier format report.
var (
	DamagedRow = define(Internal,
		"The table oslcd_changes in PostgreSQL is damaged at version {1}. Restore a backup with --force. A node that is up to date can still make one.",
		"Die Tabelle oslcd_changes in PostgreSQL ist bei Version {1} beschädigt. Spielen Sie mit --force eine Sicherung ein. Ein Knoten, der auf dem neuesten Stand ist, kann noch eine anlegen.")
	DamagedSetting = define(Internal,
		"The table oslcd_settings in PostgreSQL is damaged. Restore a backup with --force. A node that is up to date can still make one.",
		"Die Tabelle oslcd_settings in PostgreSQL ist beschädigt. Spielen Sie mit --force eine Sicherung ein. Ein Knoten, der auf dem neuesten Stand ist, kann noch eine anlegen.")
	NoRoomToUpgrade = define(NoSpace,
		"The disk is too full to convert the data in {1} to format {2}, which needs about {3} MB of free room. Nothing was changed. Make room and try again.",
		"Der Datenträger ist zu voll, um die Daten in {1} in das Format {2} umzuwandeln. Dafür müssen etwa {3} MB frei sein. Es wurde nichts geändert. Schaffen Sie Platz und versuchen Sie es erneut.")
)
