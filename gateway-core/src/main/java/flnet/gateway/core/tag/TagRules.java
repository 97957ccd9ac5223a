package flnet.gateway.core.tag;

import flnet.gateway.core.message.MessageClient;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The combinations of keys that no tag may have. */
final class TagRules {
  private TagRules() {}

  static void checkPath(List<String> path) {
    require(!path.isEmpty(), "A tag needs a name");
    for (String name : path) {
      require(!name.isEmpty() && name.indexOf('/') < 0, "A name cannot be empty or contain /");
    }
  }

  static void checkPlace(Address address, Format format) {
    require(
        address.bit() == 0 || format.type() == TagType.BOOL,
        "Only a bool has a bit; remove bit or type");
    long size = format.sizeAt(address);
    if (address instanceof Address.Cyclic cyclic) {
      int areaWords = cyclic.area().sizeWords();
      if (cyclic.word() + size > areaWords) {
        throw new IllegalArgumentException(
            String.format(
                Locale.ROOT,
                "The tag takes %d words from word %d, but area %d ends at word %d",
                size,
                cyclic.word(),
                cyclic.area().number(),
                areaWords - 1));
      }
    } else if (address instanceof Address.Block block) {
      require(
          size * block.unitBytes() <= MessageClient.MAX_BLOCK_BYTES,
          "A message tag takes at most 128 KiB; split it");
      require(block.address() + size <= 1L << 32, "The tag runs past address 0xFFFFFFFF");
    }
  }

  static void checkWrites(
      Address address,
      Format format,
      boolean writable,
      Address.@Nullable Block writeVia,
      boolean hasInitial,
      boolean retain) {
    if (writeVia != null) {
      try {
        require(address instanceof Address.Cyclic, "A message tag needs no write-via; remove it");
        checkPlace(writeVia, format);
      } catch (IllegalArgumentException e) {
        throw new TagKeyException("write-via", String.valueOf(e.getMessage()));
      }
    }
    boolean inOtherNode = writeVia != null || address instanceof Address.Block;
    if (inOtherNode && writable && format.type() == TagType.BOOL) {
      throw new TagKeyException(
          "writable",
          "A bit in another node's memory is not writable, since that would race with its"
              + " program; write the whole word");
    }
    if (inOtherNode && (hasInitial || retain)) {
      throw new TagKeyException(
          hasInitial ? "initial" : "retain",
          "initial and retain are only for tags in this node's areas");
    }
  }

  static void checkRevert(
      Address address, Address.@Nullable Block writeVia, boolean retain, @Nullable Duration after) {
    if (after == null) {
      return;
    }
    if (writeVia != null || address instanceof Address.Block) {
      throw new TagKeyException(
          "revert-after",
          "revert-after is only for tags in this node's areas, since a message may never arrive; remove it");
    }
    if (retain) {
      throw new TagKeyException(
          "revert-after", "revert-after lets a value go and retain keeps it; remove one");
    }
    require(after.toMillis() >= 1, "revert-after is at least 1ms");
  }

  private static void require(boolean condition, String rule) {
    if (!condition) {
      throw new IllegalArgumentException(rule);
    }
  }
}
