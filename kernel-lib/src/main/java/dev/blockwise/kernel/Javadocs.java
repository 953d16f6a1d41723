package dev.blockwise.kernel;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TreePathScanner;
import com.sun.source.util.Trees;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.ToolProvider;
import org.jspecify.annotations.Nullable;

/** The text for Shift-Tab. JShell finds Javadoc only for the JDK; ours is in the jar's sources. */
final class Javadocs {
  private static final String SOURCES = "/META-INF/sources/";

  /** In a signature without type arguments: the class, then the method and the parameters. */
  private static final Pattern MEMBER =
      Pattern.compile("(dev\\.blockwise[a-z.]*\\.[A-Z]\\w*)([\\w.]*)(?:\\((.*)\\).*)?$");

  private static final Pattern PACKAGE =
      Pattern.compile("\\b(?:java|dev|tech|org)(?:\\.[a-z]\\w*)+\\.(?=[A-Z])");

  /** For each source file read so far, its comments by {@link #key}. */
  private final Map<String, Map<String, String>> files = new HashMap<>();

  String describe(String signature, @Nullable String javadoc) {
    String comment = javadoc == null ? find(signature) : javadoc;
    return (withoutPackages(signature) + "\n" + plain(comment)).strip();
  }

  /** Types by the short names that a student writes. */
  static String withoutPackages(String code) {
    return PACKAGE.matcher(code).replaceAll("");
  }

  private String find(String signature) {
    Matcher member = MEMBER.matcher(erased(signature));
    if (!member.find()) {
      return "";
    }
    Class<?> type;
    try {
      type = Class.forName(member.group(1), false, Javadocs.class.getClassLoader());
    } catch (ClassNotFoundException e) {
      return "";
    }
    String name = member.group(2).replaceFirst(".*\\.", "");
    if (name.isEmpty() || Character.isUpperCase(name.charAt(0))) {
      return comments(type).getOrDefault(name.isEmpty() ? type.getSimpleName() : name, "");
    }
    return inherited(type, key(name, Objects.requireNonNullElse(member.group(3), "")));
  }

  private String inherited(@Nullable Class<?> type, String key) {
    if (type == null) {
      return "";
    }
    String comment = comments(type).getOrDefault(key, "");
    for (Class<?> promise : type.getInterfaces()) {
      comment = comment.isEmpty() ? inherited(promise, key) : comment;
    }
    return comment.isEmpty() ? inherited(type.getSuperclass(), key) : comment;
  }

  /** The same for a method as its source and as JShell write it: "solve(Model)". */
  private static String key(String method, String parameters) {
    String types =
        withoutPackages(erased(parameters))
            .replaceAll("@\\w+ ", "")
            .replace("...", "[]")
            .replaceAll("\\s+\\w+\\s*(,|$)\\s*", "$1");
    return method + "(" + types + ")";
  }

  private static String erased(String code) {
    String shorter = code.replaceAll("<[^<>]*>", "");
    return shorter.equals(code) ? code : erased(shorter);
  }

  private Map<String, String> comments(Class<?> type) {
    return files.computeIfAbsent(
        SOURCES + type.getName().replace('.', '/') + ".java", Javadocs::read);
  }

  private static Map<String, String> read(String resource) {
    try (InputStream in = Javadocs.class.getResourceAsStream(resource)) {
      return in == null ? Map.of() : parse(new String(in.readAllBytes(), StandardCharsets.UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Map<String, String> parse(String source) throws IOException {
    var file =
        new SimpleJavaFileObject(URI.create("string:///Source.java"), JavaFileObject.Kind.SOURCE) {
          @Override
          public CharSequence getCharContent(boolean ignoreEncodingErrors) {
            return source;
          }
        };
    var task =
        (JavacTask)
            ToolProvider.getSystemJavaCompiler()
                .getTask(null, null, fault -> {}, List.of("-proc:none"), null, List.of(file));
    Map<String, String> comments = new HashMap<>();
    var collector =
        new TreePathScanner<@Nullable Void, @Nullable Void>() {
          @Override
          public @Nullable Void visitClass(ClassTree type, @Nullable Void unused) {
            keep(type.getSimpleName().toString());
            return super.visitClass(type, null);
          }

          @Override
          public @Nullable Void visitMethod(MethodTree method, @Nullable Void unused) {
            keep(key(method.getName().toString(), method.getParameters().toString()));
            return null;
          }

          private void keep(String key) {
            comments.computeIfAbsent(
                key, k -> Trees.instance(task).getDocComment(getCurrentPath()));
          }
        };
    for (CompilationUnitTree unit : task.parse()) {
      collector.scan(unit, null);
    }
    return comments;
  }

  private static String plain(String javadoc) {
    return javadoc
        .replaceAll("(?s)<pre>\\{@code(.*?)}</pre>", "$1")
        .replaceAll("\\{@(?:code|link|linkplain|literal)\\s+#?((?:[^{}]|\\{[^{}]*})*+)}", "$1")
        .replace("<li>", "- ")
        .replaceAll("</?(?:p|pre|ul|ol|li|b|i|em|code|cite|h\\d)>", "")
        .replace("&lt;", "<")
        .replace("&gt;", ">")
        .replace("&amp;", "&")
        .replaceAll("(?m)^ ", "");
  }
}
