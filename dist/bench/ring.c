/*
 * Plays nodes 2 and up of a ring whose node 1 is the gateway, and times the gateway's answer to
 * each token.
 *
 *   bench-ring NODES AREA1_WORDS AREA2_WORDS [NAMESPACE_FILE]
 *
 * The nodes have that many words each, from address 0 up. They are on loopback, or else in the
 * network namespace at the far end of the gateway's cable. The program prints a line once the ring
 * runs, and then answers each command on standard input with a line. It ends with its input, or
 * after a day.
 *
 *   pause MICROS         sleep this long after each node's turn
 *   change WORDS MICROS  this often, count up the next WORDS words of area 2 and all of area 1,
 *                        whose words 0 and 1 get the monotonic clock in microseconds instead
 *   compare MICROS       from now on, give every other block of this length to the reference
 *                        responder; with 0, every other round
 *   report               the figures since the last report, as name=value
 *   words                the nodes' words in area 2
 */
#define _GNU_SOURCE
#include <fcntl.h>
#include <poll.h>
#include <sched.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <time.h>
#include <unistd.h>

#include "wire.h"

enum { FIRST = 2, OWN_WATCHDOG_MILLIS = 255, MISSES_TO_DROP = 3, MAX_SAMPLES = 1 << 22 };

/* Who answers our token: the gateway, or the reference on a port of its own. */
struct responder {
  const char *name;
  int port, socket, rounds, missed, missed_in_a_row, dropped;
  /* The slowest answer, and the longest stall of the machine while it was awaited. */
  int64_t slowest_nanos, stall_micros;
  int nanos[MAX_SAMPLES];
};

static struct responder gateway, reference;
static struct turn last_turn;
static uint16_t area1[512], area2[8192];
static int nodes, size1, size2, out, pause_micros = 1000, watchdog_millis = 50;
static int change_words, change_micros, next_word, changes, block_micros;
static int64_t change_due;
static bool watches_stalls;

static void put16(uint8_t *at, int value) {
  at[0] = value >> 8;
  at[1] = value;
}

static void header(uint8_t *frame, int code, int from, int to, int data_bytes) {
  memset(frame, 0, HEADER_BYTES);
  memcpy(frame, "FACN", 4);
  put16(frame + 6, HEADER_BYTES + data_bytes); /* TFL */
  frame[9] = frame[13] = 1;
  frame[SENDER_AT] = from;
  frame[DESTINATION_AT] = to;
  frame[19] = 1;             /* V_SEQ */
  put16(frame + 28, 0x8000); /* running */
  put16(frame + CODE_AT, code);
  put16(frame + 44, (from - FIRST) * size1);
  put16(frame + 46, size1);
  put16(frame + 48, (from - FIRST) * size2);
  put16(frame + 50, size2);
  put16(frame + 52, 0x8200); /* token mode 1 */
  frame[54] = 0x80;
  frame[56] = frame[57] = 1; /* fragment 1 of 1 */
  frame[60] = 0x60;          /* areas set, data valid */
  frame[WATCHDOG_AT] = OWN_WATCHDOG_MILLIS;
}

static void send_frame(uint8_t *frame, int size, int port) {
  struct sockaddr_in to = broadcast(port);
  put16(frame + 58, size); /* BSIZE */
  if (sendto(out, frame, size, 0, (struct sockaddr *)&to, sizeof to) < 0) {
    fail("sendto");
  }
}

static void announce(int code, int node) {
  uint8_t frame[HEADER_BYTES + 32] = {0};
  header(frame, code, node, 255, 32);
  memcpy(frame + HEADER_BYTES, "BENCH     BENCH     BENCH     ", 30);
  send_frame(frame, sizeof frame, JOIN_PORT);
}

static void send_turn(int node, int port) {
  uint8_t frame[FRAME_BYTES], data[sizeof area1 + sizeof area2];
  int to = node + 1 == FIRST + nodes ? GATEWAY : node + 1, bytes = 0;
  for (int i = 0; i < size1 + size2; i++) {
    int index = node - FIRST;
    uint16_t word = i < size1 ? area1[index * size1 + i] : area2[index * size2 + i - size1];
    data[bytes++] = word;
    data[bytes++] = word >> 8;
  }
  header(frame, CYCLIC, node, to, bytes);
  frame[57] = (bytes + FRAGMENT_BYTES - 1) / FRAGMENT_BYTES;
  for (int at = 0; at < bytes; at += FRAGMENT_BYTES, frame[56]++) {
    int size = bytes - at < FRAGMENT_BYTES ? bytes - at : FRAGMENT_BYTES;
    memcpy(frame + HEADER_BYTES, data + at, size);
    send_frame(frame, HEADER_BYTES + size, port);
  }
  header(frame, TOKEN, node, to, 0);
  send_frame(frame, HEADER_BYTES, port);
}

/* Gives the kernel's receive time in nanoseconds, or 0 if nothing has come by the deadline. */
static int64_t receive(int socket, struct frame *frame, int64_t deadline) {
  _Alignas(struct cmsghdr) char control[CMSG_SPACE(sizeof(struct timespec))];
  struct iovec data = {frame->bytes, sizeof frame->bytes};
  struct msghdr message = {
      .msg_iov = &data, .msg_iovlen = 1, .msg_control = control, .msg_controllen = sizeof control};
  while ((frame->size = recvmsg(socket, &message, MSG_DONTWAIT)) < 0) {
    int64_t left = deadline - micros();
    if (left <= 0) {
      return 0;
    }
    poll(&(struct pollfd){.fd = socket, .events = POLLIN}, 1, left / 1000 + 1);
  }
  struct timespec at;
  memcpy(&at, CMSG_DATA(CMSG_FIRSTHDR(&message)), sizeof at);
  return at.tv_sec * 1000000000LL + at.tv_nsec;
}

/* Nanoseconds from our token to the responder's, or -1 if that is not sent by the deadline. */
static int64_t await_token(struct responder *responder, int64_t deadline) {
  static struct turn turn;
  struct frame frame;
  int64_t passed_at = 0, at;
  while ((at = receive(responder->socket, &frame, deadline))) {
    bool token = code_of(frame.bytes) == TOKEN;
    if (token && frame.bytes[DESTINATION_AT] == GATEWAY) {
      passed_at = at;
      turn.count = 0;
    } else if (passed_at && frame.bytes[SENDER_AT] == GATEWAY && turn.count < MAX_TURN_FRAMES) {
      turn.frames[turn.count++] = frame;
      if (token) {
        last_turn = turn;
        return at - passed_at;
      }
    }
  }
  return -1;
}

static void change(void) {
  int64_t now = micros();
  if (change_words == 0 || now < change_due) {
    return;
  }
  /* What a long stall has missed is not made up for, or a burst would flatter the next figure. */
  change_due = (now - change_due > 2 * change_micros ? now : change_due) + change_micros;
  changes++;
  for (int i = 0; i < change_words; i++, next_word = (next_word + 1) % (nodes * size2)) {
    area2[next_word]++;
  }
  for (int i = 2; i < nodes * size1; i++) {
    area1[i]++;
  }
  area1[0] = now;
  area1[1] = now >> 16;
}

static void note_slowest(struct responder *responder, int64_t nanos) {
  if (watches_stalls && nanos >= responder->slowest_nanos) {
    /* A stall is known only once its watcher has woken, and a core that is stalled may take a while. */
    usleep(nanos / 1000);
    responder->slowest_nanos = nanos;
    responder->stall_micros = take_longest_stall();
  }
}

/* We sleep while the responder works, so it has no process to wake and none to compete with. */
static void go_round(struct responder *responder, bool counts) {
  int64_t passed_at = 0;
  if (responder == &gateway || block_micros > 0) {
    change();
  }
  for (int node = FIRST; node < FIRST + nodes; node++) {
    struct frame old;
    while (receive(responder->socket, &old, 0)) {
    }
    take_longest_stall();
    send_turn(node, responder->port);
    passed_at = micros();
    if (pause_micros > 0) {
      usleep(pause_micros);
    }
  }
  int64_t limit = watchdog_millis * 1000000LL;
  int64_t nanos = await_token(responder, passed_at + limit / 1000);
  bool missed = nanos < 0 || nanos > limit;
  note_slowest(responder, missed ? limit : nanos);
  responder->missed += missed;
  responder->missed_in_a_row = missed ? responder->missed_in_a_row + 1 : 0;
  responder->dropped += responder->missed_in_a_row == MISSES_TO_DROP;
  if (counts && responder->rounds < MAX_SAMPLES) {
    responder->nanos[responder->rounds++] = missed ? limit : nanos;
  }
}

/* A trigger, then each node's request in its slot. The gateway, as node 1, starts the token. */
static void form_ring(void) {
  for (int attempt = 0; attempt < 10; attempt++) {
    announce(TRIGGER, FIRST);
    usleep(4000);
    for (int node = FIRST; node < FIRST + nodes; node++) {
      usleep(4000);
      announce(PARTICIPATION, node);
    }
    struct frame frame;
    for (int64_t deadline = micros() + 3000000; receive(gateway.socket, &frame, deadline);) {
      if (code_of(frame.bytes) == TOKEN && frame.bytes[SENDER_AT] == GATEWAY) {
        watchdog_millis = frame.bytes[WATCHDOG_AT];
        return;
      }
    }
  }
  fputs("The gateway did not start the token\n", stderr);
  exit(1);
}

static void listen_to(struct responder *responder, const char *name, int port) {
  int on = 1;
  responder->name = name;
  responder->port = port;
  responder->socket = open_listener(port);
  if (setsockopt(responder->socket, SOL_SOCKET, SO_TIMESTAMPNS, &on, sizeof on)) {
    fail("SO_TIMESTAMPNS");
  }
}

static int ascending(const void *a, const void *b) { return *(const int *)a - *(const int *)b; }

static void report(struct responder *responder) {
  const char *name = responder->name;
  int count = responder->rounds, *nanos = responder->nanos;
  if (count > 0) {
    qsort(nanos, count, sizeof *nanos, ascending);
    printf(" %s.rounds=%d %s.missed=%d", name, count, name, responder->missed);
    printf(" %s.median=%d %s.p99=%d", name, nanos[count / 2], name, nanos[count * 99LL / 100]);
    printf(" %s.p999=%d %s.worst=%d", name, nanos[count * 999LL / 1000], name, nanos[count - 1]);
    printf(" %s.dropped=%d", name, responder->dropped);
    printf(" %s.stall=%d", name, watches_stalls ? (int)responder->stall_micros : -1);
  }
  responder->slowest_nanos = 0;
  responder->rounds = responder->missed = responder->dropped = 0;
}

static void obey(void) {
  char line[80];
  if (poll(&(struct pollfd){.fd = STDIN_FILENO, .events = POLLIN}, 1, 0) <= 0) {
    return;
  }
  if (!fgets(line, sizeof line, stdin)) {
    exit(0);
  }
  if (sscanf(line, "change %d %d", &change_words, &change_micros) == 2) {
    change_due = micros();
  } else if (sscanf(line, "compare %d", &block_micros) == 1) {
    listen_to(&reference, "reference", REFERENCE_PORT);
    start_responder(&last_turn);
    /* On a quiet machine the watchers would keep the cores awake, and flatter both responders. */
    watches_stalls = block_micros == 0 && watch_stalls();
  } else if (!strcmp(line, "report\n")) {
    printf("changes=%d", changes);
    changes = 0;
    report(&gateway);
    report(&reference);
  } else if (!strcmp(line, "words\n")) {
    for (int i = 0; i < nodes * size2; i++) {
      printf("%d ", area2[i]);
    }
  } else if (sscanf(line, "pause %d", &pause_micros) != 1) {
    fprintf(stderr, "Unknown command: %s", line);
    exit(2);
  }
  puts("");
  fflush(stdout);
}

/* The first round after the other responder's block finds cold caches, and is not timed. */
static void run_block(struct responder *responder) {
  int64_t end = micros() + block_micros;
  if (block_micros > 0) {
    go_round(responder, false);
  }
  do {
    go_round(responder, true);
  } while (micros() < end);
}

int main(int argc, char **argv) {
  if (argc < 4 || argc > 5 || (nodes = atoi(argv[1])) < 1 || nodes > 253 ||
      (size1 = atoi(argv[2])) < 2 || (size2 = atoi(argv[3])) < 1 || size1 > 512 / nodes ||
      size2 > 8192 / nodes) {
    fputs("Usage: bench-ring NODES AREA1_WORDS AREA2_WORDS [NAMESPACE_FILE]\n", stderr);
    return 2;
  }
  alarm(24 * 60 * 60);
  if (argc == 5) {
    use_cable();
  }
  prepare_responder();
  if (argc == 5 && setns(open(argv[4], O_RDONLY), CLONE_NEWNET)) {
    fail(argv[4]);
  }
  out = open_sender(FIRST, SOURCE_PORT);
  listen_to(&gateway, "gateway", CYCLIC_PORT);
  form_ring();
  puts("");
  fflush(stdout);
  for (;; obey()) {
    if (reference.name) {
      run_block(&reference);
      run_block(&gateway);
    } else {
      go_round(&gateway, true);
    }
  }
}
