package flnet.gateway.core.tag.output;

import flnet.gateway.core.FlnetException;
import flnet.gateway.core.FlnetException.Reason;
import flnet.gateway.core.Internal;
import flnet.gateway.core.memory.CyclicWrite;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;

/**
 * The cyclic items of one write request. They share a turn, except that an item which sets the same
 * bit as an earlier one follows in the next turn: otherwise the earlier one would never go out.
 */
@Internal
public final class Turns {
  private static final int MAX_TURNS = 16;

  /** Words to send, and the future that is completed with the outcome. */
  record Item(CyclicWrite words, CompletableFuture<Void> result) {}

  private final List<List<Item>> turns = new ArrayList<>();
  private final List<Map<Integer, Integer>> masksByWord = new ArrayList<>();

  public CompletableFuture<Void> add(CyclicWrite words) {
    int turn = turns.size();
    while (turn > 0 && !overlaps(masksByWord.get(turn - 1), words)) {
      turn--;
    }
    if (turn == MAX_TURNS) {
      throw new FlnetException(
          Reason.QUEUE_FULL, "One request may write the same bit " + MAX_TURNS + " times at most");
    }
    if (turn == turns.size()) {
      turns.add(new ArrayList<>());
      masksByWord.add(new HashMap<>());
    }
    for (int i = 0; i < words.masks().length; i++) {
      masksByWord
          .get(turn)
          .merge(BitImage.indexOf(words) + i, (int) words.masks()[i], (a, b) -> a | b);
    }
    Item item = new Item(words, new CompletableFuture<>());
    turns.get(turn).add(item);
    return item.result();
  }

  List<List<Item>> inOrder() {
    return turns;
  }

  private static boolean overlaps(Map<Integer, Integer> masks, CyclicWrite words) {
    int at = BitImage.indexOf(words);
    return IntStream.range(0, words.masks().length)
        .anyMatch(i -> (masks.getOrDefault(at + i, 0) & words.masks()[i]) != 0);
  }
}
