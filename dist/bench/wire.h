/* What the ring and the reference responder share: sockets and FL-net's header. */
#pragma once
#include <netinet/in.h>
#include <stdbool.h>
#include <stdint.h>

enum { CYCLIC_PORT = 55000, JOIN_PORT = 55002, SOURCE_PORT = 55003, REFERENCE_PORT = 55010 };
enum { TOKEN = 65000, CYCLIC = 65001, PARTICIPATION = 65002, TRIGGER = 65012 };
enum { HEADER_BYTES = 64, FRAGMENT_BYTES = 1024, FRAME_BYTES = 1500, MAX_TURN_FRAMES = 18 };
enum { SENDER_AT = 11, DESTINATION_AT = 15, CODE_AT = 40, WATCHDOG_AT = 61 };
enum { GATEWAY = 1 };

struct frame {
  int size;
  uint8_t bytes[FRAME_BYTES];
};

/* One node's cyclic frames and token. */
struct turn {
  int count;
  struct frame frames[MAX_TURN_FRAMES];
};

static inline int code_of(const uint8_t *frame) { return frame[CODE_AT] << 8 | frame[CODE_AT + 1]; }

_Noreturn void fail(const char *what);

/* Chooses 192.168.250.x in place of loopback. Only a namespace of the benchmark's own has it. */
void use_cable(void);
struct sockaddr_in broadcast(int port);
int open_listener(int port);
int open_sender(int node, int port);

/* Opens the reference responder's sockets, on the gateway's side of the cable. */
void prepare_responder(void);

/* Forks the reference responder, which answers each token with this turn. */
void start_responder(const struct turn *turn);

/* The monotonic clock. */
int64_t micros(void);

/* Starts to watch for stalls of the machine. It returns false without a real-time priority. */
bool watch_stalls(void);

/* The longest stall that has ended since the last call, in microseconds. */
int take_longest_stall(void);
