#include "wire.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>

void fail(const char *what) {
  perror(what);
  exit(1);
}

static struct sockaddr_in address(uint32_t host, int port) {
  return (struct sockaddr_in){
      .sin_family = AF_INET, .sin_port = htons(port), .sin_addr.s_addr = htonl(host)};
}

/* 127.255.255.255, the only address that anything is sent to. */
struct sockaddr_in broadcast(int port) { return address(0x7fffffff, port); }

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

/* Sends from 127.0.250.node. */
int open_sender(int node, int port) {
  return open_socket(address(0x7f00fa00 | node, port), SO_BROADCAST);
}
