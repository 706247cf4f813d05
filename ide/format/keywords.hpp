// Private to uriel: not installed.
#pragma once

#include "ide/format/lexemes.hpp"

// The words that shape a layout, when they are not used as names.
namespace uriel::ide::format {

inline bool is_declaration_keyword(const Lexeme& word) {
    return word.is_any(
        {"import", "type", "const", "let", "function", "predicate", "lemma", "axiom"});
}

/// Of an item that has an `end`.
inline bool is_item_keyword(const Lexeme& word) {
    return word.is_any({"Tactic", "development", "triple", "partial", "equivalence", "lucid",
                        "mutual", "procedure", "module", "exercise", "solution"});
}

/// Whether the word begins a line of its own in the block that `block` opens.
inline bool is_clause_of(const Lexeme& block, const Lexeme& word) {
    if (block.is_any({"Tactic", "record"})) {
        return false;
    }
    if (block.is("mutual")) {
        return word.is_any({"function", "predicate"});
    }
    if (block.is_any({"proof", "cases"})) {
        return word.is_any({"have", "obtain", "calc", "cases"});
    }
    if (word.is_any({"const", "var", "ghost", "let", "uses"})) {
        return true;
    }
    if (block.is_any({"lucid", "begin"})) {
        return word.is_any({"assume", "invariant", "eventually", "claim", "begin"});
    }
    if (block.is("module")) {
        return word.is_any({"invariant", "coupling", "initially", "procedure"});
    }
    if (block.is("equivalence")) {
        return word.is_any({"test", "command", "code"});
    }
    if (block.is("exercise")) {
        return word.is_any({"marks", "holes", "no", "code", "spec"});
    }
    return (block.is_any({"triple", "partial", "procedure", "initially"}) &&
            word.is_any({"pre", "code", "post"})) ||
           (!block.is_any({"triple", "partial"}) && word.is_any({"spec", "step", "witness"}));
}

inline bool is_infix_word(const Lexeme& word) {
    return word.is_any({"and", "in", "subset", "is", "union", "inter", "asa", "fby", "eq", "of",
                        "to", "on", "as", "with", "refines"});
}

inline bool is_annex_word(const Lexeme& word) {
    return word.is_any({"where", "decreases", "by", "using"});
}

inline bool is_prefix_word(const Lexeme& word) {
    return word.is_any({"law",      "tactic",     "val",       "res",   "var",    "con",
                        "proc",     "mu",         "succs",     "fails", "proved", "head'",
                        "tail",     "seqToList",  "appliesto", "first", "next",   "latest",
                        "hitherto", "eventually", "firsttime", "uses"});
}

inline bool is_relation(const Lexeme& sign) {
    return sign.is_any({"=", "/=", "<", "<=", ">", ">=", "<=>", "=>", "<==", "subset"});
}

} // namespace uriel::ide::format
