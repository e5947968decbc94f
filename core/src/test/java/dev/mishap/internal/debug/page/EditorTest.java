package dev.mishap.internal.debug.page;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EditorTest {
  @ParameterizedTest
  @CsvSource({
    "idea, idea://open?file=/%s&line=7, idea://open?file=C:/%s&line=7",
    "vscode, vscode://file/%s:7, vscode://file/C:/%s:7",
    "cursor, cursor://file/%s:7, cursor://file/C:/%s:7",
    "zed, zed://file/%s:7, zed://fileC%3A/%s:7",
    "sublime, subl://open?url=file:///%s&line=7, subl://open?url=file:///C:/%s&line=7",
    "netbeans, netbeans://open/?f=/%s:7, netbeans://open/?f=C:/%s:7",
    "none, '', ''"
  })
  void linkHasTheEncodedPathOnUnixAndOnWindows(String name, String unix, String windows) {
    Editor editor = new Editor(name, "", Map.of());
    String encoded = "C%23%20%26%20C%2B%2B/Zo%C3%AB%3F.java";
    assertThat(editor.link("/C# & C++/Zoë?.java", 7)).isEqualTo(unix.replace("%s", encoded));
    assertThat(editor.link("C:\\C# & C++\\Zoë?.java", 7)).isEqualTo(windows.replace("%s", encoded));
  }

  @ParameterizedTest
  @CsvSource({
    "/app/A.java, /app/, /shop/, /shop/A.java",
    "/app/A.java, /, /shop, /shop/app/A.java",
    "/app/A.java, /app, /, /A.java",
    "/apple/A.java, /app, /shop, /apple/A.java",
    "/app/A.java, /app, C:\\shop\\, C:/shop/A.java",
    "C:\\app\\A.java, C:\\app, D:\\shop, D:/shop/A.java",
    "/app/A.java, /app, \\\\wsl.localhost\\Debian, //wsl.localhost/Debian/A.java"
  })
  void foldersAreMappedInEitherSystemsSpelling(String file, String from, String to, String path) {
    assertThat(new Editor("idea", "{file}", Map.of(from, to)).link(file, 7)).isEqualTo(path);
  }
}
