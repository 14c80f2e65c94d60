package accounts

import (
	"cmp"
	"context"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/google/uuid"

	"oslcd/internal/app/access"
	"oslcd/internal/app/jsonsetting"
	"oslcd/internal/base/fault"
	"oslcd/store"
)

// A Friend is another tool that is an OAuth consumer of this server, or asks to be.
type Friend struct {
	Key      string    `json:"key"`
	Name     string    `json:"name"`
	Asked    time.Time `json:"asked"`
	From     string    `json:"from,omitempty"` // the address that asked
	AskTrust bool      `json:"askTrust,omitempty"`
	Approved bool      `json:"approved,omitempty"`
	Terms

	Secret string `json:"secret"` // stored in plain text, since signatures are made from it
}

// Terms are what an administrator grants a friend.
type Terms struct {
	// Trusted lets the friend act for a user without the consent page.
	Trusted bool `json:"trusted,omitempty"`
	// User is who a trusted friend acts as when it sends no user's token.
	User string `json:"user,omitempty"`
	// Origins are the sites whose pages may frame dialogs and call the server.
	Origins []string `json:"origins,omitempty"`
}

// Friends that await approval are a separate kind of setting, since an anonymous
// client can add one, which must not make every node reload the directory.
const (
	pendingFriendKind     = "applicants"
	maxPendingFriends     = 100
	pendingFriendLifetime = 7 * 24 * time.Hour
)

var plainHost = regexp.MustCompile(`^([a-z0-9_]([a-z0-9._-]*[a-z0-9])?|\[[0-9a-f:.]+\])(:[0-9]{1,5})?$`)

// ParseOrigin returns an origin as browsers spell it, which is safe in a header.
func ParseOrigin(text string) (string, error) {
	u, err := url.Parse(strings.ToLower(strings.TrimSuffix(strings.TrimSpace(text), "/")))
	if err != nil || u.Scheme != "http" && u.Scheme != "https" || !plainHost.MatchString(u.Host) || u.String() != u.Scheme+"://"+u.Host {
		return "", fault.BadOrigin.With(strconv.Quote(text))
	}
	return strings.TrimSuffix(u.String(), map[string]string{"http": ":80", "https": ":443"}[u.Scheme]), nil
}

// pendingFriends returns the friends that await approval, and the keys of expired requests.
func pendingFriends(view *store.View, now time.Time) (waiting []Friend, expired []string, err error) {
	for _, value := range view.Settings(pendingFriendKind) {
		f, err := decode[Friend](value)
		if err != nil {
			return nil, nil, err
		}
		if now.Sub(f.Asked) < pendingFriendLifetime {
			waiting = append(waiting, *f)
		} else {
			expired = append(expired, f.Key)
		}
	}
	return waiting, expired, nil
}

// RequestFriend stores an anonymous request to be a friend, from its Name, From,
// AskTrust and Secret, and returns a consumer key that works once it is approved.
func (s *Service) RequestFriend(ctx context.Context, f Friend) (key string, err error) {
	switch {
	case f.Secret == "":
		return "", fault.BadFriendRequest
	case len(f.Secret) > maxPasswordLength:
		return "", fault.TextTooLong.With("secret", strconv.Itoa(maxPasswordLength))
	case len(f.Name) > maxLabelLength:
		return "", fault.TextTooLong.With("name", strconv.Itoa(maxLabelLength))
	}
	key = uuid.NewString()
	return key, s.update(ctx, access.Caller{}, func(c *transaction) error {
		waiting, expired, err := pendingFriends(c.tx.View, c.now)
		if err != nil {
			return err
		}
		if len(waiting) >= maxPendingFriends {
			return fault.TooManyFriendRequests.With(strconv.Itoa(maxPendingFriends))
		}
		for _, old := range expired {
			if err := c.tx.SetSetting(pendingFriendKind, old, nil); err != nil {
				return err
			}
		}
		name := cmp.Or(strings.TrimSpace(f.Name), f.From, key)
		return jsonsetting.Put(c.tx, pendingFriendKind, key, Friend{Key: key, Name: name, Asked: c.now, From: f.From, AskTrust: f.AskTrust, Secret: f.Secret})
	})
}

func (d *directory) allFriends(view *store.View, now time.Time) ([]Friend, error) {
	friends, _, err := pendingFriends(view, now)
	for _, f := range d.friends {
		friends = append(friends, *f)
	}
	slices.SortFunc(friends, func(a, b Friend) int { return cmp.Or(b.Asked.Compare(a.Asked), cmp.Compare(a.Key, b.Key)) })
	return friends, err
}

// Friends lists the friends and those who await approval, the newest first and
// without their secrets.
func (s *Service) Friends(caller access.Caller) (friends []Friend, err error) {
	if err := caller.Require(access.CanAdminister, nil); err != nil {
		return nil, err
	}
	err = s.resources.Store().View(context.Background(), func(view *store.View) error {
		d, err := s.directoryOf(view)
		if err == nil {
			friends, err = d.allFriends(view, s.now())
		}
		return err
	})
	for i := range friends {
		friends[i].Secret = ""
	}
	return friends, err
}

// FriendOrigins returns the origins of all friends, which must not be changed.
func (s *Service) FriendOrigins() ([]string, error) {
	d, err := s.directory()
	if err != nil {
		return nil, err
	}
	return d.origins, nil
}

// updateFriend calls apply for an administrator, with a friend that it has removed from the pending ones.
func (s *Service) updateFriend(ctx context.Context, caller access.Caller, key string, apply func(*transaction, Friend) error) error {
	return s.update(ctx, caller, func(c *transaction) error {
		if err := caller.Require(access.CanAdminister, nil); err != nil {
			return err
		}
		friends, err := c.allFriends(c.tx.View, c.now)
		if err != nil {
			return err
		}
		i := slices.IndexFunc(friends, func(f Friend) bool { return f.Key == key })
		if i < 0 {
			return fault.NoSuchFriend.With(strconv.Quote(key))
		}
		if err := c.tx.SetSetting(pendingFriendKind, key, nil); err != nil {
			return err
		}
		return apply(c, friends[i])
	})
}

// ApproveFriend makes a consumer key work, or changes the terms of one that does.
func (s *Service) ApproveFriend(ctx context.Context, caller access.Caller, key string, terms Terms) error {
	return s.updateFriend(ctx, caller, key, func(c *transaction, f Friend) error {
		f.Approved, f.Terms = true, Terms{Trusted: terms.Trusted}
		for _, text := range terms.Origins {
			origin, err := ParseOrigin(text)
			if err != nil {
				return err
			}
			f.Origins = append(f.Origins, origin)
		}
		if terms.User != "" {
			u, err := c.user(terms.User)
			if err != nil {
				return err
			}
			if !terms.Trusted {
				return fault.UntrustedActsAsUser.With(u.Name)
			}
			f.User = u.Name
		}
		return jsonsetting.Put(c.tx, directoryKind, friendPrefix+key, f)
	})
}

// RemoveFriend rejects a request, or removes a friend and all its tokens.
func (s *Service) RemoveFriend(ctx context.Context, caller access.Caller, key string) error {
	return s.updateFriend(ctx, caller, key, func(c *transaction, _ Friend) error {
		if err := c.removeTokens(func(t *Token) bool { return t.Friend == key }); err != nil {
			return err
		}
		return c.remove(friendPrefix + key)
	})
}
