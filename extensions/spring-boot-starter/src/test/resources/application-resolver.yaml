spring.thymeleaf.prefix: classpath:/own/templates/
