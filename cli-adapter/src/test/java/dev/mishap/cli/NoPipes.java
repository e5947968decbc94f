package dev.mishap.cli;

import java.io.IOException;
import java.net.ProtocolFamily;
import java.nio.channels.DatagramChannel;
import java.nio.channels.Pipe;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.channels.spi.AbstractSelector;
import java.nio.channels.spi.SelectorProvider;

/** Stands for a JDK on which Mishap cannot break a pipe to learn the system's message. */
public final class NoPipes extends SelectorProvider {
  @Override
  public Pipe openPipe() throws IOException {
    throw new IOException("Not supported");
  }

  @Override
  public DatagramChannel openDatagramChannel() throws IOException {
    throw new IOException("Not supported");
  }

  @Override
  public DatagramChannel openDatagramChannel(ProtocolFamily family) throws IOException {
    throw new IOException("Not supported");
  }

  @Override
  public AbstractSelector openSelector() throws IOException {
    throw new IOException("Not supported");
  }

  @Override
  public ServerSocketChannel openServerSocketChannel() throws IOException {
    throw new IOException("Not supported");
  }

  @Override
  public SocketChannel openSocketChannel() throws IOException {
    throw new IOException("Not supported");
  }
}
