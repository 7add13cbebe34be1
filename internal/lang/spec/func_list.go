package spec

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/fbhdl/fbhdl/internal/num/exact"
	"github.com/fbhdl/fbhdl/internal/num/lists"
)

var listFunctions = family{
	"range(start, end?, step?)": numberRange,
	"length(collection)":        length,
	"concat(lists...)":          concat,
	"flatten(list)":             flatten,
	"reverse(list)": func(c *call) value {
		items := slices.Clone(c.args[0].list())
		slices.Reverse(items)
		return c.list(items)
	},
	"slice(list, start, end)": func(c *call) value {
		items := c.args[0].list()
		start := c.args[1].between(0, len(items))
		return items[start:c.args[2].between(start, len(items))]
	},
	"element(list, index)": func(c *call) value {
		items := c.args[0].list()
		c.args[0].must(len(items) > 0, "a list that is not empty")
		return items[(c.args[1].int()%len(items)+len(items))%len(items)]
	},
	"contains(list, value)": func(c *call) value { return boolean(slices.ContainsFunc(c.args[0].list(), c.args[1].equals)) },
	"index(list, value)": func(c *call) value {
		i := slices.IndexFunc(c.args[0].list(), c.args[1].equals)
		c.args[1].must(i >= 0, "in the list")
		return integer(i)
	},
	"distinct(list)": func(c *call) value {
		var kept list
		for _, item := range c.args[0].elements() {
			if !slices.ContainsFunc(kept, item.equals) {
				kept = append(kept, item.value)
			}
		}
		return kept
	},
	"sort(list)": sorted,
	"chunklist(list, size)": func(c *call) value {
		chunks := slices.Collect(slices.Chunk(c.args[0].list(), c.args[1].between(1, maxListLength)))
		return c.list(lists.Map(chunks, func(chunk list) value { return chunk }))
	},
	"setproduct(list, lists...)": setProduct,
	"tolist(list)":               func(c *call) value { return c.args[0].list() },
	"alltrue(list)":              func(c *call) value { return boolean(!slices.Contains(each(c.args[0], arg.bool), false)) },
	"anytrue(list)":              func(c *call) value { return boolean(slices.Contains(each(c.args[0], arg.bool), true)) },
	"coalesce(value, more...)": func(c *call) value {
		i := slices.IndexFunc(c.args, func(a arg) bool { return a.value != null{} && a.value != text("") })
		c.args[0].must(i >= 0, "a value, or be followed by one")
		return c.args[i].value
	},
}

func numberRange(c *call) value {
	start, end := exact.Int(0), c.args[0].number()
	if c.has(1) {
		start, end = end, c.args[1].number()
	}
	stride := exact.Int(1)
	if c.has(2) {
		stride = c.args[2].number()
		c.args[2].must(stride.Sign() != 0, "other than 0")
	} else if end.Cmp(start) < 0 {
		stride = stride.Neg()
	}
	span := ceil(end.Sub(start).Quo(stride).Snap())
	if span.Sign() <= 0 {
		return list{}
	}
	count, ok := span.Whole()
	if !ok {
		count = maxListLength + 1
	}
	c.e.checkLength(c.at, count)
	items := make(list, count)
	for i := range items {
		items[i] = c.number(start)
		start = c.args[0].with(items[i]).number().Add(stride)
	}
	return items
}

func length(c *call) value {
	switch v := c.args[0].value.(type) {
	case text:
		return integer(utf8.RuneCountInString(c.args[0].string()))
	case object:
		return integer(len(v))
	}
	return integer(len(as[list](c.args[0], "a list, an object or a string")))
}

func concat(c *call) value {
	var items list
	sound := true
	for _, a := range c.args {
		if c.e.attempt(func() { items = append(items, a.list()...) }) {
			c.e.checkLength(c.at, len(items))
		} else {
			items, sound = append(items, a.value), false
		}
	}
	if joined := c.list(items); sound {
		return joined
	}
	return poison{items}
}

func flatten(c *call) value {
	if poisoned(c.args[0].value) {
		return c.args[0].value
	}
	items := c.args[0].with(c.args[0].list()).flat().list()
	if slices.ContainsFunc(items, poisoned) {
		return poison{items} // how many elements a mistake stands for is unknown
	}
	return items
}

func sorted(c *call) value {
	items := c.args[0].elements()
	slices.SortStableFunc(items, func(a, b arg) int {
		a.spend(numberWork)
		if _, ok := a.value.(text); ok {
			return strings.Compare(a.string(), b.string())
		}
		return compare(a.number(), b.number())
	})
	return c.list(lists.Map(items, func(a arg) value { return a.value }))
}

func setProduct(c *call) value {
	tuples := list{list{}}
	for _, a := range c.args {
		var longer list
		for _, tuple := range tuples {
			for _, item := range a.list() {
				a.spend(callWork)
				longer = append(longer, c.list(append(slices.Clip(tuple.(list)), item)))
				c.e.checkLength(c.at, len(longer))
			}
		}
		tuples = longer
	}
	return tuples
}
