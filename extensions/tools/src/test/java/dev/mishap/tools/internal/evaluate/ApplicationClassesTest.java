package dev.mishap.tools.internal.evaluate;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mishap.Mishap;
import dev.mishap.exception.BusinessException;
import dev.mishap.port.CauseChain;
import dev.mishap.tools.internal.source.Compilation;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ApplicationClassesTest {
  @Test
  void applicationAndItsAdaptersUseTheToolsOwnCore(@TempDir Path root) throws Exception {
    try (var classes =
        new ApplicationClasses(Compilation.read(List.of(root), null, List.of()), List.of(root))) {
      for (Class<?> type : List.of(Mishap.class, BusinessException.class, CauseChain.class)) {
        assertThat(classes.loadClass(type.getName())).isSameAs(type);
      }
    }
  }
}
