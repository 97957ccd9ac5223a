package flnet.gateway.app.control;

import flnet.gateway.core.Internal;
import java.util.List;

/**
 * What a reload did, as lines for the user.
 *
 * @param errors why nothing was reloaded; empty if the reload was done
 * @param warnings what is probably a mistake, or needs a restart
 * @param changes for each network that took new tags, how many were added, changed and removed
 */
@Internal
public record ReloadReport(List<String> errors, List<String> warnings, List<String> changes) {}
