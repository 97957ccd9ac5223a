package flnet.gateway.core.file;

import flnet.gateway.core.Internal;

/**
 * A file is not one that this version wrote. The message says how, in words that follow "because".
 */
@Internal
public final class DamagedException extends Exception {
  public DamagedException(String how) {
    super(how);
  }
}
