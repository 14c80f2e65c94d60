package accounts

import (
	"context"
	"slices"
	"time"

	"oslcd/internal/app/access"
	"oslcd/internal/app/jsonsetting"
	"oslcd/store"
)

// A Membership is the roles that the groups in a user's newest token give. It is
// stored, since login cookies and API tokens name no groups, and so that all nodes agree.
type Membership struct {
	Roles []GroupRole `json:"roles,omitempty"`
	// Issued is when a token last confirmed Roles, to within membershipRenewal.
	Issued time.Time `json:"issued"`
}

const (
	// membershipLifetime ends the roles of a user who sends API tokens only,
	// since the issuer does not say when it takes a user out of a group.
	membershipLifetime = 30 * 24 * time.Hour
	// membershipRenewal is how often an unchanged membership is stored again.
	membershipRenewal = 24 * time.Hour
)

// replaces reports whether m differs enough from the stored membership to be written.
func (m Membership) replaces(stored Membership) bool {
	return !slices.Equal(m.Roles, stored.Roles) || len(m.Roles) > 0 && m.Issued.Sub(stored.Issued) >= membershipRenewal
}

// tokenGroupsKind holds the tokenGroups of each subject's newest token. It is kept
// apart from the directory, which every node would otherwise reload for each new
// token. It outlives the user, since an old token can add a removed user again.
const tokenGroupsKind = "oidc-groups"

func tokenGroupsKey(e External) string { return digestOf(e.Issuer + "\x00" + e.Subject) }

// tokenGroups are the groups in one of the issuer's tokens, and when it was issued.
type tokenGroups struct {
	Groups []string  `json:"groups,omitempty"`
	Issued time.Time `json:"issued"`
}

// merge returns the groups of the newer token, and whether they are other than g.
// Tokens of the same second cannot be ordered, so only the groups in both count.
func (g tokenGroups) merge(other tokenGroups) (merged tokenGroups, changed bool) {
	switch {
	case other.Issued.After(g.Issued):
		return other, true
	case other.Issued.Before(g.Issued):
		return g, false
	}
	shared := intersect(g.Groups, other.Groups)
	return tokenGroups{shared, g.Issued}, len(shared) < len(g.Groups)
}

// A membershipUpdate is what a token changes in the store. A nil field is unchanged.
type membershipUpdate struct {
	newest     *tokenGroups
	membership *Membership
}

// updateFor returns what a token changes for a user with a stored membership.
// That is nothing for a token that some node has seen before, under the same rules.
func (s *Service) updateFor(view *store.View, e External, stored Membership) (membershipUpdate, error) {
	var update membershipUpdate
	token := tokenGroups{e.Groups, e.Issued.UTC()}
	if len(s.groupRoles) == 0 {
		if len(stored.Roles) == 0 {
			return update, nil
		}
		// The last rule was removed. The token's groups are not read, nor is its time checked.
		token = tokenGroups{Issued: s.now().UTC().Truncate(time.Second)}
	}
	previous := new(tokenGroups)
	if encoded := view.Setting(tokenGroupsKind, tokenGroupsKey(e)); encoded != nil {
		var err error
		previous, err = decode[tokenGroups](encoded)
		if err != nil {
			return update, err
		}
	}
	newest, changed := previous.merge(token)
	if changed {
		update.newest = &newest
	}
	if m := (Membership{s.rolesOfGroups(newest.Groups), newest.Issued}); m.replaces(stored) {
		update.membership = &m
	}
	return update, nil
}

// externalUser returns the user whom a verified token is about. It writes only to
// add the user, or to store what the token changes.
func (s *Service) externalUser(ctx context.Context, e External) (*User, error) {
	d, err := s.directory()
	if err != nil {
		return nil, err
	}
	u := d.findExternal(e)
	if u != nil {
		var update membershipUpdate
		err = s.resources.Store().View(ctx, func(view *store.View) (err error) {
			update, err = s.updateFor(view, e, u.Membership)
			return err
		})
		if err != nil || update == (membershipUpdate{}) {
			return u, err
		}
	}
	err = s.update(ctx, access.Operator, func(c *transaction) error {
		u = c.findExternal(e)
		if u == nil {
			u = &User{Name: c.freeName(e.Name), Role: e.Role, Issuer: e.Issuer, Subject: e.Subject}
			if err := c.addUser(u, e.FullName); err != nil {
				return err
			}
		}
		// Decided again, since another request or node may have stored a newer token meanwhile.
		update, err := s.updateFor(c.tx.View, e, u.Membership)
		if err != nil {
			return err
		}
		if update.newest != nil {
			if err := jsonsetting.Put(c.tx, tokenGroupsKind, tokenGroupsKey(e), *update.newest); err != nil {
				return err
			}
		}
		if update.membership == nil {
			return nil
		}
		updated := *u
		updated.Membership = *update.membership
		u = &updated
		return c.putMembership(updated)
	})
	return u, err
}

// putMembership stores a user, and makes their person resource visible to the members of their projects.
func (c *transaction) putMembership(u User) error {
	for _, g := range u.Membership.Roles {
		if err := c.writer.ShowPersonIn(u.Person, g.Project); err != nil {
			return err
		}
	}
	return c.putUser(u)
}
