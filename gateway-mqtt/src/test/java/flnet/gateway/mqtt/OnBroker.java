package flnet.gateway.mqtt;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import flnet.gateway.core.tag.Format;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagType;
import flnet.gateway.core.tag.timeline.VirtualTime;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Executor;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.LoggerFactory;

/** Runs the face in virtual time, between a scripted network named line1 and a scripted broker. */
abstract class OnBroker {
  static final Tag FORCE =
      ScriptedNetwork.tag("Press/Force", Format.of(TagType.FLOAT32))
          .unit("kN")
          .range(0, 5000)
          .description("Ram force")
          .build();
  static final Tag COUNT = ScriptedNetwork.tag("Count", Format.of(TagType.INT32)).build();
  static final Tag SETPOINT =
      ScriptedNetwork.tag("Press/Setpoint", Format.of(TagType.INT16))
          .range(-100, 5000)
          .writable()
          .build();

  final VirtualTime time = new VirtualTime();
  final ScriptedBroker broker = new ScriptedBroker(time);
  final Settings settings = new Settings();
  ScriptedNetwork line = new ScriptedNetwork("line1", time, List.of(FORCE, COUNT, SETPOINT));
  final List<ScriptedNetwork> others = new ArrayList<>();
  Publisher publisher;
  Executor auditor = Runnable::run;
  @TempDir Path folder;

  private final ListAppender<ILoggingEvent> lines = new ListAppender<>();

  @BeforeEach
  void listenToTheLog() {
    lines.start();
    ((Logger) LoggerFactory.getLogger("flnet")).addAppender(lines);
  }

  @AfterEach
  void stopListening() {
    ((Logger) LoggerFactory.getLogger("flnet")).detachAppender(lines);
  }

  /** Starts the face, and gives it time to connect. */
  void start() {
    publisher =
        new Publisher(
            settings.build(),
            Stream.concat(Stream.of(line), others.stream()).toList(),
            folder,
            broker,
            time,
            task -> auditor.execute(task),
            new Random(1));
    publisher.start();
    time.pass(100);
  }

  /** Starts the face, gives each tag a value, and forgets the messages until then. */
  void running() {
    start();
    line.set("Press/Force", 12.5f);
    line.set("Count", 0);
    line.set("Press/Setpoint", 1200);
    time.pass(2000);
    broker.messages.clear();
  }

  void withTags(Tag... tags) {
    line = new ScriptedNetwork("line1", time, List.of(tags));
  }

  /** Has the tag Count take these values, one in each 200 ms. */
  void count(int from, int to) {
    for (int value = from; value <= to; value++) {
      line.set("Count", value);
      time.pass(200);
    }
  }

  void awaitConnection() {
    for (int i = 0; i < 4000 && !broker.isConnected(); i++) {
      time.pass(10);
    }
    assertThat(broker.isConnected()).isTrue();
  }

  /** Returns the lines of the log, the audit log included, that hold a text. */
  List<String> log(String text) {
    return lines.list.stream()
        .map(ILoggingEvent::getFormattedMessage)
        .filter(message -> message.contains(text))
        .toList();
  }

  /** Returns the result of each audited write. */
  List<String> audited() {
    return log("action=write").stream()
        .map(record -> record.replaceAll(".* result=(\\S+).*", "$1"))
        .toList();
  }

  static byte[] utf8(String text) {
    return text.getBytes(StandardCharsets.UTF_8);
  }
}
