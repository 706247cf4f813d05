// Private to uriel: not installed.
#pragma once

#include "ide/format/lexemes.hpp"

#include <cstdint>
#include <optional>
#include <vector>

// As much of a text's structure as its layout needs. Few words are reserved, so each is judged by
// its neighbours: where an operand has just ended, a keyword is no name. A wrong guess gives an odd
// layout, and never another meaning.
namespace uriel::ide::format {

enum class Role : std::uint8_t {
    Operand, ///< or the last token of one
    Prefix,  ///< an operator or a keyword that begins something
    Infix,   ///< or a separator
};

enum class Shape : std::uint8_t {
    File,
    Block,       ///< `development ... end`, `proof ... end`
    Clause,      ///< `step ...`, `lemma ...`, `assert ...`; it ends where the next begins
    Annex,       ///< `where ...`, `using ...`: hangs under its clause
    Annotation,  ///< a loop's `invariant ...` or `variant ...`
    Bracket,     ///< `[[ ... ]]` too
    Choice,      ///< `if ... fi`, `do ... od`, `while ... od`, `match ... end`, `cases ... end`
    Combinator,  ///< `|if| ... |fi|`
    Body,        ///< of a branch or a loop, or of a tactic that binds names
    Conditional, ///< the term `if ... then ... else ...`
    Tail,        ///< the rest of a term, after a sign that ends its line
};

struct Group {
    Shape shape = Shape::File;
    std::size_t parent = 0;
    std::size_t opener = 0;             ///< a position among the lexemes, as are the next two
    std::optional<std::size_t> content; ///< what later lines are set under
    std::optional<std::size_t> closer;
};

enum class Part : std::uint8_t { Content, Opener, Label, Divider, Closer };

/// How one lexeme stands.
struct Stance {
    Role role = Role::Operand;
    std::size_t group = 0;
    Part part = Part::Content;
    bool is_glued = false; ///< no space comes before it
    bool is_link = false;  ///< of a `calc`
};

struct Structure {
    std::vector<std::size_t> partners; ///< of brackets
    std::vector<Group> groups;         ///< the file first
    std::vector<Stance> stances;       ///< for each lexeme
};

Structure structure_of(const Lexemes& lexemes);

/// Sets `is_glued`.
void decide_spaces(const Lexemes& lexemes, Structure& structure);
/// Changes `written`.
void respell(Lexemes& lexemes, const Structure& structure, Spelling spelling);
std::string laid_out(const Lexemes& lexemes, const Structure& structure);

/// At the first bracket of `[[ var`, `[[ con` or `[[ proc`.
bool opens_scope(const Lexemes& lexemes, const Structure& structure, std::size_t at);
/// At the bracket of `(Q i : range : E)`.
bool opens_eindhoven(const Lexemes& lexemes, const Structure& structure, std::size_t at);

} // namespace uriel::ide::format
