package flnet.gateway.opcua.space;

/**
 * The deepest level that Browse lists under {@code Memory/}. Every NodeId resolves all the same.
 */
public enum BrowseMemory {
  /** The two areas, their 8,704 words, and 16 bits under each word. */
  BITS,
  /** The two areas and their words. */
  WORDS,
  /** The two areas only. */
  ARRAYS
}
