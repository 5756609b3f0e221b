package dev.slotwise;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PublicSurfaceTest {
  @Test
  void noPublicSignatureNamesAnInternalType() throws IOException, ClassNotFoundException {
    List<String> signatures = new ArrayList<>();
    try (Stream<Path> files = Files.list(Path.of("target/classes/dev/slotwise"))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        Class<?> type =
            Class.forName("dev.slotwise." + file.getFileName().toString().replace(".class", ""));
        if (Modifier.isPublic(type.getModifiers())) {
          signatures.add(
              type.getGenericSuperclass() + Arrays.toString(type.getGenericInterfaces()));
          Stream.<Member[]>of(type.getMethods(), type.getConstructors(), type.getFields())
              .flatMap(Arrays::stream)
              .map(
                  member ->
                      member instanceof java.lang.reflect.Executable code
                          ? code.toGenericString()
                          : member.toString())
              .forEach(signatures::add);
        }
      }
    }
    assertThat(signatures)
        .isNotEmpty()
        .noneMatch(signature -> signature.matches(".*dev\\.slotwise\\.[a-z].*"));
  }
}
