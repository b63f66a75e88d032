package dev.framewire.server.source;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.Size;
import net.jqwik.api.constraints.StringLength;

class SourcePathTest {
  @Property(seed = "1", tries = 2000)
  void anAcceptedPathStaysVisibleAndInsideItsFolder(
      @ForAll @Chars({'a', '.', '/', '\\', '%'}) @StringLength(max = 8) String text) {
    SourcePath path = SourcePath.tryParse("s/" + text);
    if (path != null) {
      Path file = Path.of("/root").resolve(path.path()).normalize();
      assertThat(file).hasToString("/root/" + text);
      assertThat(file.toString()).doesNotContain("/.");
    }
  }

  @Property(seed = "1")
  void scopesCombineAsSetsDo(
      @ForAll @Size(max = 3) List<@Chars({'a', '/'}) @StringLength(min = 1, max = 4) String> first,
      @ForAll @Size(max = 3) List<@Chars({'a', '/'}) @StringLength(min = 1, max = 4) String> second,
      @ForAll @Chars({'a', '/'}) @StringLength(max = 4) String rest) {
    SourceScope a = SourceScope.of(first);
    SourceScope b = SourceScope.of(second);
    var path = new SourcePath("a", rest);
    assertThat(a.and(b).allows(path)).isEqualTo(a.allows(path) && b.allows(path));
    assertThat(a.or(b).allows(path)).isEqualTo(a.allows(path) || b.allows(path));
  }
}
