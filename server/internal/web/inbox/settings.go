package inbox

import (
	"errors"
	"net/http"

	"oslcd/internal/app/notify"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
)

type settings struct{ mails bool }

type preferences struct {
	notify.Preferences
	Available bool `json:"available"` // the server sends mail

	Tabs    []page.Tab `json:"-"`
	Refusal string     `json:"-"`
	Saved   bool       `json:"-"`
}

var settingsTemplate = page.Parse[preferences](files, "settings.html")

func (s settings) read(x *exchange.Exchange) (p preferences, err error) {
	p = preferences{Available: s.mails, Tabs: tabsAt(settingsPath), Saved: x.Parameter("done") == "save"}
	err = x.Read(func(r *resource.Reader) error {
		p.Preferences, err = notify.PreferencesOf(r)
		return err
	})
	return p, err
}

func (s settings) get(x *exchange.Exchange) error {
	p, err := s.read(x)
	switch {
	case err != nil:
		return err
	case page.IsWanted(x):
		return settingsTemplate.Send(x, page.Options{Title: "E-mail"}, p)
	}
	return exchange.SendPlainJSON(x, http.StatusOK, p)
}

// set keeps what a JSON body leaves out.
func (s settings) set(x *exchange.Exchange) error {
	p, err := s.read(x)
	if err != nil {
		return err
	}
	if x.ContentType() == exchange.FormType {
		err = x.ReadForm()
		p.Preferences = notify.Preferences{Address: x.Parameter("address"), Enabled: x.Parameter("enabled") == "true"}
	} else {
		err = exchange.ReadPlainJSON(x, &p)
	}
	if err != nil {
		return err
	}
	err = x.Write(func(w *resource.Writer) error { return notify.SetPreferences(w, x.BaseURL, p.Preferences) })
	switch {
	case errors.Is(err, fault.BadMailAddress) && page.IsWanted(x):
		p.Refusal = x.Message(fault.Of(err))
		return settingsTemplate.Send(x, page.Options{Title: "E-mail", Status: http.StatusBadRequest}, p)
	case err != nil:
		return err
	case page.IsWanted(x):
		return page.Redirect(x, settingsPath+"?done=save")
	}
	return s.get(x)
}
