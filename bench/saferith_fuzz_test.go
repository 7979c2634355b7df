package main

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math/big"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	original "github.com/cronokirby/saferith"

	"github.com/modarith/modarith/compat/saferith"
)

// A script is a sequence of calls on a few registers, decoded from bytes. The methods are found by
// reflection, so none is left out. Our registers live through the whole script. The original gets
// equal ones for each call, aliased in the same way, because some of its calls damage their operands.
type script struct {
	t         *testing.T
	input     []byte
	registers map[reflect.Type][]reflect.Value
}

var (
	natType     = reflect.TypeFor[*saferith.Nat]()
	intType     = reflect.TypeFor[*saferith.Int]()
	modulusType = reflect.TypeFor[*saferith.Modulus]()
)

// next returns a number below n, which is 0 once the input is used up.
func (s *script) next(n int) int {
	if len(s.input) == 0 {
		return 0
	}
	b := s.input[0]
	s.input = s.input[1:]
	return int(b) % n
}

// length returns a count of bits, which is often next to the end of a word.
func (s *script) length() int {
	if s.next(2) == 0 {
		return max(64*s.next(6)+s.next(5)-2, 0)
	}
	return s.next(256)
}

// number returns a number of one of the shapes that take their own way somewhere.
func (s *script) number() *big.Int {
	bits, shape := s.length(), s.next(12)
	random := rand.New(rand.NewPCG(uint64(s.next(256)), uint64(bits)))
	draw := func(bits int) *big.Int {
		b := make([]byte, bits/8+1)
		for i := range b {
			b[i] = byte(random.Uint32())
		}
		return new(big.Int).Rsh(fromBytes(b), uint(8-bits%8))
	}
	x, one := draw(bits), big.NewInt(1)
	switch shape {
	case 0:
		return big.NewInt(int64(s.next(5)))
	case 1:
		return x.Lsh(one, uint(bits))
	case 2:
		return x.Sub(x.Lsh(one, uint(bits)), one)
	case 3, 4: // A prime, with up to 70 twos in p-1.
		step := new(big.Int).Lsh(one, uint(1+s.next(70)*(shape-3)))
		for x.Add(x.Mul(draw(bits/4), step), one); !x.ProbablyPrime(0); {
			x.Add(x, step)
		}
	case 5: // A square that is long enough for the faster powers, or a neighbour of one.
		x = draw(590 + bits)
		x.Add(x.Mul(x.SetBit(x, 0, 1), x), big.NewInt(int64(8*(s.next(4)/3))))
	}
	return x
}

// argument returns a value of one of our types.
func (s *script) argument(typ reflect.Type) reflect.Value {
	if registers, ok := s.registers[typ]; ok {
		return registers[s.next(len(registers))]
	}
	switch typ {
	case reflect.TypeFor[int]():
		return reflect.ValueOf([]int{-1, s.length()}[s.next(2)])
	case reflect.TypeFor[uint]():
		return reflect.ValueOf(uint(s.length()))
	case reflect.TypeFor[uint64]():
		return reflect.ValueOf(s.number().Uint64())
	case reflect.TypeFor[saferith.Choice]():
		return reflect.ValueOf(saferith.Choice(s.next(2)))
	case reflect.TypeFor[[]byte]():
		return reflect.ValueOf(append(make([]byte, s.next(8)/3), s.number().Bytes()...))
	case reflect.TypeFor[string]():
		digits := fmt.Sprintf("%X", s.number())
		return reflect.ValueOf([]string{digits, "00" + digits, digits + string([]byte{byte(s.next(256))}), ""}[s.next(4)])
	case reflect.TypeFor[*big.Int]():
		x := s.number()
		return reflect.ValueOf(x.Mul(x, big.NewInt(int64(1-2*s.next(2)))))
	}
	s.t.Fatalf("no argument of type %v", typ)
	return reflect.Value{}
}

// counterpart returns what the original takes in place of v.
func counterpart(v reflect.Value) reflect.Value {
	switch x := v.Interface().(type) {
	case *saferith.Nat:
		return reflect.ValueOf(new(original.Nat).SetBig(x.Big(), x.AnnouncedLen()))
	case *saferith.Int:
		magnitude := new(original.Int).SetBig(x.Abs().Big(), x.AnnouncedLen())
		return reflect.ValueOf(magnitude.Neg(original.Choice(x.IsNegative())))
	case *saferith.Modulus:
		return reflect.ValueOf(original.ModulusFromBytes(x.Bytes()))
	case saferith.Choice:
		return reflect.ValueOf(original.Choice(x))
	case []byte:
		return reflect.ValueOf(bytes.Clone(x))
	case *big.Int:
		return reflect.ValueOf(new(big.Int).Set(x))
	}
	return v
}

// A storable is a Nat, an Int or a Modulus of either package.
type storable interface {
	MarshalBinary() ([]byte, error)
	Big() *big.Int
}

// describe returns all that a caller can see of the values, for either package.
func describe(values ...reflect.Value) string {
	return strings.Join(convert(values, func(v reflect.Value) string {
		if v.Kind() == reflect.Pointer && v.IsNil() {
			return "nil"
		}
		switch x := v.Interface().(type) {
		case error:
			return "an error"
		case storable:
			length := v.MethodByName("AnnouncedLen")
			if !length.IsValid() {
				length = v.MethodByName("BitLen")
			}
			return fmt.Sprintf("%#x (%d bits, stored as %x)", x.Big(), length.Call(nil)[0].Int(), must(x.MarshalBinary()))
		}
		return fmt.Sprint(v)
	}), ", ")
}

// outcome calls f and describes its results. A panic is an outcome too.
func outcome(f reflect.Value, args []reflect.Value) (results []reflect.Value, text string) {
	defer func() {
		if recover() != nil {
			text = "a panic"
		}
	}()
	results = f.Call(args)
	return results, describe(results...)
}

// constructors holds our function and the original's.
var constructors = map[string][2]reflect.Value{
	"ModulusFromBytes":  {reflect.ValueOf(saferith.ModulusFromBytes), reflect.ValueOf(original.ModulusFromBytes)},
	"ModulusFromHex":    {reflect.ValueOf(saferith.ModulusFromHex), reflect.ValueOf(original.ModulusFromHex)},
	"ModulusFromNat":    {reflect.ValueOf(saferith.ModulusFromNat), reflect.ValueOf(original.ModulusFromNat)},
	"ModulusFromUint64": {reflect.ValueOf(saferith.ModulusFromUint64), reflect.ValueOf(original.ModulusFromUint64)},
}

// functions and functionNames are the constructors and all the methods, which take the receiver first.
var functions, functionNames = func() (all map[string][2]reflect.Value, names []string) {
	all = map[string][2]reflect.Value{}
	for name, pair := range constructors {
		all[name], names = pair, append(names, name)
	}
	for ours, theirs := range map[reflect.Type]reflect.Type{
		natType: reflect.TypeFor[*original.Nat](), intType: reflect.TypeFor[*original.Int](), modulusType: reflect.TypeFor[*original.Modulus](),
	} {
		for i := range ours.NumMethod() {
			// TestSaferithAPIsAreEqual reports a method that only one of them has.
			if method, ok := theirs.MethodByName(ours.Method(i).Name); ok {
				name := ours.Elem().Name() + "." + method.Name
				all[name], names = [2]reflect.Value{ours.Method(i).Func, method.Func}, append(names, name)
			}
		}
	}
	slices.Sort(names)
	return all, names
}()

// step makes one call in both packages. It returns the function's name if the original was the judge.
func (s *script) step() string {
	name := functionNames[s.next(len(functionNames))]
	ours, theirs := functions[name][0], functions[name][1]
	var args, theirArgs []reflect.Value
	for i := range ours.Type().NumIn() {
		arg := s.argument(ours.Type().In(i))
		theirArg := counterpart(arg)
		if j := slices.Index(args, arg); j >= 0 && arg.Kind() == reflect.Pointer {
			theirArg = theirArgs[j]
		}
		args, theirArgs = append(args, arg), append(theirArgs, theirArg)
	}
	if slices.Contains(needsNewReceiver, name) {
		theirArgs[0] = reflect.New(theirArgs[0].Type().Elem())
	}
	call, receiverBefore := name+"("+describe(args...)+")", describe(args[0])
	want, differs := listedDifference(name, args)
	if differs && want == "" {
		return ""
	}

	// Copies of the structs share whatever the registers point to, so they show any write to it.
	copies := convert(slices.Concat(s.registers[natType], s.registers[intType], s.registers[modulusType]), func(v reflect.Value) reflect.Value {
		c := reflect.New(v.Type().Elem())
		c.Elem().Set(v.Elem())
		return c
	})
	before := describe(copies...)
	results, got := outcome(ours, args)
	if after := describe(copies...); after != before {
		s.t.Fatalf("%s changed a copy:\nbefore %s\nafter  %s", call, before, after)
	}

	wantReceiver := want
	if !differs {
		_, want = outcome(theirs, theirArgs)
		wantReceiver = describe(theirArgs[0])
	}
	if strings.Contains(want, "an error") || want == "a panic" {
		wantReceiver = receiverBefore
	}
	if got != want || describe(args[0]) != wantReceiver {
		s.t.Fatalf("%s\n got %s, leaving %s\nwant %s, leaving %s", call, got, describe(args[0]), want, wantReceiver)
	}
	if len(results) > 0 && results[0].Kind() == reflect.Pointer && !results[0].IsNil() {
		if registers := s.registers[results[0].Type()]; registers != nil && !slices.Contains(registers, results[0]) {
			registers[s.next(len(registers))] = results[0]
		}
	}
	if differs {
		return ""
	}
	return name
}

// runScript runs the calls that input encodes, and counts those that the original judged.
func runScript(t *testing.T, input []byte, judged map[string]int) {
	s := &script{t, input, map[reflect.Type][]reflect.Value{}}
	for range 3 {
		x, y, m := s.number(), s.number(), s.number()
		for _, v := range []reflect.Value{
			reflect.ValueOf(new(saferith.Nat).SetBig(x, x.BitLen()+s.next(70))),
			reflect.ValueOf(new(saferith.Int).SetBig(y, y.BitLen()).Neg(saferith.Choice(s.next(2)))),
			reflect.ValueOf(saferith.ModulusFromBytes(m.SetBit(m, 0, m.Bit(0)|uint(1-m.Sign())).Bytes())),
		} {
			s.registers[v.Type()] = append(s.registers[v.Type()], v)
		}
	}
	for i := 0; i < 60 && len(s.input) > 0; i++ {
		judged[s.step()]++
		// Repeated products would double the lengths at each step.
		for _, v := range slices.Concat(s.registers[natType], s.registers[intType]) {
			if v.MethodByName("AnnouncedLen").Call(nil)[0].Int() > 4000 {
				return
			}
		}
	}
}

func seededScript(seed uint64) (input []byte) {
	random := rand.New(rand.NewPCG(seed, 0))
	for range 50 {
		input = binary.LittleEndian.AppendUint64(input, random.Uint64())
	}
	return input
}

func TestSaferithAgrees(t *testing.T) {
	judged := map[string]int{}
	for seed := range uint64(600) {
		runScript(t, seededScript(seed), judged)
	}
	for _, name := range functionNames {
		if judged[name] < 20 {
			t.Errorf("%s was compared with the original only %d times", name, judged[name])
		}
	}
}

func FuzzSaferith(f *testing.F) {
	for seed := range uint64(8) {
		f.Add(seededScript(seed))
	}
	f.Fuzz(func(t *testing.T, input []byte) { runScript(t, input, map[string]int{}) })
}
