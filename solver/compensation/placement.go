package compensation

import (
	"slices"

	"gridwright/solver/search"
)

// A placement is the best design of a local search over sites.
type placement struct {
	*sizer
	best  []device
	score search.Score
	// edge is the reach with which sizes are rounded where the optimum lies on
	// an edge: that of a limit, or of |1 - V|.
	edge reach
}

// The reaches for a search's last descent, and for the final design.
var (
	wide   = reach{first: 12}
	widest = reach{first: 16, second: 4}
)

func (s *sizer) newPlacement(devices []device) *placement {
	s.reset()
	return &placement{sizer: s, best: devices, score: s.rank(devices)}
}

// try sizes devices at the given sites, and keeps them if they are better. Sites
// that lose even with sizes between the steps need no rounding.
func (p *placement) try(sites []device) bool {
	const margin = 10 * negligibleGain
	devices := slices.Clone(sites)
	relaxed := p.size(devices, p.score)
	if relaxed.Cost -= margin; !relaxed.Better(p.score) {
		return false
	}
	r := reach{first: min(1, p.edge.first)}
	if relaxed.Feasible() && (len(p.binding) > 0 || p.goal.index == voltageIndex) {
		r = p.edge
	}
	score := p.settle(devices, r)
	if !clearlyBetter(score, p.score) {
		return false
	}
	p.best, p.score = devices, score
	return true
}

// relocate tries one device at other buses and without it: at every bus, or
// walking on from neighbour to neighbour. A slot beyond the devices adds one.
func (p *placement) relocate(slot int, everywhere bool) (gained bool) {
	slot = min(slot, len(p.best))
	trySite := func(site int) bool {
		bus := p.sites[site]
		if p.spent() || slices.ContainsFunc(p.best, func(d device) bool { return d.bus == bus }) {
			return false
		}
		devices := slices.Clone(p.best)
		if slot == len(devices) {
			devices = append(devices, device{kvar: p.firstSize()})
		}
		devices[slot].bus = bus
		better := p.try(devices)
		gained = gained || better
		return better
	}
	if everywhere {
		for site := range p.sites {
			trySite(site)
		}
	}
	for !everywhere && slot < len(p.best) && slices.ContainsFunc(p.neighbours[p.siteOf[p.best[slot].bus]], trySite) {
		// Each success moves the device, whose new neighbours are tried next.
	}
	if slot < len(p.best) && p.sizes.low > 0 && !p.spent() {
		gained = p.try(slices.Delete(slices.Clone(p.best), slot, slot+1)) || gained
	}
	return gained
}

// descend ends at a design that no move of one device to any bus improves.
func (p *placement) descend() {
	p.edge = wide
	p.try(p.best)
	for slot := range p.slots() {
		p.relocate(slot, false)
	}
	for slot, idle := 0, 0; idle < p.slots() && !p.spent(); slot = (slot + 1) % p.slots() {
		if idle++; p.relocate(slot, true) {
			idle = 1
		}
	}
	p.edge = widest
	p.try(p.best)
}
