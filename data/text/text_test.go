package text

import (
	"errors"
	"testing"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func TestDecodeFindsTheEncoding(t *testing.T) {
	for _, c := range []struct {
		text     string
		encoding encoding.Encoding
		doubted  bool
	}{
		{"name;Sørensen", unicode.UTF8, false},
		{"name;Sørensen", unicode.UTF8BOM, false},
		{"name;Sørensen", unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), false},
		{"name;Sørensen", unicode.UTF16(unicode.BigEndian, unicode.UseBOM), false},
		{"name;Sørensen", unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), false},
		{"name;Sørensen", utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), false},
		{"Größe (m²);Richtung (°);Sørensen", charmap.Windows1252, true},
		{"name;Łódź;Żarnowiec", charmap.Windows1250, true},
		{"name;Ветропарк Южный", charmap.Windows1251, true},
		{"name;風力発電所のデータ", japanese.ShiftJIS, true},
	} {
		raw, err := c.encoding.NewEncoder().Bytes([]byte(c.text))
		if err != nil {
			t.Fatal(err)
		}
		got, err := Decode(raw, "")
		if err != nil || got.Text != c.text || (got.Doubt != "") != c.doubted {
			t.Errorf("%s in %v: got %+v, %v", c.text, c.encoding, got, err)
		}
	}
}

func TestDecodeTakesANamedEncoding(t *testing.T) {
	got, err := Decode([]byte("\xe8"), "windows-1250")
	if err != nil || got.Text != "č" || got.Doubt != "" {
		t.Errorf("got %+v, %v", got, err)
	}
	if _, err := Decode([]byte("a"), "morse"); err == nil {
		t.Error("an unknown encoding was accepted")
	}
}

func TestDecodeMendsAStrayByte(t *testing.T) {
	got, err := Decode([]byte("Århus Køge caf\xe9"), "")
	if err != nil || got.Text != "Århus Køge café" {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestDecodeRefusesBinary(t *testing.T) {
	if _, err := Decode([]byte("\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR"), ""); !errors.Is(err, ErrBinary) {
		t.Errorf("got %v", err)
	}
}

func FuzzDecode(f *testing.F) {
	for _, seed := range []string{"a,b", "\xff\xfea\x00", "\xef\xbb\xbf\xe9", "\xa3\xf3d\x9f"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, raw []byte) {
		if got, err := Decode(raw, ""); err == nil && !utf8.ValidString(got.Text) {
			t.Errorf("%q gave invalid UTF-8", raw)
		}
	})
}
