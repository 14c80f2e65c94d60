package exchange

import (
	"math"
	"net/url"
	"strconv"
	"strings"

	"oslcd/internal/base/fault"
)

// parameters are those of the URL, and of a form body once that is added, in order.
type parameters struct {
	pairs   []Parameter
	hasForm bool
	err     error
}

// A Parameter is a name and its value, decoded.
type Parameter struct{ Name, Value string }

// add is more forgiving than net/url, which drops a parameter with a semicolon
// in it. Clients leave much unescaped, and a dropped condition finds too much.
func (ps *parameters) add(encoded string) {
	for pair := range strings.SplitSeq(encoded, "&") {
		name, value, hasValue := strings.Cut(pair, "=")
		decodedName, nameErr := url.QueryUnescape(name)
		decodedValue, valueErr := url.QueryUnescape(value)
		switch {
		case pair == "":
			continue
		case nameErr != nil || valueErr != nil:
			ps.err = fault.BadEscape.With(name)
		case !hasValue: // one client escapes the equals sign too
			decodedName, decodedValue, _ = strings.Cut(decodedName, "=")
		}
		ps.pairs = append(ps.pairs, Parameter{decodedName, decodedValue})
	}
}

// Parameters returns all parameters, in order.
func (x *Exchange) Parameters() []Parameter {
	if x.parameters == nil {
		x.parameters = new(parameters)
		x.parameters.add(x.Request.URL.RawQuery)
	}
	return x.parameters.pairs
}

// HasParameters reports, without parsing anything, whether the URL or a form that
// has been read may have parameters.
func (x *Exchange) HasParameters() bool { return x.Request.URL.RawQuery != "" || x.parameters != nil }

// CheckParameters returns an error if a parameter could not be decoded.
func (x *Exchange) CheckParameters() error {
	if !x.HasParameters() {
		return nil
	}
	x.Parameters()
	return x.parameters.err
}

// FormType is the media type of a body that holds parameters.
const FormType = "application/x-www-form-urlencoded"

// ReadForm adds the parameters of a form body to those of the URL. A second call adds nothing.
// The form may name the configuration, so it must not be called inside a transaction.
func (x *Exchange) ReadForm() error {
	body, err := x.Body()
	if err != nil {
		return err
	}
	x.Parameters()
	if !x.parameters.hasForm {
		x.parameters.hasForm = true
		x.parameters.add(string(body))
		if x.parameters.err == nil {
			x.parameters.err = x.UseConfiguration(x.versioned)
		}
	}
	return x.parameters.err
}

// RequireForm is ReadForm for a body that must be a form.
func (x *Exchange) RequireForm() error {
	if x.ContentType() != FormType {
		return x.Unreadable([]string{FormType})
	}
	return x.ReadForm()
}

// Values returns all values of a parameter.
func (x *Exchange) Values(name string) (values []string) {
	for _, p := range x.Parameters() {
		if p.Name == name {
			values = append(values, p.Value)
		}
	}
	return values
}

// Lookup returns the first value of a parameter, and whether it has one.
func (x *Exchange) Lookup(name string) (string, bool) {
	if !x.HasParameters() {
		return "", false
	}
	for _, p := range x.Parameters() {
		if p.Name == name {
			return p.Value, true
		}
	}
	return "", false
}

// Parameter returns the first value of a parameter, or "".
func (x *Exchange) Parameter(name string) string {
	value, _ := x.Lookup(name)
	return value
}

// Only returns a parameter that may be repeated only with the same value, where
// taking one of two would silently drop a part of the request.
func (x *Exchange) Only(name string) (string, error) {
	value := x.Parameter(name)
	for _, p := range x.Parameters() {
		if p.Name == name && p.Value != value {
			return "", fault.ConflictingParameter.With(name)
		}
	}
	return value, nil
}

// CheckUnique returns the first error that Only gives for some parameters.
func (x *Exchange) CheckUnique(names ...string) error {
	for _, name := range names {
		if _, err := x.Only(name); err != nil {
			return err
		}
	}
	return nil
}

// Number returns a parameter that is an integer of at least minimum, or fallback if it is
// absent. A huge number is clamped.
func (x *Exchange) Number(name string, minimum, fallback int) (int, error) {
	text := strings.TrimSpace(x.Parameter(name))
	if text == "" {
		return fallback, nil
	}
	n, err := strconv.ParseUint(text, 10, 31)
	if err != nil && n != math.MaxInt32 || int(n) < minimum {
		return 0, fault.BadParameter.With(name, strconv.Quote(text), strconv.Itoa(minimum)+", "+strconv.Itoa(minimum+1)+", …")
	}
	return int(n), nil
}

// Required is Only for a parameter that must have a value.
func (x *Exchange) Required(name string) (string, error) {
	if x.Parameter(name) == "" {
		return "", fault.NeedsParameter.With(name)
	}
	return x.Only(name)
}
