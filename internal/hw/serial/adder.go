package serial

import (
	"fmt"

	"github.com/fbhdl/fbhdl/internal/hw/kit"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
)

// A ripple is a bit that each slot of an op hands to the next: up the digit, and
// through a register into the next clock. A word's first slot gets start instead.
type ripple struct {
	kit.Circuit
	register *netlist.Signal
	digit    int
	last     int // the place in the digit before the first slot
	strobe   netlist.Expr
	start    netlist.Expr
}

func (c *circuit) ripple(o *op, suffix string) ripple {
	last := (o.time - 1) % c.digit
	return ripple{c.Circuit, c.Register(o.name+suffix, 1), c.digit, last, c.strobe((o.time - 1) / c.digit), c.tap(o.carry)[last]}
}

// hand takes the bit that leaves a place in the digit, and returns what enters the next.
func (r ripple) hand(place int, bit netlist.Expr) netlist.Expr {
	if place == r.last {
		bit = netlist.Mux{If: r.strobe, Then: r.start, Else: bit}
	}
	if place == r.digit-1 {
		r.register.Value = bit
		return nil
	}
	return r.Wire(fmt.Sprint(r.Module.Unscoped(r.register), place+1), bit)
}

func (c *circuit) add(o *op) digit {
	a, b := c.operand(o, o.reads[0], "_a"), c.operand(o, o.reads[1], "_b")
	if c.inGates() {
		return c.addInGates(o, a, b)
	}
	return c.addInChains(o, a, b)
}

// addInGates adds a short digit in a module of full adders, which has no port for a zero.
func (c *circuit) addInGates(o *op, a, b digit) (sum digit) {
	kind, verb, handed, result := "add", "Adds a and b", "carry", "sum"
	if o.subtract {
		kind, verb, handed, result = "subtract", "Takes b from a", "borrow", "difference"
	}
	last := (o.time - 1) % c.digit
	c.Module.Instantiate(c.Section, o.name+"_"+kind, fmt.Sprintf("serial_%s_%d_at%d", kind, c.digit, o.time%c.digit), func(i *netlist.Instance) {
		when := "in the same clock"
		if last == c.digit-1 {
			when = "in the next clock"
		}
		i.Of.Header = []string{
			fmt.Sprintf("%s in %d-bit digits, the lowest first. An input that has no port is zero.", verb, c.digit),
			fmt.Sprintf("With start set, a new word begins at bit %d %s, and its %s is first_%[3]s.", o.time%c.digit, when, handed),
		}
		input := func(port string, d digit) digit {
			if value := d.vector(); !kit.Never(value) {
				return bitsOf(i.Input(port, value))
			}
			return d
		}
		inside := kit.New(i.Of, "", i.Input("enable", kit.And(c.Tick)))
		a, b := input("a", a), input("b", b)
		r := ripple{inside, inside.Register(handed, 1), c.digit, last, i.Input("start", c.strobe((o.time-1)/c.digit)), input("first_"+handed, c.tap(o.carry)[last:last+1])[0]}
		carries := digit{r.register.All()}
		for place := range a {
			carries = append(carries, r.hand(place, majority(netlist.InvertIf(o.subtract, a[place]), b[place], carries[place])))
		}
		sum = bitsOf(i.Output(result, o.label(), xor(xor(a.vector(), b.vector()), carries[:c.digit].vector())))
	})
	return sum
}

// addInChains adds a digit in one carry chain, or in two if words meet inside it.
// A spare bit below the operands brings the carry in, and one above takes it out.
func (c *circuit) addInChains(o *op, a, b digit) digit {
	complements, r := o.addsComplements(), c.ripple(o, "_carry")
	a, b = a.invertIf(complements), b.invertIf(complements != o.subtract)
	r.start = netlist.InvertIf(complements != o.subtract, r.start)
	var sum digit
	var carry netlist.Expr = r.register.All()
	for low, end := 0, r.last+1; low < c.digit; low, end = end, c.digit {
		part := c.Wire(o.name+"_sum", netlist.Binary{
			Op: netlist.Add, A: netlist.Join(zero, a[low:end].vector(), netlist.Invert(zero)), B: netlist.Join(zero, b[low:end].vector(), carry),
		})
		sum, carry = append(sum, bitsOf(part.Part(1, part.Bits-1))...), r.hand(end-1, part.Bit(part.Bits-1))
	}
	return c.named(o, sum.invertIf(complements != o.complemented).vector())
}

func (c *circuit) scan(o *op) digit {
	x, r := c.operand(o, o.reads[0], "_operand"), c.ripple(o, "_before")
	seen := digit{r.register.All()}
	for i := range x {
		seen = append(seen, r.hand(i, or(seen[i], netlist.InvertIf(o.inverted, x[i]))))
	}
	return c.named(o, or(seen[:c.digit].vector(), netlist.InvertIf(o.inverted, x.vector())))
}
