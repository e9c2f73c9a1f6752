package mast

import (
	"errors"
	"math"
	"strings"
	"testing"
	"time"

	"gridwright/data/table"
)

func read(file string, options Options) (*Series, error) {
	sheets, err := table.Read([]byte(file), "")
	if err != nil {
		return nil, err
	}
	t, err := table.Locate(sheets, "", Names)
	if err != nil {
		return nil, err
	}
	if _, err := Bind(t, options); err != nil {
		return nil, err
	}
	return Read(t, options)
}

const toa5 = `"TOA5","site","CR1000"
"TIMESTAMP","RECORD","WS_80m_Avg","WS_80m_Std","WS_40m_Avg","WindDir_78m"
"TS","RN","km/h","km/h","km/h","Deg"
"","","Avg","Std","Avg","WVc"
"2016-01-09 23:40:00",0,36,1,18,270
"2016-01-09 23:50:00",1,"NAN",1,18,270
"2016-01-10 00:00:00",2,-9999,1,18,270
"2016-01-10 00:10:00",3,36,1,18,999
"2016-01-10 01:00:00",4,18,1,18,360
"2016-01-10 01:00:00",4,18,1,18,360
"2016-01-10 01:10:00",5,0,1,18,
`

func TestLoggerFile(t *testing.T) {
	s, err := read(toa5, Options{HubM: 100})
	if err != nil {
		t.Fatal(err)
	}
	if s.HeightM != 80 || s.Used != 3 || s.Missing != 3 || s.Repeated != 1 || math.Abs(s.MeanMS-5) > 1e-6 || len(s.Notes) > 0 {
		t.Errorf("got %+v", s)
	}
	if s.Histogram.Counts[9][10] != 1 || s.Histogram.Counts[0][5] != 1 || s.Period.Gaps != 1 || s.Period.Slots() != 10 {
		t.Errorf("got %v over %+v", s.Histogram.Bins(), *s.Period)
	}
	if low, err := read(toa5, Options{HubM: 45}); err != nil || low.HeightM != 40 {
		t.Errorf("for a hub at 45 m: got %+v, %v", low, err)
	}
}

func TestTimeStamps(t *testing.T) {
	from := time.Date(2016, time.January, 9, 23, 50, 0, 0, time.UTC)
	for stamps, order := range map[string]Order{
		"09/01/2016 23:50|10/01/2016 00:00":             DayFirst,
		"01/09/2016 23:50|01/10/2016 00:00":             MonthFirst,
		"1/9/16 11:50 PM|1/10/16 12:00 AM":              MonthFirst,
		"09.01.2016 23:50+01:00|09.01.2016 24:00+01:00": DayFirst,
		"2016-01-09T23:50:00Z|2016-01-10T00:00:00Z":     "",
		"9 Jan 2016 23:50|Jan 10 2016 00:00":            "",
		"201601092350|201601100000":                     "",
		"42378.99305555556|42379":                       "",
		"1452383400|1452384000":                         "",
	} {
		first, second, _ := strings.Cut(stamps, "|")
		s, err := read("time,speed,direction\n"+first+",5,10\n"+second+",6,20\n", Options{})
		if err != nil || s.Period == nil || *s.Period != (Period{From: from, To: from.Add(10 * time.Minute), Step: 10 * time.Minute, Order: order}) {
			t.Errorf("%s: got %+v, %v", stamps, s.Period, err)
		}
	}
	s, err := read("Date;Time;WS;WD\n09.01.2016;23:50;5,5;10\n10.01.2016;00:00;6,5;20\n", Options{})
	if err != nil || s.MeanMS != 6 || !s.Period.From.Equal(from) {
		t.Errorf("date and time apart: got %+v, %v", s, err)
	}
}

func TestTheOrderOfDatesCanBeChosen(t *testing.T) {
	const daily = "date,speed,direction\n01/02/2016,5,10\n01/03/2016,6,20\n"
	for order, want := range map[Order]time.Month{"": time.January, MonthFirst: time.January, DayFirst: time.February} {
		if s, err := read(daily, Options{Dates: order}); err != nil || s.Period.From.Month() != want {
			t.Errorf("%q: got %+v, %v", order, s, err)
		}
	}
}

func TestALoggersStatisticsAreNoChannels(t *testing.T) {
	s, err := read(`"TOA5","site","CR1000"
"TIMESTAMP","WS_ms_TMx","WS_ms_U_WVT","WS_ms_S_WVT","WindDir_SMM","WindDir_SDU_WVT","WindDir_DU_WVT"
"TS","ms-1","meters/second","meters/second","Deg","Deg","Deg"
"","TMx","WVc","WVc","SMM","WVc","WVc"
"2016-01-09 23:40:00.5","2016-01-09 23:31:05",6,7,180,12,90
`, Options{})
	if err != nil || s.Histogram.Counts[3][7] != 1 {
		t.Errorf("got %+v, %v", s, err)
	}
}

func TestDoubtsAreNamed(t *testing.T) {
	if _, err := read("speed A,speed B,dir\n1,2,3\n", Options{}); !errors.Is(err, table.ErrWhichColumn) {
		t.Errorf("two speeds without heights gave %v", err)
	}
	if _, err := read("speed,dir\n-999,3\n", Options{}); err == nil {
		t.Error("a record with no usable row was accepted")
	}
	if s, err := read("speed,dir\n5,3\nabout 6,3\n", Options{}); err != nil || !strings.Contains(strings.Join(s.Notes, ""), `row 3, column "speed"`) {
		t.Errorf("got %+v, %v", s, err)
	}
}

func TestSignedDirections(t *testing.T) {
	s, err := read("speed,dir\n5,-90\n5,-91\n5,-92\n5,-93\n5,-94\n5,-95\n5,-999\n", Options{})
	if err != nil || s.Histogram.Counts[9][5] != 6 || s.Missing != 1 {
		t.Errorf("got %+v, %v", s, err)
	}
}

func FuzzSeries(f *testing.F) {
	f.Add(toa5)
	f.Add("Date;Time;WS;WD\n9 Jan 16;11:50 PM;5,5;10\n42379;0.5;6,5;-20\n")
	f.Fuzz(func(t *testing.T, file string) {
		s, err := read(file, Options{})
		if err == nil && (!(math.Abs(s.Histogram.Bins().Total()-1) < 1e-6) || s.Period != nil && s.Period.Slots() < 2) {
			t.Errorf("%q gave %+v", file, s)
		}
	})
}
