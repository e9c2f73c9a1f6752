package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"gridwright/ui/about"
)

func versionCommand() *cobra.Command {
	return &cobra.Command{
		Use: "version", Short: "Print the version", Args: needs(),
		RunE: func(cmd *cobra.Command, _ []string) error {
			_, err := fmt.Fprintln(cmd.OutOrStdout(), "gridwright", about.Version())
			return err
		},
	}
}
