package evm_test

import (
	"bytes"
	"encoding/hex"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/modexp/evm"
)

func unhex(text string) []byte { return testkit.Must(hex.DecodeString(strings.TrimPrefix(text, "-"))) }

func TestVectors(t *testing.T) {
	for pattern, fork := range map[string]evm.Fork{"*eip198": evm.Byzantium, "*eip2565": evm.Berlin, "*eip7883": evm.Osaka} {
		for _, r := range testkit.Vectors(t, "evm."+pattern) {
			input, gas := unhex(r.Fields[0]), uint64(math.MaxUint64)
			if r.Int(1).IsUint64() {
				gas = r.Int(1).Uint64()
			}
			out, err := fork.Run(input)
			if got := fork.RequiredGas(input); got != gas || (err != nil) != (r.Fields[2] == "error") || err == nil && !bytes.Equal(out, unhex(r.Fields[2])) {
				t.Errorf("%s: gas %d, output %x, error %v", r.Where, got, out, err)
			}
		}
	}
}

func call(baseLen, expLen, modLen uint64, data string) []byte {
	return unhex(fmt.Sprintf("%064x%064x%064x%s", baseLen, expLen, modLen, data))
}

func TestGas(t *testing.T) {
	const most = math.MaxUint64
	for i, c := range []struct {
		input []byte
		gas   [3]uint64
	}{
		{nil, [3]uint64{0, 200, 500}},
		// The head is the first 32 bytes of the exponent: here h is 255, then 0.
		{call(0, 33, 64, "80"), [3]uint64{4096 * 263 / 20, 64 * 263 / 3, 128 * 271}},
		{call(0, 64, 64, strings.Repeat("00", 32)+strings.Repeat("ff", 32)), [3]uint64{4096 * 256 / 20, 64 * 256 / 3, 128 * 512}},
		// A head that the input cuts short is padded on the right.
		{call(1, 8, 32, "0701"), [3]uint64{1024 * 56 / 20, 16 * 56 / 3, 16 * 56}},
		{call(65, 0, 0, ""), [3]uint64{(65*65/4 + 96*65 - 3072) / 20, 200, 500}},
		{call(0, 0, 1025, ""), [3]uint64{(1025*1025/16 + 480*1025 - 199680) / 20, 129 * 129 / 3, 2 * 129 * 129}},
		{call(0, most, 0, ""), [3]uint64{0, 200, most}},
		{call(1, most, 0, ""), [3]uint64{8 * (most - 32) / 20, most, most}},
		{bytes.Repeat([]byte{0xff}, 200), [3]uint64{most, most, most}},
	} {
		for j, fork := range []evm.Fork{evm.Byzantium, evm.Berlin, evm.Osaka} {
			if got := fork.RequiredGas(c.input); got != c.gas[j] {
				t.Errorf("case %d, fork %d: got %d, want %d", i, fork, got, c.gas[j])
			}
			testkit.NoAllocs(t, "RequiredGas", func() { fork.RequiredGas(c.input) })
		}
	}
}

func TestRun(t *testing.T) {
	for i, c := range []struct {
		fork  evm.Fork
		input []byte
		want  string
	}{
		{evm.Osaka, nil, ""},
		{evm.Osaka, call(1, 1, 2, "0305000bffff"), "0001"},
		{evm.Osaka, call(1, 1, 2, "030601"), "00d9"}, // modulo 0x0100
		{evm.Osaka, call(1, 1, 3, "0305"), "000000"},
		{evm.Osaka, call(0, 0, 1, "01"), "00"},
		{evm.Osaka, call(0, 0, 1, "02"), "01"},
		{evm.Osaka, call(0, 1025, 0, ""), "error"},
		{evm.Berlin, call(0, 1<<63, 0, ""), ""},
		{evm.Berlin, call(0, 1<<29, 1, "ff"), "00"},
		{evm.Berlin, call(0, 0, 1<<40, ""), "error"},
		{evm.Byzantium, call(1<<40, 1, 1, ""), "error"},
		{0, nil, "error"},
	} {
		out, err := c.fork.Run(c.input)
		if (err != nil) != (c.want == "error") || err == nil && hex.EncodeToString(out) != c.want {
			t.Errorf("case %d: got %x, error %v; want %s", i, out, err, c.want)
		}
	}
}
