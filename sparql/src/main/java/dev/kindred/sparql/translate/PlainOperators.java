package dev.kindred.sparql.translate;

import java.util.List;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.TransformCopy;
import org.apache.jena.sparql.algebra.Transformer;
import org.apache.jena.sparql.algebra.op.OpBGP;
import org.apache.jena.sparql.algebra.op.OpDatasetNames;
import org.apache.jena.sparql.algebra.op.OpDisjunction;
import org.apache.jena.sparql.algebra.op.OpGraph;
import org.apache.jena.sparql.algebra.op.OpLabel;
import org.apache.jena.sparql.algebra.op.OpNull;
import org.apache.jena.sparql.algebra.op.OpOrder;
import org.apache.jena.sparql.algebra.op.OpQuad;
import org.apache.jena.sparql.algebra.op.OpQuadBlock;
import org.apache.jena.sparql.algebra.op.OpQuadPattern;
import org.apache.jena.sparql.algebra.op.OpSlice;
import org.apache.jena.sparql.algebra.op.OpTable;
import org.apache.jena.sparql.algebra.op.OpTopN;
import org.apache.jena.sparql.algebra.op.OpTriple;
import org.apache.jena.sparql.algebra.op.OpUnion;
import org.jspecify.annotations.Nullable;

/// Puts operators that only Jena's optimizer makes back into the forms that its parser gives. A
/// program meets them when it runs algebra, and not text.
final class PlainOperators extends TransformCopy {
  private PlainOperators() {}

  static Op of(Op op) {
    return Transformer.transformSkipService(new PlainOperators(), op);
  }

  @Override
  public Op transform(OpTriple triple) {
    return triple.asBGP();
  }

  @Override
  public Op transform(OpQuad quad) {
    return transform(quad.asQuadPattern());
  }

  @Override
  public Op transform(OpQuadPattern quads) {
    return new OpGraph(quads.getGraphNode(), new OpBGP(quads.getBasicPattern()));
  }

  @Override
  public Op transform(OpQuadBlock quads) {
    return of(quads.convertOp());
  }

  @Override
  public Op transform(OpDatasetNames graphs) {
    return new OpGraph(graphs.getGraphNode(), OpTable.unit());
  }

  @Override
  public Op transform(OpNull nothing) {
    return OpTable.empty();
  }

  @Override
  public Op transform(OpLabel label, @Nullable Op input) {
    return input == null ? OpTable.unit() : input;
  }

  @Override
  public Op transform(OpDisjunction union, List<Op> branches) {
    return branches.stream().reduce(OpUnion::create).orElseGet(OpTable::empty);
  }

  @Override
  public Op transform(OpTopN top, Op input) {
    return new OpSlice(new OpOrder(input, top.getConditions()), 0, top.getLimit());
  }
}
