package cancel

import "runtime"

// looks counts the looks at any signal. WebAssembly has one thread, so it needs no lock.
var looks uint

// letOthersRun yields now and then. In WebAssembly nothing preempts a goroutine, so without that neither the
// timer of a deadline nor a goroutine that cancels would run until the work had ended.
func letOthersRun() {
	if looks++; looks%8 == 0 {
		runtime.Gosched()
	}
}
