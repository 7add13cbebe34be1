package testbench

import (
	"bytes"
	"embed"
	"slices"
	"strings"
	"text/template"

	"github.com/fbhdl/fbhdl/internal/hw/hdltext"
	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/rtl"
)

//go:embed templates
var templateFiles embed.FS

var templates = template.Must(template.New("").Funcs(hdltext.WaiverFuncs).ParseFS(templateFiles, "templates/*"))

// benchView is what the templates print.
type benchView struct {
	Name, Top string
	Channels  int
	FieldBits int // of the widest field
	Sidebands []sideband
	Streams   []streamView
	ir.Hardware
	Image bool
	// Hop is set if the streams differ in their blocks and their pace.
	Hop bool
	// Unit is what a failure counts.
	Unit       string
	MostFaults int
	// Pixels and Codes count those in a beat of a picture, and History the beats that a file may repeat.
	Pixels, Codes, History int
}

// PacesBlocks reports whether the source must keep blocks apart.
func (v benchView) PacesBlocks() bool { return v.Hop && !v.Backpressure }

// Reloads reports whether the cores take taps.
func (v benchView) Reloads() bool {
	return slices.ContainsFunc(v.Streams, func(s streamView) bool { return s.Cores[0].Taps != nil })
}

// imageView is what a stream of pictures adds.
type imageView struct {
	// Levels interleave at the output, and Window beats of each may be read early.
	Levels, Window int
	// FullRate is set if the input never stalls unless the output does.
	FullRate bool
	// Ordered is set if the faults are those of the coefficients' order, and Flags if a core
	// has frame_error to show them.
	Ordered, Flags bool
	// Patience is the most clocks in which no beat need pass.
	Patience int
}

type streamView struct {
	Name            string
	InFile, OutFile string
	Latency         int
	// InPeriod and OutPeriod are the most clocks from one beat to the next
	// when nothing pauses.
	InPeriod, OutPeriod int
	In, Out             link
	Links               []link
	Cores               []instance
	// Gives counts the codes of a block that comes out.
	Gives int
	Pace  rtl.Pace
	Image *imageView
}

// link is the wires of one AXI4-Stream connection.
type link struct {
	Name         string
	Bits, Fields int
	Slices       []slice
}

// slice is where one port lies in a beat.
type slice struct {
	Port      string
	High, Low int
	Scalar    bool
	Bare      bool // its name has no prefix
}

type instance struct {
	Module, Label string
	Ports         []portGroup
	Flags         bool // it has frame_error
	// Size gives the ports of a resizable core whose input does not.
	Size []constant
	Taps *tapSource
}

type portGroup struct {
	Prefix string
	link
}

func newLink(name string, bus rtl.Bus, bands []sideband) link {
	l := link{name, bus.Bits(), len(bus) + len(bands), []slice{{Port: "tdata", High: bus.Bits() - 1}}}
	for _, band := range bands {
		l.Slices = append(l.Slices, slice{band.Name, l.Bits + band.Bits - 1, l.Bits, band.Scalar, !strings.HasPrefix(band.Name, "t")})
		l.Bits += band.Bits
	}
	return l
}

func (b *Bench) newStreamView(bank *ir.Bank, s stream) streamView {
	view := streamView{Name: s.name, Latency: s.latency(), InPeriod: s.period() + s.pause(), OutPeriod: s.period() + s.pause(), Image: s.image}
	if bank.Hop > 0 {
		// Subbands come in bursts. The samples' side, which has no gaps, shows that they keep up.
		_, view.Gives = s.block(bank)
		if view.Pace = s.cores[0].Pace; s.cores[0].Side == ir.Synthesis {
			view.InPeriod = view.Pace.BlockClocks
		} else if len(s.cores) == 1 {
			view.OutPeriod = view.Pace.BlockClocks
		}
	}
	view.InFile, view.OutFile = vectorFiles(bank, s)
	view.In = newLink(s.name+"_in", s.input(), s.bands[0])
	view.Links = []link{view.In}
	for i, core := range s.cores {
		name := s.name + "_out"
		if i < len(s.cores)-1 {
			name = s.name + "_middle"
		}
		view.Out = newLink(name, core.Output, s.bands[i+1])
		ports := []portGroup{{"s_axis", view.Links[i]}, {"m_axis", view.Out}}
		view.Cores = append(view.Cores, instance{core.Module, s.name + "_" + string(core.Side) + "_core", ports, core.Video != nil && core.Video.FlagsFaults, sizeOf(bank, i > 0), b.addTaps(bank, core)})
		if len(s.cores) == 1 {
			view.Cores[i].Label = s.name + "_core"
		}
		view.Links = append(view.Links, view.Out)
	}
	return view
}

func (b *Bench) render(bank *ir.Bank, streams []stream) error {
	view := benchView{
		Name: bank.Name, Top: b.Top, Channels: bank.Analysis.Channels(),
		Sidebands: streams[0].bands[1], Hardware: bank.Hardware,
		Image: bank.IsImage(), Hop: bank.Hop > 0, Unit: "block", MostFaults: len(faultKinds),
	}
	if view.Image {
		view.Unit, view.Codes, view.History = "beat", len(streams[0].input()), streams[0].history
		view.Pixels = streams[0].cores[0].Hardware.Rate.Samples
	}
	for _, band := range view.Sidebands {
		view.FieldBits = max(view.FieldBits, band.Bits)
	}
	for _, s := range streams {
		view.Streams = append(view.Streams, b.newStreamView(bank, s))
		for _, bus := range []rtl.Bus{s.input(), s.output()} {
			for _, field := range bus {
				view.FieldBits = max(view.FieldBits, field.PaddedBits())
			}
		}
	}
	for name, text := range map[string]*[]byte{"top.v.tmpl": &b.Verilog, "top.vhd.tmpl": &b.VHDL, "main.cpp.tmpl": &b.Main} {
		var printed bytes.Buffer
		if err := templates.ExecuteTemplate(&printed, name, view); err != nil {
			return err
		}
		*text = printed.Bytes()
	}
	return nil
}
