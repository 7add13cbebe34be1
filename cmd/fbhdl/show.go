package main

import "github.com/spf13/cobra"

func newShow() *cobra.Command {
	var set settings
	var dump dumpFlag
	cmd := &cobra.Command{
		Use:   "show DESIGN",
		Short: "Print a design's HCL, to start from",
		Long:  "Print a design's HCL, with any --set written into it.",
		Example: `  fbhdl show legall53 > mine.hcl
  fbhdl show bindct8 --set input.bits=12 > dct12.hcl
  fbhdl show legall53 --dump`,
		Args: operands("DESIGN"),
		RunE: action(func(cmd *cobra.Command, args []string) error {
			d, err := set.open(args[0])
			if err != nil {
				return err
			}
			if dump != "" {
				return d.dump(cmd.OutOrStdout(), dump.String())
			}
			source, err := d.edited()
			if err != nil {
				return err
			}
			return writeBytes(cmd, stdio, source)
		}),
	}
	set.addTo(cmd)
	dump.addTo(cmd)
	return cmd
}
