package server

import (
	"cmp"
	"context"
	"time"

	"oslcd/internal/app/access"
	"oslcd/internal/app/accounts"
)

// A Role is what a user may do. Each includes those before it. The zero Role means RoleNone.
type Role string

// The roles.
const (
	RoleNone   Role = "none"   // may read public projects only
	RoleReader Role = "reader" // may read
	RoleWriter Role = "writer" // may also create, change and delete resources
	RoleAdmin  Role = "admin"  // may also change settings and roles
)

func (r Role) parse() (access.Role, error) { return accounts.ParseRole(string(cmp.Or(r, RoleNone))) }

// UserOptions are the settings of a new user.
type UserOptions struct {
	// FullName is the name that others see. The default is the user name.
	FullName string
	// Password is stored as a hash. Without one, the user signs in by tokens only.
	Password string
	// Role holds in every project. The default is RoleNone.
	Role Role
	// ProjectRoles has roles in single projects, by project key. The higher of the two roles counts.
	ProjectRoles map[string]Role
}

// AddUser adds a user. Once there is one, clients must sign in for all but public projects.
// It returns [ErrExists] if the name is taken, ignoring case, and [ErrNotFound] for an unknown project.
func (s *Server) AddUser(ctx context.Context, name string, options UserOptions) error {
	return s.do(ctx, func(ctx context.Context) (err error) {
		user := accounts.NewUser{Name: name, FullName: options.FullName, Password: options.Password, Projects: map[string]access.Role{}}
		user.Role, err = options.Role.parse()
		if err != nil {
			return err
		}
		for key, role := range options.ProjectRoles {
			user.Projects[key], err = role.parse()
			if err != nil {
				return err
			}
		}
		return s.handler.settings.Accounts.AddUser(ctx, access.Operator, user)
	})
}

// TokenOptions are the settings of a new API token.
type TokenOptions struct {
	// Label says what the token is for.
	Label string
	// Lifetime is at least a second, or 0 for a token that never expires.
	Lifetime time.Duration
}

// AddToken returns a new API token, with which a client acts as the user by sending
// "Authorization: Bearer TOKEN". Only its hash is stored, so it cannot be read again.
// It returns [ErrNotFound] for an unknown user.
func (s *Server) AddToken(ctx context.Context, user string, options TokenOptions) (token string, err error) {
	err = s.do(ctx, func(ctx context.Context) (err error) {
		if options.Lifetime != 0 {
			if _, err := accounts.ParseLifetime(options.Lifetime.String()); err != nil {
				return err
			}
		}
		token, err = s.handler.settings.Accounts.AddToken(ctx, access.Operator, user, options.Label, options.Lifetime)
		return err
	})
	if err != nil {
		return "", err
	}
	return token, nil
}
