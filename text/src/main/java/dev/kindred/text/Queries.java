package dev.kindred.text;

import java.util.ArrayList;
import java.util.List;
import org.apache.lucene.index.Term;
import org.apache.lucene.search.BooleanClause.Occur;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.BoostQuery;
import org.apache.lucene.search.DisjunctionMaxQuery;
import org.apache.lucene.search.PrefixQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.TermQuery;
import org.apache.lucene.util.QueryBuilder;
import org.jspecify.annotations.Nullable;

/// Turns a [Clause] into Lucene's query for one predicate's literals.
final class Queries {
  private final QueryBuilder builder;
  private final List<String> fields;
  private final @Nullable Query filter;

  /// For literals that have some `present` fields, and of those the ones in a language, if given.
  Queries(Languages languages, List<String> present, @Nullable String language) {
    builder = new QueryBuilder(languages);
    if (language == null || language.equals("*")) {
      fields = present;
      filter = null;
      return;
    }
    boolean isPrefix = language.endsWith("*");
    String tag = Languages.tag(isPrefix ? language.substring(0, language.length() - 1) : language);
    String own = Languages.field(tag);
    // Pairs of characters cannot find a single one, and a prefix may cover other languages.
    fields = own.equals(Languages.CJK) || isPrefix ? List.of(own, Languages.PLAIN) : List.of(own);
    Term term = new Term(Languages.TAG, tag);
    filter = isPrefix ? new PrefixQuery(term) : new TermQuery(term);
  }

  /// Whether some text is in a script that puts no spaces between words.
  static boolean isUnspaced(String text) {
    return text.codePoints()
        .anyMatch(
            letter ->
                letter >= 0x2E80
                    && switch (Character.UnicodeScript.of(letter)) {
                      case HAN, HIRAGANA, KATAKANA -> true;
                      default -> false;
                    });
  }

  /// The query, or null if the clause has no word that is indexed.
  @Nullable Query of(Clause clause) {
    Query query = unfiltered(clause);
    return query == null || filter == null
        ? query
        : new BooleanQuery.Builder().add(query, Occur.MUST).add(filter, Occur.FILTER).build();
  }

  private @Nullable Query unfiltered(Clause clause) {
    return switch (clause) {
      case Clause.Pattern pattern -> pattern.query();
      case Clause.Words words -> words(words);
      case Clause.Boosted boosted -> {
        Query query = unfiltered(boosted.clause());
        yield query == null ? null : new BoostQuery(query, boosted.boost());
      }
      case Clause.Group group -> {
        BooleanQuery.Builder all = new BooleanQuery.Builder();
        boolean any = false;
        for (Clause.Member member : group.members()) {
          Query query = unfiltered(member.clause());
          if (query != null) {
            all.add(query, member.occur());
            any = true;
          }
        }
        yield any ? all.build() : null;
      }
    };
  }

  private @Nullable Query words(Clause.Words words) {
    boolean isPhrase = words.quoted() || isUnspaced(words.text());
    List<Query> readings = new ArrayList<>();
    for (String field : fields) {
      Query reading =
          isPhrase
              ? builder.createPhraseQuery(field, words.text(), words.slop())
              : builder.createBooleanQuery(field, words.text());
      if (reading != null) {
        readings.add(reading);
      }
    }
    return readings.isEmpty() ? null : new DisjunctionMaxQuery(readings, 0);
  }
}
