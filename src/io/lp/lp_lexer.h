// The tokens of the LP format, from lines of any length.
#pragma once

#include <string>
#include <vector>

#include "io/common/read_session.h"

namespace rowfold {

struct LpToken {
  enum Kind { kName, kNumber, kSign, kAtMost, kAtLeast, kEqual, kColon, kSymbol, kEnd };

  bool is_relation() const { return kind == kAtMost || kind == kAtLeast || kind == kEqual; }
  bool is_symbol(std::string_view symbol) const { return kind == kSymbol && text == symbol; }

  Kind kind = kEnd;
  std::string text;
  double value = 0.0;  ///< Of a number; +1 or -1 for a sign.
  std::int64_t line = 0;
  bool starts_line = false;
  bool indented = false;
};

/// Whether a name cannot go on with the character that starts `text`.
bool ends_lp_name(std::string_view text);

/// Keeps one token of look-ahead, and pins the session's line to the current token.
class LpLexer {
 public:
  /// With `quotes`, the text between double quotes is one name.
  LpLexer(ReadSession& session, bool quotes) : session_(session), quotes_(quotes) {}

  /// Reads the first token.
  void start();
  void advance();
  const LpToken& token() const { return tokens_[current_]; }
  const LpToken& following() const { return tokens_[1 - current_]; }
  /// The first few comments before any token.
  const std::vector<std::string>& leading_comments() const { return leading_comments_; }
  /// Fails with "expected `what`", unless the current token shows a better cause.
  [[noreturn]] void fail_expecting(std::string_view what) const;

 private:
  void scan(LpToken& token);
  bool skip_to_token();
  void skip_comment();
  void warn_about_constant(std::string_view comment) const;
  std::size_t scan_number_token(std::string_view text, LpToken& token) const;

  ReadSession& session_;
  bool quotes_;
  LpToken tokens_[2];
  int current_ = 0;
  std::int64_t last_line_ = 0;  // of the last token scanned
  bool after_blank_ = false;
  bool exhausted_ = false;
  std::vector<std::string> leading_comments_;
};

}  // namespace rowfold
