package setup

import (
	"io"
	"net/http"
	"time"

	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
)

var backupTemplate = page.Parse[struct{}](files, "templates/backup.html")

func (h handler) getBackup(x *exchange.Exchange) error {
	if err := h.requireAdministrator(x); err != nil {
		return err
	}
	return backupTemplate.Send(x, page.Options{Title: "Backup", Admin: true}, struct{}{})
}

// postBackup streams a backup. That holds the key that signs logins, so a token cannot ask for it.
func (h handler) postBackup(x *exchange.Exchange) error {
	if err := h.requireAdministrator(x); err != nil {
		return err
	}
	x.Log.Info("sending a backup", "to", x.Caller.Name)
	x.Set("Cache-Control", "no-store")
	offerAs(x, "oslcd-"+time.Now().UTC().Format("2006-01-02-150405")+".backup")
	return x.Send(http.StatusOK, "application/octet-stream", func(out io.Writer) error { return x.Service.Store().Backup(x.Context(), out) })
}
