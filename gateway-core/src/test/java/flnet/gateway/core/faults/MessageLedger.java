package flnet.gateway.core.faults;

import flnet.gateway.core.FlnetException;
import flnet.gateway.core.FlnetException.Reason;
import flnet.gateway.core.message.Device;
import flnet.gateway.core.ring.VirtualNode;
import flnet.gateway.core.wire.Profile;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Numbered block writes and echoes, and the device behind every node, which counts the writes. */
final class MessageLedger implements Device {
  private final Verdict verdict;
  private final BitSet executed = new BitSet();
  private final Map<Integer, String> refused = new HashMap<>();
  private int requests;
  private int pending;
  private int good;

  MessageLedger(Verdict verdict) {
    this.verdict = verdict;
  }

  int pending() {
    return pending;
  }

  int good() {
    return good;
  }

  /** Writes to the same address have responses that look alike. */
  @SuppressWarnings("FutureReturnValueIgnored") // The callback takes both outcomes.
  void blockWrite(VirtualNode from, int to, int address) {
    int number = ++requests;
    pending++;
    from.messages()
        .writeBytes(to, address, bytesOf(number))
        .whenComplete(
            (nothing, failure) ->
                answered(number, "block write " + number + " of " + from + " to " + to, failure));
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The callback takes both outcomes.
  void echo(VirtualNode from, int to) {
    byte[] data = bytesOf(++requests);
    pending++;
    from.messages()
        .echo(to, data)
        .whenComplete(
            (answer, failure) -> {
              pending--;
              if (failure == null && !Arrays.equals(answer, data)) {
                verdict.fail("Wrong answer", from + " took another echo's response from " + to);
              }
            });
  }

  @Override
  public boolean write(long byteAddress, byte[] bytes) {
    int number = ByteBuffer.wrap(bytes).getInt();
    if (executed.get(number)) {
      verdict.fail("Executed twice", "block write " + number);
    }
    executed.set(number);
    checkRefusal(number);
    return true;
  }

  @Override
  public Optional<byte[]> read(long byteAddress, int sizeBytes) {
    return Optional.empty();
  }

  @Override
  public Profile profile() {
    return Profile.decode(new byte[0]);
  }

  private void answered(int number, String what, @Nullable Throwable failure) {
    pending--;
    if (failure == null) {
      good++;
      if (!executed.get(number)) {
        verdict.fail("Good but not executed", what);
      }
    } else if (!(failure.getCause() instanceof FlnetException cause)) {
      verdict.fail("No reason", what + ", " + failure);
    } else if (cause.reason() != Reason.NO_ANSWER) {
      refused.put(number, what + ", " + cause.getMessage());
      checkRefusal(number);
    }
  }

  private void checkRefusal(int number) {
    if (executed.get(number) && refused.containsKey(number)) {
      verdict.fail("Refused but executed", refused.get(number));
    }
  }

  private static byte[] bytesOf(int number) {
    return ByteBuffer.allocate(Integer.BYTES).putInt(number).array();
  }
}
