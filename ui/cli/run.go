package cli

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"gridwright/model"
	"gridwright/solver"
)

func init() { register(runCommand) }

func runCommand() *cobra.Command {
	var (
		output   string
		settings searchFlags
		results  resultFlags
	)
	cmd := &cobra.Command{
		Use:   "run STUDY -o OUT",
		Short: "Search for the best design",
		Long: "Search for the best design, and write the study with it to OUT, which may be STUDY.\n" +
			"Flags override the study's own search settings. Ctrl+C keeps the best design so far.",
		Example: "  gridwright run farm.gridwright -o best.gridwright --report farm.xlsx\n" +
			"  gridwright run units.gridwright -o best.gridwright --method ica,ica-classic,pso,ga --trials 30",
		Args:              needs("a study"),
		ValidArgsFunction: completeStudies,
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := results.check(output); err != nil {
				return err
			}
			outcome, err := settings.solve(cmd, args[0], solver.Run)
			if err != nil {
				return err
			}
			return results.deliver(cmd, outcome, output)
		},
	}
	outputFlag(cmd, &output, "the study `file` to write, with the design")
	settings.add(cmd)
	results.add(cmd)
	return cmd
}

// searchFlags override a study's search settings.
type searchFlags struct {
	methods   []string
	effort    string
	seed      int64
	trials    int
	threads   int
	timeLimit time.Duration
	only      string
}

func (f *searchFlags) add(cmd *cobra.Command) {
	choices := map[string][]string{
		"method": model.FieldOf[model.Search]("method").Choices,
		"effort": model.FieldOf[model.Search]("effort").Choices,
		"only":   {string(solver.OnlyLayout), string(solver.OnlyCables)},
	}
	flags := cmd.Flags()
	flags.StringSliceVar(&f.methods, "method", nil, "one `name` of "+strings.Join(choices["method"], ", ")+", or several to compare (default ica)")
	flags.StringVar(&f.effort, "effort", "", "the `amount` of work: "+strings.Join(choices["effort"], ", ")+" (default standard)")
	flags.Int64Var(&f.seed, "seed", 1, "the seed of the first trial")
	flags.IntVar(&f.trials, "trials", 1, "runs with consecutive seeds; the best is kept")
	flags.IntVar(&f.threads, "threads", 0, "the most threads (default all cores); the design does not depend on it")
	flags.DurationVar(&f.timeLimit, "time-limit", 0, "stop after this long, such as 30s, with the best so far")
	flags.StringVar(&f.only, "only", "", "one `part` of a wind run: layout or cables")
	for flag, words := range choices {
		_ = cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp)) // The flag exists.
	}
}

// apply puts the flags that were given into the study, and returns the rest.
func (f *searchFlags) apply(cmd *cobra.Command, study *model.Study) (solver.Options, error) {
	const mostThreads = 1024
	options := solver.Options{Only: solver.Part(f.only), Threads: f.threads, TimeLimit: f.timeLimit}
	switch {
	case !slices.Contains([]solver.Part{solver.Everything, solver.OnlyLayout, solver.OnlyCables}, options.Only):
		return options, model.Faultf("", "--only is %q; it must be layout or cables.", f.only)
	case f.threads < 0 || f.threads > mostThreads:
		return options, model.Faultf("", "--threads is %d; it must be from 1 to %d.", f.threads, mostThreads)
	case f.timeLimit < 0:
		return options, model.Faultf("", "--time-limit is %v; it cannot be negative.", f.timeLimit)
	}
	set := func(flag string, value model.Value) error {
		input := model.Inputs("search", &study.Search, flag)[0]
		if !cmd.Flags().Changed(flag) {
			return nil
		}
		if err := input.Check(value); err != nil {
			return model.Faultf("", "--%s %v.", flag, err)
		}
		return input.Set(value)
	}
	for _, method := range f.methods {
		if err := set("method", model.Text(method)); err != nil {
			return options, err
		}
		if !slices.Contains(options.Methods, model.Method(method)) {
			options.Methods = append(options.Methods, model.Method(method))
		}
	}
	return options, cmp.Or(set("effort", model.Text(f.effort)), set("seed", model.Number(f.seed)), set("trials", model.Number(f.trials)))
}

// solve loads a study and works on it, showing progress, until done or interrupted.
func (f *searchFlags) solve(cmd *cobra.Command, path string,
	work func(context.Context, *model.Study, solver.Options) (*solver.Outcome, error),
) (*solver.Outcome, error) {
	study, err := loadStudy(cmd, path)
	if err != nil {
		return nil, err
	}
	options, err := f.apply(cmd, study)
	if err != nil {
		return nil, err
	}
	ctx, stop := interruptible(cmd)
	defer stop()
	bar := newProgressBar(cmd.ErrOrStderr())
	options.Progress = bar.receiver()
	outcome, err := work(ctx, study, options)
	bar.clear()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if ctx.Err() != nil {
		sayf(cmd.ErrOrStderr(), "Interrupted: keeping the best design so far.\n")
	}
	return outcome, nil
}
