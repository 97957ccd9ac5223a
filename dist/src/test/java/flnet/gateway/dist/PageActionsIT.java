package flnet.gateway.dist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ushort;

import flnet.gateway.core.memory.CyclicWrite;
import flnet.gateway.core.wire.Area;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;

/** What the page's routes do on the built gateway, in a ring. */
class PageActionsIT extends OnPage {
  @Test
  void aWriteIsGoodOnlyIfItWentOut() throws Exception {
    site.edit(
        "Count ",
        """
        Wide { area = 2, word = 1030, type = uint64, writable = true }
        Bits { area = 2, word = 1040, bit = 0, count = 3, writable = true }
        Far  { node = 7, word-block = 0 }
        Count""");
    try (Launched gateway = startInRing()) {
      Api operator = anyone.as("operator");
      BiFunction<String, String, String> write =
          (tag, value) ->
              operator
                  .post("/api/write", "{tag: 'line1/Tags/%s', %s}", tag, value)
                  .ok()
                  .at("result");

      assertThat(write.apply("Wide", "value: 18446744073709551613")).isEqualTo("Good");
      site.awaitOnRing(1030, 0xFFFD);
      assertThat(operator.post("/api/read", "{tag: 'ns=2;s=line1/Tags/Wide'}").at("value"))
          .isEqualTo("18446744073709551613");
      assertThat(write.apply("Bits", "value: [true, false, true]")).isEqualTo("Good");
      site.awaitOnRing(1040, 5);
      assertThat(write.apply("Jog", "text: '０ｘ１Ｆ'")).isEqualTo("Good");
      assertThat(
              List.of(
                  "value: 32768",
                  "value: 1.5",
                  "value: 1e999999999",
                  "value: '1'",
                  "value: [1]",
                  "value: {}",
                  "text: 'one'"))
          .map(value -> write.apply("Jog", value))
          .containsExactly(
              "Bad_OutOfRange",
              "Bad_OutOfRange",
              "Bad_OutOfRange",
              "Bad_TypeMismatch",
              "Bad_TypeMismatch",
              "Bad_TypeMismatch",
              "Bad_TypeMismatch");
      assertThat(operator.post("/api/write", "{tag: 'line1/Tags/Jog', text: '70000'}").at("error"))
          .startsWith("70000 does not fit");
      assertThat(write.apply("Count", "value: 1")).isEqualTo("Bad_NotWritable");
      assertThat(write.apply("None", "value: 1")).isEqualTo("Bad_NodeIdUnknown");
      assertThat(
              operator
                  .post("/api/write", "{tag: 'line1/Tags/Jog', value: 1, revision: 'old'}")
                  .status())
          .isEqualTo(409);
      assertThat(operator.post("/api/read", "{tag: 'line1/Tags/Far'}").at("result"))
          .startsWith("Bad_");
      site.awaitOnRing(1025, 31);

      site.peer.close();
      gateway.awaitLine("Saved the frames around this fault");
      await()
          .atMost(Launched.PATIENCE)
          .until(() -> write.apply("Jog", "value: 2").equals("Bad_NotConnected"));
      assertThat(anyone.get("/api/memory?area=2&count=1").at("words.0.values")).isEqualTo("{}");
      assertThat(anyone.with("Accept-Language", "ja").get("/api/status").at("events"))
          .contains("としてリングに参加しました");
      assertGivesTheCaptureAndNoOtherFile(anyone.as("engineer"));
    }
  }

  @Test
  void showsAWordInEachFormWithItsPlcsAddress() throws Exception {
    site.edit(
        "tags {",
        "plcs.Press { node = 1, model = mitsubishi-q, devices.W { area = 2, word = 0, first = 0x100 } }\ntags {");
    site.peer.preset(
        List.of(
            CyclicWrite.words(
                Area.TWO,
                0,
                (short) 0,
                (short) 0xC2F7,
                (short) 0,
                (short) 0xD789,
                (short) 0x0041)));
    try (Launched gateway = startInRing()) {
      Api.Answer words = anyone.get("/api/memory?area=2&word=0&count=17").ok();

      assertThat(
              Stream.of(
                  "0.at",
                  "0.tags.0",
                  "0.values.float32",
                  "1.values.float32-high",
                  "1.values.int16",
                  "1.values.int32",
                  "3.values.string"))
          .map(path -> words.at("words." + path))
          .containsExactly("Press:W100", "Count", "-123.5", "-123.5", "-15625", "49911", "荷A");
      assertThat(words.at("words.15.values"))
          .as("the last word of its owner")
          .contains("int16")
          .doesNotContain("32");
      assertThat(words.at("words.16.quality")).isEqualTo("WAITING_FOR_DATA");
      assertThat(anyone.get("/api/address?find=w10f.b").text())
          .isEqualTo("{\"area\":2,\"word\":15,\"bit\":11,\"at\":\"Press:W10F.B\"}");
      assertThat(
              Stream.of(
                  "address?find=1:512",
                  "address?find=Press:Q1",
                  "memory?area=1&word=512",
                  "memory?area=3",
                  "memory?count=65"))
          .allSatisfy(target -> assertThat(anyone.get("/api/" + target).status()).isEqualTo(400));
      assertThat(gateway.lines("ERROR")).isEmpty();
    }
  }

  @Test
  void thePagesTagsReachClientsAndOutliveAReloadAndARestart() throws Exception {
    String config = Files.readString(site.config);
    try (Launched gateway = startInRing();
        UaClient client = site.connect(gateway)) {
      Api engineer = anyone.as("engineer");
      String revision = engineer.get("/api/tags").at("revision");
      String save =
          "{revision: '%s', name: '%s', keys: {area: 2, word: 1050, writable: true, initial: 7}}";
      assertThat(engineer.post("/api/tags/try", save, revision, "Made").at("start")).isEqualTo("7");
      engineer.post("/api/tags/save", save, revision, "Made").ok();
      client.awaitValue("line1/Tags/Made", ushort(7));
      site.awaitOnRing(1050, 7);
      assertThat(engineer.post("/api/tags/save", save, revision, "Late").status()).isEqualTo(409);

      site.count(42);
      client.awaitValue(Site.COUNT, (short) 42);
      Api.Answer first = upload(engineer, "name,area,word\nListed,2,0\n").ok();
      assertThat(first.at("rows.0.after.value")).isEqualTo("42");
      String second = upload(engineer, "name,area,word\nListed,2,1\n").ok().at("draft");
      assertThat(engineer.post("/api/tags/apply", "{draft: '%s'}", first.at("draft")).status())
          .isEqualTo(409);
      assertThat(upload(engineer, "no list").status()).isEqualTo(400);
      engineer.post("/api/tags/apply", "{draft: '%s'}", second).ok();
      assertThat(upload(engineer, "x".repeat((16 << 20) + 1)).status()).isEqualTo(413);
      assertThat(
              engineer
                  .post("/api/tags/try", "{name: Made, replaces: Made, keys: {area: 2, word: 0}}")
                  .at("output"))
          .isEqualTo("true");
      // A reload can zero the bits of a read-only tag in the gateway's own area too.
      assertThat(
              engineer
                  .post("/api/tags/try", "{name: Seen, keys: {area: 2, word: 1100}}")
                  .at("output"))
          .isEqualTo("true");
      assertThat(
              engineer.post("/api/tags/try", "{name: Seen, keys: {area: 2, word: 3}}").at("output"))
          .isEqualTo("false");

      assertThat(Launcher.built().run("reload", "--config", site.config).orFail())
          .contains("0 added, 0 changed, 0 removed");
    }
    assertThat(site.config).hasContent(config);
    assertThat(audit())
        .contains(
            "action=tag-save",
            "value=\"upload a.csv: 1 added, 0 changed, 0 removed\" result=Good",
            "result=Bad_RequestTooLarge");

    try (Launched gateway = site.start();
        UaClient client = site.connect(gateway)) {
      assertThat(client.browse("line1/Tags")).endsWith("Made", "Listed");
    }
  }

  @Test
  void refusesAListThatTheHeapCannotHoldAndGoesOn() throws Exception {
    String list =
        IntStream.range(0, 190_000)
            .mapToObj(i -> "F" + i / 100 + "/Tag" + i + ",2,0\n")
            .collect(Collectors.joining("", "name,area,word\n", ""));
    try (Launched gateway = site.start(Launcher.built().with("JAVA_OPTS", "-Xmx160m"))) {
      gateway.awaitLine(Site.RUNNING);
      Api engineer = anyone.as("engineer");

      assertThat(upload(engineer, list).at("error")).contains("too little memory");

      upload(engineer, "name,area,word\nOne,2,0\n").ok();
    }
  }

  @Test
  void searchesAreBoundedAndOneUserCannotKeepThemAll() throws Exception {
    try (Launched gateway = startInRing()) {
      Function<Api, Integer> begin = api -> api.post("/api/changes", "{step: quiet}").status();
      List<Api> viewers = Stream.generate(() -> anyone.as("viewer")).limit(11).toList();

      assertThat(viewers)
          .map(begin)
          .containsSubsequence(200, 429)
          .filteredOn(status -> status == 429)
          .hasSize(1);
      viewers.get(0).post("/api/logout", "{}").ok();
      assertThat(begin.apply(viewers.get(10))).isEqualTo(200);
      assertThat(begin.apply(anyone.as("engineer"))).isEqualTo(200);
      assertThat(gateway.lines("ERROR")).isEmpty();
    }
  }

  private static Api.Answer upload(Api api, String list) {
    return api.send("POST", "/api/tags/upload?name=a.csv", list.getBytes(StandardCharsets.UTF_8));
  }

  private void assertGivesTheCaptureAndNoOtherFile(Api engineer) throws IOException {
    String name = engineer.get("/api/captures").at("captures.0.name");
    assertThat(site.data().resolve("captures").resolve(name))
        .hasBinaryContent(engineer.get("/api/capture?name=" + name).ok().bytes());
    Files.createSymbolicLink(
        site.data().resolve("captures/link.pcapng"), site.data().resolve("users"));
    assertThat(Stream.of("../users", "link.pcapng"))
        .map(other -> engineer.get("/api/capture?name=" + other).status())
        .containsOnly(404);
    try (ZipFile zip =
        new ZipFile(
            Files.write(folder.resolve("s.zip"), engineer.get("/api/support").ok().bytes())
                .toFile())) {
      assertThat(zip.stream().map(ZipEntry::getName))
          .contains("about.txt", "status/line1.json", "logs/gateway.log", "captures/" + name);
    }
  }
}
