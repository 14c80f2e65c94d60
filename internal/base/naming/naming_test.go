package naming_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"oslcd/internal/base/naming"
)

func TestIsURLName(t *testing.T) {
	for name, want := range map[string]bool{
		"a": true, "Z9-x_": true, "0": true, strings.Repeat("a", 64): true,
		"": false, "-a": false, "_a": false, "a.b": false, "a b": false, "a/": false, "ä": false, strings.Repeat("a", 65): false,
	} {
		assert.Equal(t, want, naming.IsURLName(name), name)
	}
}
