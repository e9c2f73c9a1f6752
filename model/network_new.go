package model

// newGrid is the small meshed network that a new study starts with.
func newGrid() *Network {
	n := &Network{BaseMVA: 100, TableUnits: PerUnitTables}
	for i, load := range [][2]float64{{0, 0}, {20, 10}, {60, 25}, {45, 15}, {40, 18}} {
		bus := NewBus(i + 1)
		bus.PdMW, bus.QdMVAr, bus.BaseKV = load[0], load[1], 132
		n.Buses = append(n.Buses, bus)
	}
	n.Buses[0].Type, n.Buses[1].Type = SlackBus, PVBus
	n.Buses[4].BaseKV, n.Buses[4].BsMVAr = 33, 10
	n.Generators = []Generator{
		{Bus: 1, V: 1.03, QMinMVAr: new(-60.0), QMaxMVAr: new(100.0), InService: true},
		{Bus: 2, PMW: 60, V: 1.02, QMinMVAr: new(-30.0), QMaxMVAr: new(60.0), InService: true},
	}
	for _, line := range []Branch{
		NewBranch(1, 2, 0.02, 0.06), NewBranch(1, 3, 0.04, 0.14), NewBranch(2, 3, 0.04, 0.12),
		NewBranch(2, 4, 0.03, 0.1), NewBranch(3, 4, 0.02, 0.06),
	} {
		line.B, line.RatingMVA = 0.03, 100
		n.Branches = append(n.Branches, line)
	}
	transformer := NewBranch(4, 5, 0.004, 0.15)
	transformer.Ratio, transformer.RatingMVA = 0.975, 60
	n.Branches = append(n.Branches, transformer)
	return n
}

// newFeeder is the small 11 kV feeder that a new compensation study starts with.
func newFeeder() *Network {
	const kilovolts, baseOhms = 11, 12.1
	n := &Network{BaseMVA: 10, TableUnits: FeederTables, Generators: []Generator{NewGenerator(1)}}
	for i, load := range [][2]float64{{0, 0}, {0.4, 0.25}, {0.5, 0.35}, {0.3, 0.2}, {0.45, 0.35}, {0.35, 0.3}, {0.3, 0.2}, {0.4, 0.3}} {
		bus := NewBus(i + 1)
		bus.PdMW, bus.QdMVAr, bus.BaseKV, bus.VMin = load[0], load[1], kilovolts, 0.9
		n.Buses = append(n.Buses, bus)
	}
	n.Buses[0].Type = SlackBus
	for i, from := range []int{1, 2, 3, 4, 5, 3, 7} {
		line := NewBranch(from, i+2, 0.8/baseOhms, 0.6/baseOhms)
		line.RatingA = 300
		n.Branches = append(n.Branches, line)
	}
	return n
}
