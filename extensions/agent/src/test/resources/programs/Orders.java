package com.acme.web;

import dev.mishap.Mishap;
import dev.mishap.web.MishapFilter;
import jakarta.servlet.*;
import jakarta.servlet.annotation.WebListener;
import jakarta.servlet.http.*;
import java.util.*;

@WebListener
public class Orders extends HttpServlet implements ServletContextListener {
  record Line(String item, Map<String, String> options) {}

  @Override
  public void contextInitialized(ServletContextEvent event) {
    new MishapFilter(Mishap.builder().debug(true).build()).register(event.getServletContext());
    event.getServletContext().addServlet("orders", this).addMapping("/*");
  }

  @Override
  protected void doGet(HttpServletRequest request, HttpServletResponse response) {
    String note = String.valueOf(request.getParameter("note"));
    place(List.of(new Line("teapot", Map.of(note, note))), note, 2);
  }

  private static void place(List<Line> lines, String note, int left) {
    if (left > 0) {
      place(lines, note, left - 1);
    }
    Optional.of(lines).filter(all -> note.length() < left).orElseThrow(() -> new Error(note));
  }
}
