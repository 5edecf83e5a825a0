package dev.kindred.gremlin.structure;

import io.cucumber.cucumberexpressions.Argument;
import io.cucumber.cucumberexpressions.Expression;
import io.cucumber.cucumberexpressions.ExpressionFactory;
import io.cucumber.cucumberexpressions.ParameterTypeRegistry;
import io.cucumber.datatable.DataTable;
import io.cucumber.datatable.DataTableTypeRegistry;
import io.cucumber.datatable.DataTableTypeRegistryTableConverter;
import io.cucumber.gherkin.GherkinParser;
import io.cucumber.java.en.Given;
import io.cucumber.java.en.Then;
import io.cucumber.java.en.When;
import io.cucumber.messages.types.Pickle;
import io.cucumber.messages.types.PickleStep;
import io.cucumber.messages.types.PickleStepArgument;
import io.cucumber.messages.types.PickleTableCell;
import io.cucumber.messages.types.PickleTag;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.net.URISyntaxException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.tinkerpop.gremlin.features.StepDefinition;
import org.apache.tinkerpop.gremlin.features.World;

/// One of TinkerPop's Gherkin scenarios, which TinkerPop's own step definitions run and judge.
record Scenario(String name, Pickle pickle) {
  private static final Map<Expression, Method> STEPS = steps();
  private static final DataTable.TableConverter TABLES =
      new DataTableTypeRegistryTableConverter(new DataTableTypeRegistry(Locale.ENGLISH));

  /// All those in the jar of gremlin-test.
  static List<Scenario> all() throws IOException, URISyntaxException {
    GherkinParser parser =
        GherkinParser.builder().includeSource(false).includeGherkinDocument(false).build();
    Path jar = Path.of(World.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    List<Scenario> all = new ArrayList<>();
    try (FileSystem files = FileSystems.newFileSystem(jar);
        Stream<Path> paths = Files.walk(files.getPath("/"))) {
      for (Path file :
          paths.filter(path -> path.toString().endsWith(".feature")).sorted().toList()) {
        String feature =
            file.getParent().getFileName()
                + "/"
                + file.getFileName().toString().replace(".feature", "");
        parser
            .parse(file)
            .map(envelope -> envelope.getPickle().orElseThrow(() -> new AssertionError(envelope)))
            .forEach(pickle -> all.add(new Scenario(feature + " " + pickle.getName(), pickle)));
      }
    }
    return all;
  }

  List<String> tags() {
    return pickle.getTags().stream().map(PickleTag::getName).toList();
  }

  /// Throws what the first step that fails has thrown.
  void run(World world) throws Throwable {
    StepDefinition definitions = new StepDefinition(world);
    try {
      for (PickleStep step : pickle.getSteps()) {
        run(step, definitions);
      }
    } catch (InvocationTargetException e) {
      throw e.getCause();
    } finally {
      definitions.afterEachScenario();
    }
  }

  private static void run(PickleStep step, StepDefinition definitions)
      throws ReflectiveOperationException {
    for (Map.Entry<Expression, Method> known : STEPS.entrySet()) {
      List<Argument<?>> matched = known.getKey().match(step.getText());
      if (matched != null) {
        List<Object> arguments = new ArrayList<>();
        matched.forEach(argument -> arguments.add(argument.getValue()));
        step.getArgument().map(Scenario::value).ifPresent(arguments::add);
        known.getValue().invoke(definitions, arguments.toArray());
        return;
      }
    }
    throw new AssertionError("No definition of the step: " + step.getText());
  }

  private static Object value(PickleStepArgument argument) {
    if (argument.getDocString().isPresent()) {
      return argument.getDocString().orElseThrow().getContent();
    }
    return DataTable.create(
        argument.getDataTable().orElseThrow().getRows().stream()
            .map(
                row ->
                    row.getCells().stream()
                        .map(PickleTableCell::getValue)
                        .map(cell -> cell.isEmpty() ? null : cell)
                        .toList())
            .toList(),
        TABLES);
  }

  private static Map<Expression, Method> steps() {
    ExpressionFactory expressions =
        new ExpressionFactory(new ParameterTypeRegistry(Locale.ENGLISH));
    Map<Expression, Method> steps = new LinkedHashMap<>();
    for (Method method : StepDefinition.class.getMethods()) {
      Stream.of(
              Stream.of(method.getAnnotationsByType(Given.class)).map(Given::value),
              Stream.of(method.getAnnotationsByType(When.class)).map(When::value),
              Stream.of(method.getAnnotationsByType(Then.class)).map(Then::value))
          .flatMap(texts -> texts)
          .forEach(text -> steps.put(expressions.createExpression(text), method));
    }
    return steps;
  }
}
