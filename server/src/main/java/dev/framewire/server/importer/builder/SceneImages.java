package dev.framewire.server.importer.builder;

import dev.framewire.server.base.Failure;
import dev.framewire.server.base.Limit;
import dev.framewire.server.base.Reason;
import dev.framewire.server.base.Text;
import dev.framewire.server.codec.decode.Images;
import dev.framewire.server.importer.io.Budget;
import dev.framewire.server.importer.io.SideFiles;
import dev.framewire.server.importer.io.Warnings;
import dev.framewire.server.scene.Image;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Gathers a scene's images, each once. One that cannot be used becomes a warning and -1. */
public final class SceneImages {
  private final List<Image> images = new ArrayList<>();
  private final Map<String, Integer> byFile = new HashMap<>();
  private final Budget budget;
  private final Warnings warnings;
  private final Map<Integer, ImageSample> samples = new HashMap<>();
  private final Map<Integer, UdimSet> udimSets = new HashMap<>();
  private long texels;

  public SceneImages(Budget budget, Warnings warnings) {
    this.budget = budget;
    this.warnings = warnings;
  }

  /** Adds the file that a reference means; the arguments are those of {@link SideFiles#find}. */
  public int addFile(SideFiles files, String from, String... spellings) {
    UdimSet udim = UdimSet.of(files, from, spellings[0]);
    String found = udim != null && udim.isExplicit() ? udim.findAny() : files.find(from, spellings);
    if (found == null) {
      warnings.missing("texture", spellings[0]);
      return -1;
    }
    int image = addFound(files, found);
    if (udim != null && image >= 0) {
      udimSets.putIfAbsent(image, udim);
    }
    return image;
  }

  int addFound(SideFiles files, String found) {
    return byFile.computeIfAbsent(found, name -> add(name, files.open(name)));
  }

  Set<String> fileNames() {
    return Set.copyOf(byFile.keySet());
  }

  /** By the image that stands for each until {@link UdimTiles} has split the meshes. */
  Map<Integer, UdimSet> udimSets() {
    return udimSets;
  }

  public int add(String name, ByteBuffer bytes) {
    Images.Header header;
    try {
      header = Images.probe(bytes);
    } catch (Failure e) {
      if (e.reason() == Reason.LIMIT_EXCEEDED) {
        throw e;
      }
      unreadable(name, e.getMessage());
      return -1;
    }
    long size = header.texels();
    budget.check(Limit.IMAGE_TEXELS, size, "texels of the image " + Text.quote(name));
    texels += size;
    budget.check(Limit.TEXELS, texels, "texels of all images");
    images.add(new Image(name, bytes, header.width(), header.height(), header.hasAlpha()));
    return images.size() - 1;
  }

  public void unreadable(String name, String why) {
    warnings.add(
        Warnings.Code.INVALID_IMAGE, "the texture " + Text.quote(name) + " is unreadable: " + why);
  }

  public Image get(int index) {
    return images.get(index);
  }

  public ImageSample sample(int index) {
    budget.cancellation().check();
    return samples.computeIfAbsent(index, key -> ImageSample.of(images.get(index)));
  }

  public List<Image> list() {
    return List.copyOf(images);
  }
}
