#pragma once

#include "engine/b/rules/formulas/formula.hpp"

#include <cstdint>
#include <stdexcept>
#include <vector>

namespace uriel::engine::b::rules {

/// A rule that parses but is no rule. The message is fit for users.
class Malformed : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

enum class GuardKind : std::uint8_t {
    InHypotheses,   ///< `binhyp(h)`, `binhyp(rank, h)`, `binhyp(highest, rank, h)`
    MainHypotheses, ///< `bgethyp(h)`
    AllHypotheses,  ///< `bgetallhyp(h)`
    Both,           ///< `band(g1, g2)`
    Not,            ///< `bnot(g)`
    Fresh,          ///< `bfresh(v, f, V)`
    BoundVariables, ///< `blvar(l)`
    NotFree,        ///< `x\P`
    Instance,       ///< `bmatch(x, p, q, e)`
    Numeral,        ///< `bnum(n)`
    Pattern,        ///< `bpattern(f, g)`
    Search,         ///< `bsearch(p, l, r)`, `bsearch(p, l, r, s)`
    String,         ///< `bstring(f)`
    Subformula,     ///< `bsubfrm(g, d, p, q)`
    Test,           ///< `btest(m op n)`
    Variable,       ///< `bvrb(f)`
    Proof,          ///< `bguard(mechanism: ...)`; the argument is the predicate to prove
    Write,          ///< `bcall(WRITE: ...)`, which always succeeds
};

struct Guard {
    GuardKind kind = GuardKind::Write;
    Formula written;
    Formulas arguments;
    std::vector<Guard> parts; ///< of `band` and `bnot`

    /// Whether the argument is matched, and so gives values to its jokers. The others need theirs.
    [[nodiscard]] bool matches(std::size_t position) const;
    /// The positions of the arguments, in the order in which they are used.
    [[nodiscard]] std::vector<std::size_t> order() const;
};

bool is_guard(const Formula& formula);
/// Throws `Malformed`.
Guard guard_of(const Formula& formula);
/// The guards that must all succeed: those of the list, with each `band` opened.
std::vector<Guard> flattened(const std::vector<Guard>& guards);

/// What `btest` is left with, when that is a comparison that it can make.
std::optional<Formula> comparison_of(const Guard& test, bool normalised);

/// `|->` for each comma that makes a pair rather than a list.
Formula with_maplets(const Formula& formula);

} // namespace uriel::engine::b::rules
