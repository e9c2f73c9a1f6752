package model

import "math"

// The largest rose that a study may hold.
const (
	MostDirections = 720
	MostSpeeds     = 200
)

// Climate is the wind at the site, as either Weibull sectors or Bins.
type Climate struct {
	HeightM       float64         `json:"height_m" label:"Measured at height" unit:"m" range:"(0,1000]" default:"80"`
	RoughnessM    *float64        `json:"roughness_m,omitempty" label:"Roughness length" unit:"m" range:"(0,10]" help:"Shear by the log law."`
	ShearExponent *float64        `json:"shear_exponent,omitempty" label:"Shear exponent" range:"[-1,1]" help:"Shear by the power law."`
	Weibull       []WeibullSector `json:"weibull,omitempty" label:"Weibull sectors" row:"sector" most:"720"`
	Bins          *Bins           `json:"bins,omitempty" label:"Binned rose"`
}

// SpeedUp returns the wind speed at a height over that at the climate's own.
func (k *Climate) SpeedUp(heightM float64) float64 {
	switch {
	case k.RoughnessM != nil:
		return math.Log(heightM / *k.RoughnessM) / math.Log(k.HeightM / *k.RoughnessM)
	case k.ShearExponent != nil:
		return math.Pow(heightM/k.HeightM, *k.ShearExponent)
	}
	return 1
}

// Spread reports whether each direction stands for a whole sector.
func (k *Climate) Spread() bool { return k.Bins == nil || k.Bins.Spread }

// WeibullSector is the wind from one of several equal sectors.
type WeibullSector struct {
	DirectionDeg float64 `json:"direction_deg" label:"Direction" unit:"°" range:"[-360,360]" aka:"sector,wd,dir" help:"Where the wind comes from, clockwise from north."`
	Frequency    float64 `json:"frequency" label:"Frequency" range:"[0,)" default:"1" aka:"f,freq,probability" help:"Frequencies are scaled to sum to 1."`
	AMS          float64 `json:"a_ms" label:"Weibull A" unit:"m/s" range:"(0,100]" default:"8" aka:"a,scale"`
	K            float64 `json:"k" label:"Weibull k" range:"(0,20]" default:"2" aka:"shape"`
}

// Bins is the joint probability of direction and speed, used as given.
type Bins struct {
	DirectionsDeg []float64   `json:"directions_deg" label:"Direction" unit:"°" range:"[-360,360]" most:"720"`
	SpeedsMS      []float64   `json:"speeds_ms" label:"Wind speed" unit:"m/s" range:"[0,100]" most:"200"`
	Probability   [][]float64 `json:"probability" label:"Probability" range:"[0,1]"`
	Spread        bool        `json:"spread,omitempty" label:"Spread over sectors" help:"Each direction stands for a whole sector, as it does in measured wind."`
}

// Total returns the sum of the probabilities.
func (b *Bins) Total() float64 {
	total := 0.0
	for _, row := range b.Probability {
		for _, probability := range row {
			total += probability
		}
	}
	return total
}
