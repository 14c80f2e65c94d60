package preview_test

import (
	"bytes"
	"encoding/base64"
	"flag"
	"fmt"
	"image"
	"image/png"
	"net/http"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/resource"
	"oslcd/server/internal/browsertest"
	"oslcd/server/internal/servertest"
	"oslcd/server/internal/web/page"
)

var update = flag.Bool("update", false, "draw the raster icons anew")

func TestMain(m *testing.M) { browsertest.Main(m) }

// iconNames returns those of the built-in types, and those that an added type can get.
func iconNames(t *testing.T, s *servertest.Server) map[string]bool {
	names := map[string]bool{"resource": true, "testcase": true, "release": true}
	require.NoError(t, s.Service.Read(t.Context(), access.Operator, func(r *resource.Reader) error {
		for _, shape := range r.Catalog.Schema.Shapes {
			names[page.IconOf(shape)] = true
		}
		return nil
	}))
	return names
}

func decode(t *testing.T, content []byte) image.Image {
	decoded, err := png.Decode(bytes.NewReader(content))
	require.NoError(t, err)
	return decoded
}

// difference is the mean distance of two images' channels, from 0 to 1.
func difference(a, b image.Image) (mean float64) {
	size := a.Bounds().Dx()
	for i := range size * size {
		r, g, bl, _ := a.At(i%size, i/size).RGBA()
		r2, g2, bl2, _ := b.At(i%size, i/size).RGBA()
		mean += float64(max(r, r2) - min(r, r2) + max(g, g2) - min(g, g2) + max(bl, bl2) - min(bl, bl2))
	}
	return mean / float64(3*0xffff*size*size)
}

func TestRasterIconsAreTheDrawnOnes(t *testing.T) {
	s := servertest.Start(t)
	tab := browsertest.Open(t, s.URL+"/projects/main/changes/select")
	for name := range iconNames(t, s) {
		for _, size := range []int{16, 32} {
			address := tab.Eval(fmt.Sprintf(`(async () => {
				const image = Object.assign(new Image(), {src: "/icons/%s.svg"});
				await image.decode();
				const canvas = Object.assign(document.createElement("canvas"), {width: %[2]d, height: %[2]d});
				canvas.getContext("2d").drawImage(image, 0, 0, %[2]d, %[2]d);
				return canvas.toDataURL();
			})()`, name, size))
			drawn, err := base64.StdEncoding.DecodeString(strings.TrimPrefix(address, "data:image/png;base64,"))
			require.NoError(t, err)
			file := fmt.Sprintf("icons/%s-%d.png", name, size)
			if *update {
				require.NoError(t, os.WriteFile(file, drawn, 0o644))
				continue
			}
			served := decode(t, []byte(s.Get("/"+file).Want(http.StatusOK).Body))
			require.Equal(t, image.Rect(0, 0, size, size), served.Bounds(), file)
			assert.Less(t, difference(served, decode(t, drawn)), 0.01, "%s is out of date: run with -update", file)
		}
	}
}

func TestIconsNeedNoSignIn(t *testing.T) {
	s := servertest.Start(t)
	s.AddUser("ada", access.CanRead)
	for name := range iconNames(t, s) {
		for suffix, mediaType := range map[string]string{".svg": "image/svg+xml", "-16.png": "image/png", "-32.png": "image/png"} {
			assert.Equal(t, mediaType, s.Get("/icons/"+name+suffix).Want(http.StatusOK).MediaType())
		}
	}
	s.Get("/icons/nothing.svg").Want(http.StatusNotFound)
	s.Get("/icons/defect-17.png").Want(http.StatusNotFound)
}
