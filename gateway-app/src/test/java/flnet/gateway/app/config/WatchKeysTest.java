package flnet.gateway.app.config;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.history.HistorySettings;
import flnet.gateway.core.tag.AlarmRule;
import flnet.gateway.core.tag.HistoryRule;
import flnet.gateway.core.tag.Tag;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The keys of history, alarms and reverts. */
class WatchKeysTest {
  @Test
  void theKeysGiveTheirRules() {
    List<Tag> tags =
        Configs.tags(
                """
        Force { area = 2, word = 0, type = float32, history = true, history-deadband = 0.5
                alarm { high = 900, high-high = 1000, deadband = 10, delay = 2s } }
        Jam { area = 1, word = 0, bit = 4, alarm { when = true, severity = 800, message = "材料詰まり" } }
        Jog { area = 1, word = 64, bit = 0, writable = true, revert-after = 500ms, history = false }
        """)
            .tags();

    assertThat(tags).extracting(Tag::history).containsExactly(new HistoryRule(0.5), null, null);
    assertThat(tags)
        .extracting(Tag::revertAfter)
        .containsExactly(null, null, Duration.ofMillis(500));
    assertThat(tags)
        .extracting(Tag::alarm)
        .containsExactly(
            new AlarmRule(
                true,
                Map.of(AlarmRule.Limit.HIGH, 900.0, AlarmRule.Limit.HIGH_HIGH, 1000.0),
                10,
                2000,
                0,
                ""),
            new AlarmRule(true, Map.of(), 0, 0, 800, "材料詰まり"),
            null);
  }

  @Test
  void foldersAndTagsThatHaveTheNamesOfTheseKeysStayWhatTheyAre() {
    assertThat(
            Configs.tags(
                    """
        A.alarm { area = 1, word = 0, bit = 0 }
        B { history { area = 2, word = 0 }, alarm { high { area = 1, word = 0, bit = 1 } } }
        """)
                .tags())
        .extracting(Tag::pathText)
        .containsExactly("A/alarm", "B/history", "B/alarm/high");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "word = 1024, writable = true, retain = true, revert-after = 1s | remove one",
        "word = 0, revert-after = 1s | is for outputs",
        "word = 1024, writable = true, revert-after = 2 | has no unit",
        "word = 1024, writable = true, revert-after = 0 | use 50ms to 24h",
        "word = 0, history-deadband = 1 | add history = true",
        "word = 0, history = true, history-deadband = -1 | is negative",
        "word = 0, bit = 0, history = true, history-deadband = 1 | only for numbers",
        "word = 0, alarm {} | needs a limit",
        "word = 0, alarm = true | alarm",
        "word = 0, alarm { hihg = 5 } | high",
        "word = 0, alarm { when = true, high = 5 } | is for the alarm of a bool",
        "word = 0, bit = 0, alarm { high = 5 } | has no limits",
        "word = 0, count = 2, alarm { high = 5 } | one bool or one number",
        "word = 0, alarm { high = 9, high-high = 9 } | high must be less than its high-high",
        "word = 0, alarm { low = 0, high = 9, deadband = 9 } | no value would clear it",
        "word = 0, alarm { high = 9, delay = 2 } | has no unit",
        "word = 0, alarm { high = 9, severity = 1001 } | use 1 to 1000"
      })
  void aMistakeIsOneErrorThatNamesItsFix(String keys, String fix) {
    assertThat(Configs.errors(Configs.withTags("A { area = 2, " + keys + " }")))
        .singleElement()
        .asString()
        .contains("tag A", fix);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "alarm.low = 0 | low can never be raised",
        "alarm.high = 70000 | high can never be raised",
        "alarm { high = 10, deadband = 50 } | high can never clear",
        "scale = -0.1, alarm.high = 1 | high can never be raised"
      })
  void aLimitThatTheTypeCannotPassOrLeaveGetsAWarning(String keys, String warning) {
    assertThat(
            Configs.parse(
                    Configs.withTags(
                        "A { area = 2, word = 0, "
                            + keys
                            + " }, B { area = 2, word = 1, alarm { low = 1, high = 65534 } }"))
                .warnings())
        .singleElement()
        .asString()
        .contains(warning);
  }

  @Test
  void aHistoryBlockCountsEvenIfASubstitutionUsesItUnlessItIsTheUsersOwn() {
    String tags = Configs.withTags("A { area = 2, word = 0, description = ${history.keep} }");
    assertThat(Configs.parse(tags + "history.keep = 365d").history().keep()).hasDays(365);
    assertThat(Configs.parse(tags.replace("keep", "note") + "history.note = old").history())
        .isEqualTo(HistorySettings.DEFAULTS);
  }

  @Test
  void theHistoryBlockHasDefaultsAndTurnsTheRecordingOfEventsOn() {
    assertThat(Configs.parse(Configs.withTags("")).history())
        .isEqualTo(new HistorySettings(Duration.ofDays(30), 2L << 30, false));
    assertThat(
            Configs.parse(Configs.withTags("") + "history { keep = 12h, max-size = 1.5GB }")
                .history())
        .isEqualTo(new HistorySettings(Duration.ofHours(12), 1_500_000_000, true));
  }

  @ParameterizedTest
  @CsvSource({
    "keep = 30, has no unit",
    "keep = 6m, minutes or months",
    "keep = 0, use 10s to",
    "keep = 1y, like 365d",
    "max-size = 500, like 500MiB",
    "max-size = 9kB, at least 1MiB"
  })
  void aLimitThatWouldDeleteMoreThanWasMeantIsRefused(String key, String fix) {
    assertThat(Configs.errors(Configs.withTags("") + "history { " + key + " }"))
        .singleElement()
        .asString()
        .contains(fix);
  }
}
