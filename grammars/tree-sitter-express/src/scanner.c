// Reads embedded remarks, (* like this *), which nest and so are beyond a regular expression.

#include "tree_sitter/parser.h"

enum TokenType { REMARK };

void *tree_sitter_express_external_scanner_create(void) { return NULL; }

void tree_sitter_express_external_scanner_destroy(void *payload) { (void)payload; }

unsigned tree_sitter_express_external_scanner_serialize(void *payload, char *buffer) {
  (void)payload;
  (void)buffer;
  return 0;
}

void tree_sitter_express_external_scanner_deserialize(void *payload, const char *buffer, unsigned length) {
  (void)payload;
  (void)buffer;
  (void)length;
}

static bool take(TSLexer *lexer, int32_t wanted) {
  if (lexer->lookahead != wanted) return false;
  lexer->advance(lexer, false);
  return true;
}

// The same blanks as the grammar's extras.
static bool is_blank(int32_t c) { return c == ' ' || (c >= '\t' && c <= '\r') || c == 0x1a || c == 0xa0 || c == 0xfeff; }

bool tree_sitter_express_external_scanner_scan(void *payload, TSLexer *lexer, const bool *valid_symbols) {
  (void)payload;
  while (is_blank(lexer->lookahead)) lexer->advance(lexer, true);
  if (!valid_symbols[REMARK] || !take(lexer, '(') || !take(lexer, '*')) return false;

  // The star of an opening marker is used up, so (*) only opens.
  for (size_t depth = 1; depth > 0;) {
    if (lexer->eof(lexer)) return false;
    if (take(lexer, '(')) {
      depth += take(lexer, '*');
    } else if (take(lexer, '*')) {
      depth -= take(lexer, ')');
    } else {
      lexer->advance(lexer, false);
    }
  }
  lexer->result_symbol = REMARK;
  return true;
}
