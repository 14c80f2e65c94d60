package accounts

import (
	"context"
	"crypto/rand"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/jsonsetting"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
)

// A User is someone who can sign in.
type User struct {
	Name     string                 `json:"name"`
	Person   rdf.IRI                `json:"person"`
	Role     access.Role            `json:"role"`
	Projects map[string]access.Role `json:"projects,omitempty"`
	Created  time.Time              `json:"created"`
	// Issuer and Subject identify a user of an OpenID Connect issuer.
	Issuer  string `json:"issuer,omitempty"`
	Subject string `json:"subject,omitempty"`
	// Membership has the roles by the issuer's groups, which count beside Role and Projects.
	Membership Membership `json:"membership,omitzero"`

	Hash      string           `json:"hash,omitempty"`  // of the password
	Stamp     string           `json:"stamp"`           // random, and copied into each Proof, so a new one revokes them all
	SignedOut map[string]int64 `json:"ended,omitempty"` // the IDs of logins that were signed out, and when they expire
}

// ParseRole returns the role of a name.
func ParseRole(name string) (access.Role, error) {
	for role := access.NoRole; role <= access.CanAdminister; role++ {
		if name == role.String() {
			return role, nil
		}
	}
	return 0, fault.BadRole.With(strconv.Quote(name))
}

const maxNameLength = 64

func foldName(name string) string { return strings.ToLower(name) }

func isAlphanumeric(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }

func isUserName(name string) bool {
	first, _ := utf8.DecodeRuneInString(name)
	return isAlphanumeric(first) && utf8.RuneCountInString(name) <= maxNameLength &&
		!strings.ContainsFunc(name, func(r rune) bool { return !isAlphanumeric(r) && !strings.ContainsRune("._@+-", r) })
}

// user returns a copy of a user, whose maps must be cloned before they are changed.
func (d *directory) user(name string) (User, error) {
	if u := d.users[foldName(name)]; u != nil {
		return *u, nil
	}
	return User{}, fault.NoSuchUser.With(strconv.Quote(name))
}

func (c *transaction) putUser(u User) error {
	return jsonsetting.Put(c.tx, directoryKind, userPrefix+foldName(u.Name), u)
}

// requireSelfOrAdmin returns an error unless the caller is the named user or administers the server.
func requireSelfOrAdmin(caller access.Caller, name string) error {
	if caller.Name != "" && foldName(caller.Name) == foldName(name) {
		return nil
	}
	return caller.Require(access.CanAdminister, nil)
}

// HasUsers reports whether there is any user.
func (s *Service) HasUsers() (bool, error) {
	d, err := s.directory()
	return err == nil && len(d.users) > 0, err
}

// MayHaveUsers is HasUsers for the checks that a server makes as it starts. A
// node starts even while it cannot read its store; each request is checked anyway.
func (s *Service) MayHaveUsers() (bool, error) {
	has, err := s.HasUsers()
	if err != nil && fault.Of(err).Kind() == fault.Unavailable {
		return true, nil
	}
	return has, err
}

// HasPassword reports whether there is a user of a name who has a password here.
func (s *Service) HasPassword(name string) bool {
	d, err := s.directory()
	return err == nil && d.users[foldName(name)] != nil && d.users[foldName(name)].Hash != ""
}

// Administers reports whether a caller administers the server or some project.
func Administers(caller access.Caller) bool {
	return caller.Role == access.CanAdminister || slices.Contains(slices.Collect(maps.Values(caller.Projects)), access.CanAdminister)
}

// Users lists the users by name, without their secrets. The administrator of a
// project does not see roles in other projects, nor users who have only those
// or none, unless they may read all persons anyway.
func (s *Service) Users(caller access.Caller) ([]User, error) {
	if !Administers(caller) {
		return nil, caller.Require(access.CanAdminister, nil)
	}
	d, err := s.directory()
	if err != nil {
		return nil, err
	}
	var users []User
	for _, name := range slices.Sorted(maps.Keys(d.users)) {
		u := *d.users[name]
		u.Hash, u.Stamp, u.SignedOut, u.Projects = "", "", nil, maps.Clone(u.Projects)
		hidden := func(key string) bool {
			return key != "" && max(caller.Role, caller.Projects[key]) < access.CanAdminister
		}
		maps.DeleteFunc(u.Projects, func(key string, _ access.Role) bool { return hidden(key) })
		u.Membership.Roles = slices.DeleteFunc(slices.Clone(s.groupRolesOf(&u, nil)), func(g GroupRole) bool { return hidden(g.Project) })
		hasRole := u.Role != access.NoRole || len(u.Projects) > 0 || len(u.Membership.Roles) > 0
		if hasRole || max(caller.Role, caller.Projects[catalog.DefaultProject]) >= access.CanRead {
			users = append(users, u)
		}
	}
	return users, nil
}

// A NewUser describes a user to add.
type NewUser struct {
	Name     string
	FullName string // shown to others; the default is Name
	Password string // "" for a user who signs in by tokens only
	Role     access.Role
	Project  string // where Role holds; "" is the whole server
	// Projects has further roles, by project key.
	Projects map[string]access.Role
}

// AddUser adds a user, and the person that stands for them in the graph.
func (s *Service) AddUser(ctx context.Context, caller access.Caller, n NewUser) error {
	return s.add(ctx, caller, n, false)
}

// AddFirstUser is AddUser for a client of a server without users. The user must be an administrator
// with a password. Of several who try at once, one succeeds.
func (s *Service) AddFirstUser(ctx context.Context, caller access.Caller, n NewUser) error {
	if n.Role != access.CanAdminister || n.Project != "" || n.Password == "" {
		return fault.FirstUserMustBeAdmin
	}
	return s.add(ctx, caller, n, true)
}

func (s *Service) add(ctx context.Context, caller access.Caller, n NewUser, first bool) (err error) {
	if err := caller.Require(access.CanAdminister, nil); err != nil {
		return err
	}
	if !isUserName(n.Name) {
		return fault.BadUserName.With(strconv.Quote(n.Name))
	}
	u := User{Name: n.Name}
	if n.Password != "" {
		if u.Hash, err = hashPassword(ctx, n.Password); err != nil {
			return err
		}
	}
	return s.update(ctx, caller, func(c *transaction) error {
		if first && len(c.users) > 0 {
			return fault.AlreadySetUp
		}
		if other := c.users[foldName(n.Name)]; other != nil {
			return fault.UserExists.With(other.Name)
		}
		if err := c.requireAdminOf(n.Project); err != nil {
			return err
		}
		u.grant(n.Project, n.Role)
		for _, key := range slices.Sorted(maps.Keys(n.Projects)) {
			if _, err := c.writer.Project(key); err != nil {
				return err
			}
			u.grant(key, n.Projects[key])
		}
		return c.addUser(&u, n.FullName)
	})
}

func (c *transaction) addUser(u *User, fullName string) (err error) {
	u.Stamp, u.Created = newStamp(), c.now
	knownIn := slices.Sorted(maps.Keys(u.Projects))
	if u.Role != access.NoRole {
		knownIn = []string{""}
	}
	if u.Person, err = c.writer.AddUserPerson(u.Name, fullName, knownIn); err != nil {
		return err
	}
	return c.putUser(*u)
}

func newStamp() string { return rand.Text()[:12] }

func (u *User) grant(project string, role access.Role) {
	if project == "" {
		u.Role = role
		return
	}
	projects := map[string]access.Role{}
	maps.Copy(projects, u.Projects)
	projects[project] = role
	if role == access.NoRole {
		delete(projects, project)
	}
	u.Projects = projects
}

func (c *transaction) requireAdminOf(projectKey string) (err error) {
	var project *catalog.Project
	if projectKey != "" {
		if project, err = c.writer.Project(projectKey); err != nil {
			return err
		}
	}
	return c.writer.Caller.Require(access.CanAdminister, project)
}

// checkNotLastAdmin keeps the only administrator from locking everybody out. Whoever
// runs a command on the data directory can always get back in.
func (c *transaction) checkNotLastAdmin(u User) error {
	if c.writer.Caller.Name == "" || u.Role != access.CanAdminister {
		return nil
	}
	for _, other := range c.users {
		if other.Role == access.CanAdminister && other.Name != u.Name {
			return nil
		}
	}
	return fault.LastAdministrator.With(u.Name)
}

// SetRole sets a user's role in a project or, for "", on the whole server.
func (s *Service) SetRole(ctx context.Context, caller access.Caller, name, project string, role access.Role) error {
	return s.update(ctx, caller, func(c *transaction) error {
		if err := c.requireAdminOf(project); err != nil {
			return err
		}
		u, err := c.user(name)
		if err != nil {
			return err
		}
		if project == "" && role != access.CanAdminister {
			if err := c.checkNotLastAdmin(u); err != nil {
				return err
			}
		}
		if role != access.NoRole {
			if err := c.writer.ShowPersonIn(u.Person, project); err != nil {
				return err
			}
		}
		u.grant(project, role)
		return c.putUser(u)
	})
}

// SetPassword changes a user's password and ends their logins. Their tokens stay.
func (s *Service) SetPassword(ctx context.Context, caller access.Caller, name, password string) error {
	if err := requireSelfOrAdmin(caller, name); err != nil {
		return err
	}
	hash, err := hashPassword(ctx, password)
	if err != nil {
		return err
	}
	return s.update(ctx, caller, func(c *transaction) error {
		u, err := c.user(name)
		if err != nil {
			return err
		}
		u.Hash, u.Stamp, u.SignedOut = hash, newStamp(), nil
		return c.putUser(u)
	})
}

// RemoveUser removes a user and their tokens. Their person stays, since histories refer to it.
func (s *Service) RemoveUser(ctx context.Context, caller access.Caller, name string) error {
	return s.update(ctx, caller, func(c *transaction) error {
		if err := caller.Require(access.CanAdminister, nil); err != nil {
			return err
		}
		u, err := c.user(name)
		if err != nil {
			return err
		}
		if err := c.checkNotLastAdmin(u); err != nil {
			return err
		}
		for _, friend := range c.friends {
			if friend.User != u.Name {
				continue
			}
			f := *friend
			f.User = "" // or it would act as the next user of that name
			if err := jsonsetting.Put(c.tx, directoryKind, friendPrefix+f.Key, f); err != nil {
				return err
			}
		}
		if err := c.removeTokens(func(t *Token) bool { return t.User == u.Name }); err != nil {
			return err
		}
		return c.remove(userPrefix + foldName(name))
	})
}
