package ir

import (
	"fmt"
	"strings"
)

// A Cascade is one side of a tree with its levels kept apart. For each of the
// tree's blocks it gives the codes that the side's graph gives.
type Cascade struct {
	// Entry and Exit hold what each lane of the block passes through by itself, as
	// it comes in and as it leaves. Equal graphs are one graph.
	Entry, Exit []*Graph
	// Tiers are in the order of flow.
	Tiers []Tier
	// Outputs has the source of each lane of the block.
	Outputs []Wire
}

// A Tier is the work of one level on one of the tree's blocks: its kernel runs on
// each group in turn, for as many rounds as use up its codes. The groups are the
// bands that the level splits, or joins.
//
// The kernel's formats are proven for the tree as a whole. So its results fit them,
// although some codes that fit its inputs would not give such results.
type Tier struct {
	Kernel *Kernel
	// From has the source of each code that the kernel takes.
	From []Wire
	// Controls is for a kernel with Ends. For each firing it has each of its controls: the
	// number of the one that it follows in the side's whole kernel, or Never.
	Controls []int
	Source   string // for comments
}

// A Wire is one of the codes that an earlier tier gave, Age of the tree's blocks ago.
// Each code has one wire. Before the first block all are zero.
type Wire struct{ Tier, Code, Age int }

// Entered is the Tier of a wire from the block that comes in.
const Entered = -1

// Never is a control that is not set in some firing, wherever that lies in a frame.
const Never = -1

// Firings returns how often the kernel runs for each of the tree's blocks.
func (t Tier) Firings() int { return len(t.From) / t.Kernel.Takes }

// Format returns that of the code on a wire.
func (c *Cascade) Format(w Wire) Format {
	if w.Tier == Entered {
		return c.Entry[w.Code].Outputs[0]
	}
	k := c.Tiers[w.Tier].Kernel
	return k.Graph.Outputs[w.Code%k.Gives]
}

// String lists the tiers. A wire is tier.code, with @ before an age.
func (c *Cascade) String() string {
	var text strings.Builder
	for i, t := range c.Tiers {
		fmt.Fprintln(&text, commented(fmt.Sprintf("tier %d groups %d firings %d", i, t.Kernel.Groups, t.Firings()), t.Source))
		fmt.Fprintf(&text, "from %s\n%s", strings.Join(wordsOf("%v", t.From), " "), t.Kernel.Graph)
	}
	fmt.Fprintln(&text, "leaves", strings.Join(wordsOf("%v", c.Outputs), " "))
	return text.String()
}

func (w Wire) String() string {
	text := fmt.Sprintf("%d.%d", w.Tier, w.Code)
	if w.Tier == Entered {
		text = fmt.Sprintf("in.%d", w.Code)
	}
	if w.Age != 0 {
		text += fmt.Sprintf("@%d", w.Age)
	}
	return text
}
