package model

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats/scalar"

	"gridwright/model/geo"
)

// WindMap is a wind resource grid at one height above the ground. Its nodes are the centres of its rasters' cells.
type WindMap struct {
	HeightM float64 `json:"height_m" label:"Height" unit:"m" range:"(0,1000]"`
	// Sectors are equal; the first is centred on north, and they run clockwise.
	Sectors []MapSector `json:"sectors" label:"Sectors" row:"sector" maxrows:"72"`
}

// MapSector is the Weibull distribution of one sector at every node. A node's frequencies are scaled to sum to 1.
type MapSector struct {
	Frequency *geo.Raster `json:"frequency" label:"Frequency"`
	AMS       *geo.Raster `json:"a_ms" label:"Weibull A"`
	K         *geo.Raster `json:"k" label:"Weibull k"`
}

// MeanSpeedMap is the mean wind speed at one height. It scales the speeds of the rose alike in every direction.
type MeanSpeedMap struct {
	HeightM float64     `json:"height_m" label:"Height of the mean-speed map" unit:"m" range:"(0,1000]" default:"100"`
	SpeedMS *geo.Raster `json:"speed_ms" label:"Mean wind speed"`
}

// maxMapHeights bounds the heights of a wind map.
const maxMapHeights = 10

// WeibullMean returns the mean of a Weibull distribution.
func WeibullMean(a, k float64) float64 { return a * math.Gamma(1+1/k) }

// Frame returns where the map's nodes lie.
func (m *WindMap) Frame() geo.Frame { return m.Sectors[0].AMS.Frame() }

// Node puts the sectors of a node into a list, with their frequencies scaled to sum to 1, and reports whether the node
// has wind. A sector whose A or k is 0 is all zeros.
func (m *WindMap) Node(column, row int, into []WeibullSector) bool {
	total := 0.0
	for i, s := range m.Sectors {
		here := WeibullSector{Frequency: s.Frequency.Cell(column, row), AMS: s.AMS.Cell(column, row), K: s.K.Cell(column, row)}
		if math.IsNaN(here.Frequency + here.AMS + here.K) {
			return false
		}
		if here.AMS == 0 || here.K == 0 {
			here = WeibullSector{}
		}
		into[i], total = here, total+here.Frequency
	}
	for i := range m.Sectors {
		into[i].Frequency /= total
	}
	return total > 0
}

// HasWind reports whether a node has wind, more quickly than Node.
func (m *WindMap) HasWind(column, row int) (windy bool) {
	for _, s := range m.Sectors {
		product := s.Frequency.Cell(column, row) * s.AMS.Cell(column, row) * s.K.Cell(column, row)
		if math.IsNaN(product) {
			return false
		}
		windy = windy || product > 0
	}
	return windy
}

// Nodes calls visit with the sectors of each node that has wind. The list is reused.
func (m *WindMap) Nodes(visit func(column, row int, sectors []WeibullSector)) {
	frame, sectors := m.Frame(), make([]WeibullSector, len(m.Sectors))
	for row := range frame.Rows {
		for column := range frame.Columns {
			if m.Node(column, row, sectors) {
				visit(column, row, sectors)
			}
		}
	}
}

// meanRose returns the mean of each sector over the nodes, or nil if no node has wind.
func (m *WindMap) meanRose() []WeibullSector {
	rose, nodes := make([]WeibullSector, len(m.Sectors)), 0.0
	m.Nodes(func(_, _ int, sectors []WeibullSector) {
		nodes++
		for i, s := range sectors {
			rose[i].Frequency += s.Frequency
			rose[i].AMS += s.Frequency * s.AMS
			rose[i].K += s.Frequency * s.K
		}
	})
	if nodes == 0 {
		return nil
	}
	round := func(x float64) float64 { return scalar.Round(x, 4) }
	for i, sum := range rose {
		rose[i] = WeibullSector{DirectionDeg: 360 * float64(i) / float64(len(rose)), AMS: 1, K: 2}
		if sum.Frequency > 0 {
			rose[i].Frequency, rose[i].AMS, rose[i].K = round(sum.Frequency/nodes), round(sum.AMS/sum.Frequency), round(sum.K/sum.Frequency)
		}
	}
	return rose
}

// SetWindMap makes a map the study's wind or, with add, one more height of its map. The Weibull sectors become the
// map's mean, for what needs one rose of the whole site. The shear stays.
func (k *Climate) SetWindMap(m WindMap, add bool) error {
	maps := []WindMap{m}
	if add {
		maps = append(maps, slices.DeleteFunc(slices.Clone(k.Maps), func(old WindMap) bool { return old.HeightM == m.HeightM })...)
	}
	slices.SortFunc(maps, func(a, b WindMap) int { return cmp.Compare(a.HeightM, b.HeightM) })
	var c Checker
	checkMaps(&c, maps)
	if !c.Valid() {
		return InputErrorf("", "%s", c.inputErrors[0].Text)
	}
	const usualHubM = 110
	shown := slices.MinFunc(maps, func(a, b WindMap) int {
		return cmp.Compare(math.Abs(math.Log(a.HeightM/usualHubM)), math.Abs(math.Log(b.HeightM/usualHubM)))
	})
	k.Maps, k.MeanSpeed, k.Bins, k.Mast, k.TrueNorth = maps, nil, nil, nil, false
	k.HeightM, k.Weibull = shown.HeightM, shown.meanRose()
	return nil
}

// SetMeanSpeedMap scales the rose by a map, in place of any other map.
func (k *Climate) SetMeanSpeedMap(m MeanSpeedMap) { k.Maps, k.MeanSpeed = nil, &m }

// Mapped reports whether the wind varies over the site.
func (k *Climate) Mapped() bool { return len(k.Maps) > 0 || k.MeanSpeed != nil }

// MapName names the climate's map with its heights, as in "wind map at 30 and 200 m".
func (k *Climate) MapName() string {
	if k.MeanSpeed != nil {
		return "mean-speed map at " + FormatNumber(k.MeanSpeed.HeightM) + " m"
	}
	heights := ListedFirst(k.Maps, maxMapHeights, func(m WindMap) string { return FormatNumber(m.HeightM) })
	return "wind map at " + heights + " m"
}

// The values that a node of a wind map may have.
const (
	maxMapSpeedMS = 100
	maxMapK       = 20
)

func checkMaps(c *Checker, maps []WindMap) {
	const path = "problem.climate.maps"
	c.Require(len(maps) <= maxMapHeights, path, "A wind map has at most %d heights.", maxMapHeights)
	for i := range maps {
		m, path := &maps[i], RowPath(path, i)
		if i > 0 {
			c.Require(m.HeightM > maps[i-1].HeightM, path, "The heights of the wind map must rise, but %g m comes after %g m.", m.HeightM, maps[i-1].HeightM)
			c.Require(len(m.Sectors) == len(maps[0].Sectors), path, "The wind map has %d sectors at %g m but %d at %g m; all heights need the same sectors.",
				len(maps[0].Sectors), maps[0].HeightM, len(m.Sectors), m.HeightM)
		}
		if problem := m.problem(); problem != "" {
			c.Errorf(path, "The wind map at %g m %s.", m.HeightM, problem)
		} else if i > 0 && c.Valid() {
			c.Require(geo.Overlap(m.Frame().Bounds(), maps[0].Frame().Bounds()), path, "The wind maps at %g m and %g m cover different places.", maps[0].HeightM, m.HeightM)
		}
	}
}

// problem says what is wrong with a map, if anything.
func (m *WindMap) problem() string {
	if len(m.Sectors) == 0 {
		return "has no sectors"
	}
	for _, s := range m.Sectors {
		for raster, maximum := range map[*geo.Raster]float64{s.Frequency: 1e6, s.AMS: maxMapSpeedMS, s.K: maxMapK} {
			if raster == nil || s.AMS == nil || m.Sectors[0].AMS == nil || raster.Frame() != m.Frame() {
				return "needs a frequency, a Weibull A and a Weibull k for each sector, all on the same grid"
			}
			if low, high := raster.Range(); low < 0 || high > maximum {
				return "has a negative value, a Weibull A above 100 m/s or a Weibull k above 20"
			}
		}
	}
	frame := m.Frame()
	for row := range frame.Rows - 1 {
		for column := range frame.Columns - 1 {
			if m.HasWind(column, row) && m.HasWind(column+1, row) && m.HasWind(column, row+1) && m.HasWind(column+1, row+1) {
				return ""
			}
		}
	}
	return "has no grid cell with wind at all four corners"
}

func (m *MeanSpeedMap) check(c *Checker) {
	const path = "problem.climate.mean_speed"
	if c.Require(m.SpeedMS != nil, path, "The mean-speed map has no grid.") {
		low, high := m.SpeedMS.Range()
		c.Require(0 <= low && low <= high && 0 < high && high <= maxMapSpeedMS, path, "The mean-speed map must hold speeds between 0 and %d m/s, and not only 0.", maxMapSpeedMS)
	}
}
