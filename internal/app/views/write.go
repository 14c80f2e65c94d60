package views

import (
	"encoding/json"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/jsonsetting"
	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/store/query"
)

// Limits on views.
const (
	maxViews = 200 // of a project, and of each user in it
	MaxTitle = 100 // characters
	maxBytes = 16 << 10
)

// MaySave returns why the caller may not save, change or delete a project's views or, unless shared, their own in it; or nil.
// Any reader who has signed in may have their own.
func MaySave(r *resource.Reader, project *catalog.Project, shared bool) error {
	if !shared && r.Caller.Person == "" {
		return r.Caller.NotFoundError(fault.ViewNeedsUser)
	} else if !shared {
		return nil
	}
	main, err := r.In(nil)
	if err != nil {
		return err
	}
	return main.MayWrite(project)
}

// Add saves a new view of a collection.
func Add(w *resource.Writer, in catalog.Collection, d Definition, parse Parser) (*View, error) {
	in, err := w.Collection(in.Project.Key, in.Shape.Collection)
	if err != nil {
		return nil, err
	}
	return put(w, &View{Definition: d, Key: resource.NewPartKey(), In: in}, parse)
}

// Change replaces a view's Definition. Its key stays, also if it becomes shared, or the caller's own.
func Change(w *resource.Writer, key string, condition resource.Precondition, d Definition, parse Parser) (*View, error) {
	v, err := remove(w, key, condition)
	if err != nil {
		return nil, err
	}
	v.Definition = d
	return put(w, v, parse)
}

// Delete deletes a view.
func Delete(w *resource.Writer, key string, condition resource.Precondition) error {
	_, err := remove(w, key, condition)
	return err
}

func remove(w *resource.Writer, key string, condition resource.Precondition) (*View, error) {
	v, err := Get(w.Reader, w.BaseURL, key)
	if err != nil {
		return nil, err
	}
	if err := MaySave(w.Reader, v.In.Project, v.Shared); err != nil {
		return nil, err
	}
	if err := condition.Check(v.Validators()); err != nil {
		return nil, err
	}
	setting := settingKey(v.In.Project, w.Caller, v.Shared)
	stored, err := load(w.Reader, setting)
	if err != nil {
		return nil, err
	}
	return v, save(w, setting, slices.DeleteFunc(stored, func(s storedView) bool { return s.Key == key }))
}

func put(w *resource.Writer, v *View, parse Parser) (*View, error) {
	if err := MaySave(w.Reader, v.In.Project, v.Shared); err != nil {
		return nil, err
	}
	v.Title, v.Modified = strings.TrimSpace(v.Title), w.Tx.Now()
	v.revision++
	if err := v.checkDisplay(w.Reader); err != nil {
		return nil, err
	}
	if err := v.checkQuery(w, parse); err != nil {
		return nil, err
	}
	setting := settingKey(v.In.Project, w.Caller, v.Shared)
	stored, err := load(w.Reader, setting)
	switch {
	case err != nil:
		return nil, err
	case len(stored) >= maxViews:
		return nil, fault.TooManyViews.With(strconv.Itoa(maxViews))
	case slices.ContainsFunc(stored, func(s storedView) bool {
		return s.Collection == v.In.Shape.Collection && strings.EqualFold(s.Title, v.Title)
	}):
		return nil, fault.ViewTitleTaken.With(strconv.Quote(v.Title))
	}
	stored = append(stored, storedView{v.Definition, v.Key, v.In.Shape.Collection, v.Modified, v.revision, w.BaseURL.Base()})
	slices.SortStableFunc(stored, func(a, b storedView) int { return strings.Compare(strings.ToLower(a.Title), strings.ToLower(b.Title)) })
	return v, save(w, setting, stored)
}

func save(w *resource.Writer, key string, stored []storedView) error {
	if len(stored) == 0 {
		return w.Tx.SetSetting(viewsKind, key, nil)
	}
	return jsonsetting.Put(w.Tx.Tx, viewsKind, key, stored)
}

// checkDisplay checks all but the query, and leaves each column once.
func (v *View) checkDisplay(r *resource.Reader) error {
	if v.Layout == "" {
		v.Layout = AsList
	}
	encoded, err := json.Marshal(v.Definition)
	switch {
	case err != nil:
		return err
	case v.Title == "" || utf8.RuneCountInString(v.Title) > MaxTitle || strings.ContainsFunc(v.Title, unicode.IsControl) || !utf8.ValidString(v.Title):
		return fault.ViewNeedsTitle.With(strconv.Itoa(MaxTitle))
	case len(encoded) > maxBytes:
		return fault.ViewTooLarge.With(strconv.Itoa(maxBytes))
	case v.Layout != AsList && v.Layout != AsBoard:
		return fault.ViewBadLayout.With(strconv.Quote(string(v.Layout)))
	case v.Layout == AsBoard && v.In.Shape.Workflow == nil:
		return fault.BoardNeedsWorkflow.With(v.In.Shape.Title)
	}
	var columns []rdf.IRI
	for _, property := range v.Columns {
		if !slices.Contains(columns, property) {
			columns = append(columns, property)
		}
	}
	v.Columns = columns
	if v.GroupBy != "" {
		columns = append(slices.Clip(columns), v.GroupBy)
	}
	for _, property := range columns {
		if property == query.AnyProperty || !r.IsKnownProperty(property) {
			return fault.UnknownProperty.With(v.In.Project.Schema.Name(property))
		}
	}
	return nil
}

// checkQuery refuses a query that could not be evaluated.
func (v *View) checkQuery(w *resource.Writer, parse Parser) error {
	q, err := parse(v.Query, v.In)
	if err != nil {
		return err
	}
	_, err = listing.Bind(w.Reader, listing.Listing{In: v.In, Query: q, BaseURL: w.BaseURL})
	return err
}
