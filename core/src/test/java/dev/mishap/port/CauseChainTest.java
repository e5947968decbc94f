package dev.mishap.port;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class CauseChainTest {
  private static final class Link extends RuntimeException {
    private static final long serialVersionUID = 1L;
    private Throwable next;

    @Override
    public synchronized Throwable getCause() {
      return requireNonNull(next);
    }

    @Override
    public String getMessage() {
      throw new StackOverflowError();
    }

    @Override
    public StackTraceElement[] getStackTrace() {
      return null;
    }
  }

  @Property(tries = 100, seed = "1")
  void eachLinkComesOnceWhetherTheChainEndsInACircleOrAThrow(
      @ForAll @IntRange(min = 1, max = 200) int length, @ForAll @IntRange(max = 400) int back) {
    List<Link> links = Stream.generate(Link::new).limit(length).toList();
    for (int i = 1; i < length; i++) {
      links.get(i - 1).next = links.get(i);
    }
    links.get(length - 1).next = back < length ? links.get(back) : null;
    CauseChain chain = CauseChain.of(links.get(0));
    assertThat(chain.stream().toList().equals(links)).isTrue();
    assertThat(chain.root() == links.get(length - 1)).isTrue();
  }

  @Test
  void whatCannotBeReadIsAbsent() {
    assertThat(CauseChain.message(new Link())).isNull();
    assertThat(CauseChain.frames(new Link())).isEmpty();
  }

  @Test
  void unwrappingPassesWrappersAndStopsAtAnyOtherException() {
    IOException root = new IOException();
    UncheckedIOException own = new UncheckedIOException(root);
    CauseChain chain = CauseChain.of(new CompletionException(new ExecutionException(own)));
    assertThat(chain.unwrap()).isSameAs(own);
    assertThat(chain.unwrap(link -> link instanceof UncheckedIOException)).isSameAs(root);
    assertThat(chain.unwrap(link -> true)).isSameAs(root);
    assertThat(chain.find(IOException.class)).isSameAs(root);
    assertThat(chain.contains(new IOException())).isFalse();
    assertThat(CauseChain.isA(own, Set.of("java.lang.RuntimeException"))).isTrue();
    assertThat(CauseChain.isA(root, Set.of("java.lang.RuntimeException"))).isFalse();
  }
}
