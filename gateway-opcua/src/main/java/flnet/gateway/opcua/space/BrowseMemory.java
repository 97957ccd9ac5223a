package flnet.gateway.opcua.space;

/**
 * The deepest level that Browse lists under {@code Memory/}. A client can still read, write and
 * monitor a word or a bit that is not listed, by its NodeId.
 */
public enum BrowseMemory {
  /** The two areas, their 8,704 words, and 16 bits under each word. */
  BITS,
  /** The two areas and their words. */
  WORDS,
  /** The two areas only. */
  ARRAYS
}
