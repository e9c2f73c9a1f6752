package model

import (
	"fmt"
	"math"
	"slices"

	"gridwright/model/geo"
)

// The places of a network and its tables, in every kind of study that has one.
const (
	NetworkPath    = "problem.network"
	BusesPath      = NetworkPath + ".buses"
	GeneratorsPath = NetworkPath + ".generators"
	BranchesPath   = NetworkPath + ".branches"
)

// MaxBuses is the largest network that a study may hold.
const MaxBuses = 100_000

// NetworkCase is a study of a network.
type NetworkCase interface {
	Case
	// Network returns the case's own network, to read or to edit.
	Network() *Network
	// SetNetwork replaces the network, and drops or proposes again whatever
	// referred to the old one. It returns a sentence for each assumption made.
	SetNetwork(*Network) []string
	// Operated returns a copy of the network with the design applied. The case
	// must have no errors.
	Operated() *Network

	// Steps, Equipment and Edits say what the one-line diagram can show and edit
	// beyond the network. They work on a case with errors too.
	Steps() []NetworkStep
	Equipment() []Equipment
	Edits(at Element) []NetworkEdit
}

// The units in which a network's tables are shown and typed.
const (
	PerUnitTables = "per-unit"
	FeederTables  = "feeder"
)

// Network is a balanced three-phase network.
type Network struct {
	BaseMVA    float64     `json:"base_mva" label:"Base power" unit:"MVA" range:"[1e-6,1e6]" default:"100" help:"The base of the per-unit impedances."`
	TableUnits string      `json:"table_units,omitempty" label:"Table units" choices:"per-unit,feeder" default:"per-unit" help:"per-unit shows MW and per-unit impedances; feeder shows kW and ohms. The network is the same in both."`
	Buses      []Bus       `json:"buses" label:"Buses" row:"bus" maxrows:"100000"`
	Generators []Generator `json:"generators" label:"Generators" row:"generator" maxrows:"100000"`
	Branches   []Branch    `json:"branches" label:"Branches" row:"branch" maxrows:"300000"`

	// FillingDetails is set while an import fills the DetailTables, which have no rows as long as they are blank.
	FillingDetails bool `json:"-"`
}

// BusType says which two quantities are given at a bus.
type BusType string

// The types of bus.
const (
	SlackBus BusType = "slack" // voltage and angle
	PVBus    BusType = "pv"    // active power and voltage
	PQBus    BusType = "pq"    // active and reactive power
)

// Bus is a node of the network, with its load and its shunt.
type Bus struct {
	ID       int        `json:"id" label:"Bus" aka:"bus_i,bus no,number,node" help:"A whole number that no other bus has."`
	Name     string     `json:"name,omitempty" label:"Name" aka:"bus name"`
	Type     BusType    `json:"type" label:"Type" choices:"slack,pv,pq" shown:"slack,PV,PQ" default:"pq" aka:"bus type" help:"The slack bus balances the network; a PV bus holds its generator's voltage; a PQ bus is a load bus."`
	PdMW     float64    `json:"pd_mw,omitempty" label:"Active load" unit:"MW" aka:"pd,p,pl,load" help:"Constant power; negative for generation."`
	QdMVAr   float64    `json:"qd_mvar,omitempty" label:"Reactive load" unit:"MVAr" aka:"qd,q,ql" help:"Constant power; positive when inductive."`
	GsMW     float64    `json:"gs_mw,omitempty" label:"Shunt G" unit:"MW" aka:"gs" help:"Power drawn by the shunt at 1 pu."`
	BsMVAr   float64    `json:"bs_mvar,omitempty" label:"Shunt B" unit:"MVAr" aka:"bs" help:"Reactive power injected at 1 pu: positive for a capacitor, negative for a reactor."`
	BaseKV   float64    `json:"base_kv,omitempty" label:"Base voltage" unit:"kV" range:"[0,1e4]" aka:"basekv,kv,nominal voltage" help:"Line to line. Needed only for currents and ohms; 0 if unknown."`
	VMin     float64    `json:"vmin" label:"V min" unit:"pu" range:"[0,)" default:"0.95" help:"The minimum voltage."`
	VMax     float64    `json:"vmax" label:"V max" unit:"pu" range:"(0,)" default:"1.05" help:"The maximum voltage."`
	StartV   float64    `json:"start_v,omitempty" label:"Start voltage" unit:"pu" range:"[0,)" aka:"vm" help:"Where the load flow starts, if every bus has one; 0 for a flat start."`
	AngleDeg float64    `json:"angle_deg,omitempty" label:"Angle" unit:"°" aka:"va" help:"The reference angle at a slack bus; elsewhere only a starting value."`
	At       *geo.Point `json:"at,omitempty" tuple:"true" display:"true" label:"Position in the diagram" help:"Where the bus was dragged to. It changes no figure."`
}

// Generator is a machine, or the grid behind a substation.
type Generator struct {
	Bus       int      `json:"bus" label:"Bus" aka:"gen_bus,node"`
	PMW       float64  `json:"p_mw,omitempty" keep:"true" label:"Active power" unit:"MW" aka:"pg,p" help:"At a slack bus the load flow finds it."`
	V         float64  `json:"v" label:"Voltage" unit:"pu" range:"[0.3,2]" default:"1" aka:"vg,setpoint" help:"The setpoint at a slack or PV bus."`
	QMinMVAr  *float64 `json:"qmin_mvar,omitempty" label:"Q min" unit:"MVAr" help:"Empty for no limit."`
	QMaxMVAr  *float64 `json:"qmax_mvar,omitempty" label:"Q max" unit:"MVAr" help:"Empty for no limit."`
	QMVAr     float64  `json:"q_mvar,omitempty" label:"Fixed Q" unit:"MVAr" aka:"qg,q" help:"The reactive output on a PQ bus; elsewhere the load flow finds it."`
	InService bool     `json:"in_service,omitempty" label:"In service" default:"true" aka:"status"`

	Name   string   `json:"name,omitempty" label:"Name" aka:"generator name,unit"`
	PMinMW *float64 `json:"pmin_mw,omitempty" label:"P min" unit:"MW" help:"For the optimal power flow. Empty for no limit."`
	PMaxMW *float64 `json:"pmax_mw,omitempty" label:"P max" unit:"MW" help:"For the optimal power flow. Empty for no limit."`
	GeneratorCost
}

// QLimits returns the limits of reactive output, infinite where there is none.
func (g Generator) QLimits() (low, high float64) { return limitsOf(g.QMinMVAr, g.QMaxMVAr) }

// PLimits returns the limits of active output, infinite where there is none.
func (g Generator) PLimits() (low, high float64) { return limitsOf(g.PMinMW, g.PMaxMW) }

func limitsOf(minimum, maximum *float64) (low, high float64) {
	low, high = math.Inf(-1), math.Inf(1)
	if minimum != nil {
		low = *minimum
	}
	if maximum != nil {
		high = *maximum
	}
	return low, high
}

// Branch is a line, a cable or a transformer: a pi section behind an ideal
// transformer at its from end.
type Branch struct {
	From      int     `json:"from" label:"From" aka:"fbus,from bus,sending bus,sending end"`
	To        int     `json:"to" label:"To" aka:"tbus,to bus,receiving bus,receiving end"`
	R         float64 `json:"r" label:"R" unit:"pu" aka:"resistance" help:"Series resistance."`
	X         float64 `json:"x" label:"X" unit:"pu" aka:"reactance" help:"Series reactance."`
	B         float64 `json:"b,omitempty" label:"B" unit:"pu" aka:"charging,susceptance" help:"The whole line's charging susceptance."`
	Ratio     float64 `json:"ratio,omitempty" label:"Tap ratio" range:"[0.001,1000]" default:"1" aka:"tap" help:"Off-nominal ratio at the from end; 1 for a line."`
	ShiftDeg  float64 `json:"shift_deg,omitempty" label:"Phase shift" unit:"°" range:"[-360,360]" aka:"shift,angle" help:"The angle by which the to end lags."`
	RatingMVA float64 `json:"rating_mva,omitempty" label:"Rating" unit:"MVA" range:"[0,)" aka:"ratea,rate_a" help:"The maximum apparent power at either end; 0 for no limit."`
	RatingA   float64 `json:"rating_a,omitempty" label:"Current rating" unit:"A" range:"[0,)" aka:"ampacity,imax" help:"The maximum current at the from end; 0 for no limit."`
	InService bool    `json:"in_service,omitempty" label:"In service" default:"true" aka:"status"`

	Name        string   `json:"name,omitempty" label:"Name" aka:"branch name,circuit"`
	LineType    string   `json:"line_type,omitempty" label:"Line type" aka:"conductor,std_type" help:"With the length, it sets R, X, B and the current rating. Typing one of those clears it."`
	LengthKM    float64  `json:"length_km,omitempty" label:"Length" unit:"km" range:"(0,10000]"`
	RatingBMVA  float64  `json:"rating_b_mva,omitempty" label:"Rating B" unit:"MVA" range:"[0,)" aka:"rateb,rate_b" help:"The short-term rating. It is kept for export; studies use the first rating."`
	RatingCMVA  float64  `json:"rating_c_mva,omitempty" label:"Rating C" unit:"MVA" range:"[0,)" aka:"ratec,rate_c" help:"The emergency rating. It is kept for export; studies use the first rating."`
	AngleMinDeg *float64 `json:"angle_min_deg,omitempty" label:"Angle min" unit:"°" range:"[-360,360]" aka:"angmin" help:"For the optimal power flow: the from bus's angle less the to bus's. Empty for no limit."`
	AngleMaxDeg *float64 `json:"angle_max_deg,omitempty" label:"Angle max" unit:"°" range:"[-360,360]" aka:"angmax" help:"For the optimal power flow: the from bus's angle less the to bus's. Empty for no limit."`
}

// AngleLimits returns those of the angle across the branch in degrees, infinite where there is none.
func (b Branch) AngleLimits() (low, high float64) { return limitsOf(b.AngleMinDeg, b.AngleMaxDeg) }

// Ends names a branch by its buses: "4–7".
func (b Branch) Ends() string { return fmt.Sprintf("%d–%d", b.From, b.To) }

// NewBus returns a load bus with no load and the usual limits.
func NewBus(id int) Bus {
	bus := Default[Bus]()
	bus.ID = id
	return bus
}

// NewGenerator returns a generator in service that holds 1 pu.
func NewGenerator(bus int) Generator { return Generator{Bus: bus, V: 1, InService: true} }

// NewBranch returns a line in service.
func NewBranch(from, to int, r, x float64) Branch {
	return Branch{From: from, To: to, R: r, X: x, Ratio: 1, InService: true}
}

// BusRows maps each bus's id to its row; of a repeated id, the first.
func (n *Network) BusRows() map[int]int {
	rows := make(map[int]int, len(n.Buses))
	for row := len(n.Buses) - 1; row >= 0; row-- {
		rows[n.Buses[row].ID] = row
	}
	return rows
}

// Scaled returns a copy of the network with its loads, and its generators' active power, multiplied.
func (n *Network) Scaled(load, generation float64) *Network {
	scaled := *n
	scaled.Buses, scaled.Generators, scaled.Branches = slices.Clone(n.Buses), slices.Clone(n.Generators), slices.Clone(n.Branches)
	for i := range scaled.Buses {
		scaled.Buses[i].PdMW *= load
		scaled.Buses[i].QdMVAr *= load
	}
	for i := range scaled.Generators {
		scaled.Generators[i].PMW *= generation
	}
	return &scaled
}

// BaseAmperes is the current of 1 pu at a base voltage, or 0 if that is unknown.
func (n *Network) BaseAmperes(baseKV float64) float64 {
	if baseKV == 0 {
		return 0
	}
	return 1000 * n.BaseMVA / (math.Sqrt(3) * baseKV)
}

// baseOhms is the impedance of 1 pu at a base voltage.
func (n *Network) baseOhms(baseKV float64) float64 { return baseKV * baseKV / n.BaseMVA }

// highestFeederKV is the top of the medium-voltage range.
const highestFeederKV = 36

// IsFeeder reports whether this is a distribution network, whose users think
// in kW and ohms: every base voltage is known, and all but the slack's are low.
func (n *Network) IsFeeder() bool {
	const maxLoadMW = 200
	load := 0.0
	for _, bus := range n.Buses {
		if bus.BaseKV == 0 || bus.BaseKV > highestFeederKV && bus.Type != SlackBus {
			return false
		}
		load += math.Abs(bus.PdMW)
	}
	return len(n.Buses) > 0 && load < maxLoadMW
}

// NetworkKinds lists the kinds of study that have a network.
func NetworkKinds() []KindInfo {
	return slices.DeleteFunc(Kinds(), func(info KindInfo) bool {
		_, ok := info.New().(NetworkCase)
		return !ok
	})
}

// StartFrom makes a new case around a copy of a network. It also returns a sentence for each assumption made.
func StartFrom(network *Network, kind Kind) (NetworkCase, []string, error) {
	var known []string
	for _, info := range NetworkKinds() {
		if info.Kind == kind {
			c := info.New().(NetworkCase)
			network = Clone(network)
			notes := append(network.MoveIdleSlacks(), c.SetNetwork(network)...)
			if connection, ok := c.(*Connection); ok {
				notes = append(notes, connection.suitFarm())
			}
			return c, notes, nil
		}
		known = append(known, string(info.Kind))
	}
	return nil, nil, InputErrorf("", "%q is no kind of network study; choose from %s.", kind, Listed(known))
}
