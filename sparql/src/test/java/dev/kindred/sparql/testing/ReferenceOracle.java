package dev.kindred.sparql.testing;

import java.util.List;
import org.apache.jena.query.Query;
import org.apache.jena.query.QueryFactory;
import org.apache.jena.sparql.algebra.Algebra;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.TableFactory;
import org.apache.jena.sparql.algebra.TransformCopy;
import org.apache.jena.sparql.algebra.Transformer;
import org.apache.jena.sparql.algebra.op.OpTable;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DynamicDatasets;
import org.apache.jena.sparql.core.Substitute;
import org.apache.jena.sparql.engine.QueryIterator;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingFactory;
import org.apache.jena.sparql.exec.RowSet;
import org.apache.jena.sparql.expr.E_Exists;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.expr.ExprFunctionN;
import org.apache.jena.sparql.expr.ExprFunctionOp;
import org.apache.jena.sparql.expr.ExprList;
import org.apache.jena.sparql.expr.ExprTransformCopy;
import org.apache.jena.sparql.expr.NodeValue;
import org.apache.jena.sparql.function.FunctionEnv;

/// Jena's reference evaluator, which follows the algebra to the letter, with EXISTS by substitution
/// as the standard defines it. It is slow, and so only settles disagreements with [Oracle], which
/// errs on MINUS over partly bound rows and on joins inside EXISTS.
public final class ReferenceOracle {
  private ReferenceOracle() {}

  public static List<String> rows(DatasetGraph data, String text) {
    Query query = QueryFactory.create(Oracle.PREFIXES + text);
    DatasetGraph described =
        query.hasDatasetDescription()
            ? DynamicDatasets.dynamicDataset(query.getDatasetDescription(), data, false)
            : data;
    Op op =
        Transformer.transform(
            new TransformCopy() {
              // Jena's own table of one empty row loses that row in a left join whose condition
              // fails.
              @Override
              public Op transform(OpTable table) {
                return table.isJoinIdentity()
                    ? OpTable.create(TableFactory.builder().addRow(BindingFactory.empty()).build())
                    : table;
              }
            },
            new ExprTransformCopy() {
              @Override
              public Expr transform(ExprFunctionOp exists, ExprList arguments, Op body) {
                return new Substituted(body, exists instanceof E_Exists);
              }
            },
            Algebra.compile(query));
    return Oracle.rows(
        RowSet.create(Algebra.execRef(op, described), query.getProjectVars()), false);
  }

  private static final class Substituted extends ExprFunctionN {
    private final Op body;
    private final boolean wanted;

    Substituted(Op body, boolean wanted) {
      super("exists");
      this.body = body;
      this.wanted = wanted;
    }

    @Override
    protected NodeValue evalSpecial(Binding row, FunctionEnv environment) {
      QueryIterator rows =
          Algebra.execRef(Substitute.substitute(body, row), environment.getActiveGraph());
      boolean found = rows.hasNext();
      rows.close();
      return NodeValue.booleanReturn(found == wanted);
    }

    @Override
    public NodeValue eval(List<NodeValue> arguments) {
      throw new IllegalStateException("EXISTS needs a row");
    }

    @Override
    public Expr copy(ExprList arguments) {
      return this;
    }

    @Override
    public Expr copySubstitute(Binding row) {
      return new Substituted(Substitute.substitute(body, row), wanted);
    }
  }
}
