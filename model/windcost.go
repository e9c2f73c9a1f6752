package model

// WindCosts holds the prices behind the cost of energy.
type WindCosts struct {
	DiscountRate float64 `json:"discount_rate" label:"Discount rate" range:"[0,1)" default:"0.07"`
}
