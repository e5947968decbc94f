package org.example;

import org.apache.catalina.startup.Tomcat;

public class Server {
  public static void main(String[] args) throws Exception {
    Tomcat tomcat = new Tomcat();
    tomcat.setBaseDir(args[0]);
    tomcat.setPort(0);
    tomcat.getConnector().setProperty("address", "127.0.0.1");
    tomcat.setAddDefaultWebXmlToWebapp(false);
    tomcat.getHost().getAppBaseFile().mkdirs();
    tomcat.addWebapp("/shop", args[0] + "/shop.war");
    tomcat.start();
    System.out.print("http://127.0.0.1:" + tomcat.getConnector().getLocalPort() + "/shop/\n");
    // Ends with the test's JVM, which holds the other end.
    System.in.read();
    System.exit(0);
  }
}
