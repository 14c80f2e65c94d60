package federation

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"oslcd/internal/app/access"
	"oslcd/internal/app/jsonsetting"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/naming"
	"oslcd/store"
)

// settingKind is the kind of the settings that hold a Registration as JSON, by its name.
const settingKind = "remote"

// Credentials are a user and a password, a bearer token, or nothing.
type Credentials struct {
	User     string `json:"user,omitempty"`
	Password string `json:"password,omitempty"`
	Token    string `json:"token,omitempty"`
}

func (c Credentials) valid() bool {
	return (c.User == "") == (c.Password == "") && (c.User == "" || c.Token == "") &&
		!strings.Contains(c.User, ":") && !strings.ContainsFunc(c.User+c.Password+c.Token, unicode.IsControl)
}

// A Registration is the settings that an administrator enters for a server; see Server.
type Registration struct {
	Name         string   `json:"-"`
	RootServices string   `json:"rootServices"`
	Scope        string   `json:"scope"` // "" is the folder of RootServices
	Projects     []string `json:"projects,omitempty"`
	Credentials
}

func (r Registration) server() *Server {
	return &Server{Name: r.Name, RootServices: r.RootServices, Scope: r.Scope, Projects: r.Projects, credentials: r.Credentials}
}

// WithoutSecrets returns the registration as it may be shown.
func (r Registration) WithoutSecrets() Registration {
	r.Password, r.Token = "", ""
	r.RootServices, r.Scope = userInfo.ReplaceAllString(r.RootServices, "//"), userInfo.ReplaceAllString(r.Scope, "//")
	return r
}

var userInfo = regexp.MustCompile(`//.*@`)

// normalised returns the registration in the form that is stored.
func (r Registration) normalised() (Registration, error) {
	if !naming.IsURLName(r.Name) {
		return r, fault.BadServerName.With(strconv.Quote(r.Name))
	}
	if !r.valid() {
		return r, fault.BadServerCredentials
	}
	root, err := plainURL(r.RootServices)
	if err != nil {
		return r, err
	}
	scope, err := plainURL(cmp.Or(r.Scope, scopeOf(root.String())))
	if err != nil {
		return r, err
	}
	r.RootServices, r.Scope = root.String(), folder(scope)
	if !within(root, r.Scope) {
		return r, fault.RootServicesOutsideScope.With(r.RootServices, r.Scope)
	}
	r.Projects = slices.Compact(slices.Sorted(slices.Values(r.Projects)))
	return r, nil
}

// plainURL parses a URL without a query or fragment. Its error does not repeat the URL, which may hold a password.
func plainURL(text string) (*url.URL, error) {
	u, ok := parseURL(strings.TrimSpace(text))
	if !ok || strings.ContainsAny(text, "?#") {
		return nil, fault.BadServerURL
	}
	return u, nil
}

func readServers(view *store.View, caller access.Caller) (Servers, error) {
	servers := Servers{caller: caller, revision: view.SettingsRevision(settingKind)}
	for key, value := range view.Settings(settingKind) {
		r := Registration{Name: key}
		if err := json.Unmarshal(value, &r); err != nil {
			return Servers{}, fmt.Errorf("reading the registered server %s: %w", key, err)
		}
		servers.all = append(servers.all, r.server())
	}
	return servers, nil
}

// Registered returns the servers as a caller may use them. It reads only the
// store, and is cheap enough for every page, but must not be called inside a
// transaction.
func Registered(ctx context.Context, service *resource.Service, caller access.Caller) (servers Servers, err error) {
	err = service.Store().View(ctx, func(view *store.View) error {
		servers, err = readServers(view, caller)
		return err
	})
	return servers, err
}

// Add registers a server, for an administrator. It does not contact it.
func Add(ctx context.Context, service *resource.Service, caller access.Caller, r Registration) (*Server, error) {
	if err := caller.Require(access.CanAdminister, nil); err != nil {
		return nil, err
	}
	r, err := r.normalised()
	if err != nil {
		return nil, err
	}
	err = service.Read(ctx, caller, func(reader *resource.Reader) error {
		for _, key := range r.Projects {
			if _, err := reader.Project(key); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return r.server(), service.Store().Update(ctx, r.store)
}

func (r Registration) store(tx *store.Tx) error {
	servers, err := readServers(tx.View, access.Operator)
	if err != nil {
		return err
	}
	for _, other := range servers.all {
		if other.Name == r.Name {
			return fault.ServerNameTaken.With(r.Name)
		}
		if other.Scope == r.Scope {
			return fault.ServerScopeTaken.With(r.Scope, other.Name)
		}
	}
	return jsonsetting.Put(tx, settingKind, r.Name, r)
}

// Remove deletes a server and its credentials, for an administrator. Links into it stay.
func Remove(ctx context.Context, service *resource.Service, caller access.Caller, name string) error {
	if err := caller.Require(access.CanAdminister, nil); err != nil {
		return err
	}
	return service.Store().Update(ctx, func(tx *store.Tx) error {
		if tx.Setting(settingKind, name) == nil {
			return fault.NoSuchServer.With(strconv.Quote(name))
		}
		return tx.SetSetting(settingKind, name, nil)
	})
}
