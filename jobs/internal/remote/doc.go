// Package remote solves a server's tasks on workers, through NATS.
//
// The work queue, a JetStream stream, holds only tickets: the addresses of tasks.
// A worker that takes a ticket calls the server for all the rest:
//
//	server --ticket--> stream --ticket--> worker
//	       <------------ fetch ----------         the task, in chunks
//	       <------------ beat -----------         progress; told to go on, wrap up or drop it
//	       <----------- deliver ---------         the plan, in chunks
//
// So no message nears the size limit, and NATS keeps nothing that matters: if it
// restarts, the stream is made again, and the server issues the tickets that it
// misses. A ticket ends with its first result, and any later call is told to drop it.
//
// There are three lanes. A worker takes short tasks beside a long one, so that no repair
// waits behind nightly work. While it has no long task, it takes an extra: a copy of
// another worker's task, with a seed of its own. It drops the extra when a long task comes.
package remote
