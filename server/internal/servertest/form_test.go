package servertest_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/net/html"

	"oslcd/server/internal/servertest"
)

func TestFormFieldsAreThoseThatABrowserSends(t *testing.T) {
	form, err := html.Parse(strings.NewReader(`<input type=radio name=a value=1><input type=radio name=a value=2 checked><input type=radio name=b value=1>
		<input type=checkbox name=c value=1><input name=d value=1 disabled><input value=1><input name=e value=1>`))
	require.NoError(t, err)
	assert.Equal(t, "a=2&e=1", servertest.FormFields(form).Encode())
}
