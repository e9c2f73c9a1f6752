// Package about holds the program's name and version, whose one source is FyneApp.toml.
package about

import (
	"fmt"

	"github.com/BurntSushi/toml"
)

// Name is the product's name.
const Name = "Gridwright"

// Metadata is the part of FyneApp.toml that the program needs.
type Metadata struct {
	Details struct {
		ID, Name, Version string
		Build             int
	}
	Migrations map[string]bool
}

var loaded Metadata

// Load reads FyneApp.toml, once, before anything asks for the version.
func Load(file []byte) (Metadata, error) {
	if err := toml.Unmarshal(file, &loaded); err != nil {
		return Metadata{}, fmt.Errorf("reading the program's metadata: %w", err)
	}
	return loaded, nil
}

// Version returns the program's version.
func Version() string {
	if loaded.Details.Version == "" {
		return "(development)"
	}
	return loaded.Details.Version
}
