#include "wire.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <time.h>

void fail(const char *what) {
  perror(what);
  exit(1);
}

/* The ring's first address, and the only address that anything is sent to. */
static uint32_t network = 0x7f00fa00, everyone = 0x7fffffff;

void use_cable(void) {
  network = 0xc0a8fa00;
  everyone = network | 0xff;
}

static struct sockaddr_in address(uint32_t host, int port) {
  return (struct sockaddr_in){
      .sin_family = AF_INET, .sin_port = htons(port), .sin_addr.s_addr = htonl(host)};
}

struct sockaddr_in broadcast(int port) { return address(everyone, port); }

static int open_socket(struct sockaddr_in local, int option) {
  int on = 1, bytes = 1 << 20, fd = socket(AF_INET, SOCK_DGRAM, 0);
  if (fd < 0 || setsockopt(fd, SOL_SOCKET, option, &on, sizeof on) ||
      setsockopt(fd, SOL_SOCKET, SO_RCVBUF, &bytes, sizeof bytes) ||
      bind(fd, (struct sockaddr *)&local, sizeof local)) {
    fail("Cannot open a UDP socket (is another ring running on loopback?)");
  }
  return fd;
}

int open_listener(int port) { return open_socket(broadcast(port), SO_REUSEADDR); }

/* Sends from the address that ends in the node number. */
int open_sender(int node, int port) {
  return open_socket(address(network | node, port), SO_BROADCAST);
}

int64_t micros(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec * 1000000LL + now.tv_nsec / 1000;
}
