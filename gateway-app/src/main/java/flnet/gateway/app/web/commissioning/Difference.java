package flnet.gateway.app.web.commissioning;

import flnet.gateway.app.config.TagReader;
import flnet.gateway.app.pagetags.Draft;
import flnet.gateway.app.pagetags.Problem;
import flnet.gateway.app.pagetags.TagEditor;
import flnet.gateway.app.taglist.PageLists;
import flnet.gateway.app.web.http.Reply;
import flnet.gateway.app.web.route.Call;
import flnet.gateway.core.memory.Snapshot;
import flnet.gateway.core.ring.NodeSettings;
import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagMap;
import flnet.gateway.core.tag.TagService;
import flnet.gateway.core.tag.output.Output;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A draft that waits for its confirmation, with what it would change.
 *
 * @param id what a confirmation must name, so that it cannot apply another's later draft
 * @param outputs how many of the changes concern words that this node sends
 * @param listed the first changes: those of outputs, and then the removed, the changed and the
 *     added
 */
record Difference(
    String id, Draft draft, Counts counts, int outputs, List<Problem> warnings, List<Item> listed) {
  private static final int MAX_LISTED = 1000;
  private static final int PAGE_ROWS = 50;

  /** How many tags a change adds, changes and removes. */
  record Counts(int added, int changed, int removed) {
    static Counts of(TagMap.Change change) {
      return new Counts(change.added().size(), change.changed().size(), change.removed().size());
    }

    @Override
    public String toString() {
      return added + " added, " + changed + " changed, " + removed + " removed";
    }
  }

  /** One tag before and after. Either is null if the tag is added or removed. */
  record Item(@Nullable Tag before, @Nullable Tag after) {
    boolean isOutput(NodeSettings node) {
      return Stream.of(before, after)
          .anyMatch(tag -> tag != null && Difference.isOutput(tag, node));
    }

    /**
     * Returns the value that the gateway would begin to send for the tag, or null if it would go on
     * as it does.
     */
    @Nullable String start(NodeSettings node) {
      if (after == null || !Difference.isOutput(after, node)) {
        return null;
      }
      Object initial = after.initial();
      boolean starts =
          before == null
              ? initial != null
              : !before.address().equals(after.address())
                  || !before.format().equals(after.format());
      return !starts
          ? null
          : initial == null
              ? "0"
              : TagRow.cut(String.valueOf(PageLists.keys(after).get("initial")));
    }
  }

  /**
   * An item with its live values. {@code keys} has each key that differs, with its values before
   * and after.
   */
  private record Row(
      @Nullable TagRow before,
      @Nullable TagRow after,
      boolean output,
      @Nullable String start,
      Map<String, List<String>> keys) {}

  private record Shown(
      String draft,
      String action,
      String subject,
      Counts counts,
      int outputs,
      List<Problem> warnings,
      List<String> notes,
      int listed,
      int offset,
      int size,
      List<Row> rows) {}

  /** Works out what a draft would change, or throws {@link EditException}. */
  static Difference of(Draft draft, TagEditor network) {
    TagEditor.Outcome outcome = network.preview(draft);
    TagMap.Change change = outcome.change();
    NodeSettings node = network.service().network().settings().node();
    Map<Boolean, List<Item>> byOutput =
        Stream.of(change.removed(), change.changed(), change.added())
            .flatMap(List::stream)
            .map(tag -> new Item(change.before().tag(tag.path()), change.after().tag(tag.path())))
            .collect(Collectors.partitioningBy(item -> item.isOutput(node)));
    List<Item> outputs = byOutput.getOrDefault(true, List.of());
    return new Difference(
        UUID.randomUUID().toString(),
        draft,
        Counts.of(change),
        outputs.size(),
        outcome.warnings(),
        Stream.concat(outputs.stream(), byOutput.getOrDefault(false, List.of()).stream())
            .limit(MAX_LISTED)
            .toList());
  }

  /** Returns whether a change of this tag can change what the gateway sends, or what it retains. */
  static boolean isOutput(Tag tag, NodeSettings node) {
    return !node.monitor() && Output.isOutput(tag, node);
  }

  /** Answers with the rows from the call's {@code offset} on, and their present values. */
  Reply show(Call call, TagService service, int offset) {
    Snapshot snapshot = service.network().snapshot();
    Function<@Nullable Tag, @Nullable TagRow> row =
        tag -> tag == null ? null : TagRow.of(tag, service, snapshot, call::say);
    NodeSettings node = service.network().settings().node();
    List<Row> rows =
        listed.stream()
            .skip(offset)
            .limit(PAGE_ROWS)
            .map(
                item ->
                    new Row(
                        row.apply(item.before()),
                        row.apply(item.after()),
                        item.isOutput(node),
                        item.start(node),
                        keys(item)))
            .toList();
    return Reply.json(
        new Shown(
            id,
            draft.action(),
            draft.subject(),
            counts,
            outputs,
            TagRoutes.said(call, warnings),
            draft.notes().stream().map(call::say).toList(),
            listed.size(),
            offset,
            PAGE_ROWS,
            rows));
  }

  private static Map<String, List<String>> keys(Item item) {
    Map<String, List<String>> differing = new LinkedHashMap<>();
    if (item.before() != null && item.after() != null) {
      Map<String, Object> before = PageLists.keys(item.before());
      Map<String, Object> after = PageLists.keys(item.after());
      for (String key : TagReader.KEYS) {
        if (!Objects.equals(before.get(key), after.get(key))) {
          differing.put(
              key,
              Stream.of(before, after)
                  .map(keys -> TagRow.cut(String.valueOf(keys.getOrDefault(key, ""))))
                  .toList());
        }
      }
    }
    return differing;
  }
}
