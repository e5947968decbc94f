-- Nobody gave the gift card a pack size, which the code does not expect.
insert into stock (item, available, pack_size) values ('tea', 100, 1), ('mug', 2, 1), ('gift-card', 50, 0);
