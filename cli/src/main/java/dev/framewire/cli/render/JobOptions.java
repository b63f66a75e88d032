package dev.framewire.cli.render;

import dev.framewire.client.Format;
import dev.framewire.client.Scene;
import dev.framewire.client.UpAxis;
import dev.framewire.client.View;
import dev.framewire.internal.ViewOptions;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The render options of one job: first the flags, and then its line of a jobs file. Immutable.
 *
 * @param format null unless it was given, in which case it wins over the output's name
 * @param turntable 0 for a single view
 */
public record JobOptions(
    View view,
    @Nullable Format format,
    @Nullable Path environment,
    @Nullable Path assetRoot,
    @Nullable UpAxis up,
    boolean strict,
    int turntable) {
  private static final int MAX_VIEWS = 100_000;

  static final ViewOptions.Option UP =
      new ViewOptions.Option(
          "up", "x|y|z|-x|-y|-z", "The model's up axis (the file's own; z for STL and 3MF).");
  static final ViewOptions.Option ASSET_ROOT =
      new ViewOptions.Option(
          "asset-root",
          "DIR",
          "The only folder that side files may come from (the model's, and images from ../textures).");

  /** Every render option: those of a view, and those that name a file or concern the whole job. */
  static List<ViewOptions.Option> all() {
    var all = new ArrayList<>(ViewOptions.ALL);
    all.add(
        new ViewOptions.Option(
            "environment",
            "FILE",
            "An equirectangular .hdr, .exr or image that lights the model (a studio)."));
    all.add(
        new ViewOptions.Option(
            "turntable", "N", "Render N views around the model, to numbered files or one clip."));
    all.add(UP);
    all.add(ASSET_ROOT);
    all.add(new ViewOptions.Option("strict", "", "Fail a job that has a warning."));
    return all;
  }

  public static JobOptions defaults() {
    return new JobOptions(View.thumbnail(512), null, null, null, null, false, 0);
  }

  /** Sets one option, or throws an {@link IllegalArgumentException} for the user. */
  JobOptions with(String name, String value) {
    View changed = ViewOptions.has(name) ? view.withOption(name, value) : view;
    return new JobOptions(
        changed,
        name.equals("format") ? changed.format() : format,
        name.equals("environment") ? path(name, value) : environment,
        name.equals("asset-root") ? path(name, value) : assetRoot,
        name.equals("up")
            ? UpAxis.valueOf(ViewOptions.up(value).name().substring("UP_AXIS_".length()))
            : up,
        name.equals("strict") ? ViewOptions.flag(name, value) : strict,
        name.equals("turntable") ? ViewOptions.integer(name, value, 1, MAX_VIEWS) : turntable);
  }

  /** Gives a scene the options that belong to it, but for the asset root. */
  Scene configure(Scene scene) {
    return (up == null ? scene : scene.withUp(up)).withStrict(strict);
  }

  JobOptions withFormat(Format chosen) {
    return with("format", chosen.name().replace('_', '-'));
  }

  /** True if the job writes numbered stills, and not one picture or one clip. */
  boolean isNumbered() {
    return (turntable > 0 || view.plays()) && !view.format().isClip();
  }

  static Path path(String name, String value) {
    if (value.isEmpty() || value.indexOf('\0') >= 0) {
      throw ViewOptions.invalid(name, value, "a path");
    }
    Locations.checkNoUrl(name, value);
    return Path.of(value);
  }
}
