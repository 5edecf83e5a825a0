package dev.kindred.sparql;

import dev.kindred.algebra.Arguments;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Query;
import dev.kindred.algebra.Variable;
import dev.kindred.engine.Database;
import dev.kindred.engine.QueryControl;
import dev.kindred.engine.Statement;
import dev.kindred.engine.View;
import dev.kindred.engine.explain.Explanation;
import dev.kindred.enumerator.search.SearchOptions;
import dev.kindred.formats.output.ByteOutput;
import dev.kindred.formats.remote.Fetcher;
import dev.kindred.functions.xpath.SparqlOrder;
import dev.kindred.sparql.results.GraphWriter;
import dev.kindred.sparql.results.ResultFormat;
import dev.kindred.sparql.results.RowWriter;
import dev.kindred.sparql.translate.ActiveDataset;
import dev.kindred.sparql.translate.JenaAlgebra;
import dev.kindred.sparql.translate.Parameters;
import dev.kindred.sparql.translate.Template;
import dev.kindred.sparql.translate.Translator;
import dev.kindred.store.KindredException;
import dev.kindred.store.QuadSink;
import dev.kindred.store.Snapshot;
import dev.kindred.store.term.PrefixNames;
import dev.kindred.store.term.Term;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/// A translated query, which many threads may run at once.
public final class SparqlQuery {
  /// What a query gives.
  public enum Form {
    SELECT,
    ASK,
    CONSTRUCT,
    DESCRIBE;

    public boolean givesGraph() {
      return this == CONSTRUCT || this == DESCRIBE;
    }
  }

  private final Database database;
  private final Form form;
  private final Statement statement;
  private final Map<String, String> prefixes;
  private final List<String> columns;
  private final Template template;
  private final boolean repeatsTriples;
  private final Description.@Nullable Subject description;
  private final Set<Variable> unfitParameters;
  private final List<Term> arguments;

  SparqlQuery(
      Database database,
      org.apache.jena.query.Query parsed,
      ActiveDataset dataset,
      Fetcher fetcher,
      SearchOptions search,
      @Nullable View view,
      List<Variable> parameters,
      List<Term> example) {
    this.arguments = List.of();
    this.database = database;
    this.prefixes = Map.copyOf(parsed.getPrefixMapping().getNsPrefixMap());
    this.form =
        parsed.isSelectType()
            ? Form.SELECT
            : parsed.isAskType()
                ? Form.ASK
                : parsed.isConstructType() ? Form.CONSTRUCT : Form.DESCRIBE;
    this.template =
        new Template(
            form == Form.CONSTRUCT ? parsed.getConstructTemplate().getQuads() : List.of(),
            parameters);
    this.description =
        form == Form.DESCRIBE
            ? Description.Subject.of(parsed, parameters, dataset.defaultScope(), view)
            : null;
    List<Variable> variables =
        switch (form) {
          case SELECT, DESCRIBE ->
              parsed.getResultVars().stream()
                  .filter(name -> parameters.isEmpty() || !Parameters.isParameter(name))
                  .map(Variable::new)
                  .toList();
          case ASK -> List.of();
          case CONSTRUCT -> template.variables();
        };
    this.columns = variables.stream().map(Variable::name).toList();
    Plan plan =
        parsed.getQueryPattern() == null
            ? Plan.EMPTY
            : Translator.translate(JenaAlgebra.of(parsed), dataset, fetcher, !parameters.isEmpty());
    this.unfitParameters = parameters.isEmpty() ? Set.of() : Parameters.unfitIn(plan);
    plan =
        switch (form) {
          case SELECT -> plan;
          case ASK -> new Plan.Slice(0, 1, plan);
          case CONSTRUCT, DESCRIBE ->
              template.makesBlankNodes() || template.repeatsNothingOf(plan)
                  ? plan
                  : new Plan.Distinct(new Plan.Project(variables, plan));
        };
    this.repeatsTriples = !template.repeatsNothingOf(plan);
    plan = parameters.isEmpty() ? plan : Arguments.bind(plan, parameters, example);
    this.statement = new Statement(new Query(plan, variables, new SparqlOrder()), search, view);
  }

  private SparqlQuery(
      SparqlQuery shared,
      List<String> columns,
      Map<String, String> prefixes,
      List<Term> arguments) {
    this.database = shared.database;
    this.form = shared.form;
    this.statement = shared.statement;
    this.template = shared.template;
    this.repeatsTriples = shared.repeatsTriples;
    this.description = shared.description;
    this.unfitParameters = shared.unfitParameters;
    this.columns = columns;
    this.prefixes = prefixes;
    this.arguments = arguments;
  }

  /// This query for another text of its shape.
  SparqlQuery as(List<String> otherColumns, Map<String, String> otherPrefixes, List<Term> values) {
    return new SparqlQuery(this, otherColumns, otherPrefixes, values);
  }

  /// As [Parameters#unfitIn] finds them.
  Set<Variable> unfitParameters() {
    return unfitParameters;
  }

  /// Whether its plan was made for other constants, and so may be a poor one for these.
  public boolean borrowsPlan() {
    return !arguments.isEmpty();
  }

  public Form form() {
    return form;
  }

  public Statement statement() {
    return statement;
  }

  /// The names of a SELECT's variables.
  public List<String> columns() {
    return columns;
  }

  /// As [Database#predictedNanos].
  public long predictedNanos() {
    return database.predictedNanos(statement);
  }

  public Explanation explain(QueryControl control, boolean analyze) {
    control.setArguments(arguments);
    return Explanation.of(database, statement, control, analyze, prefixes);
  }

  /// Runs the query and writes its results, in chunks.
  ///
  /// Nothing is written before a chunk is full or the query has ended, so an early failure leaves
  /// the stream untouched. A later one leaves the results without their closing syntax.
  public void run(ResultFormat format, QueryControl control, OutputStream stream) {
    if (!format.fits(form)) {
      throw new KindredException(
          "The results of " + form + " cannot be written as " + format.shortName());
    }
    control.setArguments(arguments);
    ByteOutput output = new ByteOutput(stream);
    try (Snapshot snapshot = database.snapshot()) {
      switch (form) {
        case SELECT -> {
          RowWriter writer = format.rowWriter(columns, prefixes, output, control);
          database.run(snapshot, statement, control, writer::write);
          writer.finish();
        }
        case ASK -> format.writeBoolean(ask(snapshot, control), output);
        case CONSTRUCT, DESCRIBE -> {
          GraphWriter writer =
              format.graphWriter(
                  PrefixNames.merge(snapshot.graph().metadata().prefixes(), prefixes), output);
          triples(snapshot, control, writer);
          writer.finish();
        }
      }
    }
    output.flush();
  }

  public boolean ask(Snapshot snapshot, QueryControl control) {
    control.setArguments(arguments);
    boolean[] found = {false};
    database.run(snapshot, statement, control, _ -> found[0] = true);
    return found[0];
  }

  /// Gives each triple of a CONSTRUCT or a DESCRIBE once.
  public void triples(Snapshot snapshot, QueryControl control, QuadSink sink) {
    control.setArguments(arguments);
    if (description != null) {
      new Description(database, snapshot, control, description, sink).describe(statement);
    } else {
      database.run(
          snapshot,
          statement,
          control,
          template.filler(
              template.variables(),
              control,
              repeatsTriples ? new DistinctTriples(control, sink) : sink));
    }
  }
}
