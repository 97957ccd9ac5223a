package flnet.gateway.app.config.hocon;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigUtil;
import com.typesafe.config.ConfigValueFactory;
import flnet.gateway.app.config.hocon.Deferred.Overlay;
import flnet.gateway.app.config.hocon.Deferred.Reference;
import flnet.gateway.app.config.hocon.Expression.Substitution;
import flnet.gateway.app.config.hocon.Value.Missing;
import flnet.gateway.app.config.text.Place;
import flnet.gateway.app.config.text.Problems;
import flnet.gateway.app.config.text.UnreadableException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Works out every deferred value, each once, and visits only the keys on a substitution's path. */
final class Resolver {
  private static final int MAX_CHAIN = 200;

  private final Block root;
  private final Problems problems;
  private final Budget budget;
  private final Hocon.Rules rules;
  private int chain;

  Resolver(Block root, Problems problems, Budget budget, Hocon.Rules rules) {
    this.rules = rules;
    this.root = root;
    this.problems = problems;
    this.budget = budget;
  }

  void resolve() {
    budget.recountKeys();
    resolve(root, new ArrayList<>());
  }

  private void resolve(Block block, List<String> path) {
    block.fields.forEach(
        (key, field) -> {
          path.add(key);
          Budget.checkNesting(path.size(), field.place);
          budget.spendKeys(1, field.place);
          if (rules.wanted().test(path)) {
            field.value = known(field.value, field.place);
            if (field.value instanceof Block inner) {
              resolve(inner, path);
            }
          }
          path.remove(path.size() - 1);
        });
  }

  /** Resolves a deferred value. If the result is a block, its own values may still be deferred. */
  private Value known(Value value, Place place) {
    if (!(value instanceof Deferred deferred)) {
      return value;
    }
    if (deferred.result != null) {
      return deferred.result;
    }
    if (++chain > MAX_CHAIN) {
      throw new UnreadableException(
          place,
          "more than " + MAX_CHAIN + " substitutions build on one another; shorten the chain");
    }
    Value result;
    if (deferred.underWay) {
      // A key that refers to itself means its earlier value.
      result =
          deferred instanceof Overlay overlay ? known(overlay.under, place) : Missing.UNDEFINED;
    } else {
      deferred.underWay = true;
      result =
          deferred instanceof Overlay overlay
              ? overlay(overlay, place)
              : substitute((Reference) deferred);
      deferred.result = result;
    }
    chain--;
    return result;
  }

  private Value overlay(Overlay overlay, Place place) {
    Value over = known(overlay.over, place);
    boolean afresh = !overlay.substituted && over instanceof Block written && written.afresh;
    if (afresh || (!(over instanceof Block) && over != Missing.UNDEFINED)) {
      return over;
    }
    Value under = known(overlay.under, place);
    if (over == Missing.UNDEFINED || under == Missing.BROKEN) {
      return under;
    }
    return over instanceof Block top && under instanceof Block bottom
        ? merge(bottom, top, overlay.substituted, place)
        : over;
  }

  private Block merge(Block under, Block over, boolean substituted, Place place) {
    budget.spendMerge(under.size() + over.size(), place);
    Block merged = new Block();
    merged.fields.putAll(under.fields);
    over.fields.forEach(
        (key, field) ->
            merged.fields.merge(key, field, (old, later) -> merge(old, later, substituted)));
    return merged;
  }

  private static Field merge(Field under, Field over, boolean substituted) {
    if (!(over.value instanceof Block
        || over.value instanceof Deferred
        || over.value == Missing.UNDEFINED)) {
      return over;
    }
    Field merged = new Field(new Overlay(under.value, over.value, substituted), over.place);
    merged.followsDot = over.followsDot || under.followsDot;
    merged.earlier = over.earlier == null ? under.earlier : over.earlier;
    return merged;
  }

  private Value substitute(Reference reference) {
    Expression expression = reference.expression;
    Place place = expression.place();
    Config plain = ConfigFactory.empty();
    Block blocks = null;
    int length = 0;
    for (Substitution substitution : expression.substitutions()) {
      Value found = find(reference.scope, substitution.path(), place);
      String path = ConfigUtil.joinPath(substitution.path());
      if ((found == Missing.UNDEFINED || found == Missing.NULL)
          && expression.extendsList()
          && System.getenv(path) == null) {
        List<String> preset =
            rules.defaultLists().get(substitution.path().get(substitution.path().size() - 1));
        found = preset == null ? found : new Value.Items(preset);
      }
      if (found == Missing.UNDEFINED && !substitution.optional() && System.getenv(path) == null) {
        problems.error(
            place,
            "${"
                + path
                + "} is not set, or depends on itself; give the whole path of a key, or set it in the environment");
        return Missing.BROKEN;
      } else if (found == Missing.BROKEN) {
        return found;
      } else if (found instanceof Block block) {
        blocks = blocks == null ? block : merge(blocks, block, true, place);
      } else if (found != Missing.UNDEFINED) {
        Object content = content(found);
        length += String.valueOf(content).length();
        Budget.checkLength(length, place);
        plain = plain.withValue(path, ConfigValueFactory.fromAnyRef(content));
      }
    }
    if (blocks == null) {
      budget.spendText(length, place);
      return expression.evaluate(plain, problems);
    }
    if (!expression.bare() || !plain.root().isEmpty()) {
      problems.error(
          place, "a block cannot be part of a text or a list; substitute one of its keys");
      return Missing.BROKEN;
    }
    return blocks;
  }

  private static @Nullable Object content(Value value) {
    if (value instanceof Value.Text text) {
      return text.text();
    }
    return value instanceof Value.Items items ? items.texts() : null;
  }

  private Value find(List<String> scope, List<String> path, Place place) {
    Value nearby =
        scope.isEmpty()
            ? Missing.UNDEFINED
            : descend(descend(root, scope, false, place), path, true, place);
    return nearby == Missing.UNDEFINED ? descend(root, path, true, place) : nearby;
  }

  private Value descend(Value from, List<String> path, boolean mark, Place place) {
    Value value = from;
    for (String name : path) {
      Field field = value instanceof Block block ? block.fields.get(name) : null;
      if (field == null) {
        return value == Missing.BROKEN ? value : Missing.UNDEFINED;
      }
      field.referenced |= mark;
      value = known(field.value, place);
    }
    return value;
  }
}
