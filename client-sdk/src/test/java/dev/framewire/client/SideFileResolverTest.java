package dev.framewire.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SideFileResolverTest {
  @TempDir Path temporary;
  private Path top;
  private Path home;

  @BeforeEach
  void layOut() throws IOException {
    top = temporary.toRealPath();
    home = top.resolve("project/model");
    for (String name :
        List.of(
            "project/model/a.bin",
            "project/model/Maps/Wood Grain.PNG",
            "project/model/caf\u00e9.jpg",
            "project/textures/skin.png",
            "project/textures/deep/er/leaf.png",
            "project/textures/notes.txt",
            "project/buffers/b.bin",
            "project/.private/key.png",
            "project/loose.png",
            "project/other/photo.png",
            "project/model/.env",
            "project/model/.ssh/id_ed25519",
            "project/textures/.cache/a.png",
            ".store/model/c.bin",
            ".store/model/.env",
            ".store/Textures/c.png",
            "elsewhere/secret.png")) {
      Files.createDirectories(top.resolve(name).getParent());
      Files.writeString(top.resolve(name), name);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "a.bin, project/model/a.bin",
    "./x/../A.BIN, project/model/a.bin",
    "maps\\wood grain.png, project/model/Maps/Wood Grain.PNG",
    "C:/Users/ann/Maps/Wood Grain.png, project/model/Maps/Wood Grain.PNG",
    "/home/ann/a.bin, project/model/a.bin",
    "cafe\u0301.jpg, project/model/caf\u00e9.jpg",
    "../textures/skin.png, project/textures/skin.png",
    "../textures/deep/er/leaf.png, project/textures/deep/er/leaf.png",
    "skin.png, project/textures/skin.png"
  })
  void findsWhatTheAuthorMeant(String name, String file) {
    assertThat(search(null).find(name)).contains(top.resolve(file));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "../textures/notes.txt",
        "../buffers/b.bin",
        "../loose.png",
        "../other/photo.png",
        "../.private/key.png",
        "../../elsewhere/secret.png",
        "..\\..\\elsewhere\\secret.png",
        "TOP/elsewhere/secret.png"
      })
  void refusesWhatLiesOutside(String name) {
    SideFileResolver search = search(null);
    assertThat(search.find(name.replace("TOP", top.toString()))).isEmpty();
    assertThat(search.refused()).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", ".", "..", "/", "Maps", "a.bin/x", "nul\0.png", "absent.png"})
  void findsNothingForANameThatIsNoFile(String name) {
    assertThat(search(null).find(name)).isEmpty();
  }

  @Test
  void aLinkLeadsNowhereThatANameCouldNot() throws IOException {
    Files.createSymbolicLink(home.resolve("out.png"), top.resolve("elsewhere/secret.png"));
    Files.createSymbolicLink(home.resolve("door"), top.resolve("elsewhere"));
    Files.createSymbolicLink(
        home.resolve("disguised.png"), top.resolve("project/textures/notes.txt"));
    Files.createSymbolicLink(home.resolve("loop.png"), home.resolve("loop.png"));
    Files.createSymbolicLink(home.resolve("in.bin"), home.resolve("a.bin"));
    for (String name : List.of("out.png", "door/secret.png", "disguised.png", "loop.png")) {
      assertThat(search(null).find(name)).as(name).isEmpty();
    }
    assertThat(search(null).find("in.bin")).contains(home.resolve("a.bin"));
  }

  @Test
  void aPipeIsNeverOpened() throws Exception {
    Path pipe = home.resolve("pipe.png");
    assertThat(new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor()).isZero();
    assertThat(search(null).find("pipe.png")).isEmpty();
    assertThat(search(null).find("pipe.png/x.png")).isEmpty();
    assertThatThrownBy(() -> Asset.of(pipe)).hasMessageContaining("not a regular file");
  }

  @Test
  void anAssetRootWidensOrNarrowsTheSearch() {
    assertThat(search(top).find("../buffers/b.bin")).contains(top.resolve("project/buffers/b.bin"));
    assertThat(search(top).find("elsewhere/secret.png")).isPresent();
    assertThat(search(top).find("../other/photo.png")).isPresent();
    assertThat(search(home).find("../textures/skin.png")).isEmpty();
    assertThat(search(home).find("a.bin")).isPresent();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        ".env",
        ".ENV",
        ".ssh/id_ed25519",
        "C:/x/.ssh/id_ed25519",
        "../textures/.cache/a.png",
        "link.png"
      })
  void noHiddenFileIsSentWhateverTheAssetRoot(String name) throws IOException {
    Files.createSymbolicLink(home.resolve("link.png"), home.resolve(".env"));
    for (Path assetRoot : new Path[] {null, top}) {
      SideFileResolver search = search(assetRoot);
      assertThat(search.find(name)).isEmpty();
      assertThat(search.refused()).containsEntry(name, SideFileResolver.Refusal.HIDDEN);
    }
  }

  @Test
  void aModelUnderAHiddenFolderKeepsItsFiles() {
    home = top.resolve(".store/model");
    for (Path assetRoot : new Path[] {null, top}) {
      assertThat(search(assetRoot).find("c.bin")).isPresent();
      assertThat(search(assetRoot).find("../Textures/c.png")).isPresent();
      assertThat(search(assetRoot).find(".env")).isEmpty();
    }
  }

  private SideFileResolver search(@Nullable Path assetRoot) {
    return new SideFileResolver(List.of(home), assetRoot, List.of());
  }
}
