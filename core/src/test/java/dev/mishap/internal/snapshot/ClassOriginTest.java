package dev.mishap.internal.snapshot;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ClassOriginTest {
  @ParameterizedTest
  @CsvSource({
    "jar:file:/cache/org/acme/tool/1.2/tool-1.2.jar!, true",
    "jar:file:/cache/org/acme/tool/1.2/tool-1.2-tests.jar!, true",
    "jar:file:/opt/tool/1.2/lib/tool-1.2.jar!, false",
    "jar:file:/projects/tool/target/tool-1.2.jar!, false"
  })
  void aMavenRepositoryIsKnownByItsLayoutWhereverItIs(String address, boolean expected) {
    assertThat(new ClassOrigin(address).inRepository()).isEqualTo(expected);
  }
}
