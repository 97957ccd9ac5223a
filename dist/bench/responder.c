/* The reference for token response: the least that a node in user space has to do. */
#include <signal.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <unistd.h>

#include "wire.h"

static int in, out;

void prepare_responder(void) {
  in = open_listener(REFERENCE_PORT);
  out = open_sender(GATEWAY, 0);
}

void start_responder(const struct turn *turn) {
  struct sockaddr_in to = broadcast(REFERENCE_PORT);
  pid_t parent = getpid(), child = fork();
  if (child < 0) {
    fail("fork");
  }
  if (child > 0) {
    close(in);
    close(out);
    return;
  }
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (getppid() != parent) {
    _exit(0);
  }
  uint8_t frame[FRAME_BYTES];
  while (recv(in, frame, sizeof frame, 0) >= HEADER_BYTES) {
    if (code_of(frame) == TOKEN && frame[DESTINATION_AT] == GATEWAY) {
      for (int i = 0; i < turn->count; i++) {
        const struct frame *next = &turn->frames[i];
        sendto(out, next->bytes, next->size, 0, (struct sockaddr *)&to, sizeof to);
      }
    }
  }
  _exit(1);
}
