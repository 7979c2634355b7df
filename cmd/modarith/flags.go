package main

import (
	"github.com/urfave/cli/v3"
)

const defaultMaxBits = 1 << 16

// decimal keeps a flag from reading a leading zero as octal.
var decimal = cli.IntegerConfig{Base: 10}

func maxBitsFlag() cli.Flag {
	return &cli.IntFlag{Name: "max-bits", Config: decimal, Value: defaultMaxBits, Usage: "refuse a modulus of more than `N` bits"}
}

func jsonFlag() cli.Flag {
	return &cli.BoolFlag{Name: "json", Usage: "print one JSON object a line, with numbers as strings"}
}

func fileFlag() cli.Flag {
	return &cli.StringFlag{Name: "file", OnlyOnce: true, Usage: "read from `FILE` instead of standard input", TakesFile: true}
}

func hexFlag() cli.Flag {
	return &cli.BoolFlag{Name: "hex", Usage: "print numbers in hexadecimal, with 0x"}
}

func hexInputFlag() cli.Flag {
	return &cli.BoolFlag{Name: "hex-input", Usage: "read numbers without a prefix as hexadecimal"}
}

func commonFlags() []cli.Flag { return []cli.Flag{hexFlag(), hexInputFlag(), jsonFlag(), fileFlag()} }

func timeoutFlag() cli.Flag {
	return &cli.DurationFlag{Name: "timeout", Usage: "give up on a case after `DURATION`, such as 30s", HideDefault: true}
}
