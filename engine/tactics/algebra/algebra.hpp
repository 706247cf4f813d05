#pragma once

#include "engine/syntax/names.hpp"

#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

// The algebra of chapter 3 of the thesis. As there, a law is any partial function of programs, so
// what holds here holds whatever the laws do.
namespace uriel::engine::tactics {

/// The tactic is not finite, or is too large; the message says which part.
class Undecided : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// With each call of a tactic replaced by its body. Throws `Undecided` at a recursion, a pattern,
/// `con` or `proved`, and `syntax::Error` at a faulty call.
syntax::Node expanded(const syntax::Node& tactic, const syntax::Names& names);

/// The alternatives of an expanded tactic, in order; each is a sequence with at most one outcome.
/// A cut becomes guards: `!(s | t)` is `s | fails s; t`. Throws `Undecided`.
std::vector<syntax::Node> normal_form(const syntax::Node& tactic);

struct Difference {
    std::vector<std::string> circumstances; ///< "law a takes p to p1"
    std::string first;                      ///< the outcomes of each tactic
    std::string second;
};

/// Of expanded tactics: nothing when they are equal. Throws `Undecided`.
std::optional<Difference> difference(const syntax::Node& first, const syntax::Node& second);
/// The same, without first comparing normal forms.
std::optional<Difference> difference_by_cases(const syntax::Node& first,
                                              const syntax::Node& second);

} // namespace uriel::engine::tactics
