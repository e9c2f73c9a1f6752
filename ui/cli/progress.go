package cli

import (
	"io"
	"os"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"gridwright/model"
	"gridwright/solver"
)

// progressBar shows a run on a terminal, and nothing in a log.
type progressBar struct {
	bar *progressbar.ProgressBar
}

const progressSteps = 1000

func newProgressBar(w io.Writer) progressBar {
	if file, ok := w.(*os.File); !ok || !term.IsTerminal(int(file.Fd())) {
		return progressBar{}
	}
	return progressBar{progressbar.NewOptions(progressSteps, progressbar.OptionSetWriter(w),
		progressbar.OptionSetWidth(20), progressbar.OptionSetPredictTime(false), progressbar.OptionShowDescriptionAtLineEnd())}
}

// receiver is nil without a terminal, which spares the run its reports.
func (p progressBar) receiver() func(solver.Progress) {
	if p.bar == nil {
		return nil
	}
	return func(progress solver.Progress) {
		text := progress.Stage
		if n := len(progress.Curve); n > 0 {
			text += ": " + model.Figure{Value: progress.Curve[n-1].Value, Unit: progress.Goal.Unit, Decimals: -7}.String()
		}
		p.bar.Describe(text)
		// A full bar would count as finished, and a later stage would not show.
		_ = p.bar.Set(int(progress.Fraction * (progressSteps - 1)))
	}
}

func (p progressBar) clear() {
	if p.bar != nil {
		_ = p.bar.Clear()
	}
}
