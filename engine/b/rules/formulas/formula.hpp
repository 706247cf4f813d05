#pragma once

#include "logic/terms/term.hpp"

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace uriel::engine::b::rules {

enum class Shape : std::uint8_t {
    Joker,
    Name,     ///< an identifier
    Constant, ///< one of B's own: `INTEGER`, `btrue`, `{}`
    Number,
    String,
    Label, ///< of a record's field
    /// Two children. `(` is application and `[` is image; `,` makes the lists of literals, binders
    /// and guards.
    Infix,
    /// A keyword with its arguments, unary `-`, `~`, or the literal `{` or `[` around one list.
    Call,
    Binder,       ///< (variables, predicate) or (variables, predicate, expression)
    Substitution, ///< `[x := E]P` as (x, E, P)
};

class Formula;
using Formulas = std::vector<Formula>;

/// A formula of the theory language: untyped, with named variables. Immutable and cheap to copy.
class Formula {
public:
    /// The default is `btrue`.
    Formula();
    /// Throws `logic::LimitExceeded` for a formula that is too deep or too large.
    Formula(Shape shape, std::string text, Formulas children = {});
    /// A leaf taken from a goal, which remembers what it stands for and so has a type.
    Formula(Shape shape, std::string text, logic::Term term);

    [[nodiscard]] Shape shape() const { return node_->shape; }
    [[nodiscard]] const std::string& text() const { return node_->text; }
    [[nodiscard]] const Formulas& children() const { return node_->children; }
    [[nodiscard]] const Formula& operator[](std::size_t position) const {
        return node_->children.at(position);
    }
    [[nodiscard]] const std::optional<logic::Term>& term() const { return node_->term; }
    [[nodiscard]] std::size_t size() const { return node_->size; }

    [[nodiscard]] bool is(Shape wanted) const { return shape() == wanted; }
    [[nodiscard]] bool is(Shape wanted, std::string_view spelling) const {
        return is(wanted) && text() == spelling;
    }
    [[nodiscard]] bool is_infix(std::string_view spelling) const {
        return is(Shape::Infix, spelling);
    }
    [[nodiscard]] bool is_call(std::string_view spelling) const {
        return is(Shape::Call, spelling);
    }
    [[nodiscard]] bool is_variable() const { return is(Shape::Joker) || is(Shape::Name); }
    [[nodiscard]] bool binds() const { return is(Shape::Binder) || is(Shape::Substitution); }
    /// Whether the child at this position is in the scope of the variables that this one binds.
    [[nodiscard]] bool has_in_scope(std::size_t position) const {
        return binds() && position > (is(Shape::Binder) ? 0 : 1);
    }

    [[nodiscard]] Formula with_children(Formulas children) const;
    [[nodiscard]] Formula map(const std::function<Formula(const Formula&)>& change) const;

    /// Leaves of one spelling differ only when both have a term and the terms differ.
    friend bool operator==(const Formula& a, const Formula& b);

private:
    struct Node {
        Shape shape;
        std::string text;
        Formulas children;
        std::optional<logic::Term> term;
        std::size_t size = 1;
        std::size_t depth = 1;
    };
    std::shared_ptr<const Node> node_;
};

using JokerSet = std::set<std::string>;

Formula joker(std::string name);
Formula constant(std::string spelling);
Formula infix(Formula left, std::string spelling, Formula right);
Formula call(std::string keyword, Formula argument);

/// The operands of a left-nested chain, so that `a, (b, c)` has two.
Formulas chain(const Formula& formula, std::string_view spelling);
/// The inverse of `chain`, for at least one operand.
Formula join(const Formulas& operands, const std::string& spelling);
/// The operands of `&`, however nested, without `btrue` and without strings, which are labels.
Formulas conjuncts(const Formula& formula);
/// The leaves of a list or a tuple, however nested.
Formulas components(const Formula& tuple);
/// `a |-> b` for `a, b`.
Formula as_pair(const Formula& formula);

/// Parents first, from left to right.
void visit(const Formula& formula, const std::function<void(const Formula&)>& enter);
/// Calls `meet` at each joker and name outside the binders' lists, with the variables bound there.
void visit_variables(const Formula& formula,
                     const std::function<void(const Formula&, const Formulas&)>& meet);
JokerSet jokers_of(const Formula& formula);
/// The jokers and names that no binder of the formula binds, each once.
Formulas free_variables(const Formula& formula);
bool contains(const Formulas& formulas, const Formula& wanted);
bool overlap(const Formulas& some, const Formulas& others);

} // namespace uriel::engine::b::rules
