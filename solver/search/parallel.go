package search

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

// Threads returns how many threads a setting stands for; 0 means all cores.
func Threads(setting int) int {
	if setting <= 0 {
		return runtime.GOMAXPROCS(0)
	}
	return setting
}

// Parallel calls do for each task from 0 to tasks-1, taken in order by threads
// numbered from 0 to Threads(threads)-1. A panic in one comes back in the caller,
// where it can be turned into a message.
func Parallel(threads, tasks int, do func(thread, task int)) {
	threads = min(Threads(threads), tasks)
	if threads <= 1 {
		for task := range tasks {
			do(0, task)
		}
		return
	}
	var next atomic.Int64
	var failure atomic.Pointer[string]
	work := func(thread int) {
		defer func() {
			if cause := recover(); cause != nil {
				failure.CompareAndSwap(nil, new(fmt.Sprintf("%v\n%s", cause, debug.Stack())))
			}
		}()
		for task := int(next.Add(1)) - 1; task < tasks && failure.Load() == nil; task = int(next.Add(1)) - 1 {
			do(thread, task)
		}
	}
	var group sync.WaitGroup
	for thread := 1; thread < threads; thread++ {
		group.Go(func() { work(thread) })
	}
	work(0)
	group.Wait()
	if cause := failure.Load(); cause != nil {
		panic(*cause)
	}
}
