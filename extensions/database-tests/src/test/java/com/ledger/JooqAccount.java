package com.ledger;

import org.jooq.TableField;
import org.jooq.UniqueKey;
import org.jooq.impl.DSL;
import org.jooq.impl.Internal;
import org.jooq.impl.SQLDataType;
import org.jooq.impl.TableImpl;
import org.jooq.impl.UpdatableRecordImpl;

/** The table of {@link Account}, as jOOQ's generator would describe it. */
public final class JooqAccount extends TableImpl<JooqAccount.Row> {
  private static final long serialVersionUID = 1L;

  final TableField<Row, Long> id = createField(DSL.unquotedName("id"), SQLDataType.BIGINT);
  final TableField<Row, Integer> balance =
      createField(DSL.unquotedName("balance"), SQLDataType.INTEGER);

  JooqAccount() {
    super(DSL.unquotedName("account"));
  }

  @Override
  public Class<Row> getRecordType() {
    return Row.class;
  }

  @Override
  @SuppressWarnings("unchecked") // jOOQ takes the key's fields as generic varargs.
  public UniqueKey<Row> getPrimaryKey() {
    return Internal.createUniqueKey(this, id);
  }

  public static final class Row extends UpdatableRecordImpl<Row> {
    private static final long serialVersionUID = 1L;

    public Row() {
      super(new JooqAccount());
    }
  }
}
