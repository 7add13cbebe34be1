package spec

import (
	"math/big"
	"regexp"
	"strings"

	"github.com/fbhdl/fbhdl/internal/num/exact"
	"github.com/fbhdl/fbhdl/internal/num/lists"
)

var stringFunctions = family{
	"join(separator, list)": func(c *call) value { return c.e.join(c.at, c.args[0].string(), c.args[1].elements()) },
	"split(separator, string)": func(c *call) value {
		return c.list(lists.Map(strings.Split(c.args[1].string(), c.args[0].string()), func(s string) value { return text(s) }))
	},
	"upper(string)":             rewrite(strings.ToUpper),
	"lower(string)":             rewrite(strings.ToLower),
	"trimspace(string)":         rewrite(strings.TrimSpace),
	"format(format, values...)": format,
	"tostring(value)":           func(c *call) value { return text(c.args[0].printed()) },
	"tonumber(value)":           toNumber,
}

func rewrite(f func(string) string) func(*call) value {
	return func(c *call) value {
		s := c.args[0].string()
		c.e.spend(c.at, len(s)/2)
		return text(f(s))
	}
}

var verb = regexp.MustCompile(`%(\.\d)?.?`)

func format(c *call) value {
	template, rest := c.args[0].string(), c.args[1:]
	c.e.spend(c.at, errorWork+2*len(template))
	length := len(template)
	result := verb.ReplaceAllStringFunc(template, func(v string) (word string) {
		if v == "%%" {
			return "%"
		}
		c.args[0].must(len(rest) > 0, "a format with one verb for each value")
		if len(v) == len("%.3f") && v[1] == '.' && v[3] == 'f' {
			word = rest[0].number().Rat().FloatString(int(v[2] - '0'))
		} else {
			c.args[0].must(v == "%s" || v == "%d" || v == "%v", "a format with only %s, %d, %v, %.0f to %.9f and %%")
			word = rest[0].printed()
		}
		rest, length = rest[1:], length+len(word)
		c.e.checkString(c.at, length)
		return word
	})
	c.args[0].must(len(rest) == 0, "a format with one verb for each value")
	return text(result)
}

var decimalNumber = regexp.MustCompile(`^[-+]?(\d+(\.\d+)?([eE][-+]?\d+)?|(0|[1-9]\d*)/[1-9]\d*)$`)

func toNumber(c *call) value {
	a := c.args[0]
	if _, ok := a.value.(number); ok {
		return a.value
	}
	s := strings.TrimSpace(a.string())
	a.spend(errorWork + len(s))
	a.must(modestLiteral([]byte(s)) && decimalNumber.MatchString(s), "a number such as \"0.375\" or \"3/8\"")
	r, _ := new(big.Rat).SetString(s)
	return c.number(exact.FromRat(r))
}
