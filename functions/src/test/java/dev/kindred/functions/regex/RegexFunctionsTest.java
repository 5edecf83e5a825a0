package dev.kindred.functions.regex;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.algebra.Constant;
import dev.kindred.algebra.Evaluation;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Variable;
import dev.kindred.functions.Unlimited;
import dev.kindred.functions.column.Column;
import dev.kindred.functions.column.Dialect;
import dev.kindred.functions.column.HeadTable;
import dev.kindred.functions.column.Reading;
import dev.kindred.functions.column.TermParser;
import dev.kindred.functions.column.Workspace;
import dev.kindred.functions.kernel.Vectorized;
import dev.kindred.store.term.Term;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RegexFunctionsTest {
  private static final Variable TEXT = new Variable("text");

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          lighthouse; tho; ''; true
          lighthouse; ^l.*e$; ''; true
          lighthouse; ^tho; ''; false
          one¶two¶three; one.*three; ''; false
          one¶two¶three; one.*three; s; true
          one¶two¶three; ^two$; ''; false
          one¶two¶three; ^two$; m; true
          one¶two¶three; TWO; i; true
          a¶; ^a$; ''; false
          a¶; ^a$; m; true
          a¶; ^$; m; false
          a¶; \\n$; m; false
          a¶; \\n^; m; false
          ''; ^$; m; true
          e; [a-z-[aeiou]]; ''; false
          f; [a-z-[aeiou]]; ''; true
          e; [a-z-[a-f-[e]]]; ''; true
          1; [^a-z-[0-9]]; ''; false
          _é-1; ^\\i\\c*$; ''; true
          1; \\i; ''; false
          1 ; ^\\I$; ''; true
          é; \\C; ''; false
          _; \\w; ''; false
          ü+٣; ^\\w\\w\\d$; ''; true
          😀; ^.$; ''; true
          é; \\p{IsLatin-1Supplement}; ''; true
          ἀ; \\p{IsGreek}; ''; false
          a; \\P{IsBasicLatin}; ''; false
          &; [a&&b]; ''; true
          a; \\p{Lu}; i; false
          \u212A; [A-Z]; i; true
          k; \u212A; i; true
          o; [A-Z-[IO]]; i; false
          q; [^Q]; i; false
          Ü; ü; i; true
          Dad; ^([dm])a\\1$; i; true
          b; ^(a)?b\\1$; ''; true
          a; ^(a)*a\\1$; ''; true
          aba; ^(a)?b\\1$; ''; true
          ab; ^(a)?b\\1$; ''; false
          aa0; ^(a)\\10$; ''; true
          abba; ^(?:(a)(b))\\2\\1$; ''; true
          redfox; red fox; x; true
          redfox; red[ ]fox; x; false
          red fox; red\\ sfox; x; true
          red fox; red fox; x; false
          a; a#b; x; false
          abc; .*; q; false
          Dr. X. Y; r. x; iq; true
          """)
  void matchesAsXPathSays(String text, String pattern, String flags, boolean expected) {
    assertThat(call(RegexFunctions::matches, text.replace('¶', '\n'), pattern, flags))
        .isEqualTo(expected ? Term.TRUE : Term.FALSE);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "\\bcat\\b",
        "(?i)CAT",
        "(?i:C)at",
        "c(?i)A(?-i)t",
        "a(?=t)",
        "a(?!t)",
        "(?<=c)a",
        "(?<!c)a",
        "a++t",
        "a*+a",
        "(?>a|at)s",
        "\\Qa.b\\E+",
        "\\u0061\\x74",
        "\\x{1F600}",
        "\\uD83D\\uDE00",
        "\\0141t",
        "a\\/b",
        "\\ ",
        "a]",
        "[]x]",
        "[a-z&&[^act]]",
        "[b[.]]",
        "[^a-z&&[^c]]",
        "\\p{Alpha}{4}",
        "\\p{IsLatin}",
        "\\pL",
        "\\Acat\\z",
        "t\\Z",
        "\\h",
        "(?<x>a)\\k<x>",
        "(?x) c a # note",
        "(?s)t.",
        "[\\w-.]{4}",
        "\\N{FULL STOP}",
        "\\R"
      })
  void keepsWhatOnlyJavaHas(String pattern) {
    for (String text :
        List.of("cat", "a cat\n", "Cats", "cAt", "aat", "a.bb", "a/b", "a]", "😀", "")) {
      boolean expected = java.util.regex.Pattern.compile(pattern).matcher(text).find();
      assertThat(call(RegexFunctions::matches, text, pattern))
          .as(text)
          .isEqualTo(expected ? Term.TRUE : Term.FALSE);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "(",
        ")",
        "[",
        "[]",
        "[^]",
        "[z-a]",
        "[a-\\d]",
        "[a-[b]c]",
        "*",
        "a**",
        "a{",
        "a{2,1}",
        "\\",
        "\\y",
        "\\1",
        "\\p{Nope}",
        "\\p{IsNope}",
        "\\p{",
        "(?z)",
        "\\x{110000}",
        "\\k<x>"
      })
  void anInvalidPatternIsAnError(String pattern) {
    assertThat(call(RegexFunctions::matches, "a", pattern)).isNull();
    assertThat(call(RegexFunctions::replace, "a", pattern, "b")).isNull();
  }

  @Test
  void unknownFlagsAndEndlessNestingAreErrors() {
    assertThat(call(RegexFunctions::matches, "a", "a", "g")).isNull();
    assertThat(call(RegexFunctions::matches, "a", "(".repeat(100_000))).isNull();
    assertThat(call(RegexFunctions::matches, "a", "[".repeat(100_000))).isNull();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          Müller; \\W; ''; ''; Müller
          a.c; .; $; q; a$c
          a/b; /; \\; q; a\\b
          banana; an; *; ''; b**a
          banana; a.*a; *; ''; b*
          banana; a.*?a; *; ''; b*na
          banana; a(.); a$1$1; ''; bannanna
          BBBB; B+; c; ''; c
          BBBB; B+?; c; ''; cccc
          bottle; ^(.*?)t(.*)$; $1x$2; ''; boxtle
          wxyz; (wx)|(w); <$1/$2>; ''; <wx/>yz
          ab; a; $0$0; ''; aab
          ab; (a); $5; ''; b
          ab; (a); $10; ''; a0b
          ab; (a); $23; ''; 3b
          ab; (a); $01; ''; ab
          aab; (a)\\1(b); $2$1; ''; ba
          ab; a; \\$\\\\; ''; $\\b
          ab; (?<x>a); ${x}\\-; ''; a-b
          aB; b; c; i; ac
          aB; (?=B); _; ''; a_B
          banana; .*?; x; '';
          banana; ^; x; '';
          ab; z; $; '';
          ab; z; $x; '';
          ab; z; \\; '';
          """)
  void replacesAsXPathSays(
      String text, String pattern, String template, String flags, String expected) {
    assertThat(call(RegexFunctions::replace, text, pattern, template, flags))
        .isEqualTo(expected == null ? null : Term.Literal.string(expected));
  }

  @Test
  void takesTextInAnyLanguageAndNothingElse() {
    Expression replace = RegexFunctions.replace(arguments("a", "o"));
    assertThat(apply(replace, new Unlimited(), Term.Literal.tagged("chat", "fr")))
        .isEqualTo(Term.Literal.tagged("chot", "fr"));
    assertThat(apply(replace, new Unlimited(), new Term.Iri("urn:a"))).isNull();
    assertThat(apply(RegexFunctions.matches(arguments(".")), new Unlimited(), Term.TRUE)).isNull();
  }

  @Test
  void kernelsGiveTheSameAndLeaveWhatIsNoString() {
    Workspace workspace = new Workspace(8, new Unlimited(), Dialect.XPATH, null, new HeadTable());
    Term[] terms = {
      Term.Literal.tagged("côte", "fr"),
      null,
      new Term.Iri("urn:cat"),
      Term.TRUE,
      Term.Literal.string(""),
      Term.Literal.string("cut cats"),
      Term.Literal.string("dog")
    };
    Column text = new Column(workspace);
    text.clear(terms.length);
    for (int row = 0; row < terms.length; row++) {
      new TermParser(workspace).set(text, row, terms[row], Reading.VALUE);
    }
    for (Expression call :
        List.of(
            RegexFunctions.matches(arguments("c.t")),
            RegexFunctions.replace(arguments("c(.)t", "$1$1")))) {
      Column result = new Column(workspace);
      result.clear(terms.length);
      ((Vectorized) ((Expression.Call) call).function())
          .kernel()
          .apply(new Column[] {text}, result);
      for (int row = 0; row < terms.length; row++) {
        assertThat(result.term(row)).isEqualTo(apply(call, new Unlimited(), terms[row]));
      }
    }
  }

  @Test
  void plainTextIsLeftToThePlanner() {
    assertThat(RegexFunctions.matches(arguments("^a\\.b")))
        .isEqualTo(new Expression.TextTest(TEXT, Expression.Place.START, "a.b"));
    assertThat(RegexFunctions.matches(arguments("ab$")))
        .isEqualTo(new Expression.TextTest(TEXT, Expression.Place.END, "ab"));
    assertThat(RegexFunctions.matches(arguments("^a", "q")))
        .isEqualTo(new Expression.TextTest(TEXT, Expression.Place.ANYWHERE, "^a"));
    assertThat(((Expression.And) RegexFunctions.matches(arguments("^abc?$"))).operands())
        .hasSize(2)
        .startsWith(new Expression.TextTest(TEXT, Expression.Place.START, "ab"));
    for (List<Expression> other :
        List.of(arguments("^a", "m"), arguments("a", "i"), arguments("^a|b"), arguments(""))) {
      assertThat(RegexFunctions.matches(other)).isInstanceOf(Expression.Call.class);
    }
  }

  @Test
  void backtrackingSeesCancellation() {
    Evaluation cancelled =
        new Unlimited() {
          @Override
          public void checkCancelled() {
            throw new CancellationException();
          }
        };
    Expression slow = RegexFunctions.matches(arguments("(a+)+\\1b"));
    assertThatThrownBy(() -> apply(slow, cancelled, Term.Literal.string("a".repeat(60))))
        .isInstanceOf(CancellationException.class);
  }

  private static List<Expression> arguments(String... constants) {
    List<Expression> arguments = new ArrayList<>(List.of(TEXT));
    Arrays.stream(constants)
        .forEach(each -> arguments.add(new Constant(Term.Literal.string(each))));
    return arguments;
  }

  /// The result, which must be the same whether the arguments are constants or computed.
  private static Term call(Function<List<Expression>, Expression> function, String... arguments) {
    Term[] terms = Arrays.stream(arguments).map(Term.Literal::string).toArray(Term[]::new);
    Expression.Call constant =
        (Expression.Call)
            function.apply(Arrays.stream(terms).<Expression>map(Constant::new).toList());
    Term result =
        apply(constant, new Unlimited(), Arrays.copyOf(terms, constant.arguments().size()));
    Expression computed = function.apply(Arrays.stream(terms).<Expression>map(_ -> TEXT).toList());
    assertThat(apply(computed, new Unlimited(), terms)).isEqualTo(result);
    return result;
  }

  private static Term apply(Expression call, Evaluation evaluation, Term... arguments) {
    return ((Expression.Call) call).function().apply(arguments, evaluation);
  }
}
