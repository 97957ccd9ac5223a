/*
 * Notices when the machine itself stands still, as when a hypervisor runs another machine. Each core
 * gets a thread that outranks the ring thread and only sleeps, so nothing in the gateway or its
 * clients can make it late.
 */
#define _GNU_SOURCE
#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <unistd.h>

#include "wire.h"

enum { PRIORITY = 30, SLEEP_MICROS = 4000 };

static atomic_int longest_micros;

static void *watch(void *unused) {
  for (;;) {
    int64_t due = micros() + SLEEP_MICROS;
    usleep(SLEEP_MICROS);
    int late = micros() - due, longest = longest_micros;
    while (late > longest && !atomic_compare_exchange_weak(&longest_micros, &longest, late)) {
    }
  }
  return unused;
}

bool watch_stalls(void) {
  cpu_set_t allowed, one;
  sched_getaffinity(0, sizeof allowed, &allowed);
  for (int core = 0; core < CPU_SETSIZE; core++) {
    pthread_t thread;
    pthread_attr_t attributes;
    if (!CPU_ISSET(core, &allowed)) {
      continue;
    }
    CPU_ZERO(&one);
    CPU_SET(core, &one);
    pthread_attr_init(&attributes);
    pthread_attr_setaffinity_np(&attributes, sizeof one, &one);
    pthread_attr_setinheritsched(&attributes, PTHREAD_EXPLICIT_SCHED);
    pthread_attr_setschedpolicy(&attributes, SCHED_FIFO);
    pthread_attr_setschedparam(&attributes, &(struct sched_param){.sched_priority = PRIORITY});
    if (pthread_create(&thread, &attributes, watch, NULL)) {
      return false;
    }
  }
  return true;
}

int take_longest_stall(void) { return atomic_exchange(&longest_micros, 0); }
