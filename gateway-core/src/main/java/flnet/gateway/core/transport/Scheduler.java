package flnet.gateway.core.transport;

/** The operating system's way of running a thread ahead of all ordinary ones. */
interface Scheduler {
  /** Gives the calling thread a real-time priority, and tells whether the system allowed it. */
  boolean raise();

  /** Gives the calling thread its ordinary priority back. */
  void lower();

  /** Returns advice for the user on how to permit the priority that {@link #raise} was refused. */
  String advice();
}
