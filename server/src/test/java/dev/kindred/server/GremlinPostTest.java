package dev.kindred.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.gson.JsonParser;
import dev.kindred.sparql.testing.TestStore;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.buffer.UnpooledByteBufAllocator;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntSupplier;
import org.apache.tinkerpop.gremlin.util.MessageSerializer;
import org.apache.tinkerpop.gremlin.util.message.RequestMessage;
import org.apache.tinkerpop.gremlin.util.ser.GraphSONMessageSerializerV3;
import org.apache.tinkerpop.gremlin.util.ser.Serializers;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/// Gremlin in a POST, whose replies TinkerPop's own readers must take.
class GremlinPostTest {
  private final TestStore store = TestStore.of("");
  private final Server server = new Server(store.sparql(), ServerOptions.onPort(0));

  @AfterEach
  void close() {
    server.close();
    store.close();
  }

  private HttpResponse<String> post(String body, String... headers) throws Exception {
    return new Client(server).send("POST", "/gremlin", body, headers);
  }

  private static Object data(HttpResponse<String> reply) throws Exception {
    assertThat(reply.statusCode()).as(reply.body()).isEqualTo(200);
    return new GraphSONMessageSerializerV3()
        .deserializeResponse(reply.body())
        .getResult()
        .getData();
  }

  @Test
  void aBodyHasTextAndBindingsWhateverItIsCalled() throws Exception {
    String body =
        """
        {"gremlin": "g.addV('a').property('name', name).property('n', n).values('n', 'name').order()",
         "bindings": {"name": "100% & more", "n": {"@type": "g:Int64", "@value": 7}}}""";
    for (String type : List.of("application/json", "application/x-www-form-urlencoded")) {
      assertThat(data(post(body, "Content-Type", type))).isEqualTo(List.of(7L, "100% & more"));
    }
    assertThat(data(post("{\"gremlin\": \"g.V().count()\"}"))).isEqualTo(List.of(2L));
    String grouped = "{\"gremlin\": \"g.V().group().by(label).unfold()\"%s}";
    assertThat(post(grouped.formatted("")).body()).contains("g:Vertex", "100%");
    assertThat(post(grouped.formatted(", \"materializeProperties\": \"tokens\"")).body())
        .contains("g:Vertex")
        .doesNotContain("100%");
    assertThat(data(post("{\"gremlin\": \"g.E()\"}"))).isEqualTo(List.of());
  }

  @Test
  void acceptChoosesAmongTinkerPopsFormats() throws Exception {
    List<String> many = Collections.nCopies(10_000, "many");
    RequestMessage request =
        RequestMessage.build("eval")
            .addArg("gremlin", "g.inject('many').repeat(__.identity()).emit().limit(n)")
            .addArg("bindings", Map.of("n", many.size()))
            .create();
    try (HttpClient http = HttpClient.newHttpClient()) {
      for (Serializers format :
          EnumSet.complementOf(EnumSet.of(Serializers.GRAPHSON, Serializers.GRAPHSON_V1))) {
        MessageSerializer<?> serializer = format.simpleInstance();
        byte[] body =
            ByteBufUtil.getBytes(
                serializer.serializeRequestAsBinary(request, new UnpooledByteBufAllocator(false)));
        HttpResponse<byte[]> reply =
            http.send(
                HttpRequest.newBuilder(URI.create(server.url() + "/gremlin"))
                    .header("Accept", "text/html, " + format.getValue() + ";q=0.5")
                    .POST(HttpRequest.BodyPublishers.ofByteArray(body))
                    .build(),
                HttpResponse.BodyHandlers.ofByteArray());
        assertThat(reply.statusCode()).as(new String(reply.body(), UTF_8)).isEqualTo(200);
        assertThat(reply.headers().firstValue("Content-Type")).hasValue(format.getValue());
        var response = serializer.deserializeResponse(Unpooled.wrappedBuffer(reply.body()));
        assertThat(response.getRequestId()).isEqualTo(request.getRequestId());
        assertThat(response.getResult().getData()).isEqualTo(many);
      }
    }
    assertThat(post("{\"gremlin\": \"g.V()\"}", "Accept", "text/csv").statusCode()).isEqualTo(406);
  }

  @Test
  void aFailureIsJsonOrCutsTheReply() throws Exception {
    assertFails("{\"gremlin\": \"g.V().nothing()\"}", 400, "nothing");
    assertFails("{\"query\": \"g.V()\"}", 400, "no \"gremlin\"");
    assertFails("g.V()", 400, "not JSON");
    assertFails("", 400, "empty");
    assertFails("{\"gremlin\": \"g.addV()\", \"session\": \"s\"}", 400, "WebSocket");
    String endless = "g.inject(1).repeat(__.identity())";
    assertFails("{\"gremlin\": \"" + endless + "\", \"evaluationTimeout\": 20}", 503, "0.02 s");
    assertFails(
        "{\"gremlin\": \"g.with('evaluationTimeout', 30)" + endless.substring(1) + "\"}",
        503,
        "0.03 s");
    assertFails("{\"gremlin\": \"g.V(id)\", \"bindings\": {\"id\": 1}}", 400, "Rename it");
    String late = "g.inject(1).repeat(__.choose(__.loops().is(9000), __.fail('late'))).emit()";
    assertThatThrownBy(() -> post("{\"gremlin\": \"" + late + "\"}"))
        .isInstanceOf(IOException.class);
    assertFails("{\"gremlin\": \"" + late + ".addV('a')\"}", 400, "late");
    assertThat(data(post("{\"gremlin\": \"g.V()\"}"))).isEqualTo(List.of());
  }

  private void assertFails(String body, int status, String words) throws Exception {
    HttpResponse<String> reply = post(body);
    assertThat(JsonParser.parseString(reply.body()).getAsJsonObject().get("message").getAsString())
        .contains(words);
    assertThat(reply.statusCode()).isEqualTo(status);
  }

  @Test
  void tinkerPopIsLoadedByTheFirstRequestInGremlin() throws Exception {
    List<URL> path = new ArrayList<>();
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
      path.add(Path.of(entry).toUri().toURL());
    }
    AtomicInteger loaded = new AtomicInteger();
    try (URLClassLoader loader =
        new URLClassLoader(path.toArray(URL[]::new), ClassLoader.getPlatformClassLoader()) {
          @Override
          protected Class<?> findClass(String name) throws ClassNotFoundException {
            loaded.addAndGet(name.startsWith("org.apache.tinkerpop") ? 1 : 0);
            return super.findClass(name);
          }
        }) {
      ClassLoader before = Thread.currentThread().getContextClassLoader();
      Thread.currentThread().setContextClassLoader(loader);
      try {
        Object counts =
            loader
                .loadClass(FreshServer.class.getName())
                .getMethod("countAround", IntSupplier.class)
                .invoke(null, (IntSupplier) loaded::get);
        assertThat((int[]) counts).startsWith(0).doesNotHaveDuplicates();
      } finally {
        Thread.currentThread().setContextClassLoader(before);
      }
    }
  }

  /// Runs with classes of its own.
  public static final class FreshServer {
    private FreshServer() {}

    /// A count after the other languages have been served, and after Gremlin has.
    public static int[] countAround(IntSupplier count) throws Exception {
      try (TestStore store = new TestStore();
          Server server = new Server(store.sparql(), ServerOptions.onPort(0))) {
        Client client = new Client(server);
        assertThat(client.get("/sparql?query=ASK%7B%7D").statusCode()).isEqualTo(200);
        assertThat(
                client.send("POST", CypherRoute.PATH, "{\"statement\": \"RETURN 1\"}").statusCode())
            .isEqualTo(202);
        assertThat(client.get("/metrics").statusCode()).isEqualTo(200);
        int before = count.getAsInt();
        client.send("POST", "/gremlin", "{}");
        return new int[] {before, count.getAsInt()};
      }
    }
  }
}
