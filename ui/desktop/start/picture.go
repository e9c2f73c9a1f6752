package start

import (
	"bytes"
	"embed"
	"image"
	"image/png"
	"io/fs"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"gridwright/data/examples"
	"gridwright/ui/desktop/look"
)

// The pictures show each example after a run, which would take too long at every start.
//
//go:generate go test -tags ci -run TestEveryExampleHasItsPictures -timeout 30m -redraw
//go:embed pictures
var pictures embed.FS

const pictureHeight = 112

func pictureName(example string, dark bool) string {
	if dark {
		return "pictures/" + example + "-dark.png"
	}
	return "pictures/" + example + ".png"
}

func loadPicture(example string, dark bool) (image.Image, error) {
	content, err := pictures.ReadFile(pictureName(example, dark))
	if err != nil {
		return nil, err
	}
	return png.Decode(bytes.NewReader(content))
}

// picture is an example's picture in the colours of the theme.
type picture struct {
	widget.BaseWidget
	name string
}

func newPicture(example examples.Example) fyne.CanvasObject {
	if _, err := fs.Stat(pictures, pictureName(example.Name, false)); err != nil {
		return look.AtLeast(0, pictureHeight, container.NewCenter(Icon(example.Kind, 56)))
	}
	p := &picture{name: example.Name}
	p.ExtendBaseWidget(p)
	return p
}

func (p *picture) CreateRenderer() fyne.WidgetRenderer {
	r := &pictureRenderer{name: p.name, image: &canvas.Image{FillMode: canvas.ImageFillContain}}
	r.Refresh()
	return r
}

type pictureRenderer struct {
	name  string
	image *canvas.Image
	dark  bool
}

func (r *pictureRenderer) Refresh() {
	if dark := look.Palette().Dark; r.image.Image == nil || dark != r.dark {
		if loaded, err := loadPicture(r.name, dark); err == nil {
			r.image.Image, r.dark = loaded, dark
			r.image.Refresh()
		}
	}
}

func (r *pictureRenderer) Layout(size fyne.Size)        { r.image.Resize(size) }
func (r *pictureRenderer) MinSize() fyne.Size           { return fyne.NewSize(0, pictureHeight) }
func (r *pictureRenderer) Objects() []fyne.CanvasObject { return []fyne.CanvasObject{r.image} }
func (r *pictureRenderer) Destroy()                     {}
