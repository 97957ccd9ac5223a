/*
 * Plays an EtherNet/IP scanner, and times the inputs that it gets. A child process is the control:
 * it sends as many packets of the same size, and does nothing else.
 *
 *   bench-scanner ADAPTER_ADDRESS OWN_ADDRESS [NAMESPACE_FILE]
 *
 * The scanner is on loopback, or else in the network namespace at the far end of the adapter's
 * cable. It answers each command on standard input with a line, and ends with its input or after
 * a day.
 *
 *   ask HEX    send this packet on the TCP socket, and print the reply
 *   drive ID   from now on, send a changing output with this connection id every 10 ms
 *   report     the figures since the last report, as name=value, with times in microseconds
 *
 * The inputs must have the connection ids 0 to 31. The first two words of window 0 must hold the
 * monotonic clock's microseconds at the time of their FL-net frame.
 */
#define _GNU_SOURCE
#include <arpa/inet.h>
#include <fcntl.h>
#include <math.h>
#include <poll.h>
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <time.h>
#include <unistd.h>

#include "../wire.h"

enum { MESSAGE_PORT = 44818, IO_PORT = 2222, STREAMS = 32, RPI_MICROS = 10000 };
enum { INPUT_BYTES = 496, OUTPUT_BYTES = 16, FRONT_BYTES = 20, MAX_DELAYS = 1 << 20 };
enum { ID_AT = 6, SEQUENCE_AT = 10, LENGTH_AT = 16, COUNT_AT = 18, STAMP_AT = FRONT_BYTES + 4 };

/* The intervals between the packets of one connection. */
struct stream {
  int64_t last_micros;
  double count, sum, squares, shortest, longest;
  int gaps;
};

/* The adapter's streams, and then the control's. */
static struct stream streams[2 * STREAMS];
static uint32_t driven[STREAMS], last_stamp;
static int tcp, udp, outputs, delays[MAX_DELAYS], delay_count;
static struct sockaddr_in adapter;

static struct sockaddr_in address(const char *host, int port) {
  return (struct sockaddr_in){
      .sin_family = AF_INET, .sin_port = htons(port), .sin_addr.s_addr = inet_addr(host)};
}

static int open_bound(int type, struct sockaddr_in local) {
  int fd = socket(AF_INET, type, 0);
  if (fd < 0 || bind(fd, (struct sockaddr *)&local, sizeof local)) {
    fail("Cannot open a socket");
  }
  return fd;
}

static void put(uint8_t *at, uint32_t value, int bytes) {
  for (int i = 0; i < bytes; i++) {
    at[i] = value >> 8 * i;
  }
}

static uint32_t get32(const uint8_t *at) {
  return at[0] | at[1] << 8 | at[2] << 16 | (uint32_t)at[3] << 24;
}

/* Sends a class 1 packet whose data is a run header and then the sequence number. */
static void send_io(int fd, struct sockaddr_in to, uint32_t id, uint32_t sequence, int bytes) {
  uint8_t packet[FRONT_BYTES + INPUT_BYTES] = {2, 0, 0x02, 0x80, 8, 0, [14] = 0xB1};
  put(packet + ID_AT, id, 4);
  put(packet + SEQUENCE_AT, sequence, 4);
  put(packet + LENGTH_AT, 2 + bytes, 2);
  put(packet + COUNT_AT, sequence, 2);
  put(packet + FRONT_BYTES, 1, 4);
  put(packet + FRONT_BYTES + 4, sequence, 4);
  sendto(fd, packet, FRONT_BYTES + bytes, 0, (struct sockaddr *)&to, sizeof to);
}

/* Sleeps until the next time on the grid of the RPI, as the adapter does. */
static void await_tick(int64_t origin) {
  int64_t due = origin + ((micros() - origin) / RPI_MICROS + 1) * RPI_MICROS;
  struct timespec at = {due / 1000000, due % 1000000 * 1000};
  clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &at, NULL);
}

static void start_control(const char *from, struct sockaddr_in to) {
  pid_t parent = getpid(), child = fork();
  if (child < 0) {
    fail("fork");
  }
  if (child == 0) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    int fd = open_bound(SOCK_DGRAM, address(from, 0));
    for (uint32_t sequence = 1; getppid() == parent; sequence++) {
      await_tick(0);
      for (int id = STREAMS; id < 2 * STREAMS; id++) {
        send_io(fd, to, id, sequence, INPUT_BYTES);
      }
    }
    _exit(0);
  }
}

static void note(struct stream *stream, int64_t at_micros) {
  double interval = at_micros - stream->last_micros;
  if (stream->last_micros) {
    stream->shortest = stream->count++ ? fmin(stream->shortest, interval) : interval;
    stream->longest = fmax(stream->longest, interval);
    stream->sum += interval;
    stream->squares += interval * interval;
    stream->gaps += interval >= 4 * RPI_MICROS;
  }
  stream->last_micros = at_micros;
}

/* The times are the kernel's, so it does not matter when the packets are read. */
static void drain(void) {
  struct timespec at;
  clock_gettime(CLOCK_REALTIME, &at);
  int64_t epoch_micros = at.tv_sec * 1000000LL + at.tv_nsec / 1000 - micros();
  uint8_t packet[FRAME_BYTES];
  _Alignas(struct cmsghdr) char control[CMSG_SPACE(sizeof at)];
  struct iovec data = {packet, sizeof packet};
  struct msghdr message = {
      .msg_iov = &data, .msg_iovlen = 1, .msg_control = control, .msg_controllen = sizeof control};
  while (recvmsg(udp, &message, MSG_DONTWAIT) == FRONT_BYTES + INPUT_BYTES) {
    memcpy(&at, CMSG_DATA(CMSG_FIRSTHDR(&message)), sizeof at);
    int64_t at_micros = at.tv_sec * 1000000LL + at.tv_nsec / 1000;
    uint32_t id = get32(packet + ID_AT), stamp = get32(packet + STAMP_AT);
    if (id < 2 * STREAMS) {
      note(&streams[id], at_micros);
    }
    if (id == 0 && stamp != last_stamp && delay_count < MAX_DELAYS) {
      last_stamp = stamp;
      delays[delay_count++] = (uint32_t)(at_micros - epoch_micros) - stamp;
    }
  }
}

/* Each figure but the gaps is that of the connection where it is worst. A silent one has a mean of 0. */
static void report(const char *name, struct stream *all) {
  double mean = RPI_MICROS, deviation = 0, jitter = 0;
  int gaps = 0;
  for (struct stream *each = all; each < all + STREAMS; each++) {
    double count = fmax(1, each->count), own = each->sum / count;
    mean = fabs(own - RPI_MICROS) > fabs(mean - RPI_MICROS) ? own : mean;
    deviation = fmax(deviation, sqrt(fmax(0, each->squares / count - own * own)));
    jitter = fmax(jitter, fmax(each->longest - own, own - each->shortest));
    gaps += each->gaps;
    *each = (struct stream){.last_micros = each->last_micros};
  }
  printf("%s.mean=%.0f %s.deviation=%.0f ", name, mean, name, deviation);
  printf("%s.jitter=%.0f %s.gaps=%d ", name, jitter, name, gaps);
}

static int ascending(const void *a, const void *b) { return *(const int *)a - *(const int *)b; }

static void report_delays(void) {
  qsort(delays, delay_count, sizeof *delays, ascending);
  printf("delay.count=%d delay.median=%d ", delay_count, delays[delay_count / 2]);
  printf("delay.p99=%d", delays[delay_count * 99LL / 100]);
  delay_count = 0;
}

static void ask(const char *hex) {
  uint8_t packet[FRAME_BYTES];
  int size = 0;
  while (size < FRAME_BYTES && sscanf(hex + 2 * size, "%2hhx", &packet[size]) == 1) {
    size++;
  }
  if (send(tcp, packet, size, 0) != size || (size = recv(tcp, packet, sizeof packet, 0)) <= 0) {
    fail("The adapter does not answer");
  }
  for (int i = 0; i < size; i++) {
    printf("%02X", packet[i]);
  }
}

static void obey(void) {
  char line[512];
  if (poll(&(struct pollfd){.fd = STDIN_FILENO, .events = POLLIN}, 1, 0) <= 0) {
    return;
  }
  if (!fgets(line, sizeof line, stdin)) {
    exit(0);
  }
  if (!strncmp(line, "ask ", 4)) {
    ask(line + 4);
  } else if (!strcmp(line, "report\n")) {
    report("gateway", streams);
    report("reference", streams + STREAMS);
    report_delays();
  } else if (outputs == STREAMS || sscanf(line, "drive %u", &driven[outputs++]) != 1) {
    fprintf(stderr, "Unknown command: %s", line);
    exit(2);
  }
  puts("");
  fflush(stdout);
}

int main(int argc, char **argv) {
  if (argc < 3 || argc > 4) {
    fputs("Usage: bench-scanner ADAPTER_ADDRESS OWN_ADDRESS [NAMESPACE_FILE]\n", stderr);
    return 2;
  }
  alarm(24 * 60 * 60);
  start_control(argv[1], address(argv[2], IO_PORT));
  if (argc == 4 && setns(open(argv[3], O_RDONLY), CLONE_NEWNET)) {
    fail(argv[3]);
  }
  /* A real scanner has a processor of its own. Without the right to this priority, it does without. */
  sched_setscheduler(0, SCHED_FIFO, &(struct sched_param){.sched_priority = 1});
  int on = 1, bytes = 8 << 20;
  udp = open_bound(SOCK_DGRAM, address(argv[2], IO_PORT));
  tcp = open_bound(SOCK_STREAM, address(argv[2], 0));
  if (setsockopt(udp, SOL_SOCKET, SO_RCVBUFFORCE, &bytes, sizeof bytes)) {
    setsockopt(udp, SOL_SOCKET, SO_RCVBUF, &bytes, sizeof bytes);
  }
  adapter = address(argv[1], MESSAGE_PORT);
  if (setsockopt(udp, SOL_SOCKET, SO_TIMESTAMPNS, &on, sizeof on) ||
      setsockopt(tcp, SOL_SOCKET, SO_RCVTIMEO, &(struct timeval){10, 0}, sizeof(struct timeval)) ||
      connect(tcp, (struct sockaddr *)&adapter, sizeof adapter)) {
    fail("Cannot connect to the adapter");
  }
  adapter.sin_port = htons(IO_PORT);
  /* The scanner works halfway between the control's ticks, so that it does not hold the control up. */
  for (uint32_t sequence = 1;; sequence++) {
    await_tick(RPI_MICROS / 2);
    for (int i = 0; i < outputs; i++) {
      send_io(udp, adapter, driven[i], sequence, 4 + OUTPUT_BYTES);
    }
    drain();
    obey();
  }
}
