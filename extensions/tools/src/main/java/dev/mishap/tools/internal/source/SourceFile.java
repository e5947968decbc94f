package dev.mishap.tools.internal.source;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import org.jspecify.annotations.Nullable;

/** One file, with its text exactly as written. A byte-order mark stays in the text. */
public record SourceFile(Path path, Charset charset, String text) {
  private static final Pattern PACKAGE = Pattern.compile("(?m)^\\W*(package\\s+[\\w.]+\\s*;)");

  /** Finds a charset that gives back exactly the file's bytes. */
  public static SourceFile read(Path path, @Nullable Charset stated) throws IOException {
    byte[] bytes = Files.readAllBytes(path);
    int start = bytes.length < 2 ? 0 : (bytes[0] & 0xff) << 8 | (bytes[1] & 0xff);
    List<String> names = List.of("UTF-8", "windows-1252", "ISO-8859-1");
    if (start == 0xfeff || (start > 0 && start < 0x100)) {
      names = List.of("UTF-16BE");
    } else if (start == 0xfffe || (start > 0 && start % 0x100 == 0)) {
      names = List.of("UTF-16LE");
    } else if (stated != null) {
      names = List.of(stated.name());
    }
    for (String name : names) {
      Charset charset = Charset.forName(name);
      String text = new String(bytes, charset);
      if (charset.canEncode() && Arrays.equals(text.getBytes(charset), bytes)) {
        return new SourceFile(path, charset, text);
      }
    }
    throw new IOException("it is not valid " + names.get(0));
  }

  /**
   * Returns source to compile in place of a file that does not parse. It declares the file's type
   * with an unknown parent, so that other files can still name it.
   */
  String placeholder() {
    Matcher declared = PACKAGE.matcher(text);
    String name = path.getFileName().toString().replace(".java", "");
    boolean named = name.matches("\\p{Lu}\\w*") && declared.find();
    return named ? declared.group(1) + " public class " + name + " extends not.Parsed {}" : "";
  }

  JavaFileObject forCompiler() {
    return new SimpleJavaFileObject(path.toUri(), JavaFileObject.Kind.SOURCE) {
      @Override
      public CharSequence getCharContent(boolean ignoreEncodingErrors) {
        // The compiler refuses a byte-order mark. A space keeps every offset as it is.
        return text.startsWith("\ufeff") ? " " + text.substring(1) : text;
      }
    };
  }
}
