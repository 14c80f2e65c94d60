package web

import (
	"slices"
	"strings"

	"oslcd/internal/base/fault"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
)

// typed returns the parameters that the user, rather than the form, filled in.
func typed(x *exchange.Exchange) []exchange.Parameter {
	return slices.DeleteFunc(slices.Clone(x.Parameters()), func(p exchange.Parameter) bool {
		return strings.HasPrefix(p.Name, "_") || p.Name == exchange.ContextParameter || strings.TrimSpace(p.Value) == ""
	})
}

func typedAnything(x *exchange.Exchange) bool { return len(typed(x)) > 0 }

type unsavedPage struct {
	Message string
	SignIn  bool
	Typed   []exchange.Parameter
}

var unsavedTemplate = page.Parse[unsavedPage](files, "templates/unsaved.html")

// preservingInput reads a form for its handler. Where that cannot show the form
// again, as when the session ended or the resource was deleted, the refusal
// still comes with what was typed.
func preservingInput(handle func(*exchange.Exchange) error) func(*exchange.Exchange) error {
	return func(x *exchange.Exchange) error {
		if err := x.RequireForm(); err != nil {
			return err
		}
		err := handle(x)
		refusal := fault.Of(err)
		if err == nil || x.Status != 0 || !typedAnything(x) || refusal.Kind() == fault.Internal {
			return err
		}
		p := unsavedPage{x.Message(refusal), refusal.Kind() == fault.Unauthenticated, typed(x)}
		return unsavedTemplate.Send(x, page.Options{Title: "Not saved", Status: exchange.StatusOf(refusal.Kind())}, p)
	}
}
