insert into purchase (reference, customer, item, quantity) values ('first', 'ada', 'tea', 2);
