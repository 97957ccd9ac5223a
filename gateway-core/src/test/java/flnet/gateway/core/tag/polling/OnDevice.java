package flnet.gateway.core.tag.polling;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.memory.Quality;
import flnet.gateway.core.message.MessageClient;
import flnet.gateway.core.tag.Address;
import flnet.gateway.core.tag.Format;
import flnet.gateway.core.tag.Reading;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagType;
import flnet.gateway.core.tag.Write;
import flnet.gateway.core.tag.timeline.VirtualTime;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;

/** Message tags of node 1, a {@link FakeDevice}, in virtual time. Every other node is silent. */
abstract class OnDevice {
  final VirtualTime time = new VirtualTime();
  final FakeDevice device = new FakeDevice(time);
  final List<String> log = new ArrayList<>();
  private Quality quality = Quality.GOOD;
  double cycleMillis;
  final PollPace pace = new PollPace(() -> cycleMillis, time, log::add);
  final MessageTags tags =
      new MessageTags(
          new MessageClient(
              (node, request, urgent) ->
                  node == 1 ? device.send(node, request, urgent) : new CompletableFuture<>()),
          node -> quality,
          pace,
          time,
          new FailureLog(log::add, time));

  static Tag word(int address) {
    return word(address, 1000);
  }

  static Tag word(int address, int pollMillis) {
    return tag(
        new Address.Block(1, Address.Space.WORD_BLOCK, address, 0, pollMillis),
        Format.of(TagType.UINT16));
  }

  static List<Tag> words(int first, int count) {
    return IntStream.range(first, first + count).mapToObj(OnDevice::word).toList();
  }

  static Tag tag(Address.Block address, Format format) {
    return Tag.builder("D" + address.address(), address, format).build();
  }

  /** A list that grows with each reading. */
  List<Reading> watch(Tag tag) {
    List<Reading> readings = new ArrayList<>();
    tags.watch(tag, readings::add);
    return readings;
  }

  CompletableFuture<Reading> ask(Tag tag, long maxAgeMillis) {
    return tags.fetch(List.of(tag), maxAgeMillis).get(0);
  }

  Reading fetch(Tag tag, long maxAgeMillis) {
    return finish(ask(tag, maxAgeMillis));
  }

  CompletableFuture<Void> write(Tag tag, Object value) {
    return tags.write(new Write.Value(tag, value), (Address.Block) tag.address());
  }

  <T> T finish(CompletableFuture<T> future) {
    for (int waited = 0; !future.isDone() && waited < 20_000; waited++) {
      time.pass(1);
    }
    assertThat(future).isDone();
    return future.join();
  }

  void nodeBecomes(Quality now) {
    quality = now;
    tags.nodesChanged(node -> true);
    time.pass(0);
  }
}
