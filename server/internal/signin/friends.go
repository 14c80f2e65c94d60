package signin

import (
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/app/accounts"
	"oslcd/internal/base/fault"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
)

func (g *Gate) friendsPage() *adminPage {
	return &adminPage{path: friendsPath, send: g.sendFriends, actions: map[string]action{
		"approve": {func(x *exchange.Exchange) error {
			return x.Accounts.ApproveFriend(x.Context(), x.Caller, x.Parameter("key"), termsFromForm(x.Parameter))
		}, "The friend is approved. Its consumer key works from now on."},
		"remove": {func(x *exchange.Exchange) error {
			return x.Accounts.RemoveFriend(x.Context(), x.Caller, x.Parameter("key"))
		}, "The friend was removed, with all its tokens."},
	}}
}

func termsFromForm(field func(string) string) accounts.Terms {
	origins := strings.Fields(strings.ReplaceAll(field("origins"), ",", " "))
	return accounts.Terms{Trusted: field("trusted") == "true", User: field("user"), Origins: origins}
}

type friendsView struct {
	outcome
	Waiting, Approved []accounts.Friend
	Users             []accounts.User
	Origins           []string // that the server was started with
	RootServices      string
}

// A friendForm is one friend, and what its form offers.
type friendForm struct {
	accounts.Friend
	Users []accounts.User
}

// Form returns a friend's form, with what was typed into it if that was refused.
func (v friendsView) Form(f accounts.Friend) friendForm {
	if v.Typed("approve", "key") == f.Key {
		f.Terms = termsFromForm(v.typed)
	}
	return friendForm{f, v.Users}
}

var friendsTemplate = page.Parse[friendsView](templates, "templates/friends.html")

// sendFriends shows all friends or, where another tool has sent its
// administrator to approve it, the one with that key.
func (g *Gate) sendFriends(x *exchange.Exchange, o outcome) error {
	friends, err := x.Accounts.Friends(x.Caller)
	if err != nil {
		return err
	}
	if key := x.Parameter("key"); key != "" && x.Path == exchange.ApprovalPath {
		friends = slices.DeleteFunc(friends, func(f accounts.Friend) bool { return f.Key != key })
		if len(friends) == 0 {
			return fault.NoSuchFriend.With(strconv.Quote(key))
		}
	}
	v := friendsView{outcome: o, Origins: g.FriendOrigins, RootServices: x.URL("/rootservices")}
	for _, f := range friends {
		if f.Approved {
			v.Approved = append(v.Approved, f)
		} else {
			v.Waiting = append(v.Waiting, f)
		}
	}
	if v.Users, err = x.Accounts.Users(x.Caller); err != nil {
		return err
	}
	options := o.options("Friends")
	options.Tab = friendsPath
	return friendsTemplate.Send(x, options, v)
}
