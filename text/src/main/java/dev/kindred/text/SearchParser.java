package dev.kindred.text;

import dev.kindred.store.KindredException;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.index.Term;
import org.apache.lucene.queryparser.classic.ParseException;
import org.apache.lucene.queryparser.classic.QueryParser;
import org.apache.lucene.queryparser.classic.Token;
import org.apache.lucene.search.BooleanClause;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.BoostQuery;
import org.apache.lucene.search.FuzzyQuery;
import org.apache.lucene.search.MatchAllDocsQuery;
import org.apache.lucene.search.MultiTermQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.QueryVisitor;
import org.apache.lucene.util.automaton.TooComplexToDeterminizeException;
import org.jspecify.annotations.Nullable;

/// Reads Lucene's syntax into a [Clause], within limits.
final class SearchParser extends QueryParser {
  private static final int MOST_CLAUSES = 1024;
  private static final int DEEPEST = 64;
  private static final int LONGEST_PATTERN = 256;
  private static final int MOST_REPEATS = 1000;
  private static final Pattern REPEAT = Pattern.compile("\\{(?:\\d*,)?(\\d+),?}");

  final Set<String> fields = new TreeSet<>();
  private final String text;
  private int clauses;

  SearchParser(String text, Analyzer plain) {
    super("", plain);
    this.text = text;
    setSplitOnWhitespace(true);
    setAllowLeadingWildcard(true);
  }

  Clause read() {
    if (text.isBlank()) {
      throw bad(0, "it is empty");
    }
    requireShallow();
    try {
      return clause(parse(text));
    } catch (ParseException e) {
      if (e.getCause() instanceof ParseException syntax && syntax.currentToken != null) {
        Token found = syntax.currentToken.next;
        throw found.kind == EOF
            ? bad(text.length(), "it ends where a word or a closing bracket should follow")
            : bad(
                found.beginColumn,
                "\""
                    + found.image
                    + "\" cannot stand here. A backslash before it makes it plain text");
      }
      if (e.getCause() instanceof ParseException refusal) {
        throw bad(token.beginColumn, String.valueOf(refusal.getMessage()));
      }
      throw bad(
          token.endColumn,
          "a quote or a slash is not closed, or a sign is out of place. A backslash before it makes it plain text");
    } catch (TooComplexToDeterminizeException _) {
      throw bad(token.beginColumn, "the pattern is too complex");
    } catch (IllegalArgumentException e) {
      throw bad(token.beginColumn, String.valueOf(e.getMessage()));
    }
  }

  private void requireShallow() {
    int depth = 0;
    boolean quoted = false;
    for (int place = 0; place < text.length(); place++) {
      char next = text.charAt(place);
      if (next == '\\') {
        place++;
      } else if (next == '"') {
        quoted = !quoted;
      } else if (!quoted && next == ')') {
        depth = Math.max(0, depth - 1);
      } else if (!quoted && next == '(' && ++depth > DEEPEST) {
        throw bad(place, "brackets are nested more than " + DEEPEST + " deep");
      }
    }
  }

  private KindredException bad(int offset, String cause) {
    String shown = text.length() > 80 ? text.substring(0, 80) + "…" : text;
    return new KindredException(
        "Bad search '" + shown + "' at character " + (offset + 1) + ": " + cause);
  }

  private static Clause clause(Query query) {
    return switch (query) {
      case Leaf leaf -> leaf.clause;
      case BoostQuery boosted -> new Clause.Boosted(clause(boosted.getQuery()), boosted.getBoost());
      case BooleanQuery group ->
          new Clause.Group(
              group.clauses().stream()
                  .map(each -> new Clause.Member(clause(each.query()), each.occur()))
                  .toList());
      default -> new Clause.Pattern("", query);
    };
  }

  private Query leaf(String field, Clause clause) {
    if (++clauses > MOST_CLAUSES) {
      throw bad(token.beginColumn, "it has more than " + MOST_CLAUSES + " clauses");
    }
    if (!field.isEmpty()) {
      fields.add(field);
    }
    return new Leaf(clause);
  }

  private Query pattern(String field, Query query) {
    return leaf(field, new Clause.Pattern(field, query));
  }

  private String limited(String pattern) {
    if (pattern.length() > LONGEST_PATTERN) {
      throw bad(token.beginColumn, "a pattern has more than " + LONGEST_PATTERN + " characters");
    }
    return pattern;
  }

  @Override
  protected Query getFieldQuery(String field, String words, boolean quoted) {
    return leaf(field, new Clause.Words(field, words, quoted, 0));
  }

  @Override
  protected Query getFieldQuery(String field, String words, int slop) {
    if (slop < 0) {
      throw bad(token.beginColumn, "a phrase's distance cannot be negative");
    }
    return leaf(field, new Clause.Words(field, words, true, slop));
  }

  @Override
  @SuppressWarnings("deprecation") // Lucene's one way to make this query in every 10.x.
  protected Query getWildcardQuery(String field, String word) throws ParseException {
    return word.equals("*")
        ? pattern(field.equals("*") ? "" : field, new MatchAllDocsQuery())
        : pattern(field, super.getWildcardQuery(Languages.PLAIN, limited(word)));
  }

  @Override
  protected Query getPrefixQuery(String field, String word) throws ParseException {
    // Such text has no spaces, so its start is found as any other part of it is.
    return Queries.isUnspaced(word)
        ? getFieldQuery(field, word, true)
        : pattern(field, super.getPrefixQuery(Languages.PLAIN, limited(word)));
  }

  @Override
  protected Query getRegexpQuery(String field, String expression) throws ParseException {
    double repeats = 1;
    for (Matcher repeat = REPEAT.matcher(limited(expression)); repeat.find(); ) {
      repeats *= Math.max(1, Double.parseDouble(repeat.group(1)));
    }
    if (repeats > MOST_REPEATS) {
      throw bad(token.beginColumn, "a pattern's counts multiply to more than " + MOST_REPEATS);
    }
    return pattern(field, super.getRegexpQuery(Languages.PLAIN, expression));
  }

  @Override
  protected Query getFuzzyQuery(String field, String word, float similarity) {
    Term term = new Term(Languages.PLAIN, getAnalyzer().normalize(Languages.PLAIN, limited(word)));
    int edits = FuzzyQuery.floatToEdits(similarity, word.codePointCount(0, word.length()));
    // Lucene's default keeps only the 50 nearest words, which would make the answer partial.
    BooleanQuery.Builder nearer = new BooleanQuery.Builder();
    for (int most = 0; most <= edits; most++) {
      nearer.add(
          new FuzzyQuery(term, most, 0, 1, true, MultiTermQuery.CONSTANT_SCORE_REWRITE),
          BooleanClause.Occur.SHOULD);
    }
    return pattern(field, nearer.build());
  }

  @Override
  protected Query getRangeQuery(
      String field,
      @Nullable String low,
      @Nullable String high,
      boolean withLow,
      boolean withHigh) {
    return pattern(
        field,
        newRangeQuery(
            Languages.PLAIN,
            low == null ? null : limited(low),
            high == null ? null : limited(high),
            withLow,
            withHigh));
  }

  /// Carries a clause through Lucene's parser.
  private static final class Leaf extends Query {
    private final Clause clause;

    Leaf(Clause clause) {
      this.clause = clause;
    }

    @Override
    public String toString(String field) {
      return clause.toString();
    }

    @Override
    public void visit(QueryVisitor visitor) {
      visitor.visitLeaf(this);
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Leaf leaf && clause.equals(leaf.clause);
    }

    @Override
    public int hashCode() {
      return clause.hashCode();
    }
  }
}
