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

	Secret string `json:"secret"` // kept as it is, since signatures are made from it
}

// Terms are what an administrator grants a friend.
type Terms struct {
	// Trusted spares users the question whether the friend may act for them.
	Trusted bool `json:"trusted,omitempty"`
	// User is who a trusted friend acts as when it sends no user's token.
	User string `json:"user,omitempty"`
	// Origins are the sites whose pages may frame dialogs and call the server.
	Origins []string `json:"origins,omitempty"`
}

// Those who await approval are a kind of their own, since any stranger can add
// one, and must not make every node read the directory again.
const (
	applicantKind     = "applicants"
	mostApplicants    = 100
	applicantLifetime = 7 * 24 * time.Hour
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

// applicants returns those who await approval, and the keys of those who waited in vain.
func applicants(view *store.View, now time.Time) (waiting []Friend, lapsed []string, err error) {
	for _, value := range view.Settings(applicantKind) {
		f, err := decode[Friend](value)
		if err != nil {
			return nil, nil, err
		}
		if now.Sub(f.Asked) < applicantLifetime {
			waiting = append(waiting, *f)
		} else {
			lapsed = append(lapsed, f.Key)
		}
	}
	return waiting, lapsed, nil
}

// AskFriendship notes a stranger's request to be a friend, from its Name, From,
// AskTrust and Secret, and returns a consumer key that works once it is approved.
func (s *Service) AskFriendship(ctx context.Context, f Friend) (key string, err error) {
	switch {
	case f.Secret == "":
		return "", fault.BadFriendRequest
	case len(f.Secret) > longestPassword:
		return "", fault.TextTooLong.With("secret", strconv.Itoa(longestPassword))
	case len(f.Name) > longestLabel:
		return "", fault.TextTooLong.With("name", strconv.Itoa(longestLabel))
	}
	key = uuid.NewString()
	return key, s.change(ctx, access.Caller{}, func(c *change) error {
		waiting, lapsed, err := applicants(c.tx.View, c.now)
		if len(waiting) >= mostApplicants {
			return fault.TooManyApplicants.With(strconv.Itoa(mostApplicants))
		}
		for _, old := range lapsed {
			err = cmp.Or(err, c.tx.SetSetting(applicantKind, old, nil))
		}
		name := cmp.Or(strings.TrimSpace(f.Name), f.From, key)
		return cmp.Or(err, put(c, applicantKind, key, Friend{Key: key, Name: name, Asked: c.now, From: f.From, AskTrust: f.AskTrust, Secret: f.Secret}))
	})
}

func (d *directory) allFriends(view *store.View, now time.Time) ([]Friend, error) {
	friends, _, err := applicants(view, now)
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
	err = s.ops.Store().View(context.Background(), func(view *store.View) error {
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

// changeFriend calls apply for an administrator, with a friend that no longer waits.
func (s *Service) changeFriend(ctx context.Context, caller access.Caller, key string, apply func(*change, Friend) error) error {
	return s.change(ctx, caller, func(c *change) error {
		friends, err := c.allFriends(c.tx.View, c.now)
		if err = cmp.Or(caller.Require(access.CanAdminister, nil), err); err != nil {
			return err
		}
		i := slices.IndexFunc(friends, func(f Friend) bool { return f.Key == key })
		if i < 0 {
			return fault.NoSuchFriend.With(strconv.Quote(key))
		}
		return cmp.Or(c.tx.SetSetting(applicantKind, key, nil), apply(c, friends[i]))
	})
}

// ApproveFriend makes a consumer key work, or changes the terms of one that does.
func (s *Service) ApproveFriend(ctx context.Context, caller access.Caller, key string, terms Terms) error {
	return s.changeFriend(ctx, caller, key, func(c *change, f Friend) error {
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
			} else if !terms.Trusted {
				return fault.UntrustedActsAsUser.With(u.Name)
			}
			f.User = u.Name
		}
		return put(c, directoryKind, friendPrefix+key, f)
	})
}

// RemoveFriend turns a request down, or ends a friendship and all its tokens.
func (s *Service) RemoveFriend(ctx context.Context, caller access.Caller, key string) error {
	return s.changeFriend(ctx, caller, key, func(c *change, _ Friend) error {
		return cmp.Or(c.removeTokens(func(t *Token) bool { return t.Friend == key }), c.remove(friendPrefix+key))
	})
}
