package gis

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"html"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"gridwright/data/text"
	"gridwright/model"
)

// kmlReader walks the elements of a KML file, keeping the path to the current one.
type kmlReader struct {
	layer    *Layer
	path     []kmlElement
	words    strings.Builder
	feature  *Feature
	vertices int
}

// kmlElement is an open element; name is its attribute "name", or for a folder its child <name>.
type kmlElement struct{ tag, name string }

// unusedKML says what the elements are that hold no geometry of their own.
var unusedKML = map[string]string{
	"NetworkLink":   "The file links to other files, which are never fetched.",
	"GroundOverlay": "The file's picture overlays are not used.",
	"Model":         "The file's 3D models are not used.",
	"Track":         "The file's tracks are not used.",
}

// ReadKML reads the placemarks of a KML file, which is always in longitude and latitude.
func ReadKML(raw []byte) (*Layer, error) {
	decoder, err := text.XML(raw)
	if err != nil {
		return nil, err
	}
	r := kmlReader{layer: &Layer{CRS: CRS{System: Degrees}}}
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return r.layer, r.layer.check()
		} else if err != nil {
			return nil, err
		}
		switch token := token.(type) {
		case xml.StartElement:
			err = r.start(token)
		case xml.CharData:
			r.words.Write(token)
		case xml.EndElement:
			err = r.end()
		}
		if err != nil {
			line, _ := decoder.InputPos()
			return nil, fmt.Errorf("line %d: %w", line, err)
		}
	}
}

func (r *kmlReader) start(start xml.StartElement) error {
	if len(r.path) == MaxNesting {
		return errTooDeep
	}
	element := kmlElement{tag: start.Name.Local}
	for _, attribute := range start.Attr {
		if attribute.Name.Local == "name" {
			element.name = attribute.Value
		}
	}
	if element.tag == "Placemark" {
		r.feature = &Feature{Group: r.within("Folder").name}
	}
	if note, ok := unusedKML[element.tag]; ok && !slices.Contains(r.layer.Notes, note) {
		r.layer.Notes = append(r.layer.Notes, note)
	}
	r.path = append(r.path, element)
	r.words.Reset()
	return nil
}

// within returns the innermost open element with the tag, or an empty one.
func (r *kmlReader) within(tag string) kmlElement {
	for _, element := range slices.Backward(r.path) {
		if element.tag == tag {
			return element
		}
	}
	return kmlElement{}
}

func (r *kmlReader) end() error {
	element, words := r.path[len(r.path)-1], strings.TrimSpace(r.words.String())
	if r.path = r.path[:len(r.path)-1]; len(r.path) == 0 {
		return nil
	}
	parent := &r.path[len(r.path)-1]
	switch {
	case element.tag == "name" && parent.tag == "Folder":
		parent.name = words
	case element.tag == "name" && parent.tag == "Document" && r.layer.Name == "":
		r.layer.Name = words
	case r.feature == nil:
	case element.tag == "Placemark":
		if r.layer.Features, r.feature = append(r.layer.Features, *r.feature), nil; len(r.layer.Features) > MaxFeatures {
			return errTooManyFeatures
		}
	case element.tag == "name" && parent.tag == "Placemark":
		r.feature.Attributes = append(r.feature.Attributes, Attribute{"name", model.Text(words)})
	case element.tag == "value" && parent.tag == "Data":
		r.feature.Attributes = append(r.feature.Attributes, Attribute{parent.name, model.Text(words)})
	case element.tag == "SimpleData":
		r.feature.Attributes = append(r.feature.Attributes, Attribute{element.name, model.Text(words)})
	case element.tag == "coordinates":
		return r.addCoordinates(parent.tag, words)
	}
	return nil
}

// looseComma matches the blanks that people type inside a tuple, against the standard.
var looseComma = regexp.MustCompile(`\s+,\s*|,\s+`)

func (r *kmlReader) addCoordinates(geometry, words string) error {
	if r.vertices += strings.Count(words, ",") / 2; r.vertices > MaxVertices {
		return errTooManyVertices
	}
	if strings.Contains(words, ", ") || strings.Contains(words, " ,") {
		words = looseComma.ReplaceAllString(words, ",")
	}
	var list []model.Point
	for tuple := range strings.FieldsSeq(words) {
		lon, rest, _ := strings.Cut(tuple, ",")
		lat, height, _ := strings.Cut(rest, ",")
		x, errX := strconv.ParseFloat(lon, 64)
		y, errY := strconv.ParseFloat(lat, 64)
		if errX != nil || errY != nil || strings.Contains(height, ",") {
			return fmt.Errorf("%s is not longitude,latitude with decimal points", text.Quote(tuple))
		}
		list = append(list, model.Point{X: x, Y: y})
	}
	f := r.feature
	switch {
	case len(list) == 0:
	case geometry == "Point":
		f.Points = append(f.Points, list[0])
	case r.within("innerBoundaryIs").tag != "":
		if len(f.Polygons) == 0 {
			return errors.New("a polygon's hole comes before its outline")
		}
		last := &f.Polygons[len(f.Polygons)-1]
		last.Holes = append(last.Holes, OpenRing(list))
	case geometry == "LinearRing":
		f.Polygons = append(f.Polygons, Polygon{Outline: OpenRing(list)})
	case geometry == "LineString":
		f.Lines = append(f.Lines, list)
	}
	return nil
}

// kmlStyles has no icon of its own, which a viewer would have to fetch. Colours are alpha, blue, green, red.
const kmlStyles = `<Style id="area"><LineStyle><color>ff739e00</color><width>2</width></LineStyle><PolyStyle><color>26739e00</color></PolyStyle></Style>
<Style id="exclusion"><LineStyle><color>ff005ed5</color></LineStyle><PolyStyle><color>66005ed5</color></PolyStyle></Style>
<Style id="soil"><LineStyle><color>ff009fe6</color></LineStyle><PolyStyle><color>40009fe6</color></PolyStyle></Style>
<Style id="cable"><LineStyle><color>ffb27200</color><width>2</width></LineStyle></Style>
<Style id="turbine"><IconStyle><scale>0.8</scale></IconStyle><LabelStyle><scale>0.7</scale></LabelStyle></Style>
<Style id="substation"><IconStyle><color>ff005ed5</color></IconStyle></Style>
`

// WriteKML writes a layer in degrees, with a folder for each run of features of one group. The attribute
// "layer" chooses a feature's style.
func WriteKML(layer *Layer) []byte {
	var file bytes.Buffer
	fmt.Fprintf(&file, "%s<kml xmlns=\"http://www.opengis.net/kml/2.2\"><Document><name>%s</name>\n%s", xml.Header, escaped(layer.Name), kmlStyles)
	for i, f := range layer.Features {
		if i == 0 || f.Group != layer.Features[i-1].Group {
			fmt.Fprintf(&file, "<Folder><name>%s</name>\n", escaped(f.Group))
		}
		fmt.Fprintf(&file, "<Placemark><name>%s</name><styleUrl>#%s</styleUrl><ExtendedData>",
			escaped(f.Get("name").String()), escaped(f.Get("layer").String()))
		for _, a := range f.Attributes {
			if a.Name != "name" {
				fmt.Fprintf(&file, `<Data name="%s"><value>%s</value></Data>`, html.EscapeString(a.Name), escaped(a.Value.String()))
			}
		}
		fmt.Fprintf(&file, "</ExtendedData>%s</Placemark>\n", f.kml())
		if i+1 == len(layer.Features) || f.Group != layer.Features[i+1].Group {
			file.WriteString("</Folder>\n")
		}
	}
	file.WriteString("</Document></kml>\n")
	return file.Bytes()
}

func escaped(s string) string {
	var out strings.Builder
	_ = xml.EscapeText(&out, []byte(s)) // Writing to memory cannot fail.
	return out.String()
}

func (f Feature) kml() string {
	list := func(points []model.Point) string {
		return "<coordinates>" + joinPoints(points, "%s,%s", " ") + "</coordinates>"
	}
	switch {
	case len(f.Points) > 0:
		return "<Point>" + list(f.Points[:1]) + "</Point>"
	case len(f.Lines) > 0:
		return "<LineString><tessellate>1</tessellate>" + list(f.Lines[0]) + "</LineString>"
	case len(f.Polygons) > 0:
		return "<Polygon><outerBoundaryIs><LinearRing>" + list(closed(f.Polygons[0].Outline)) + "</LinearRing></outerBoundaryIs></Polygon>"
	}
	return ""
}
