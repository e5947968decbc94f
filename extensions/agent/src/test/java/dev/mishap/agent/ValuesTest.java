package dev.mishap.agent;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** How values are read. The program prints CALLED wherever the agent has run some of its code. */
class ValuesTest {
  @ParameterizedTest
  @MethodSource("dev.mishap.testing.ChildJvm#jdks")
  void valuesAreReadWithoutTheApplicationsCodeOrLocks(String jdk, @TempDir Path classes)
      throws Exception {
    Program.compile(classes, "-g", "Show", "Values");
    Map<String, String> shown =
        Program.sections(Program.withAgent(classes, "com.acme.Values").on(jdk).run());
    assertThat(shown.values()).noneMatch(text -> text.contains("CALLED"));
    assertThat(shown.get("values"))
        .isEqualTo(
            """
            String "tea"
            BigDecimal 1.50
            State PAID
            LocalDate 2026-01-02
            Duration PT1M30S
            UUID 00000000-0000-0001-0000-000000000002
            %s a
            File b
            URI x:y
            Date 1970-01-01T00:00:00Z
            Class java.lang.String
            StringBuilder "sb"
            char[] "a"
            byte[] byte[] (2 bytes)
            byte[] "raw"
            AtomicLong 3
            Optional Optional{value=1}
            Optional empty
            AtomicReference AtomicReference{value="in"}
            Entry Entry{key="k", value=1}
            Socket Socket
            BigInteger BigInteger (too large)
            """
                .formatted(classes.getClass().getSimpleName()));
    assertThat(shown.get("sequences").lines())
        .hasSize(26)
        .allMatch(line -> line.endsWith(" [1, 2]"));
    assertThat(shown.get("maps").lines()).hasSize(11).allMatch(line -> line.endsWith(" {a=1}"));
    assertThat(shown.get("objects"))
        .isEqualTo(
            """
            Order Order{id=7, lines=[Line{item="tea", price=1}]}
            Loud Loud{id=1, self=Loud (cycle)}
            Lazy Lazy{loaded=false}
            List List
            LoudList ["a"]
            LoudMap {a=1}
            Map {[0]=Entry{key=Loud{id=1, self=null}, value=1}}
            TreeSet [1, 2]
            TreeSet TreeSet
            ArrayList [ArrayList (cycle)]
            lambda lambda
            Loud Loud (proxy)
            LoudFailure LoudFailure{}
            Values$1 Values$1{}
            List List (proxy)
            """);
    assertThat(shown.get("throwables"))
        .isEqualTo(
            """
            NoSuchFileException NoSuchFileException{file="order.txt"}
            FileSystemException FileSystemException{message="Busy", file="a", other="b"}
            InvalidPathException InvalidPathException{message="Bad", input="a:b", index=1}
            PatternSyntaxException PatternSyntaxException{desc="Unclosed", pattern="(a", index=2}
            MalformedInputException MalformedInputException{inputLength=3}
            SQLException SQLException{message="Taken", SQLState="23505", vendorCode=0}
            InvocationTargetException InvocationTargetException{target=LoudFailure{}}
            Exception Exception{cause=Error{message="deep"}}
            Missing Missing{file="a", id=7}
            NullPointerException NullPointerException{message="Cannot read the array length because \\"none\\" is null"}
            """);
    assertThat(shown.get("locked"))
        .isEqualTo("StringBuffer \"sb\"\nVector [1, 2]\nHashtable {a=1}\nList [1, 2]\n");
    assertThat(shown.get("sizes"))
        .isEqualTo("5\n33\n161\n\"... [cut: 5000000 characters in all]\"\n");
    assertThat(shown.get("opened"))
        .as("the JDK stays closed to the program")
        .isEqualTo("false\nfalse\n");
  }
}
