package flnet.gateway.core.alarm;

import flnet.gateway.core.Internal;
import flnet.gateway.core.NetworkEvent;
import flnet.gateway.core.feed.JournalEntry;
import flnet.gateway.core.feed.OnDemandJournal;
import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagService;
import flnet.gateway.core.tag.timeline.TimelineThread;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Runs a network's {@link Alarms} on a thread of their own, and keeps their states on disk. */
@Internal
public final class NetworkAlarms {
  /** How many changes of tags may wait for the alarm thread. */
  private static final int JOURNAL_CAPACITY = 200_000;

  private static final int JOURNAL_MILLIS = 20;
  private static final int TABLES_MILLIS = 250;

  private final TagService service;
  private final Alarms alarms;
  private final OnDemandJournal journal;
  private final TimelineThread thread;
  private final TimelineThread disk;
  private volatile @Nullable AlarmFile file;
  private volatile boolean stopped;

  private long lastStepMillis;
  private long ticks;
  private long lookedTicks;

  public NetworkAlarms(TagService service, String network) {
    this.service = service;
    journal = new OnDemandJournal(service, NetworkAlarms::hasAlarm, JOURNAL_CAPACITY);
    thread = new TimelineThread("flnet-" + network + "-alarms");
    disk = new TimelineThread("flnet-" + network + "-alarm-file");
    alarms = new Alarms(network, thread::epochMillis);
  }

  /** Returns the alarms, to read and to act on. */
  public Alarms all() {
    return alarms;
  }

  /**
   * Reads the stored states, and begins to judge. Call it before the network starts.
   *
   * @param path where the states are kept; made at the first alarm
   * @throws IOException if the file is there and cannot be read; the message is for the user
   */
  public void start(Path path) throws IOException {
    AlarmFile states =
        new AlarmFile(
            path, alarms::lasting, disk, text -> report(NetworkEvent.Fault.Kind.ALARM_FILE, text));
    List<AlarmState> stored = states.load();
    alarms.start(service.tags().tags().stream().filter(NetworkAlarms::hasAlarm).toList(), stored);
    if (stored.size() != alarms.lasting().size()) {
      // An alarm that was removed must not come back with its old state.
      states.changed();
    }
    file = states;
    alarms.onEvent(state -> states.changed());
    service.network().onEvent(this::take);

    lastStepMillis = thread.nowMillis();

    thread.execute(this::step);
  }

  /** Returns what an engineer should know about the file of alarms, or empty. */
  public Optional<String> problem() {
    AlarmFile states = file;
    return states == null ? Optional.empty() : states.problem();
  }

  /**
   * Stores the states, within 2 s. Call it before the network closes, so that an orderly stop
   * raises no alarm.
   */
  public void stop() {
    stopped = true;
    thread.execute(journal::close);
    thread.close();
    AlarmFile states = file;
    if (states != null) {
      disk.execute(states::flush);
    }
    disk.close();
  }

  private static boolean hasAlarm(Tag tag) {
    return tag.alarm() != null;
  }

  private void take(NetworkEvent event) {
    if (!stopped
        && !(event instanceof NetworkEvent.MessageReceived
            || event instanceof NetworkEvent.NodeChanged)) {
      long millis = thread.epochMillis();
      thread.execute(() -> alarms.take(event, millis));
    }
  }

  private void step() {
    thread.schedule(this::step, journal.isOpen() ? JOURNAL_MILLIS : TABLES_MILLIS);
    // A pause of this process does not count, since the turns that would end a delay are still on
    // their way then.
    long now = thread.nowMillis();
    ticks += Math.min(now - lastStepMillis, TABLES_MILLIS);
    lastStepMillis = now;
    follow(journal.take());
    if (ticks - lookedTicks >= TABLES_MILLIS) {
      lookedTicks = ticks;
      Snapshot tables = service.network().snapshot();
      alarms.look(tables.self().ringHeard(), tables.nodes(), ticks);
    }
  }

  private void follow(List<JournalEntry> entries) {
    alarms.take(entries, ticks);
    if (entries.stream().anyMatch(JournalEntry.Gap.class::isInstance)) {
      report(
          NetworkEvent.Fault.Kind.EVENTS_LOST,
          "Some turns were lost before the alarms had them, so a short alarm may have been missed. Take load off this machine.");
    }
  }

  private void report(NetworkEvent.Fault.Kind kind, String text) {
    service.network().report(new NetworkEvent.Fault(kind, text));
  }
}
