package parallel

import (
	"context"

	"golang.org/x/sync/semaphore"
)

// Within is Each for pieces of work that need memory: only as many run at once as fit in so many bytes of room.
// One that needs more than that runs alone.
func Within(room int64, count int, bytesOf func(i int) int64, work func(i int)) {
	room = max(1, room)
	free := semaphore.NewWeighted(room)
	Each(count, func(i int) {
		bytes := min(room, bytesOf(i))
		_ = free.Acquire(context.Background(), bytes) // which fails only with its context
		defer free.Release(bytes)
		work(i)
	})
}
